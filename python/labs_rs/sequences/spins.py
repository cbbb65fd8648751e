"""The one step from an array of numbers to an array of spins."""

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _core

Spins: TypeAlias = NDArray[np.int8]
"""Inside the package a spin is a byte."""
Vector: TypeAlias = np.ndarray[tuple[int], np.dtype[np.int64]]
Matrix: TypeAlias = np.ndarray[tuple[int, int], np.dtype[np.int64]]

MAX_LENGTH = 20_000_000

_CELLS_A_SLICE = 1 << 18


def widened(spins: NDArray[np.integer]) -> NDArray[np.int64]:
    """A new `Vector` or `Matrix`, as users get spins. Bytes would overflow in their ``s @ s``."""
    return spins.astype(np.int64)


def check_length(length: int) -> None:
    """Refuse an empty sequence, and one of more than `MAX_LENGTH` spins."""
    if length == 0:
        raise ValueError("the sequence is empty")
    if length > MAX_LENGTH:
        raise ValueError(f"a sequence may have {MAX_LENGTH:,} spins at most, not {length:,}")


def slices(rows: Any, more: int = 0) -> Iterator[slice]:
    """Parts of an array, or of a list of rows, so small that work on one lets Ctrl-C in.

    The work on a row may take `more` cells than the row has.
    """
    cells = math.prod(rows.shape[1:]) if isinstance(rows, np.ndarray) else len(rows[0])
    step = _CELLS_A_SLICE // max(cells + more, 1) + 1
    return (slice(start, start + step) for start in range(0, len(rows), step))


def from_bits(bits: NDArray[Any]) -> Spins:
    """s = 1 - 2x, for values known to be 0 or 1."""
    spins = np.empty(bits.shape, np.int8)
    for part in slices(bits):
        spins[part] = 1 - 2 * bits[part].astype(np.int8)
    return spins


def from_numbers(values: NDArray[Any]) -> Spins:
    """A new array of spins from booleans, or from numbers that are all ±1 or all 0/1."""
    if values.dtype.kind == "b":
        return from_bits(values)
    spins = _core.to_spins(_readable(values).ravel())
    if spins is None:
        raise ValueError(_fault(values))
    return spins.reshape(values.shape)


def _readable(values: NDArray[Any]) -> NDArray[Any]:
    """The values in a type that the core reads, with no wrong value rounded to a right one."""
    if values.dtype in (np.int8, np.int64, np.float64) and values.flags.c_contiguous:
        return values if values.flags.aligned else values.copy()
    if values.dtype.kind not in "iuf":
        raise TypeError(f"spins must be real numbers or booleans, not {values.dtype.name}")
    codes = np.empty(values.shape, np.int8)
    for part in slices(values):
        if _strays(values[part]).any():
            raise ValueError(_fault(values))
        codes[part] = values[part]
    return codes


def _strays(values: NDArray[Any]) -> NDArray[np.bool_]:
    strays: NDArray[np.bool_] = (values != 0) & (np.abs(values) != 1)
    return strays


def _fault(values: NDArray[Any]) -> str:
    rule = "spins must be all +1/-1 or all 0/1"
    strays = _strays(values)
    if not strays.any():
        return f"{rule}, but these mix 0 and -1"
    place = np.unravel_index(np.argmax(strays), values.shape)
    return f"{rule}, but index {', '.join(map(str, place))} holds {values[place]}"
