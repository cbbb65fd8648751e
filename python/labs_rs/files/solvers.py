"""Solutions from MIP solvers: lines such as `x#3 1`, among those of other variables."""

import re

import numpy as np

from ..basics import brief
from ..sequences import check_length, from_numbers
from .entry import Entry, Line, Options, at_line

_VARIABLE = re.compile(
    r'[\s"]*x[#_\[(]?([0-9]{1,9})[\])]?"?[\s,;=]+"?(?!x)([^\s;"(]+)[\s;"]*(?:\(obj:[^)]*\))?\s*',
    re.I,
)
_TOLERANCE = 1e-4


def is_solution(lines: list[Line]) -> bool:
    """Whether any line gives a value to a numbered variable x."""
    return any(_VARIABLE.fullmatch(line.text) for line in lines)


def read_solution(lines: list[Line], options: Options) -> Entry:
    """The sequence of the variables x, numbered from 0 or from 1."""
    values: dict[int, int] = {}
    matches = [(line.number, m) for line in lines if (m := _VARIABLE.fullmatch(line.text))]
    for number, match in matches:
        with at_line(number):
            if int(match[1]) in values:
                raise ValueError(f"variable x {match[1]} has a second value")
            values[int(match[1])] = _rounded(match[2])
    first_line = matches[0][0]
    with at_line(first_line):
        return Entry(from_numbers(np.array(_in_order(values, options.n))), first_line)


def _rounded(text: str) -> int:
    value = float(text.rstrip(",").replace(",", ".").replace("\u2212", "-"))
    if not abs(value) < 1.5 or abs(value - round(value)) > _TOLERANCE:
        raise ValueError(f"{brief(text)} is not within {_TOLERANCE} of 0, 1 or -1")
    return round(value)


def _in_order(values: dict[int, int], n: int | None) -> list[int]:
    first = 0 if 0 in values else 1
    length = max(values) - first + 1
    omits_zeros = set(values.values()) == {1}
    if omits_zeros and n is None:
        raise ValueError("the solution seems to leave out the variables that are 0; give n (--n)")
    if n is not None and (length > n or (length < n and not omits_zeros)):
        raise ValueError(f"the solution has {length} variables x, but n is {n}")
    check_length(length)
    indices = range(first, first + (n or length))
    if not omits_zeros and len(values) < length:
        raise ValueError(f"variable x {next(i for i in indices if i not in values)} is missing")
    return [values.get(index, 0) for index in indices]
