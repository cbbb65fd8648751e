"""Finds the header of a table, its separator and the columns that matter."""

import csv
import re
from dataclasses import dataclass

from ..basics import brief
from .entry import Line, at_line

# The names of a column of sequences, and the format that each implies.
SEQUENCE_COLUMNS = {
    **dict.fromkeys(["sequence", "sequences", "seq", "bestsequence", "binarysequence"]),
    **dict.fromkeys(["runlength", "runlengths", "runlengthencoding", "rle"], "run-length"),
    **dict.fromkeys(["hex", "hexadecimal", "hexcode"], "hex"),
    **dict.fromkeys(["bits", "bitstring", "binary", "signs", "spins", "solution", "code"]),
    **dict.fromkeys(["bit", "sign", "spin"]),
}
_LENGTH_COLUMNS = ("n", "length", "l", "len", "sequencelength")
_ENERGY_COLUMNS = ("energy", "e", "emin", "ermmin", "bestenergy")

_HEADER_LINES = 50
_LONGEST_HEADER = 100_000
_ALIGNED, _SPACED = "  ", " "
_SEPARATORS = ("\t", ";", ",", "|", "&", _ALIGNED, _SPACED)

_SPACED_CELL = re.compile(r'"[^"]*"|\[[^\[\]]*\]|\S+')
_TWO_WORD_NAME = re.compile(r"\b(merit|run|peak) (?=factor|length|sidelobe)", re.I)
_SPIN_COLUMN = re.compile(r"[sx][0-9]+")
_NUMBER = re.compile(r"[-+.,]*[0-9][-+.,0-9]*")
_SEQUENCE_CELL = re.compile(r"[-+\u2212\u2013 ]+|(?!.*[a-z]{7}).*[0-9].*|\[.*", re.I)


@dataclass(frozen=True)
class Layout:
    """How to cut a row, and where in it the sequence, its length and its energy stand."""

    separator: str
    names: list[str]
    sequence: range
    length: int | None
    energy: int | None

    @property
    def format(self) -> str | None:
        """The format that the name of the column implies."""
        return SEQUENCE_COLUMNS.get(self.names[self.sequence.start])

    def cells(self, text: str) -> list[str]:
        """One cell for each column. A sequence may spill over its separators."""
        cells, width = split(text, self.separator), len(self.names)
        if self.separator == _ALIGNED and len(cells) < width:
            cells = split(text, _SPACED)
        while len(cells) > width and not cells[-1]:
            cells.pop()
        aligned = self.separator in (_ALIGNED, _SPACED)
        if len(cells) < (width if aligned else self.sequence.stop):
            raise ValueError(f"the header has {width} columns, but this row has {len(cells)}")
        if len(cells) > width:
            return self._gathered(cells)
        return cells + [""] * (width - len(cells))

    def _gathered(self, cells: list[str]) -> list[str]:
        width, start = len(self.names), self.sequence.start
        end = len(cells) - (width - start - 1)
        is_last = start == width - 1
        if not is_last and not any(re.search(r"^[-+\d]", cell) for cell in cells[start + 1 : end]):
            return [*cells[: width - 1], " ".join(cells[width - 1 :])]
        if len(self.sequence) == 1 and (is_last or self.length is not None):
            return [*cells[:start], " ".join(cells[start:end]), *cells[end:]]
        raise ValueError(f"the header has {width} columns, but this row has {len(cells)}")


def split(text: str, separator: str) -> list[str]:
    """The cells of a line, without quotes and outer space."""
    if separator == _SPACED:
        cells = _SPACED_CELL.findall(text)
    elif separator == _ALIGNED:
        cells = re.split(r"\s{2,}|\t", text.strip())
    elif separator in "|&":
        cells = text.partition("\\\\")[0].strip().strip("|").split(separator)
    elif '"' in text:
        cells = _quoted_cells(text, separator)
    else:
        cells = text.split(separator)
    return [cell.strip().strip("\"'`").strip() for cell in cells]


