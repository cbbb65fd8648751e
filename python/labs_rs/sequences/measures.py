"""The autocorrelations C_k = Σ s_i s_{i+k}, and the measures made from them.

Each function takes one sequence of up to 20 million spins, or a 2-D batch with one a row, and
then returns an array with an entry for each row. Short rows go to the core, which counts bits.
Long ones go through an FFT, whose error at that limit is far below the 1/2 that rounding mends.
"""

import math
from collections.abc import Iterator
from functools import reduce
from operator import iadd
from typing import Any, cast, overload

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import flag
from .arguments import Batch, OneSequence, SequenceLike, as_spins_or_batch, without_column
from .counting import Counting
from .fourier import LONGEST_BLOCK, block_spectra, fast_size
from .patterns import Pattern
from .spins import Spins, slices

_LONGEST_FOR_CORE = 4096

# C_k² is at most 4e14 at the longest length, so this many of them add up within an int64.
_SQUARES_PER_SUM = 16384


def autocorrelation(s: SequenceLike, *, periodic: bool = False) -> NDArray[np.int64]:
    """C_k for the lags k = 0 to n - 1, of up to 20 million spins, or of each row of a batch.

    With `periodic`, the index i + k wraps around.

    >>> autocorrelation("+++-+").tolist()
    [5, 0, 1, 0, 1]
    """
    periodic = flag("periodic", periodic)
    spins = _measured(s)
    return _correlations(np.atleast_2d(spins), periodic).reshape(spins.shape)


@overload
def energy(s: OneSequence, *, periodic: bool = False) -> int: ...
@overload
def energy(s: Batch, *, periodic: bool = False) -> NDArray[np.int64]: ...
@overload
def energy(s: SequenceLike, *, periodic: bool = False) -> Any: ...
def energy(s: SequenceLike, *, periodic: bool = False) -> Any:
    """E = Σ C_k² over k ≥ 1, as an exact `int`, for up to 20 million spins.

    A batch gives an int64 array, or an array of Python ints if an energy is 2^63 or more.

    >>> energy("+++++--++-+-+")
    6
    >>> energy([[1, 1, -1], [1, 1, 1]]).tolist()
    [1, 5]
    """
    periodic = flag("periodic", periodic)
    # An optimiser's inner loop passes one short array, and the general path would take longer
    # than the sum itself.
    is_short = type(s) is np.ndarray and s.ndim == 1 and len(s) <= _LONGEST_FOR_CORE
    if is_short and (value := _core.energy(cast("NDArray[Any]", s), periodic)) is not None:
        return value
    spins = _measured(s)
    return _shaped(_energies(np.atleast_2d(spins), periodic), spins)


@overload
def merit_factor(s: OneSequence, *, periodic: bool = False) -> float: ...
@overload
def merit_factor(s: Batch, *, periodic: bool = False) -> NDArray[np.float64]: ...
@overload
def merit_factor(s: SequenceLike, *, periodic: bool = False) -> Any: ...
def merit_factor(s: SequenceLike, *, periodic: bool = False) -> Any:
    """F = n²/2E, as a `float`, for up to 20 million spins. A batch gives an array.

    With `periodic` it is n²/E of the periodic energy, which counts each lag twice already. It is
    infinite where the energy is 0, as for one spin.

    >>> merit_factor("+++-+"), merit_factor("+++-", periodic=True)
    (6.25, inf)
    """
    periodic = flag("periodic", periodic)
    spins = _measured(s)
    energies = _energies(np.atleast_2d(spins), periodic).astype(np.float64)
    with np.errstate(divide="ignore"):
        return _shaped(merit_of(spins.shape[-1], 1, periodic) / energies, spins)


@overload
def peak_sidelobe(
    s: OneSequence, *, periodic: bool = False, odd: bool = False, preamble: Pattern | None = None
) -> int: ...
@overload
def peak_sidelobe(
    s: Batch, *, periodic: bool = False, odd: bool = False, preamble: Pattern | None = None
) -> NDArray[np.int64]: ...
@overload
def peak_sidelobe(
    s: SequenceLike, *, periodic: bool = False, odd: bool = False, preamble: Pattern | None = None
) -> Any: ...
def peak_sidelobe(
    s: SequenceLike, *, periodic: bool = False, odd: bool = False, preamble: Pattern | None = None
) -> Any:
    """The greatest |C_k| for k ≥ 1, as an `int`, for up to 20 million spins.

    A batch gives an int64 array. With `periodic`, the index i + k wraps around. `odd` and
    `preamble` are those of `design`: with `odd`, it is the greatest of the even and the odd ones.

    >>> peak_sidelobe("+++++--++-+-+"), peak_sidelobe("+++++--++-+-+", preamble="0xAAAA")
    (1, 5)
    """
    counting = Counting.checked(periodic, odd, preamble)
    spins = _measured(s)
    rows = np.atleast_2d(spins)
    if counting.is_plain:
        return _shaped(_peaks(rows, counting.periodic), spins)
    peaks = [np.abs(part).max(axis=1, initial=0) for part in sidelobes(rows, counting)]
    return _shaped(np.concatenate([np.empty(0, np.int64), *peaks]), spins)


