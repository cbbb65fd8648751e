"""Cuts the rows of a table into one cell for each label of its header."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ...sequences import COMMENT
from ..containers.cells import ALIGNED, SPACED, is_value, split
from ..containers.table import Cell, Table, at_line
from .looks import are_values, family
from .thresholds import PROBE


def cut_rows(
    table: Table, spill: int, has_length: bool, count: int | None = None
) -> Iterator[list[Cell]]:
    """The first `count` rows, or all, each cut into one cell for each label.

    `spill` is the column of the sequence. It takes in any extra cells, since a sequence may hold
    the separator: under `N,sequence`, the row `5,1,1,1,-1,1` has two cells. `has_length` allows
    bolder guesses, for when a stated length will expose a wrong one.
    """
    rows = table.rows if count is None else table.rows[:count]
    if table.separator is None:
        yield from rows
        return
    is_spaced, width = table.separator in (ALIGNED, SPACED), len(table.labels)
    for text, line in zip(rows, table.lines, strict=False):
        try:
            bare = COMMENT.sub("", text) if is_spaced and "#" in text else text
            cells = split(bare, table.separator)
            if len(cells) < width:
                cells = _filled(cells, text, table, spill, has_length)
            if len(cells) > width:
                cells = _gathered(cells, width, spill, has_length)
        except ValueError as error:
            raise at_line(line, error) from None
        yield [*cells]


def first_cells(table: Table) -> list[list[Cell]]:
    """The first cells of each column. A row that cannot be cut ends them."""
    rows = []
    with suppress(ValueError):
        for row in cut_rows(table, len(table.labels) - 1, True, PROBE):
            rows.append(row)
    return [[row[place] for row in rows] for place in range(len(table.labels))]


def _misfit(width: int, cells: list[str]) -> ValueError:
    return ValueError(f"the header has {width} columns, but this row has {len(cells)}")


def _filled(cells: list[str], text: str, table: Table, spill: int, has_length: bool) -> list[str]:
    """Mend a row with too few cells. It has another separator, or leaves some columns blank."""
    width, words = len(table.labels), split(text, SPACED)
    padded = cells + [""] * (width - len(cells))
    if table.separator not in (ALIGNED, SPACED):
        if table.separator == "|" and text.count("|") == width - 1:
            return [cell.strip() for cell in text.split("|")]
        if len(cells) > spill:
            return padded
        for other in (split(text, ALIGNED), words) if table.separator == "\t" else ():
            if len(other) >= width:
                return other
        raise _misfit(width, cells)
    labels, spans = _spans(table.header.lstrip("#%").rjust(len(table.header))), _spans(text)
    if len(labels) != width:
        labels = [match.span() for match in re.finditer(r"\S+", table.header.replace("#", " "))]
    is_indented = bool(labels and spans) and spans[0][0] > labels[0][1]
    if len(words) >= width and not is_indented:
        return words
    if len(spans) == 1 and (is_indented or (has_length and len(words) == 1 and family(text))):
        return [text.strip() if place == spill else "" for place in range(width)]
    if len(labels) == width and len(spans) > 1:
        overlaps = ([min(b, d) - max(a, c) for c, d in labels] for a, b in spans)
        places = [row.index(max(row)) for row in overlaps]
        if len(set(places)) == len(places):
            placed = dict(zip(places, split(text, ALIGNED), strict=True))
            return [placed.get(place, "") for place in range(width)]
    if has_length and len(words) > spill:
        return words + [""] * (width - len(words))
    raise _misfit(width, words)


def _spans(text: str) -> list[tuple[int, int]]:
    return [match.span() for match in re.finditer(r"\S+(?: \S+)*", text.expandtabs())]


def _gathered(cells: list[str], width: int, spill: int, has_length: bool) -> list[str]:
    """Mend a row with too many cells, by joining those of its sequence or of a final remark."""
    while len(cells) > width and not cells[-1]:
        cells.pop()
    end = len(cells) - (width - spill - 1)
    values = [cell for cell in cells[spill + 1 : end] if cell and is_value(cell)]
    is_last = spill == width - 1
    if not values and not is_last:
        return [*cells[: width - 1], " ".join(cells[width - 1 :])]
    parts = [cells[spill], *values]
    are_pieces = all(len(part) <= 2 or not part.strip("01+-") for part in parts)
    if not values or has_length or are_values(parts) or (is_last and are_pieces):
        return [*cells[:spill], " ".join(cells[spill:end]), *cells[end:]]
    raise _misfit(width, cells)
