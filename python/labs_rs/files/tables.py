"""The rows of a table: a sequence each, perhaps with its length and energy."""

import re
from collections.abc import Iterator

from ..basics import brief
from ..sequences import AmbiguousError, Spins, checked_options, energy, parse, parse_any_hex
from .entry import Entry, Line, Options, agreed_length, at_line
from .layout import Layout, column_names, is_row
from .plain import is_one_sequence, read_values

_NOT_STATED = ("", "-", "--", "\u2013", "\u2014", "?", "na", "n/a", "nan", "none", "null")
_WHOLE = re.compile(r"\+?([0-9]{1,30})(?:\.0*|,0{1,2}|,0{4,})?\*?")
_GROUPED = re.compile(r"[0-9]{1,3}(?:[,.'\s][0-9]{3}){1,9}")
_SCIENTIFIC = re.compile(r"[0-9](?:\.[0-9]+)?e\+?[01]?[0-9]")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"')


def read_table(lines: list[Line], layout: Layout, options: Options) -> Iterator[Entry]:
    """The sequences in the lines below a header. Repeats of the header are skipped."""
    rows: dict[int, list[str]] = {}
    for line in _unbroken(line for line in lines if is_row(line, layout)):
        with at_line(line.number):
            if not _is_header(line, layout):
                rows[line.number] = layout.cells(line.text)
    column = [Line(number, cells[layout.sequence.start]) for number, cells in rows.items()]
    may_hold_values = len(layout.sequence) == 1 and not layout.format and layout.energy is None
    if may_hold_values and is_one_sequence(column, options):
        yield read_values(column, options)
        return
    for number, cells in rows.items():
        with at_line(number):
            entry = _entry(cells, number, layout, options)
        yield entry


def _unbroken(lines: Iterator[Line]) -> Iterator[Line]:
    """The lines, joined where a quoted cell holds a line break."""
    for line in lines:
        parts = [line.text]
        is_open = line.text.count('"') % 2 == 1 and bool(_OPEN_QUOTE.search(line.text))
        while is_open:
            if (following := next(lines, None)) is None:
                raise ValueError(f"line {line.number}: a quote is never closed")
            parts.append(following.text)
            is_open = following.text.count('"') % 2 == 0
        yield Line(line.number, " ".join(parts))


def _is_header(line: Line, layout: Layout) -> bool:
    if len(line.text) > 1000 or not re.search("[a-z]", line.text, re.I):
        return False
    return column_names(line.text, layout.separator)[: len(layout.names)] == layout.names


def _entry(cells: list[str], number: int, layout: Layout, options: Options) -> Entry:
    n, _ = checked_options(agreed_length(_stated("length", cells, layout.length), options.n), None)
    stated_energy = _stated("energy", cells, layout.energy)
    if not all(cells[index] for index in layout.sequence):
        raise ValueError("the cell of the sequence is empty")
    text = " ".join(cells[index] for index in layout.sequence)
    try:
        spins = _parse(text, n, options.format, layout.format)
    except AmbiguousError as error:
        fitting = [spins for spins in error.readings.values() if energy(spins) == stated_energy]
        if len(fitting) != 1:
            raise
        spins = fitting[0]
    return Entry(spins, number, stated_energy)


def _parse(text: str, n: int | None, named: str | None, implied: str | None) -> Spins:
    if named is None and implied == "hex":
        return parse_any_hex(text, n)
    return parse(text, n=n, format=named or implied)


def _stated(what: str, cells: list[str], index: int | None) -> int | None:
    cell = "" if index is None else cells[index].lower()
    if cell in _NOT_STATED:
        return None
    if match := _WHOLE.fullmatch(cell):
        return int(match[1])
    if _GROUPED.fullmatch(cell):
        return int(re.sub("[^0-9]", "", cell))
    if _SCIENTIFIC.fullmatch(cell) and float(cell).is_integer():
        return int(float(cell))
    raise ValueError(f"the {what} {brief(cell)} is not a whole number")
