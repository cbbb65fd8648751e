"""From what a caller passes as a sequence, or as a batch of them, to spins."""

import numbers
import os
import re
from collections.abc import KeysView, Mapping, MappingView, Sequence, Sized
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..basics import brief
from .batches import decode_plain
from .parsing import is_single_value, spins_of
from .spins import Spins, check_length, from_numbers, slices

SequenceLike: TypeAlias = ArrayLike | str | Mapping[Any, Any] | MappingView
# The forms whose type alone tells one sequence from a batch.
OneSequence: TypeAlias = (
    str
    | Sequence[float]
    | Mapping[Any, Any]
    | np.ndarray[tuple[int], np.dtype[np.number | np.bool_]]
)
Batch: TypeAlias = (
    list[str] | KeysView[str] | Sequence[Sequence[float]] | np.ndarray[tuple[int, int], Any]
)

_NUMBERED_KEY = re.compile(r"([A-Za-z]*)[_#\[(]?(0|[1-9][0-9]{0,8})[\])]?")


def as_spins(s: SequenceLike) -> Spins:
    """One sequence of up to 20 million spins, as a new int8 array of ±1.

    It may be given as ±1, as 0/1 or booleans (s = 1 - 2x), as a string that `parse` reads,
    or as a mapping from numbered variables to their values. A single row or column will do.

    >>> as_spins([0, 0, 1]).tolist()
    [1, 1, -1]
    """
    spins = as_spins_or_batch(s)
    if spins.ndim == 2 and 1 in spins.shape and spins.size:
        return spins.ravel()
    if spins.ndim != 1:
        raise ValueError(f"expected one sequence, not an array of shape {spins.shape}")
    return spins


def as_spins_or_batch(s: SequenceLike) -> Spins:
    """Like `as_spins`, but a 2-D array or a list of strings gives one sequence a row."""
    if isinstance(s, str):
        return spins_of(s)
    if isinstance(s, list | tuple | KeysView) and s and all(isinstance(row, str) for row in s):
        return _from_strings(list(s))
    values = _as_array(s)
    if values.dtype.kind == "U" and values.ndim == 1:
        return _from_strings(values.tolist())
    if values.ndim > 2:
        raise ValueError(f"expected a sequence or rows of them, not the shape {values.shape}")
    check_length(values.shape[-1])
    return from_numbers(values)


def without_column(spins: Spins) -> Spins:
    """A column as the one sequence that it is. Only two rows of one spin can differ."""
    return spins.ravel() if spins.shape[1:] == (1,) and len(spins) > 2 else spins


def _as_array(s: Any) -> NDArray[Any]:
    if isinstance(s, bytes | bytearray):
        raise TypeError("a sequence cannot be bytes; decode them to a string first")
    if isinstance(s, os.PathLike):
        raise TypeError("a sequence cannot be a path; `read` gives the sequences in a file")
    if hasattr(type(s), "to_dict") and "sequences" in getattr(s, "__dict__", ()):
        attribute = ".sequence" if hasattr(s, "sequence") else ".sequences"
        raise TypeError(f"expected a sequence, not a whole {type(s).__name__}; use its {attribute}")
    if isinstance(s, Sized) and not hasattr(s, "shape"):
        check_length(len(s))
    if isinstance(s, Mapping):
        s = _in_order_of_keys(s)
    elif isinstance(s, MappingView):
        s = list(s)  # type: ignore[call-overload]
    if hasattr(s, "mask") and np.ma.is_masked(s):
        raise ValueError("the sequence has masked spins")
    try:
        has_rows = isinstance(s, list | tuple) and s and isinstance(s[0], list | tuple)
        values = _joined(s) if has_rows else np.asarray(s)
    except ValueError:
        raise ValueError("the rows of a batch must all have the same length") from None
    if values.ndim == 0:
        raise TypeError(f"a sequence must be a list, an array or a string, not {brief(s)}")
    return _unboxed(values) if values.dtype.kind == "O" else values


def _joined(rows: Any) -> NDArray[Any]:
    """`np.asarray`, which holds the GIL throughout, a part at a time."""
    return np.concatenate([np.asarray(rows[part]) for part in slices(rows)])


def _in_order_of_keys(sample: Mapping[Any, Any]) -> list[Any]:
    """The values of variables such as 0, 1, 2 or x1, x2, x3."""
    values: dict[tuple[str, int], Any] = {}
    for key, value in sample.items():
        if not (match := _NUMBERED_KEY.fullmatch(str(key))):
            raise TypeError(
                f"the key {brief(key)} is not a numbered variable; leave out auxiliary "
                "variables, and of a mapping from bit strings to counts pass .keys()"
            )
        values[match[1], int(match[2])] = value
    name, first = min(values)
    keys = [(name, first + offset) for offset in range(len(sample))]
    if first > 1 or sorted(values) != keys:
        raise ValueError(
            f"the keys {brief(list(sample))} do not count up from 0 or 1 under one name; "
            "of a mapping from bit strings to counts pass .keys()"
        )
    return [values[key] for key in keys]


def _unboxed(values: NDArray[Any]) -> NDArray[Any]:
    """A plain array from one of Python objects, such as a column of a data frame."""
    if all(isinstance(value, str) for value in values.flat):
        return values.astype(str)
    for value in values.flat:
        if not isinstance(value, numbers.Real | np.bool_):
            raise TypeError(f"spins must be real numbers or booleans, not {brief(value)}")
        if value not in (-1, 0, 1):
            raise ValueError(f"spins must be all +1/-1 or all 0/1, but one is {brief(value)}")
    return values.astype(np.int8)


def _from_strings(texts: list[str]) -> Spins:
    if all(map(is_single_value, texts)):
        return spins_of(" ".join(texts))
    decoded = decode_plain(texts)
    if isinstance(decoded, np.ndarray):
        return decoded
    plain = zip(decoded, texts, strict=True)
    rows = [spins_of(text) if spins is None else spins for spins, text in plain]
    if len({len(row) for row in rows}) > 1:
        raise ValueError("the rows of a batch must all have the same length")
    return np.concatenate(rows).reshape(len(rows), -1)
