"""Spins of which some may be left open, as `fixed` and `preamble` give them."""

import re
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from ..basics import brief, integer
from .arguments import SequenceLike, as_spins
from .spins import Spins

Pattern: TypeAlias = str | Mapping[int, int] | SequenceLike

_SPINS = {"+": 1, "-": -1, "0": 1, "1": -1, "?": 0}


def pattern_spins(name: str, given: Any, most: int) -> Spins:
    """The spins of the argument `name`, up to the last that it gives, with 0 for an open one.

    >>> [pattern_spins("fixed", given, 8).tolist() for given in ("+-?", "01 ?", "0xE?", {2: 1})]
    [[1, -1, 0], [1, -1, 0], [-1, -1, -1, 1, 0, 0, 0, 0], [0, 0, 1]]
    """
    if isinstance(given, Mapping):
        return _from_positions(name, given, most)
    if not hasattr(given, "__len__"):
        raise TypeError(f'{name} must be a text such as "0xEB90" or "1110??01", not {brief(given)}')
    spins = _from_text(name, given) if isinstance(given, str) else as_spins(given)
    if len(spins) > most:
        raise ValueError(f"{name} has {len(spins):,} positions, but may have only {most:,}")
    return spins


def pattern_text(spins: Spins) -> str:
    """The signs, with ? for an open spin."""
    return "".join("?+-"[spin] for spin in spins.tolist())


def _from_positions(name: str, given: Mapping[Any, Any], most: int) -> Spins:
    spins, length = np.zeros(most, np.int8), 0
    for key, value in given.items():
        position = integer(f"a {name} position", key, 0, most - 1)
        if isinstance(value, bool | np.bool_) or value not in (1, -1):
            raise ValueError(f"the {name} spin {position} must be 1 or -1, not {brief(value)}")
        spins[position], length = value, max(length, position + 1)
    return spins[:length]


def _from_text(name: str, text: str) -> Spins:
    marks = re.sub(r"[\s_]", "", text)
    if re.fullmatch(r"0[xX][0-9a-fA-F?]+", marks):
        marks = "".join("????" if digit == "?" else f"{int(digit, 16):04b}" for digit in marks[2:])
    if not re.fullmatch(r"[01?]*|[-+?]*", marks):
        raise ValueError(
            f'{name} must be bits such as "1110??01", signs such as "+++-" or hex such as '
            f'"0x??EB90", with ? for any spin or hex digit, not {brief(text)}'
        )
    return np.array([_SPINS[mark] for mark in marks], np.int8)
