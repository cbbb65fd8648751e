"""Numbers that can be read as runs, but are more likely something else."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from ...basics import brief
from ..containers.table import Cell, at_line
from ..vocabulary import MEASURES
from .drafts import Context, Draft
from .thresholds import LONGEST_USUAL_RUN, PROBE

_NUMBERS = re.compile(r"[\[({]?\s*\d{1,7}(?:[\s,;]+\d{1,7})+[\s,;]*[\])}]?")


def check_runs(draft: Draft, context: Context) -> None:
    """Refuse rows of numbers that look like indices or figures, if nothing says they are runs."""
    if context.n or context.format or draft.notation or draft.figures:
        return
    if _are_small_numbers(draft.cells[:PROBE]):
        raise _doubt(draft, "one of a list of indices or figures")
    rows = number_rows(draft.cells[:PROBE])
    values = [value for row in rows for value in row]
    are_bits = set(values) <= {1, 10, 11, 100, 101, 110, 111}
    if are_bits or min(values) == 0 or max(values) >= 1000:
        return
    is_stated = any(note.claim.role in MEASURES and note.is_firm for note in context.notes)
    are_rising = all(a < b for row in rows for a, b in pairwise(row))
    if are_rising and all(len(row) > 2 and row[-1] > LONGEST_USUAL_RUN for row in rows):
        meaning = "a list of indices"
    elif are_lengths_and_energies(rows):
        meaning = "a length and an energy, with no sequence"
    elif len(values) > 3 and median(values) > LONGEST_USUAL_RUN and not is_stated:
        meaning = "figures, with no sequence"
    else:
        return
    raise _doubt(draft, meaning)


def _are_small_numbers(cells: list[Cell]) -> bool:
    """Whether the cells are several numbers below 1000 that would be odd as run-lengths.

    They are odd if most have a digit above `LONGEST_USUAL_RUN`, as 17, 26 and 108 do.
    """
    texts = [cell.strip() for cell in cells if isinstance(cell, str) and len(cell) < 9]
    if len(texts) < max(len(cells), 2) or not all(re.fullmatch(r"\d{1,3}", t) for t in texts):
        return False
    return median(int(max(text)) for text in texts) > LONGEST_USUAL_RUN


def _doubt(draft: Draft, meaning: str) -> ValueError:
    doubt = f"{brief(str(draft.cells[0]).strip())} may be a run-length, or {meaning}"
    ways = "if it is a run-length, say so with format (--format), or name its column (--column)"
    return at_line(draft.lines[0], f"{doubt}; {ways}")


def number_rows(cells: Sequence[Cell]) -> list[list[int]]:
    """The numbers of each cell, if every cell is two or more whole numbers."""
    texts = [cell.strip() for cell in cells if isinstance(cell, str) and len(cell) < 100_000]
    if len(texts) < len(cells) or not all(map(_NUMBERS.fullmatch, texts)):
        return []
    return [list(map(int, re.findall(r"\d+", text))) for text in texts]


def are_lengths_and_energies(rows: list[list[int]]) -> bool:
    """Whether rows of two or three numbers look like a length N and an energy E.

    Every energy equals floor(N/2) modulo 4. Two thirds of the rows must obey that.
    """
    fitting = [len(row) <= 3 and row[1] % 4 == row[0] // 2 % 4 for row in rows]
    is_even = len(set(map(len, rows))) == 1
    return is_even and 3 * sum(fitting) >= 2 * len(rows) and max(rows)[0] > 6
