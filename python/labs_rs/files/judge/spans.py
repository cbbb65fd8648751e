"""Which cells of a row with no header may be its sequence, and the evidence for each choice.

A span is one cell or several adjacent ones. In `13 6 0000011001010` the span is the last cell, and
the other two prove to be its length and energy.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from ..containers.cells import SPACED, split
from ..containers.table import at_line
from ..vocabulary import Claim, Role
from .drafts import Context, Draft, Figures
from .figures import Measures, measures_of, role_of
from .indices import sequence_starts
from .looks import are_values, counts_up, family, is_evident
from .notations import decode
from .thresholds import MOST_AT_AN_END, MOST_COLUMNS, SHORTEST_CONFIRMED

Rows = list[list[str]]


class Span(NamedTuple):
    """A reading of rows: the cells that are the sequence, and the roles of the others."""

    separator: str
    cells: slice
    roles: dict[int, Role]
    matches: int = 0
    """How many cells of the first rows equal the length, energy or merit factor of their span."""
    is_evident: bool = False
    is_explained: bool = False
    """Whether every other column has a role."""

    def strength(self) -> tuple[bool, bool, int]:
        return self.is_evident, self.is_explained and self.matches > 0, self.matches


def cells_of(text: str, separator: str) -> list[str]:
    """The cells of a row, which may be printed as a tuple."""
    text = text.strip().rstrip(",;")
    if text[:1] + text[-1:] == "()":
        text = text[1:-1]
    return split(re.sub(":(?!\\d\\d:)", " ", text) if separator == SPACED else text, separator)


def spans_of(head: Draft, rows: Rows, separator: str, context: Context) -> Iterator[Span]:
    width = min(map(len, rows))
    if width < 2:
        return
    columns = list(zip(*rows, strict=False))
    is_even = width == max(map(len, rows))
    has_values = is_even and width <= 3 and len(rows) > 2 and are_values(columns[-1])
    is_indexed = has_values and any(counts_up(column[:3]) for column in columns[:-1])
    if is_indexed and not any(map(is_evident, rows[0])):
        yield Span(separator, slice(-1, None), {}, is_evident=True)
        return
    singles = [slice(i, i + 1) for i in range(min(width, MOST_COLUMNS))]
    singles += [] if is_even and width <= MOST_COLUMNS else [slice(-1, None)]
    ends = range(MOST_AT_AN_END + 1)
    longer = [slice(a, -b or None) for a in ends for b in ends if 0 < a + b <= width - 2]
    evident = [cells for cells in singles if _are_evident([row[cells][0] for row in rows])]
    for cells in evident or singles + longer:
        span = Span(separator, cells, {}, is_evident=bool(evident))
        yield from filter(None, [examined(span, head, rows, context)])


def _are_evident(cells: list[str]) -> bool:
    """Whether some cell is evidently a sequence. A run-length needs half of them to be."""
    evident = [cell for cell in cells if is_evident(cell)]
    return any(family(cell) != "runs" for cell in evident) or 2 * len(evident) >= len(cells)


def examined(span: Span, head: Draft, rows: Rows, context: Context) -> Span | None:
    """The span with the roles of the other columns, or None if it is not a sequence in each row."""
    start, stop, _ = span.cells.indices(len(rows[0]))
    is_from_left = span.cells.stop is not None and span.cells.stop > 0
    width = min(map(len, rows))
    after = range(stop, width) if is_from_left else range(stop - len(rows[0]), 0)
    places = [*range(min(start, width - 1)), *after][:MOST_COLUMNS]
    # Hex cannot be read without its length. So if the span cannot be read alone, the first column
    # is tried as its length, unless that number is far too large for so short a row.
    may_be_length = all(len(row[0]) <= len(str(100 * len("".join(row)))) for row in rows)
    for roles in ({}, {0: Role.LENGTH})[: 1 + (start > 0 and may_be_length)]:
        with suppress(ValueError):
            sequences = decode(cut_out(head, span._replace(roles=roles), rows), context).sequences
            if len(sequences) == len(rows):
                break
    else:
        return None
    measures, is_length_assumed = measures_of(sequences), bool(roles)
    # A short or constant sequence matches some number by chance.
    telling = [len(s) >= SHORTEST_CONFIRMED and s.min() < s.max() for s in sequences]
    matches, others = 0, []
    for place in (place for place in places if place not in roles):
        texts = [row[place] for row in rows]
        role, found = role_of(texts, measures, telling)
        if role is not None and role not in roles.values():
            roles, matches = {**roles, place: role}, matches + found
        elif not (counts_up(texts) and len(rows) > 2):
            others.append(place)
    if is_length_assumed and not matches and not _are_full_hex(rows, span, measures):
        return None
    if span.is_evident and len(places) == len(others) == 1 and others[0] != 0:
        roles = {others[0]: Role.COUNT}
    is_evident = span.is_evident or _is_all_values(span, rows, roles)
    is_short = all(len("".join(row[span.cells])) < 3 for row in rows)
    if not is_evident and len(others) > (0 if is_short else 2 * matches):
        # With many unexplained columns, or a very short span, the matches may be mere chance.
        matches = min(matches, 1)
    return Span(span.separator, span.cells, roles, matches, is_evident, is_explained=not others)


def _are_full_hex(rows: Rows, span: Span, measures: list[Measures]) -> bool:
    """Whether several rows each have just as many hex digits as their length calls for."""
    digits = [len(row[span.cells][0].lower().removeprefix("0x")) for row in rows]
    return len({m.n for m in measures}) > 2 and digits == [(m.n + 3) // 4 for m in measures]


def _is_all_values(span: Span, rows: Rows, roles: dict[int, Role]) -> bool:
    """Whether each cell of the span is a spin or bit, and those next to it clearly are not.

    An example is `1 1 1 -1 1` in the row `run 1 1 1 -1 1`.
    """
    inside = [cell for row in rows for cell in row[span.cells]]
    if len(rows[0][span.cells]) < 3 or not are_values(inside) or set(inside) == {"1"}:
        return False
    start, stop = span.cells.start, span.cells.stop
    for place in [start - 1] * (start > 0) + [stop] * (stop is not None):
        texts = [row[place] for row in rows]
        strays = [text for text in texts if not are_values([text])]
        is_foreign = len(strays) > 1 and 2 * len(strays) >= len(rows)
        is_word = all(re.search("[g-z]|[a-f]{2}", text) for text in texts)
        is_index = counts_up(texts) and (len(rows) > 2 or "-1" in inside)
        if not (place in roles or is_foreign or is_word or is_index):
            return False
    return True


def cut_out(draft: Draft, span: Span, rows: Rows | None = None) -> Draft:
    """The draft of the cells in a span, with the columns that have a role as its figures."""
    cells: list[str] = []
    columns: dict[int, list[str]] = {place: [] for place in span.roles}
    firsts: Rows = []
    width, is_single = None, span.cells.stop == span.cells.start + 1
    for place, (text, line) in enumerate(zip(draft.cells, draft.lines, strict=True)):
        row = rows[place] if rows else cells_of(str(text), span.separator)
        width = width or len(row)
        # Extra cells are harmless only if they are remarks.
        is_odd = is_single and len(row) != width and any(map(family, row[min(width, len(row)) :]))
        if is_odd or not row[span.cells] or any(not -len(row) <= p < len(row) for p in columns):
            raise at_line(line, f"the first row has {width} cells, but this has {len(row)}")
        cells.append(" ".join(row[span.cells]))
        for column, texts in columns.items():
            texts.append(row[column])
        if firsts or (place == 0 and are_values(cells)):
            firsts.append(row[: span.cells.start])
    figures: Figures = [(Claim(span.roles[place]), texts) for place, texts in columns.items()]
    before = list(zip(*firsts, strict=False))
    starts = sequence_starts(before, draft.lines) if are_values(cells) else None
    return replace(draft, cells=[*cells], figures=draft.figures + figures, starts=starts)
