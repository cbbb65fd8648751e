"""A solver's solution: a value for each numbered variable, among those of other variables."""

import re
from collections import defaultdict
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...basics import brief
from ...sequences import check_length, from_numbers
from ..containers.table import at_line
from ..vocabulary import claim
from .drafts import Context, Reading
from .figures import are_alike, confirmed, number
from .thresholds import FEWEST_VARIABLES, SPIN_TOLERANCE

_PREFERRED_NAMES = ("x", "s", "spin", "sigma", "bit")


class Assignment(NamedTuple):
    number: int
    text: str
    line: int

    @property
    def value(self) -> int | None:
        """-1, 0 or 1, or None for any other value."""
        return _rounded(self.text)


@lru_cache(maxsize=4096)
def _rounded(text: str) -> int | None:
    value = number({"true": "1", "false": "0"}.get(text.lower(), text))
    if value is None or abs(value) > 1.5 or abs(value - round(value)) > SPIN_TOLERANCE:
        return None
    return round(value)


class Solution:
    """Collects assignments, and reads the sequence from those of one name."""

    def __init__(self) -> None:
        self._groups: dict[str, list[Assignment]] = defaultdict(list)
        self._seen: set[tuple[str, int]] = set()

    def has(self, label: str) -> bool:
        return claim(label).variable in self._seen

    def add(self, label: str, text: str, line: int) -> None:
        name, index = claim(label).variable
        self._seen.add((name, index))
        self._groups[name].append(Assignment(index, (text.split() or [""])[0].rstrip(",;"), line))

    def names(self, column: str | int | None) -> tuple[list[str], bool]:
        """The names of the variables that may be the sequence, such as x, and whether that is sure.

        It is sure if `column` is given, or if several variables have a usual name such as x or s.
        """
        if column is not None:
            name = claim(str(column)).variable[0] or str(column).lower()
            return [name] * (name in self._groups), True
        groups = self._groups.items()
        binary = [name for name, group in groups if all(one.value is not None for one in group)]
        preferred = [name for name in _PREFERRED_NAMES if name in self._groups]
        if preferred:
            name = min(preferred, key=lambda name: name not in binary)
            return [name], len(self._groups[name]) > 1
        return [name for name in binary if len(self._groups[name]) >= FEWEST_VARIABLES], False

    def read(self, context: Context) -> Reading:
        names, _ = self.names(context.column)
        if len(names) == 1:
            return _read(names[0], self._groups[names[0]], context)
        readings = []
        for name in names:
            with suppress(ValueError):
                readings.append(_read(name, self._groups[name], context))
        if reading := confirmed(readings, context.notes):
            return reading
        raise at_line(
            self._groups[names[0]][0].line,
            f"the variables {' and '.join(names)} may each be the sequence; "
            "name one with column (--column)",
        )


def _read(name: str, group: list[Assignment], context: Context) -> Reading:
    values: dict[int, int] = {}
    for assignment in group:
        if assignment.number in values:
            raise at_line(assignment.line, f"{name} {assignment.number} has a second value")
        if (value := assignment.value) is None:
            cause = f"{brief(assignment.text)} is not within {SPIN_TOLERANCE} of 0, 1 or -1"
            raise at_line(assignment.line, cause)
        values[assignment.number] = value
    line = group[0].line
    try:
        if set(values.values()) == {1}:
            return _sparse(name, set(values), line, context)
        return _dense(name, values, line, context)
    except ValueError as error:
        raise at_line(line, error) from None


def _dense(name: str, values: dict[int, int], line: int, context: Context) -> Reading:
    first = min(*values, 1)
    if max(values) - first >= len(values):
        missing = next(i for i in range(first, max(values)) if i not in values)
        raise ValueError(f"variable {name} {missing} is missing")
    spins = from_numbers(np.array([values[index] for index in sorted(values)]))
    if context.n in (None, len(spins)):
        return Reading([spins], [line])
    assert context.n is not None
    message = f"the solution has {len(spins)} variables {name}, but n is {context.n}"
    if context.n > len(spins):
        raise ValueError(message)
    if reading := confirmed([Reading([spins[: context.n]], [line])], context.notes):
        return reading
    raise ValueError(f"{message}; if the last are auxiliary variables, remove them or rename them")


def _sparse(name: str, ones: set[int], line: int, context: Context) -> Reading:
    """Read a solution that lists only the variables that are 1, whose numbers are `ones`.

    It shows neither its length nor whether it counts from 0 or 1. So it needs n, and if both starts
    fit and differ, `column` or a stated measure must pick one.
    """
    n = context.n
    if n is None:
        raise ValueError("the solution seems to leave out the variables that are 0; give n (--n)")
    check_length(n)
    asked = re.search(r"\d+", str(context.column or ""))
    origins = [int(asked[0])] if asked else [0, 1]
    readings = []
    for first in origins:
        if first <= min(ones) and max(ones) < first + n:
            bits = np.zeros(n, bool)
            bits[[index - first for index in ones]] = True
            readings.append(Reading([from_numbers(bits)], [line]))
    if not readings:
        raise ValueError(f"the variables {name} run from {min(ones)} to {max(ones)}, but n is {n}")
    if are_alike(readings[0], readings[-1]):
        return readings[0]
    if reading := confirmed(readings, context.notes):
        return reading
    raise ValueError(
        "the solution leaves out the variables that are 0, and nothing shows whether it counts "
        f"from 0 or from 1; name the first variable with column (--column {name}0 or {name}1)"
    )