def _quoted_cells(text: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise ValueError(f"the row cannot be split: {error}") from None


def column_names(text: str, separator: str) -> list[str]:
    """The cells of a header in lower case, without units, spaces and punctuation."""
    text = _TWO_WORD_NAME.sub(r"\1", text.lstrip("#% "))
    return [_name(cell) for cell in split(text, separator)]


def _name(cell: str) -> str:
    return re.sub(r"(?<=\w\w) ?[(\[].*|[\W_]", "", cell.lower())


def find_layout(lines: list[Line], column: str | int | None) -> tuple[Layout, int] | None:
    """The layout of the table and the index of its first row, or None if there is no table.

    A title may hold the word "sequence" too, so a header is a line that the next row fits.
    """
    doubtful = None
    for index, line in enumerate(lines[:_HEADER_LINES]):
        for layout in _layouts(line, column):
            rows = (row for row in lines[index + 1 : index + 20] if is_row(row, layout))
            if (row := next(rows, None)) and _fits(row, layout):
                return _unambiguous(layout, line, column), index + 1
            if len(layout.names) > 1 and not line.is_comment and layout.separator != _SPACED:
                doubtful = doubtful or (layout, index + 1)
    if doubtful or column is None:
        return doubtful
    if isinstance(column, int):
        return _headerless(lines, column)
    raise ValueError(f"no header in the first {_HEADER_LINES} lines has a column {column!r}")


def is_row(line: Line, layout: Layout) -> bool:
    """False for comments, and for the rules that are drawn between rows."""
    is_rule = re.fullmatch(r"(?=.*--)[-=+:|\s]*|\s*\\\w+(\{\w*\})?\s*", line.text)
    return not line.is_comment and not (is_rule and len(layout.names) > 1)


def _layouts(line: Line, column: str | int | None) -> list[Layout]:
    """The ways to read a line as a header."""
    if len(line.text) > _LONGEST_HEADER:
        return []
    layouts = []
    for separator in _SEPARATORS:
        if separator not in line.text and separator != _SPACED:
            continue
        with at_line(line.number):
            names = column_names(line.text, separator)
        while names and not names[-1]:
            names.pop()
        if separator == _SPACED and (re.search("[,;|]", line.text) or any(map(str.isdigit, names))):
            continue
        sequence = _sequence_columns(names, column)
        length, energy = _first(names, _LENGTH_COLUMNS), _first(names, _ENERGY_COLUMNS)
        if sequence and not (line.is_comment and length is None and energy is None):
            layouts.append(Layout(separator, names, sequence, length, energy))
    return layouts


def _first(names: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((names.index(name) for name in wanted if name in names), None)


def _sequence_columns(names: list[str], column: str | int | None) -> range:
    """The one column of sequences, or the columns s1, s2, ... that hold a spin each."""
    if isinstance(column, int):
        is_header = _first(names, (*SEQUENCE_COLUMNS, *_LENGTH_COLUMNS, *_ENERGY_COLUMNS))
        return range(column, column + (is_header is not None and column < len(names)))
    index = _first(names, tuple(SEQUENCE_COLUMNS) if column is None else (_name(column),))
    if index is not None:
        return range(index, index + 1)
    spins = [index for index, name in enumerate(names) if _SPIN_COLUMN.fullmatch(name)]
    numbers = [int(names[index][1:][:9]) for index in spins]
    if column is None and len(spins) > 1 and numbers == sorted(numbers):
        return range(spins[0], spins[-1] + 1)
    return range(0)


def _fits(row: Line, layout: Layout) -> bool:
    if _layouts(row, None):
        return False
    try:
        cells = layout.cells(row.text)
    except ValueError:
        return False
    may_be_prose = layout.separator == _SPACED and len(layout.names) > 1 and layout.length is None
    if may_be_prose and len(split(row.text, _SPACED)) != len(layout.names):
        return False
    if layout.length is not None and not _NUMBER.fullmatch(cells[layout.length] or "0"):
        return False
    return layout.format == "hex" or _is_sequence(cells[layout.sequence.start])


def _is_sequence(cell: str) -> bool:
    return bool(_SEQUENCE_CELL.fullmatch(cell[:200]))


def _unambiguous(layout: Layout, header: Line, column: str | int | None) -> Layout:
    rivals = [name for name in layout.names if name in SEQUENCE_COLUMNS]
    if column is None and len(rivals) > 1 and rivals.count("sequence") != 1:
        raise ValueError(
            f"line {header.number}: the columns {' and '.join(map(repr, rivals))} may each hold "
            "the sequences; choose one with column (--column)"
        )
    return layout


def _headerless(lines: list[Line], column: int) -> tuple[Layout, int]:
    for index, line in enumerate(lines[:_HEADER_LINES]):
        for separator in () if line.is_comment else _SEPARATORS:
            cells = split(line.text, separator)
            is_wide = len(cells) > max(column, separator != _SPACED)
            if is_wide and _is_sequence(cells[column]):
                names = [""] * len(cells)
                return Layout(separator, names, range(column, column + 1), None, None), index
    raise ValueError(
        f"{brief(lines[0].text)} and the lines below have no sequence in column {column}"
    )
