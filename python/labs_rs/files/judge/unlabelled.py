"""Rows with no header. A row is one sequence, unless some of its cells prove to be figures.

So the whole row competes with spans of its cells (see `spans`). A span wins if it is evidently a
sequence and the other cells are not part of it, or if those are its length, energy or merit factor.
"""

import re
from contextlib import suppress

from ...basics import brief
from ...sequences import parse_plain
from ..containers.cells import ALIGNED, SEPARATORS, SPACED
from ..containers.table import at_line
from ..vocabulary import Role
from .drafts import Context, Draft, Reading
from .looks import counts_up, family
from .notations import decode
from .other_lines import without_other_lines
from .shapes import read_draft
from .spans import Rows, Span, cells_of, cut_out, examined, spans_of
from .thresholds import SHORTEST_CONFIRMED

_LONGEST_ROW = 1_000_000


def read_rows(draft: Draft, context: Context) -> Reading:
    """The sequences in lines of text that no header divides."""
    are_indented = [cell[:1] in (",", ";") for cell in draft.cells if isinstance(cell, str)]
    if any(are_indented) and not all(are_indented):
        raise at_line(draft.lines[are_indented.index(True)], "the first cell is empty")
    if isinstance(context.column, int):
        return read_draft(cut_out(draft, _named_span(draft, context)), context)
    if not draft.figures:
        draft = without_other_lines(draft, context)
    span = find_span(draft, context)
    return read_draft(draft if span is None else cut_out(draft, span), context)


def find_span(draft: Draft, context: Context) -> Span | None:
    """The span that is to be read, or None for the whole row. A close call is an error."""
    head = draft.head()
    texts = [cell for cell in head.cells if isinstance(cell, str) and len(cell) < _LONGEST_ROW]
    if len(texts) < len(head.cells) or not any(re.search(r"\S[\s,;:|&]+\S", t) for t in texts):
        return None
    is_mixed = "\t" in texts[0].strip() and " " in texts[0].strip()
    if not is_mixed and all(spins is not None for spins in parse_plain(texts)):
        return None
    whole = None
    with suppress(ValueError):
        whole = decode(head, context)
    if whole is not None and (context.n or draft.notation or draft.column(Role.LENGTH)):
        return None
    for separator in _separators(texts[0]):
        rows = [cells_of(text, separator) for text in texts]
        spans = list(spans_of(head, rows, separator, context))
        if span := _chosen(spans, rows, whole is not None, head, context):
            return span
        if whole is not None and not context.format and _are_fields(rows, separator):
            raise _doubt(head, "may be a run-length, or one with other numbers beside it")
    return None


def _are_fields(rows: Rows, separator: str) -> bool:
    """Whether each row has spaced runs in one cell and a number in another, as `7,3 1 1` has."""
    return separator not in (SPACED, ALIGNED) and all(
        any(re.search("[2-9] [1-9]", cell) for cell in row) and any(map(str.isdigit, row))
        for row in rows
    )


def _separators(text: str) -> list[str]:
    outer = re.sub(r'"[^"]*"|\[[^\[\]]*\]', "x", text.strip().rstrip(",;"))
    return [separator for separator in SEPARATORS if separator in outer or separator == SPACED]


def _named_span(draft: Draft, context: Context) -> Span:
    assert isinstance(context.column, int)
    head, column = draft.head(), context.column
    for separator in _separators(str(draft.cells[0])):
        rows = [cells_of(str(cell), separator) for cell in head.cells]
        if len(rows[0]) > column:
            span = Span(separator, slice(column, column + 1), {})
            return examined(span, head, rows, context) or span
    raise at_line(draft.lines[0], f"{brief(draft.cells[0])} has no column {column}")


def _chosen(
    spans: list[Span], rows: Rows, is_whole: bool, head: Draft, context: Context
) -> Span | None:
    """The span with the best evidence, or None to read the whole row. A close call is an error.

    `is_whole` says whether the whole row can be read as a sequence too.
    """
    spans = [span for span in spans if span.is_evident or _is_supported(span, rows, is_whole)]
    if not spans:
        return None
    best = max(spans, key=Span.strength)
    rivals = [span for span in spans if span.strength() == best.strength()]
    if len({str([row[span.cells] for row in rows]) for span in rivals}) > 1:
        doubt = "has several cells that may be the sequence"
    elif best.is_evident and not _may_be_groups(best, rows):
        return best
    elif is_whole and context.format:
        return None
    elif best.matches > 1 or (context.n if best.is_evident else not is_whole):
        return best
    elif best.is_evident:
        doubt = "may be one sequence in groups, or a sequence and something else"
    else:
        doubt = "may be a run-length, or one with its index, length or energy beside it"
    if is_whole and context.format:
        return None
    raise _doubt(head, doubt)


def _doubt(head: Draft, doubt: str) -> ValueError:
    ways = "give n (--n), name the column (--column), or add a header"
    return at_line(head.lines[0], f"{brief(str(head.cells[0]).strip())} {doubt}; {ways}")


def _is_supported(span: Span, rows: Rows, is_whole: bool) -> bool:
    """Whether the other columns are evidence enough for a span that is not evidently a sequence.

    More is needed if the whole row can be read as a sequence too (`is_whole`).
    """
    if not is_whole:
        is_word = len(rows[0][span.cells]) == 1 and all(family(row[span.cells][0]) for row in rows)
        is_column = is_word and len(rows) > 2
        return span.matches > 1 or (span.is_explained and (span.matches > 0 or is_column))
    # One run may equal the length or energy of the others by chance, so small figures prove little.
    stated = [float(m[0]) for row in rows for p in span.roles if (m := re.match(r"\d+", row[p]))]
    if not span.matches:
        return span.is_explained and not span.roles
    return max(stated, default=0) >= (SHORTEST_CONFIRMED if span.is_explained else 10)


def _may_be_groups(span: Span, rows: Rows) -> bool:
    """Whether the span may be just one group of a longer sequence, as in `00010 01101`.

    It is not if the other cells look like an index or like counts.
    """
    word = rows[0][span.cells]
    alphabet = "01" if word[0].isdigit() else "+-"
    if span.separator != SPACED or len(word) > 1 or any("".join(r).strip(alphabet) for r in rows):
        return False
    if span.cells.start in (-1, 1) and counts_up([row[0] for row in rows]):
        return False
    lasts = [row[-1] for row in rows]
    are_counts = all(len(row) == 2 and row[1][:1] == "1" for row in rows) and (
        len(set(map(len, lasts))) > 1 or (len(rows) > 4 and set(lasts) == {"1"})
    )
    return not (are_counts and len({len(row[0]) for row in rows}) == 1)
