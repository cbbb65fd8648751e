"""How rows make sequences: one a row, a value a row, wrapped over rows, or down the columns."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...basics import brief
from ...sequences import Spins, as_spins, energies_and_peaks, is_single_value
from ..containers.table import at_line
from ..vocabulary import MEASURES, Role
from .doubts import check_runs
from .drafts import Context, Draft, Reading
from .figures import confirmed
from .looks import is_evident
from .notations import decode
from .thresholds import (
    FEWEST_BITS,
    GOOD_COLUMN_MERIT,
    NARROW,
    PROBE,
    SHORTEST_WRAPPED,
    WRAPPING_WIDTHS,
)

_EDGES = " \t\xa0,;\"'"
_NEVER_VALUES = ("hex", "octal", "decimal", "outcome")


def read_draft(draft: Draft, context: Context) -> Reading:
    """The sequences of a draft, in the one shape that fits."""
    if holds_values(draft, context):
        return _from_values(draft, context)
    draft = _in_announced_notation(draft, context)
    check_runs(draft, context)
    try:
        reading = decode(draft, context)
    except ValueError:
        if context.n is None or draft.figures or (other := _reshaped(draft, context)) is None:
            raise
        return other
    if context.n is None and len(draft.cells) > 1 and not draft.figures:
        return _unless_reshaped(reading, draft, context)
    return reading


def _in_announced_notation(draft: Draft, context: Context) -> Draft:
    """A title or a field may say that the sequences are hex or octal."""
    notations = [note.claim.notation for note in context.notes if note.claim.role is Role.SEQUENCE]
    if not notations or draft.notation or any(map(is_evident, draft.cells[:PROBE])):
        return draft
    return replace(draft, notation=notations[-1])


def holds_values(draft: Draft, context: Context) -> bool:
    """Whether each row holds only one spin, bit or run of a sequence, and not a whole sequence."""
    cells = draft.cells
    if len(cells) < 2 or (context.format or draft.notation or "").startswith(_NEVER_VALUES):
        return False
    if not all(isinstance(cell, str) for cell in cells[:PROBE]):
        return False
    if (draft.column(Role.LENGTH) or [""])[0] == "1":
        return False
    middle = cells[len(cells) // 2]
    if all(isinstance(cell, str) and not _is_short(cell) for cell in (*cells[:PROBE], middle)):
        return False
    texts: Counter[str] = Counter()
    for cell, count in Counter(map(str, cells)).items():
        texts[cell.strip(_EDGES)] += count
    if set(texts) <= set("123456789") and (set(texts) != {"1"} or context.format == "run-length"):
        return draft.notation is None and not draft.figures and _are_runs(draft, context.n)
    if "+" not in texts and len(texts) > 1:
        del texts["-"]
    values = sum(count for text, count in texts.items() if is_single_value(text))
    is_array = "[" in cells[0]
    return 2 * values > len(cells) and context.n != 1 and not is_array and not draft.notation


def _is_short(cell: str) -> bool:
    return len(cell) < 99 and (len(cell.strip(_EDGES)) == 1 or is_single_value(cell))


def _are_runs(draft: Draft, n: int | None) -> bool:
    if n is None:
        raise at_line(
            draft.lines[0],
            "one digit a line may be the runs of one sequence, or one constant sequence each; "
            "give n (--n)",
        )
    return sum(int(str(cell).strip(_EDGES)) for cell in draft.cells) == n


def _from_values(draft: Draft, context: Context) -> Reading:
    texts = [str(cell).strip(_EDGES) for cell in draft.cells]
    distinct = set(texts)
    strays = {text for text in distinct if not is_single_value(text)}
    if strays and not (context.n and all(map(str.isdigit, distinct))):
        place = next(place for place, text in enumerate(texts) if text in strays)
        raise at_line(draft.lines[place], f"{brief(texts[place])} is not a spin or a bit")

    def cut_at(starts: list[int]) -> Reading:
        cells = [" ".join(texts[start:end]) for start, end in pairwise([*starts, len(texts)])]
        return decode(replace(draft.rows(starts), cells=[*cells]), context)

    if draft.starts:
        return cut_at(draft.starts)
    gaps = np.flatnonzero(np.diff(draft.lines) > 1) + 1
    starts = [0, *gaps.tolist()]
    if (np.diff([*starts, len(texts)]) > 2).sum() < 2 or context.n == len(texts):
        return cut_at([0])
    if context.n is not None:
        return cut_at(starts)
    if reading := confirmed([cut_at([0]), cut_at(starts)], context.notes):
        return reading
    raise at_line(
        draft.lines[starts[1]],
        f"the values may be one sequence of {len(texts)} spins, or {len(starts)} with gaps between "
        "them; give n (--n), or put a comment such as '# N = 7' above each",
    )


def _reshaped(draft: Draft, context: Context) -> Reading | None:
    """Sequences of n spins from rows of another length, or None.

    Either each sequence is wrapped over several rows, or there are n rows and each column is one.
    """
    assert context.n is not None
    rows = _plain_rows(draft, context)
    if rows is None:
        return None
    ends = np.cumsum(list(map(len, rows)))
    wanted = np.arange(context.n, ends[-1] + 1, context.n)
    is_wrapped = ends[-1] % context.n == 0 and np.isin(wanted, ends).all()
    is_tall = len(rows) == context.n and _is_matrix(rows, draft)
    if is_tall and not (is_wrapped and len(rows[0]) > NARROW):
        columns = list(np.ascontiguousarray(np.stack(rows).T))
        return Reading(columns, [draft.lines[0]] * len(columns))
    are_shots = len(set(map(len, rows))) == 1 and len(rows[0]) < SHORTEST_WRAPPED
    if not is_wrapped or (are_shots and len(wanted) > 1):
        return None
    firsts = np.searchsorted(ends, wanted - context.n, side="right")
    sequences = list(np.concatenate(rows).reshape(-1, context.n))
    return Reading(sequences, [draft.lines[first] for first in firsts])


def _plain_rows(draft: Draft, context: Context) -> list[Spins] | None:
    """The rows whatever their length, if each spells out its spins."""
    if draft.notation or context.format not in (None, "bits", "signs", "spins", "qoblib"):
        return None
    if any(isinstance(cell, str) and re.search("[2-9a-dx]", cell) for cell in draft.cells):
        return None
    with suppress(ValueError):
        rows = decode(draft, replace(context, n=None)).sequences
        # The last row of wrapped ±1 may be a lone 1, which by itself is read as a bit.
        if any(isinstance(cell, str) and "-1" in cell for cell in draft.cells):
            ones = [isinstance(cell, str) and cell.strip(_EDGES) == "1" for cell in draft.cells]
            return [as_spins([1]) if one else row for one, row in zip(ones, rows, strict=True)]
        return rows
    return None


def _is_matrix(rows: list[Spins], draft: Draft) -> bool:
    """Whether the rows have one length and separate values, as in `1 -1 1` but not in `010`."""
    first = draft.cells[0]
    is_separated = not isinstance(first, str) or len(first.strip()) > len(rows[0]) > 1
    return is_separated and not re.search("[2-9a-dx]", str(first)) and len(set(map(len, rows))) == 1


def _unless_reshaped(reading: Reading, draft: Draft, context: Context) -> Reading:
    """A sequence a row, unless the rows look wrapped or the columns look like the sequences."""
    rows, line = reading.sequences, reading.lines[0]
    height, width = len(rows), len(rows[0])
    rivals = []
    if any(note.claim.role in MEASURES for note in context.notes) and height <= 10_000:
        for n in (sum(map(len, rows)), height):
            rivals.append(_reshaped(draft, replace(context, n=n)))
        if best := confirmed([reading, *filter(None, rivals)], context.notes):
            return best
    if context.format is not None:
        return reading
    is_cut = height > 2 and width in WRAPPING_WIDTHS and len(rows[-1]) < width
    if is_cut and len(set(map(len, rows[:-1]))) == 1 and _plain_rows(draft, context):
        raise at_line(
            line,
            f"rows of {width} spins and then a shorter one may be one wrapped sequence, or be cut "
            "short; give n (--n), or format (--format) if each row is a sequence",
        )
    if height > width and _is_matrix(rows, draft) and _columns_look_good(rows):
        raise at_line(
            line,
            f"these may be {height} sequences of {width} spins, or {width} of {height} in the "
            "columns; give n (--n)",
        )
    return reading


def _columns_look_good(rows: list[Spins]) -> bool:
    height, width = len(rows), len(rows[0])
    if width <= NARROW:
        return height >= FEWEST_BITS
    if height > 4096:
        return False
    energies, _ = energies_and_peaks(np.ascontiguousarray(np.stack(rows).T))
    return bool(height > 6 and (height * height / 2 / energies).min() >= GOOD_COLUMN_MERIT)
