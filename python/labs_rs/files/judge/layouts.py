"""Brings tables that label their values in unusual places into the usual form."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..containers.table import Cell, Shape, Table
from ..vocabulary import FIGURES, Role, claim, words_of
from .claims import FREE
from .cutting import cut_rows, first_cells
from .doubts import are_lengths_and_energies, number_rows
from .drafts import Context
from .looks import family, is_evident
from .thresholds import PROBE

_VALUE_LABELS = ({"value"}, {"val"}, {"x"}, {"level"}, {"activity"}, {"solution", "value"})
_MERIT_FACTOR = re.compile(r"[\s,;]\d{1,2}\.\d+\s*$")
_NUMBER_FIRST = re.compile(r"(?!\d{1,3}(?:[, ]\d{3})+$)([-+]?[\d.]{1,12}\*?)[\s,;]+(\S.*)")


def records_in(table: Table, context: Context) -> Iterator[Table]:
    """The table itself, or tables that have its values under the labels that belong to them.

    For example, the rows `x1,0` and `x2,1` under `name,value` become records labelled x1 and x2.
    """
    is_bare = table.rows and not table.labels and table.shape not in (Shape.DATA, Shape.DECLARED)
    is_counts = table.labels == ["outcome", ""]
    if table.shape is Shape.LINE:
        yield _with_figures_apart(table)
    elif is_bare and claim(table.name).role in FIGURES:
        yield from _figure_and_rest(table)
    elif is_bare and not table.name and (rows := _lengths_and_energies(table.rows, context)):
        yield replace(table, labels=["length", "energy"], rows=rows)
    elif is_counts and _lengths_and_energies(list(map(" ".join, table.rows[:PROBE])), context):
        yield replace(table, labels=["length", "energy"])
    elif pairs := _names_and_values(table):
        for line, (name, value) in zip(table.lines, pairs, strict=True):
            yield Table(Shape.LINE, [name], [[value]], [line])
    else:
        yield table


def variables_in(table: Table) -> list[tuple[str, str]]:
    """The numbered variables of a record that has no sequence, with their values."""
    # A line such as `x3` with no value arrives as a title. Keep it, so that the gap is reported.
    is_title = table.shape is Shape.COMMENT and table.rows == [[""]]
    is_record = table.shape in (Shape.LINE, Shape.DATA) and len(table.rows) == 1
    if not (is_title or is_record) or table.parts:
        return []
    fields = list(zip(table.labels, table.rows[0], strict=True))
    variables = [(name, str(cell)) for name, cell in fields if claim(name).role is Role.VARIABLE]
    for label, cell in fields if variables else ():
        # A solver may print the bounds or the cost of a variable after its value.
        is_whole = _is_long(cell) and len(str(cell).split()) not in (2, 3)
        if claim(label).role is Role.SEQUENCE or (is_whole and claim(label).role in FREE):
            return []
    return variables


def _is_long(cell: Cell) -> bool:
    """Whether a cell may be a whole sequence."""
    return not isinstance(cell, str) or family(cell) is not None or is_evident(cell)


def _with_figures_apart(record: Table) -> Table:
    """Split `E = 6 0000011001010` into a labelled figure and a sequence with no label."""
    fields = []
    for label, cell in zip(record.labels, record.rows[0], strict=True):
        match = claim(label).role not in (*FREE, Role.SEQUENCE) and _NUMBER_FIRST.fullmatch(cell)
        if match and not is_evident(cell) and any(map(_is_long, (match[2], *match[2].split()[:3]))):
            fields += [(label, match[1]), ("", match[2])]
        else:
            fields.append((label, cell))
    if len(fields) == len(record.labels):
        return record
    labels, cells = zip(*fields, strict=True)
    return replace(record, labels=list(labels), rows=[list(cells)])


def _figure_and_rest(table: Table) -> Iterator[Table]:
    """Split the rows under a line such as `energy =` into that figure and any sequences below."""
    end = next((i for i, row in enumerate(table.rows[:3]) if is_evident(row)), len(table.rows))
    if end:
        rows = [[row.strip()] for row in table.rows[:end]]
        yield Table(Shape.DATA, [table.name], rows, table.lines[:end])
    if table.rows[end:]:
        yield Table(Shape.ROWS, [], table.rows[end:], table.lines[end:])


def _lengths_and_energies(texts: list[str], context: Context) -> list[list[str]]:
    """The cells of rows with no header that are clearly a length and an energy each."""
    if context.n or context.format or context.column is not None or len(texts) < 3:
        return []
    rows = number_rows([_first_two(text[:99]) for text in texts[:PROBE]])
    are_bits = not any(str(row[0]).strip("01") for row in rows)
    are_pairs = all(len(row) == 2 and row[1] <= row[0] ** 2 < 10**8 for row in rows)
    if are_bits or not are_pairs or not are_lengths_and_energies(rows):
        return []
    cells = [re.split(r"[\s,;]+", _first_two(text).strip(" \t,;[]()")) for text in texts]
    return cells if all(len(row) == 2 for row in cells) else []


def _first_two(row: str) -> str:
    """A row without the merit factor at its end, or a colon after its length."""
    return _MERIT_FACTOR.sub("", row).replace(":", " ")


def _names_and_values(table: Table) -> list[tuple[str, str]]:
    """The rows of a table that has its labels in one column and their values in another."""
    if len(table.labels) < 2 or table.parts or table.shape not in (Shape.ROWS, Shape.DATA):
        return []
    valued = [i for i, label in enumerate(table.labels) if set(words_of(label)) in _VALUE_LABELS]
    if not valued and (len(table.labels) > 2 or table.shape is Shape.DATA):
        return []
    value = valued[0] if valued else 1
    # In a list of `key value` lines, one such as `method tabu` may have been taken for a header.
    # The rows are such a list (`is_mixed`) if a key claims a sequence, or if the values mix
    # sequences and numbers.
    keys, *_, cells = first_cells(table)
    is_mixed = any(claim(str(key)).role is Role.SEQUENCE for key in keys) or (
        any(is_evident(cell) and family(cell) != "runs" for cell in cells)
        and any(re.fullmatch(r"\d{1,4}(?:\.\d+)?", str(cell)) for cell in cells)
    )
    is_mixed &= all(str(key)[:1].isalpha() for key in keys)
    is_mixed &= all(claim(label).role is not Role.SEQUENCE for label in table.labels)
    with suppress(ValueError):
        for row in cut_rows(table, value, True, None if valued else PROBE):
            for name, cell in enumerate(row):
                if name == value or not (isinstance(cell, str) and cell[:1].isalpha()):
                    continue
                is_spin = claim(cell).role is Role.VARIABLE and not _is_long(row[value])
                if is_spin or (words_of(cell)[-1:] == ["sequence"] if valued else is_mixed):
                    return [(str(r[name]), str(r[value])) for r in cut_rows(table, value, True)]
    return []
