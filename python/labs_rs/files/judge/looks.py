"""How much a cell looks like a sequence, where no label says that it is one."""

import re
from collections.abc import Sequence

import numpy as np

from ...sequences import is_single_value, merit_factor, parse_plain, runs_of, spins_of
from ..containers.cells import is_numbering
from ..containers.table import Cell, Number
from .thresholds import FEWEST_BITS, GOOD_MERIT, MANY_RUNS, SHORTEST_GOOD

DASHES = re.compile(r"\s*-{3,}\s*")
"""A rule, or a sequence of minus signs."""

_SIGNS = r"[-+\u2212\u2013]"
_EVIDENT = re.compile(rf"(?={_SIGNS}*\+){_SIGNS}{{2,}}|(?!10*$)[01]+|0[xX][0-9a-fA-F]+")
_SHORT_NUMBER = re.compile(r"-?\d{1,4}(?:\.\d*)?")
_FAMILIES = {
    "bits": re.compile("[01]{3,}"),
    "signs": re.compile(f"{_SIGNS}{{3,}}"),
    "runs": re.compile(r"(?=.*[1-9].*[1-9])[1-9a-hA-H]{3,}|(?:[1-9]\d? ){3,}[1-9]\d? ?"),
}


def is_evident(cell: Cell) -> bool:
    """Whether a cell can hardly be anything but a sequence.

    >>> [is_evident(cell) for cell in ("+-+", "00010", "10000", "1 -1", "5221111", "1234567")]
    [True, True, False, True, True, False]
    """
    if not isinstance(cell, str):
        return _is_evident_list(cell)
    if isinstance(cell, Number) or len(text := cell.strip()) < 2:
        return False
    if _EVIDENT.fullmatch(text):
        return len(text) >= FEWEST_BITS or not text.isdigit()
    if _SHORT_NUMBER.fullmatch(text):
        return False
    if (spins := parse_plain([text.replace("\n", " ").replace("\u2212", "-")])[0]) is not None:
        is_separated = not text.isdigit() and len(spins) < len(text)
        return is_separated and (len(spins) >= FEWEST_BITS or "-1" in text or "\u22121" in text)
    if len(text) > 2000 or not re.fullmatch(r"[\[(]?[\da-z ,]{5,}[\])]?", text):
        return bool(re.fullmatch(rf"(?:{_SIGNS} +){{2,}}{_SIGNS}", text[:9999].strip()))
    try:
        spins = spins_of(text)
    except ValueError:
        return False
    runs = runs_of(spins)
    if len(runs) >= MANY_RUNS and 4 * sum(run <= 3 for run in runs) >= 3 * len(runs):
        return True
    return len(spins) >= SHORTEST_GOOD and bool(merit_factor(spins) >= GOOD_MERIT)


def _is_evident_list(cell: Cell) -> bool:
    try:
        values = set(np.asarray(cell[:1000]).tolist())
    except (ValueError, TypeError):
        return False
    return values == {1, -1} or (values == {0, 1} and len(cell) >= FEWEST_BITS)


def family(cell: Cell) -> str | None:
    """The notation that a word could be in: "bits", "signs", "runs" or None.

    This asks less than `is_evident`: "010" could be bits and "1234" runs, but neither is evident.
    """
    if not isinstance(cell, str) or isinstance(cell, Number):
        return None
    word = cell[:200].strip()
    return next((name for name, form in _FAMILIES.items() if form.fullmatch(word)), None)


def words_in(rows: Sequence[str]) -> list[str]:
    """The words of some lines, split at spaces, quotes and all the usual separators."""
    return [word for row in rows for word in re.split(r"[\s,;:|&\"']+", row[:10_000])]


def spelling(cells: Sequence[Cell]) -> tuple[bool, ...]:
    """A rough fingerprint of the notation of some cells, to tell `00010` from `+++-+` or `311`.

    It says whether they have a 0, a digit above 1 or a letter, a -1, a separator, and any digit.
    """
    texts = (c[:200] if isinstance(c, str) else str(np.asarray(c[:50]).tolist()) for c in cells)
    text = "".join(texts)
    return tuple(bool(re.search(mark, text)) for mark in ("0", "[2-9a-z]", "-1", "[ ,]", r"\d"))


def is_small_number(cell: Cell) -> bool:
    """Whether a cell is a fraction, or a whole number below 100."""
    return isinstance(cell, str) and bool(re.fullmatch(r"\d{1,2}|\d+\.\d+", cell))


def are_values(cells: Sequence[Cell]) -> bool:
    """Whether each cell is one spin or one bit."""
    return all(isinstance(cell, str) and len(cell) < 99 and is_single_value(cell) for cell in cells)


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether several cells number their rows, perhaps as "1." or "1)"."""
    numbers = [cell.rstrip(".):") if isinstance(cell, str) else "" for cell in cells]
    return len(numbers) > 1 and is_numbering(numbers)
