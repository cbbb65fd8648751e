"""What a file holds: its sequences and its wrong figures, or else its energies alone."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from ..problems import Kind
from ..sequences import by_length, concatenated
from . import limits
from .blocks import Block, Note, Options, Rows, at_line
from .cells import decoded, is_matrix
from .figures import SOLVER_ERROR, Measures, fault, is_right, number, numbers, stated_kind
from .names import MEASURES, Role
from .shapes import has_codes_in_columns, with_values_joined

Advance = Callable[[int], None]

_MOST_LISTED_FAULTS = 100


@dataclass
class Contents:
    """The sequences of a file, with an entry for each in `lines`, `counts` and `energies`."""

    sequences: Rows = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    counts: list[int | float | None] = field(default_factory=list)
    """How often each was sampled, where the file says."""
    energies: list[int | float | None] = field(default_factory=list)
    """The energy that the file states for each."""
    faults: list[tuple[int, str]] = field(default_factory=list)
    """The line and the message of each stated figure that is wrong."""
    reported: list[tuple[int, int, int | float, Kind]] = field(default_factory=list)
    """The line, length, energy and problem of each row of a file that has no sequences."""
    is_tall: bool = False
    """Whether a matrix with more rows than columns, and no stated length, was read by rows."""

    def required_sequences(self, name: str) -> Rows:
        """The sequences, or an error for a file of lengths and energies alone."""
        if not self.lines:
            cause = "only lengths and energies, which `labs-rs check` compares with the records"
            advice = "if a column has sequences, name it with column (--column)"
            raise ValueError(f"{name}: there is no sequence in the file, {cause}; {advice}")
        return self.sequences

    def listed_faults(self) -> list[tuple[int, str]]:
        """The faults, with one entry for all but the first hundred."""
        listed, rest = self.faults[:_MOST_LISTED_FAULTS], self.faults[_MOST_LISTED_FAULTS:]
        more = f"from here on, {len(rest):,} more stated figures are wrong"
        return listed + [(line, more) for line, _ in rest[:1]]


def contents_of(blocks: Iterable[Block], options: Options, advance: Advance) -> Contents:
    """All that the blocks hold, with each figure checked. `advance` is told the line reached."""
    contents, read, batches, total = Contents(), [], [], 0
    for block in blocks:
        if block.cells is None:
            _add_reported(block, options, contents)
        elif block.lines:
            advance(block.lines[0])
            block, rows = _read(with_values_joined(block, options), options, advance, contents)
            read.append(block)
            batches.append(rows)
            contents.lines += block.lines
            for role, found in (Role.COUNT, contents.counts), (Role.ENERGY, contents.energies):
                found += numbers(column) if (column := block.column(role)) else [None] * len(rows)
            total += rows.size if isinstance(rows, np.ndarray) else sum(map(len, rows))
            limits.check(lines=len(contents.lines), spins=total)
    if not (contents.lines or contents.reported):
        raise ValueError("there is no sequence in the file")
    contents.sequences = concatenated(batches)
    if any(b.column(role) or b.note(role) for b in read for role in MEASURES):
        contents.faults = sorted(_faults(read, contents, options.kind), key=lambda pair: pair[0])
    return contents


def _read(block: Block, options: Options, advance: Advance, into: Contents) -> tuple[Block, Rows]:
    rows, n = decoded(block, options, advance), block.length(options.n)
    if is_matrix(block.cells) and (len(rows) == 1 or not block.figures):
        if has_codes_in_columns(rows, n, block.lines[0]):
            rows = np.ascontiguousarray(np.transpose(rows))
            block = replace(block, lines=[block.lines[0]] * len(rows), figures=[])
        into.is_tall |= n is None and len(rows) > len(rows[0])
    lengths = block.lengths(options.n)
    if not (isinstance(rows, np.ndarray) and set(lengths) <= {None, rows.shape[1]}):
        for spins, n, line in zip(rows, lengths, block.lines, strict=True):
            if n not in (None, len(spins)):
                advice = "if n is right, restore any leading zeros or remove any auxiliary bits"
                raise at_line(line, f"the sequence has {len(spins)} spins, but n is {n}; {advice}")
    return block, rows


def _measures(blocks: list[Block], sequences: Rows, kind: Kind) -> list[Measures]:
    flags = [flag for block in blocks for flag in block.stated(Role.PERIODIC)]
    kinds = {flag: stated_kind(flag, kind) for flag in set(flags)}
    measures = [Measures(0, 0, 0, kind)] * len(flags)
    for measured in set(kinds.values()):
        for places, rows in by_length(sequences):
            energies, peaks = (column.tolist() for column in measured.energies_and_peaks(rows))
            for place, energy, peak in zip(places.tolist(), energies, peaks, strict=True):
                if kinds[flags[place]] is measured:
                    measures[place] = Measures(rows.shape[1], energy, peak, measured)
    return measures


def _faults(blocks: list[Block], contents: Contents, kind: Kind) -> Iterator[tuple[int, str]]:
    """A row's own figure must be right. A note is right if any row that it describes has it."""
    measures, start = _measures(blocks, contents.sequences, kind), 0
    described: dict[Note, list[int]] = {}
    for block in blocks:
        for name, values in block.figures:
            for place, value in enumerate(values if name.role in MEASURES else (), start):
                if is_right(name, value, measures[place]) is False:
                    yield contents.lines[place], fault(name, value, measures[place])
        places = range(start, start := start + len(block.lines))
        for note in block.notes:
            if note.name.role in MEASURES:
                described.setdefault(note, []).extend(places)
    for note, rows in described.items():
        verdicts = [is_right(note.name, note.value, measures[place]) for place in rows]
        place = rows[verdicts.index(max(verdicts, key=[None, False, True].index))]
        if True not in verdicts and False in verdicts:
            yield contents.lines[place], fault(note.name, note.value, measures[place])
        if note.name.role is Role.ENERGY and contents.energies[place] is None:
            contents.energies[place] = number(note.value)


def _add_reported(block: Block, options: Options, contents: Contents) -> None:
    energies, flags = numbers(block.stated(Role.ENERGY)), block.stated(Role.PERIODIC)
    columns = block.lines, block.lengths(options.n), energies, flags
    for place, (line, n, energy, periodic) in enumerate(zip(*columns, strict=True)):
        if n is None or energy is None:
            raise at_line(line, "a row with no sequence needs a length and an energy; fill them in")
        energy = round(energy) if abs(energy - round(energy)) <= SOLVER_ERROR else energy
        actual = Measures(n, round(energy), None, stated_kind(periodic, options.kind))
        contents.reported.append((line, n, energy, actual.kind))
        for name, values in block.figures:
            if name.role is Role.MERIT and is_right(name, values[place], actual) is False:
                contents.faults.append((line, fault(name, values[place], actual)))
