"""Reads given columns of a labelled table as its sequences, with the figures of each row."""

import re
from dataclasses import replace

from ...basics import brief
from ...sequences import is_single_value, parse_plain
from ..containers.cells import ALIGNED, SPACED
from ..containers.table import Cell, Shape, Table, at_line
from ..vocabulary import MEASURES, Claim, Rank, Role, claim, stated_notation
from .claims import claims_beside, figure_columns
from .cutting import cut_rows, first_cells
from .drafts import Context, Draft, Figures, Reading
from .figures import NOT_STATED, may_have_lost_zeros, measures_of, role_of
from .indices import sequence_starts
from .looks import are_values, family, is_evident, words_in
from .shapes import holds_values, read_draft
from .thresholds import PROBE
from .unlabelled import read_rows

Columns = tuple[int, ...]
"""One column of sequences, or several that have a spin each."""


def read_columns(
    table: Table, columns: Columns, context: Context, count: int | None = None
) -> Reading:
    """The reading of the first `count` rows, or of all."""
    if count is None and _are_plain_rows(table, columns, context):
        return read_draft(Draft(table.rows, table.lines), context)
    draft, continued = _draft(table, columns, context, count)
    if count is not None and are_values(draft.cells):
        draft, continued = _draft(table, columns, context, None)
    # The text after a label may be a sequence and then some figures.
    read = read_rows if table.shape is Shape.LINE else read_draft
    context = replace(context, column=None)
    try:
        reading = read(_inheriting(draft, continued), context)
    except ValueError:
        # Try again with fewer assumptions. A label such as "size" need not mean the length, and a
        # blank cell in a CSV file need not repeat the figure above it.
        sure = [f for f in draft.figures if f[0].role is not Role.LENGTH or f[0].rank is Rank.PLAIN]
        is_aligned = table.separator in (ALIGNED, SPACED)
        if sure == draft.figures and (is_aligned or not continued):
            raise
        reading = read(replace(draft, figures=sure), context)
        if sure != draft.figures and may_have_lost_zeros(reading, draft.column(Role.LENGTH)):
            raise
    is_one_spin = [len(spins) for spins in reading.sequences[:2]] == [1]
    if is_one_spin and table.shape is Shape.ROWS and not (reading.states_lengths or context.n):
        raise at_line(table.lines[0], "the line above may be a header; if a title, start it with #")
    return _with_energies_as_such(reading) if draft.notation == "outcome" else reading


def _are_plain_rows(table: Table, columns: Columns, context: Context) -> bool:
    """Whether every cell is a spin. Such rows need not be cut, which takes most of the time."""
    width = len(table.labels)
    if not table.separator or columns != tuple(range(max(width, 2))):
        return False
    return all(s is not None and len(s) == width for s in parse_plain(table.rows, context.format))


def _draft(
    table: Table, columns: Columns, context: Context, count: int | None
) -> tuple[Draft, list[int]]:
    """The draft of some columns, and the indices of its rows that have nothing but a sequence.

    Those rows continue the row above: see `_inheriting`.
    """
    claims, first, is_single = claims_beside(table, columns[0]), columns[0], len(columns) == 1
    places = [place for place in figure_columns(table, claims) if place not in columns]
    figures: Figures = [(claims[place], []) for place in places]
    notation = claims[first].notation if claims[first].role is Role.SEQUENCE else None
    if notation is None and table.shape is not Shape.LINE:
        tops = (cells[0] for cells in first_cells(table) if cells)
        notation = next(filter(None, map(stated_notation, table.labels, tops)), None)
    if table.labels == ["outcome", ""]:
        named = claim(table.name)
        places, figures = [1], [(named if named.role in MEASURES else Claim(Role.COUNT), [])]
    has_length = is_single and any(found.role is Role.LENGTH for found, _ in figures)
    rows = cut_rows(table, first if is_single else len(claims) - 1, has_length, count)
    draft = Draft([], [], notation, figures)
    beside: list[list[Cell]] = []
    bare: set[int] = set()
    for line, row in zip(table.lines, rows, strict=False):
        context.advance(line)
        if table.separator and _is_total(row, row[first]):
            continue
        cell = row[first] if is_single else _joined([row[place] for place in columns], line)
        if table.separator and cell == "" and any(map(is_evident, words_in(list(map(str, row))))):
            raise at_line(line, "the cell of the sequence is empty, but another cell has one")
        if table.separator and places and row.count("") == len(row) - 1:
            bare.add(line)
        draft.cells.append(cell)
        draft.lines.append(line)
        for place, (_, texts) in zip(places, figures, strict=True):
            texts.append(text if isinstance(text := row[place], str) else "")
        if beside or (len(draft.cells) == 1 and are_values([cell])):
            beside.append(row[:first] + row[first + 1 :])
    if holds_values(draft, context):
        starts = sequence_starts(list(zip(*beside, strict=True)), draft.lines)
        return replace(draft, starts=starts), []
    draft = _without_missing(draft)
    if places and not has_length and context.n != 1 and len(draft.cells) > 1:
        _check_placeholders(draft)
    return draft, [place for place, line in enumerate(draft.lines) if line in bare]


