"""From the forms in which a sampler's shots come, to energies with a count for each."""

import numbers
import os
import sys
from collections import Counter
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..basics import brief, real, warn
from ..files import Contents, Options, read_contents
from ..problems import ENERGY
from ..sequences import (
    Spins,
    as_spins_or_batch,
    decode_keys,
    decode_texts,
    energy_table,
    spins_of,
    stacked,
)

Samples: TypeAlias = ArrayLike | Collection[str] | Mapping[Any, Any] | str | os.PathLike[str]
Counts: TypeAlias = list[int | float]


def counted_energies(samples: Samples, n: int | None) -> tuple[int, NDArray[Any], Counts]:
    """The length, some energies, and their counts, whose sum is positive and fits a float."""
    if (weights := _distribution(samples, n)) is not None:
        n = len(weights).bit_length() - 1
        totals = np.bincount(energy_table(n), weights)
        energies = np.flatnonzero(totals)
        counts = _checked_counts(dict(zip(energies.tolist(), totals[energies], strict=True)))
    else:
        rows, counts = _counted_rows(samples, n)
        n, energies = rows.shape[1], ENERGY.energies_and_peaks(rows)[0]
    if not any(counts):
        raise ValueError("every count is 0, so there are no shots")
    return n, energies, counts


def _distribution(samples: Any, n: int | None) -> NDArray[np.float64] | None:
    """The probabilities of all 2^n sequences, if that is what a flat list or array holds."""
    if isinstance(samples, np.ndarray) and samples.ndim == 2 and 1 in samples.shape:
        samples = samples.ravel()
    if not (isinstance(samples, list | tuple) or hasattr(samples, "ndim")) or not _is_flat(samples):
        return None
    weights = np.asarray(samples)
    if weights.dtype.kind == "c":
        raise TypeError("these are amplitudes; their probabilities are abs(amplitudes) ** 2")
    has_fractions = weights.dtype.kind == "f" and (weights != weights.round()).any()
    # Other whole numbers may as well be one sample, or the outcomes of as many shots.
    is_certain = n is not None and len(weights) == 2**n and weights.sum() == 1
    if not (has_fractions or is_certain):
        return None
    if len(weights) != 2 ** (n or max(len(weights).bit_length() - 1, 1)):
        raise ValueError(
            f"a flat array needs a probability for each of the 2^{n or 'n'} sequences, "
            f"not {len(weights):,}"
        )
    for index in np.flatnonzero(~(np.isfinite(weights) & (weights >= 0)))[:1].tolist():
        _checked_count(index, weights[index].item())
    return weights.astype(np.float64, copy=False)


def _counted_rows(samples: Samples, n: int | None) -> tuple[Spins, Counts]:
    if isinstance(samples, str | os.PathLike):
        rows, counts = _from_file(os.fspath(samples), n)
    elif _is_collection(samples) and not len(samples):
        raise ValueError("there are no samples")
    elif isinstance(samples, Mapping):
        counts = _checked_counts(samples)
        rows = decode_keys(list(samples), n)
    elif _is_collection(samples) and all(isinstance(sample, str) for sample in samples):
        tally = Counter(samples)
        rows, counts = _from_texts(list(tally), n), list(tally.values())
    else:
        rows = _from_array(samples)
        counts = [1] * len(rows)
    if n not in (None, rows.shape[1]):
        raise ValueError(f"the samples have {rows.shape[1]} spins, but n is {n}")
    if n is None and rows.shape[1] == 1:
        raise ValueError(
            "each sample has one spin, as if they were the spins of one sequence; "
            "pass that as one row, or give n=1"
        )
    return rows, counts


def count_fault(contents: Contents) -> tuple[int, str] | None:
    """The line and the fault of the first count in a file that cannot weigh a sample."""
    if contents.counts.count(None) < len(contents.counts):
        for line, count in zip(contents.lines, contents.counts, strict=True):
            if count is None:
                return line, "a count is missing or no number, though other sequences have one"
            if count < 0:
                return line, f"the count {count} is negative"
    return None


def _from_file(name: str, n: int | None) -> tuple[Spins, Counts]:
    if not os.path.exists(name):  # noqa: PTH110 (Path.exists raises on a very long sequence)
        shown = name if len(name) <= 200 else brief(name)
        raise FileNotFoundError(f"there is no file {shown}; if that is a sample, put it in a list")
    with Path(name).open("rb") as stream:
        contents = read_contents(stream, name, Options(n, None, None))
    rows = stacked(contents.required_sequences(name))
    if bad_count := count_fault(contents):
        raise ValueError(_placed(name, *bad_count))
    for fault in contents.listed_faults():
        warn(_placed(name, *fault), UserWarning, stacklevel=5)
    return rows, [1 if count is None else count for count in contents.counts]


def _placed(name: str, line: int, fault: str) -> str:
    """XML and workspaces have no lines, which is line 0."""
    return f"{name}: line {line}: {fault}" if line else f"{name}: {fault}"


def _checked_counts(samples: Mapping[Any, Any]) -> Counts:
    counts: Counts = []
    for key, value in samples.items():
        count = value.item() if isinstance(value, np.generic) else value
        # Plain numbers skip the general check, which would take most of the time.
        if type(count) not in (int, float) or not 0 <= count <= sys.float_info.max:
            count = _checked_count(key, count)
        counts.append(count)
    if sum(map(float, counts)) > sys.float_info.max / 2:
        raise ValueError("the sum of the counts is too large for a float; scale them down")
    return counts


def _checked_count(key: object, count: object) -> int | float:
    name = f"the count of {brief(key)}"
    number = real(name, count)
    if not 0 <= number <= sys.float_info.max:
        raise ValueError(f"{name} must be finite and not negative, but is {number:g}")
    return int(count) if isinstance(count, numbers.Integral) else number


def _is_collection(samples: object) -> TypeGuard[Collection[Any]]:
    """A data frame is left out, since it iterates over its labels, and so is a 0-d array."""
    return isinstance(samples, Collection) and getattr(samples, "ndim", 1) == 1


def _is_flat(samples: object) -> bool:
    """Whether it is a list of numbers, and not one of rows or texts."""
    first = next(iter(samples), None) if _is_collection(samples) else None
    return isinstance(first, numbers.Number | np.bool_)


def _from_texts(texts: list[str], n: int | None) -> Spins:
    """A list may also hold what no sampler prints, such as the run-lengths of a solver's runs."""
    if (rows := decode_texts(texts, n)) is not None:
        return rows
    return stacked([spins_of(text, n=n) for text in texts])


def _from_array(samples: Any) -> Spins:
    # A flat list may be one sample, the outcomes of many shots, or their counts.
    if _is_flat(samples) or (rows := as_spins_or_batch(samples)).ndim != 2:
        raise ValueError(
            "expected a sample a row, not a flat list of whole numbers; put one sample in a list, "
            "and give outcomes or counts as a mapping, such as collections.Counter(outcomes)"
        )
    if not len(rows):
        raise ValueError("there are no samples")
    return rows
