"""What every grammar makes of a file: blocks of cells, with the figures that describe them."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, repeat
from typing import Any, NamedTuple, TypeAlias

from ..basics import brief
from ..problems import ENERGY, Kind
from ..sequences import MAX_LENGTH, Spins
from .figures import is_missing, number
from .names import PLAIN, Name, Role

NO_LINE = 0
"""The line of everything in XML and in a workspace."""

Rows: TypeAlias = Spins | list[Spins]
"""Sequences. A 2-D array is far quicker than a list, so a batch of one length stays one."""
Cells: TypeAlias = list[str] | Rows


class Options(NamedTuple):
    n: int | None
    format: str | None
    column: str | int | None
    kind: Kind = ENERGY
    """The problem whose figures the file states, unless it says `periodic`."""


def at_line(line: int, cause: object) -> ValueError:
    return ValueError(f"line {line}: {cause}" if line else str(cause))


@dataclass(eq=False)
class Note:
    """A figure that stands apart from the sequences, as in `# N = 13` or in an outer object."""

    name: Name
    value: Any
    line: int


@dataclass
class Block:
    """Rows that are read alike. With no `cells`, they state figures alone."""

    cells: Cells | None
    lines: Sequence[int]
    name: Name = PLAIN
    figures: list[tuple[Name, Sequence[Any]]] = field(default_factory=list)
    """Columns with a value for each row."""
    notes: list[Note] = field(default_factory=list)

    def part(self, start: int, stop: int) -> "Block":
        cells = None if self.cells is None else self.cells[start:stop]
        figures = [(name, values[start:stop]) for name, values in self.figures]
        return Block(cells, self.lines[start:stop], self.name, figures, self.notes)

    def note(self, role: Role) -> Note | None:
        """The last note of a role, which is the nearest."""
        return next((note for note in reversed(self.notes) if note.name.role is role), None)

    def column(self, role: Role) -> Sequence[Any] | None:
        return next((values for name, values in self.figures if name.role is role), None)

    def stated(self, role: Role) -> Sequence[Any]:
        """A figure for each row: its own, or else that of a note, or else None."""
        note = self.note(role)
        return self.column(role) or [note and note.value] * len(self.lines)

    def length(self, n: int | None) -> int | None:
        """The length that the file or the option `n` states for the first row, or None."""
        column, note = self.column(Role.LENGTH), self.note(Role.LENGTH)
        if column:
            return _length(column[0], self.lines[0], n)
        return _length(note.value, note.line, n) if note else n

    def lengths(self, n: int | None) -> list[int | None]:
        if column := self.column(Role.LENGTH):
            return list(map(_length, column, self.lines, repeat(n)))
        return [self.length(n)] * len(self.lines)


def _length(value: Any, line: int, n: int | None) -> int | None:
    length = number(value)
    if length is None and is_missing(value):
        return n
    if not isinstance(length, int) or not 1 <= length <= MAX_LENGTH:
        raise at_line(line, f"the length {brief(value)} is no whole number up to {MAX_LENGTH:,}")
    if n not in (None, length):
        raise at_line(line, f"the stated length is {length}, but n is {n}")
    return length


def nearer(outer: list[Note], inner: list[Note]) -> list[Note]:
    """The inner notes, and the outer ones of other roles."""
    roles = {note.name.role for note in inner}
    return [note for note in outer if note.name.role not in roles] + inner


def under_notes(block: Block, notes: list[Note]) -> Iterator[Block]:
    """The parts of a block between the notes of a text, each with the notes that describe it.

    A note describes the rows below it, up to the next of its name. It describes those above it
    instead if no note of that name is above the first row, and one is below the last.
    """
    end = len(block.lines)
    starts: dict[int, list[Note]] = {0: []}
    for name in dict.fromkeys(note.name[:2] for note in notes):
        named = {bisect_left(block.lines, n.line): n for n in notes if n.name[:2] == name}
        places = [0, *named] if end in named and 0 not in named else list(named)
        for place, note in zip(places, named.values(), strict=False):
            starts.setdefault(min(place, end - 1), []).append(note)
    current: list[Note] = []
    for start, stop in pairwise([*sorted(starts), end]):
        current = nearer(current, starts[start])
        yield replace(block.part(start, stop), notes=current)
