"""Tables with a header, whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator

from ...sequences import is_single_value
from .. import limits
from ..blocks import Block, Note, Options, at_line, under_notes
from ..columns import Fields, table_block
from ..names import Role, is_column, name_of, numbered
from ..shapes import has_a_value_a_row
from .text import COMMENT, RULE, SEQUENCE_LIKE, head_of, notes_in

_GAPS = {"  ": re.compile(r"\s{2,}|\t"), " ": re.compile(r"\s+")}
_SEPARATORS = ("\t", ";", ",", "|", *_GAPS)
_EMPTY = re.compile(rf"{RULE.pattern}|\s*\+?(?:[-=]{{2,}}\+)+[-=]*\s*")
_REMARK = re.compile(rf"{COMMENT.pattern}(?: |[^,;\t|]*$)")  # A first cell such as #1 starts none.
_NUMBERS = re.compile(r"[-+\d\s.,;]+")
_MOST_LINES_IN_A_CELL = 100

_Header = tuple[int, list[str], str]
"""The line above the first row, the labels, and the separator."""


def blocks(text: str, options: Options) -> Iterator[Block] | None:
    """The header is the line with the most known names, of those above the first sequence."""
    head, best, most = head_of(text), None, -1
    for number, line in enumerate(head, 1):
        if not (comment := COMMENT.match(line)) and _EMPTY.fullmatch(line):
            continue
        row = next((r for r in head[number:] if not (_EMPTY.fullmatch(r) or _REMARK.match(r))), "")
        line = line[comment.end() :] if comment and '"' not in comment[0] else line
        if not comment and SEQUENCE_LIKE.search(line):
            break
        has_values = re.search(r"[-+\d]|(?i:true|false)", row)
        for separator in (s for s in _SEPARATORS if has_values and s in line.strip(" ")):
            labels, cells = _cells(line, separator), _cells(row, separator)
            if separator in _GAPS and len(cells) == len(labels) + 1 and line[:1] in ' "':
                labels.insert(0, "")  # A printed data frame has no label for its index.
            known = sum(bool(name_of(s).role) or is_column(s, options.column) for s in labels)
            if (known or not comment) and _is_header(labels, cells, separator, known):
                if known > most:
                    best, most = (number, labels, separator), known
                break
    if best is None and isinstance(options.column, int):  # The first row with digits or signs.
        rows = (i for i, r in enumerate(head) if re.search(r"\d|\+", r) and not COMMENT.match(r))
        line = head[number := next(rows, 0)]
        if separator := next((s for s in _SEPARATORS if len(_cells(line, s)) > 1), ""):
            best = (number, [""] * len(_cells(line, separator)), separator)
    return best and _blocks(text.split("\n"), best, options)


def _cells(line: str, separator: str) -> list[str]:
    if separator in _GAPS:
        return _GAPS[separator].split(line.strip())
    line = line.strip().removeprefix("|").removesuffix("|") if separator == "|" else line
    if '"' not in line:
        return list(map(str.strip, line.split(separator)))
    limit = csv.field_size_limit(max(len(line), csv.field_size_limit()))
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    csv.field_size_limit(limit)
    return list(map(str.strip, cells))


def _is_header(labels: list[str], cells: list[str], separator: str, known: int) -> bool:
    """Whether some labels head a row with these cells, and are no title."""
    filled, is_even = [label for label in labels if label], len(labels) == len(cells)
    counted = [key[1] for label in filled if (key := numbered(label))]
    if counted[:3] in ([0, 1, 2], [1, 2, 3]):
        return is_even
    if len(filled) < 2 - bool(known) or (len(cells) < 2 and separator != "|"):
        return False
    if any(_NUMBERS.fullmatch(label) or re.search("=|:$", label) for label in filled):
        return False
    if separator not in _GAPS:
        return is_even or known > 0
    # Spaces also part the words of a title, which may be as many as the cells below it.
    is_sequence = all(map(is_single_value, cells)) and known < len(labels)
    if is_sequence or name_of(" ".join(labels)).role is Role.SEQUENCE:
        return False
    longest = labels[cells.index(max(cells, key=len))] if is_even else ""
    is_lost = SEQUENCE_LIKE.search(max(cells, key=len)) and not name_of(longest).role
    is_misplaced = is_lost and Role.SEQUENCE in (name_of(label).role for label in labels)
    return (is_even and not is_misplaced) or (separator == " " and known == len(labels))


def _rows(lines: list[str], header: _Header, notes: list[Note]) -> Iterator[tuple[int, list[str]]]:
    start, labels, separator = header
    rest = enumerate(lines[start:], start + 1)
    for number, line in rest:
        if not line[:1].isalnum() and _EMPTY.fullmatch(line):
            continue
        if _REMARK.match(line):
            notes += notes_in(line, number)
            continue
        while line.count('"') % 2 and re.search(r'(?:^|[,;\t])\s*"', line):
            end, more = next(rest, (0, ""))  # A quoted cell may have line ends in it.
            if not number < end < number + _MOST_LINES_IN_A_CELL:
                raise at_line(number, "a quote is opened here and not closed; close it")
            line += f" {more}"
        cells = _cells(line, separator)
        if len(cells) != len(labels) and separator.isspace():  # Tabs and spaces may be mixed.
            others = (_cells(line, gap) for gap in _GAPS)
            cells = next((other for other in others if len(other) == len(labels)), cells)
        if len(cells) != len(labels):
            # Some programs drop the empty cells at the end of a row, and some add more.
            if separator in _GAPS or any(cells[len(labels) :]):
                cause = f"the row has {len(cells)} cells, but the table has {len(labels)} columns"
                raise at_line(number, f"{cause}; put quotes around a cell with separators in it")
            cells = (cells + [""] * len(labels))[: len(labels)]
        if cells != labels:
            yield number, cells


def _blocks(lines: list[str], header: _Header, options: Options) -> Iterator[Block]:
    start, labels, separator = header
    notes: list[Note] = []
    for number, line in enumerate(lines[: start - any(labels)], 1):
        cells = _cells(line, separator)
        is_row = len(cells) == len(labels) and all(cells) and separator != " "
        if is_row and _NUMBERS.fullmatch(cells[-1]) and not COMMENT.match(line):
            raise at_line(number, "this row is above the header; move it below")
        notes += () if _EMPTY.fullmatch(line) else notes_in(line, number)
    above = list(notes)
    limits.check(spins=(len(lines) - start) * len(labels))  # Short rows are filled up.
    if not (found := list(_rows(lines, header, notes))):
        return
    numbers, rows = zip(*found, strict=True)
    fields = Fields(labels, list(map(list, zip(*rows, strict=True))), numbers, above)
    block = table_block(fields, options, start)
    if has_a_value_a_row(block, options):
        raise at_line(numbers[0], "each row has one spin; save that column alone, without the rest")
    yield from under_notes(block, notes)