def sidelobes(rows: Spins, counting: Counting) -> Iterator[NDArray[np.int64]]:
    """The counted correlations of each row of spins with itself, for some rows at a time."""
    n = rows.shape[1]
    columns = slice(None) if counting.lags is None else counting.own_lags(n) - 1
    for part in slices(rows, counting.last_lag(n)):
        alone = _correlations(rows[part], periodic=False)[:, 1:]
        seen = counting.seen(alone, alone, counting.of_preamble(rows[part]))
        yield np.hstack([values[:, columns] for values in seen])


def merit_of(n: int, energy: float, periodic: bool) -> float:
    """n²/2E. A periodic energy counts each lag twice already, so its merit factor is n²/E."""
    return n * n / (energy if periodic else 2 * energy) if energy else math.inf


def energies_and_peaks(
    rows: Spins, periodic: bool = False
) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """The energy and the peak sidelobe of each row of an array that is known to hold spins."""
    return _energies(rows, periodic), _peaks(rows, periodic)


def _measured(s: SequenceLike) -> Spins:
    return without_column(as_spins_or_batch(s))


def _shaped(values: NDArray[Any], spins: Spins) -> Any:
    return values.item() if spins.ndim == 1 else values


def _correlations(rows: Spins, periodic: bool) -> NDArray[np.int64]:
    if rows.shape[1] <= _LONGEST_FOR_CORE:
        return _core.autocorrelations(rows, periodic)
    correlations = np.empty(rows.shape, np.int64)
    for index, row in enumerate(rows):
        correlations[index] = _by_fft(row, periodic)
    return correlations


def _energies(rows: Spins, periodic: bool) -> NDArray[Any]:
    if rows.shape[1] <= _LONGEST_FOR_CORE:
        return _core.energies(rows, periodic)
    energies = [sum_of_squares(_by_fft(row, periodic)[1:]) for row in rows]
    return np.array(energies, np.int64 if max(energies, default=0) < 2**63 else object)


def _peaks(rows: Spins, periodic: bool) -> NDArray[np.int64]:
    if rows.shape[1] <= _LONGEST_FOR_CORE:
        return _core.peak_sidelobes(rows, periodic)
    return np.array([np.abs(_by_fft(row, periodic)[1:]).max() for row in rows], np.int64)


def peak_and_energy(values: NDArray[np.int64]) -> tuple[int, int]:
    """The greatest size of some correlations, and the sum of their squares."""
    return int(max(values.max(initial=0), -values.min(initial=0))), sum_of_squares(values.ravel())


def sum_of_squares(values: NDArray[np.int64]) -> int:
    """The exact sum of the squares of correlations, which may be too large for an int64."""
    starts = np.arange(0, len(values), _SQUARES_PER_SUM)
    return int(sum(np.add.reduceat(values * values, starts).tolist()))


def _by_fft(spins: Spins, periodic: bool) -> NDArray[np.int64]:
    n = len(spins)
    block = min(n, LONGEST_BLOCK)
    size = fast_size(2 * block - 1)
    spectra = block_spectra(spins, block, size)
    correlations = np.zeros(len(spectra) * block, np.int64)
    for distance in range(len(spectra)):
        # Blocks so far apart give the lags that are less than a block from `centre`.
        centre, pairs = distance * block, zip(spectra, spectra[distance:], strict=False)
        cross = reduce(iadd, (earlier.conj() * later for earlier, later in pairs))
        lags = np.rint(np.fft.irfft(cross, size)).astype(np.int64)
        correlations[centre : centre + block] += lags[:block]
        if distance:
            correlations[centre - block + 1 : centre] += lags[size - block + 1 :]
    correlations = correlations[:n]
    if periodic:
        correlations[1:] = correlations[1:] + correlations[:0:-1]
    return correlations