def _joined(cells: list[Cell], line: int) -> str:
    """The spins of a row that has one in each column. A short sequence leaves the last blank."""
    texts = list(map(str, cells))
    text = ",".join(texts)
    if text.count(",") >= len(cells):
        text = ",".join(texts := [text.replace(",", ".") for text in texts])
    if re.search("[2-9]", text):
        stray = next(text for text in texts if text and not is_single_value(text))
        raise at_line(line, f"{brief(stray)} is not a spin or a bit")
    if text[:1] == "," and text.strip(","):
        raise at_line(line, "the first spin is missing")
    return text.rstrip(",")


def _is_total(row: list[Cell], cell: Cell) -> bool:
    first = str(row[0]) or next((str(text) for text in row if len(text)), "")
    if not first[:1].isalpha() or claim(first).role not in (Role.TOTAL, Role.COUNT):
        return False
    return not is_evident(cell) or family(cell) == "bits"


def _check_placeholders(draft: Draft) -> None:
    for cell, line in zip(draft.cells, draft.lines, strict=True):
        if isinstance(cell, str) and cell in ("0", "-1") and draft.notation is None:
            raise at_line(line, f"{cell} may be one spin, or mark a failed run; for that write -")


def _without_missing(draft: Draft) -> Draft:
    """The rows whose cell is not a dash or another mark for a missing value."""
    short = ((i, c) for i, c in enumerate(draft.cells) if isinstance(c, str) and len(c) < 5)
    marked = [(place, cell) for place, cell in short if cell.lower() in NOT_STATED]
    if not marked:
        return draft
    lengths = draft.column(Role.LENGTH)
    widths = {len(cell) for cell in draft.cells if isinstance(cell, str) and "+" in cell}

    def is_signs(place: int, cell: str) -> bool:
        fits = lengths[place] == str(len(cell)) if lengths else len(cell) in widths
        return fits and set(cell) == {"-"}

    missing = {place for place, cell in marked if not is_signs(place, cell)}
    return draft.rows([place for place in range(len(draft.cells)) if place not in missing])


def _inheriting(draft: Draft, continued: list[int]) -> Draft:
    """A row with nothing but a sequence has the length and the energy of the row above."""
    if not continued:
        return draft
    figures = [(found, list(texts)) for found, texts in draft.figures]
    for found, texts in figures:
        for place in continued if found.role in (Role.LENGTH, Role.ENERGY, Role.MERIT) else ():
            texts[place] = texts[place - 1] if place else ""
    return replace(draft, figures=figures)


def _with_energies_as_such(reading: Reading) -> Reading:
    """Relabel the counts of a mapping such as {"0001101": 3, ...} as energies, if they match."""
    if len(reading.figures) != 1 or reading.figures[0][0].role is not Role.COUNT:
        return reading
    sequences, texts = reading.sequences[:PROBE], reading.figures[0][1]
    role, found = role_of(texts[:PROBE], measures_of(sequences), [len(s) > 6 for s in sequences])
    is_energy = role is Role.ENERGY and found > 1
    return replace(reading, figures=[(Claim(Role.ENERGY), texts)]) if is_energy else reading
