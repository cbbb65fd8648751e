"""Stated figures: the number that a cell means, and whether a sequence has it."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

from ..problems import PERIODIC_ENERGY, Kind
from .names import Name, Role

SOLVER_ERROR = 1e-4
"""A solver that computes in floating point may state a whole number so far off."""

_MISSING = {"", "na", "n/a", "nan", "none", "null", "?"}
_LEAD = r"[\s=~\u2248*(\[]*"
_NUMBER = re.compile(
    rf"{_LEAD}([-+]?)(?=[.,]?\d)(\d{{0,40}})(?:[.,](\d{{0,40}}))?(?:e([-+]?\d{{1,3}}))?(?![\d/])"
)
_THOUSANDS = re.compile(
    rf"{_LEAD}([1-9]\d{{0,2}}(?:[,.'_\s\u2019]\d{{3}}){{1,9}})(?:[.,]0*)?(?![\d.,]|e[-+]?\d)"
)


class Measures(NamedTuple):
    n: int
    energy: int
    peak: int | None
    """None for a row that has no sequence."""
    kind: Kind


def is_missing(value: Any) -> bool:
    """Whether a cell is blank, or says that there is no value."""
    return str(value).strip(" -\u2013\u2014").lower() in _MISSING


@lru_cache(maxsize=4096, typed=True)
def _meanings(value: Any) -> tuple[tuple[Fraction, Fraction], ...]:
    """Each way to read the number that starts a cell, as its value and its last digit's unit.

    "14.08" is 14.08 in units of 0.01. "1,234" is 1.234 with a decimal comma, or else 1234.
    """
    text = str(value)[:100].lower().replace("\u2212", "-").replace("\u2013", "-")
    meanings = []
    if match := _NUMBER.match(text):
        sign, whole, decimals, exponent = match.groups("")
        unit = Fraction(10) ** min(int(exponent or 0) - len(decimals), 100)
        stated = int(sign + whole + decimals) * unit
        meanings.append((stated, unit if len(whole + decimals) > 2 else min(unit, Fraction(1))))
    if isinstance(value, str) and (match := _THOUSANDS.match(text)):
        # One separator may be a decimal mark, and any other way of grouping may not.
        meanings = meanings if re.fullmatch(r"\d+[.,]\d+", match[1]) else []
        meanings.append((Fraction(re.sub(r"\D", "", match[1])), Fraction(1)))
    return tuple(meanings)


def numbers(values: Sequence[Any]) -> list[int | float | None]:
    """The number of each cell of a column, or None for a cell that has none.

    A cell such as 1,234 or 1.234 is 1234, unless it is a whole number but for its last digit, or
    another cell shows that the column has decimals.

    >>> numbers(["1,234", "7", "n/a"]), numbers(["1.234", "0.5"]), numbers(["107.999"])
    ([1234, 7, None], [1.234, 0.5], [107.999])
    """
    if set(map(type, values)) <= {int, type(None)}:
        return list(values)
    meanings = {value: _meanings(value) for value in set(values)}
    has_decimals = any(found[-1][0].denominator > 1 for found in meanings.values() if found)
    chosen: dict[Any, int | float | None] = dict.fromkeys(meanings)
    for value, found in filter(itemgetter(1), meanings.items()):
        is_decimal = has_decimals or re.fullmatch(r"\d+\.(?:00[01]|999)", str(value).strip())
        meant = found[0 if is_decimal else -1][0]
        chosen[value] = int(meant) if meant.denominator == 1 else float(meant)
    return list(map(chosen.__getitem__, values))


@lru_cache(maxsize=4096, typed=True)
def number(value: Any) -> int | float | None:
    return numbers([value])[0]


@lru_cache(maxsize=65536, typed=True)
def is_right(name: Name, value: Any, actual: Measures) -> bool | None:
    """Whether a figure agrees to the digits shown, or None if the cell states none."""
    meanings = _meanings(value)
    truths = _true_values(name, value, actual)
    for stated, unit in meanings:
        slack = unit / 2 + (abs(stated) + 10) * SOLVER_ERROR / 10 * (stated.denominator > 1)
        is_decibels = name.unit == "db" or (name.role is Role.PEAK and stated < 0)
        for truth in truths:
            excess = float(abs(truth) - abs(stated) if is_decibels else truth - stated)
            # Tables cut a merit factor off as often as they round it.
            if abs(excess) <= slack or (isinstance(truth, float) and 0 <= excess < unit):
                return True
    return False if meanings and truths else None


def _true_values(name: Name, value: Any, actual: Measures) -> list[int | float]:
    """A measure on each of the scales that the figure may use."""
    n, energy, peak, kind = actual
    if name.role is Role.ENERGY:
        return [] if name.unit else [energy]
    if name.role is Role.MERIT and energy > 0:
        merit = kind.merit_factor(n, energy)
        return [10 * math.log10(merit) if name.unit else merit]
    if name.role is not Role.PEAK or not peak or not _meanings(value):
        return []
    stated, decibels = _meanings(value)[0][0], 20 * math.log10(peak / n)
    if name.unit or stated < 0:
        return [decibels, 20 * math.log10(peak), decibels / 2]
    return [peak, peak / n, -decibels] if stated.denominator > 1 else [peak]


def fault(name: Name, value: Any, actual: Measures) -> str:
    """The message for a figure that is wrong."""
    assert name.role is not None
    truth, measure = _true_values(name, value, actual)[0], name.role.value
    shown = f"{truth:.6g}" if isinstance(truth, float) else truth
    stated = re.split(r"\s+(?=\D)", str(value).strip()[:40])[0]
    return f"the stated {measure} is {stated}, but these {actual.n} spins have {measure} {shown}"


def stated_kind(periodic: Any, otherwise: Kind) -> Kind:
    """The problem of a row whose field `periodic` has this value."""
    is_periodic = str(periodic).strip().lower() in ("true", "yes", "1", "1.0")
    return PERIODIC_ENERGY if is_periodic else otherwise
