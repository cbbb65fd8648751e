"""The cross-correlations C_k = Σ a_{i+k} b_i of two codes, and the figures of a whole family.

They go through an FFT and are rounded to the exact integers, as in `measures`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arguments import SequenceLike, as_spins
from .counting import Counting
from .fourier import LONGEST_BLOCK, block_spectra, fast_size
from .measures import peak_and_energy, sidelobes
from .spins import Spins

# So many Fourier coefficients are transformed at a time, which keeps them in the cache.
_BATCH = 1 << 15


class FamilyFigures(NamedTuple):
    """The greatest counted |C| of a code with itself and of a pair, and the sum of all C²."""

    peak_sidelobe: int
    peak_cross_correlation: int | None
    energy: int

    @property
    def peak(self) -> int:
        """The greater of the two peaks."""
        return max(self.peak_sidelobe, self.peak_cross_correlation or 0)

    def value(self, objective: str) -> int:
        """What `design` lowers under that objective."""
        return self.energy if objective == "energy" else self.peak


def cross_correlation(
    a: SequenceLike, b: SequenceLike, *, periodic: bool = False, odd: bool = False
) -> NDArray[np.int64]:
    """C_k = Σ a_{i+k} b_i, as ``np.correlate(a, b, "full")`` gives it for int64.

    The lags run from 1 - len(b) to len(a) - 1. With `periodic` the lengths must be equal, the
    index i + k wraps around, and the lags run from 0 to n - 1. With `odd` as well, the terms that
    wrap are negated, as when a data bit changes; the result holds these odd correlations alone.

    >>> cross_correlation("+++-", "+-").tolist()
    [-1, 0, 0, 2, -1]
    >>> cross_correlation("+++-", "++-+", periodic=True).tolist()
    [0, 4, 0, 0]
    >>> cross_correlation("+++-", "++-+", periodic=True, odd=True).tolist()
    [0, 2, 0, -2]
    """
    periodic = Counting.checked(periodic, odd).periodic
    a, b = as_spins(a), as_spins(b)
    if periodic and len(a) != len(b):
        raise ValueError(
            f"a periodic cross-correlation needs equal lengths, not {len(a)} and {len(b)}"
        )
    # The correlation is the convolution of a with b reversed. Blocks i and j of the two add to
    # the part of it that begins i + j blocks in.
    block = min(max(len(a), len(b)), LONGEST_BLOCK)
    size = fast_size(2 * block - 1)
    left, right = block_spectra(a, block, size), block_spectra(b[::-1], block, size)
    full = np.zeros(len(a) + len(b) + size, np.int64)
    for place in range(len(left) + len(right) - 1):
        spectrum = sum(
            x * right[place - i] for i, x in enumerate(left) if 0 <= place - i < len(right)
        )
        full[place * block :][:size] += np.rint(np.fft.irfft(spectrum, size)).astype(np.int64)
    full = full[: len(a) + len(b) - 1]
    if not periodic:
        return full
    # Around the ring, the lags k and k - n are one.
    full[len(a) :] += full[: len(a) - 1] * (-1 if odd else 1)
    return full[len(a) - 1 :].copy()


def family_figures(rows: Spins, counting: Counting) -> FamilyFigures:
    """The figures of a 2-D array that is known to hold spins, with a code a row."""
    own = list(map(peak_and_energy, sidelobes(rows, counting)))
    pairs = list(map(peak_and_energy, _of_pairs(rows, counting)))
    return FamilyFigures(
        peak_sidelobe=max(peak for peak, _ in own),
        peak_cross_correlation=max((peak for peak, _ in pairs), default=None),
        energy=sum(energy for _, energy in own + pairs),
    )


def _of_pairs(rows: Spins, counting: Counting) -> Iterator[NDArray[np.int64]]:
    """The counted correlations of each pair, some at a time."""
    if len(rows) == 1:
        return
    n = rows.shape[1]
    columns = slice(None) if counting.lags is None else counting.pair_lags(n) - 1
    size = fast_size(2 * n)
    spectra, of_preamble = np.fft.rfft(rows, size), counting.of_preamble(rows)
    step = _BATCH // (spectra.shape[1] + of_preamble.shape[1]) + 1
    for index, conjugate in enumerate(map(np.conj, spectra)):
        for part in (slice(start, min(start + step, index)) for start in range(0, index, step)):
            floats = np.fft.irfft(spectra[part] * conjugate, size)
            values = np.rint(floats, out=floats).astype(np.int64)
            forwards, backwards = values[:, 1:n], values[:, :-n:-1]
            seen = counting.seen(forwards, backwards, of_preamble[part])
            if not counting.periodic:
                seen += counting.seen(backwards, forwards, of_preamble[index])
            yield from (each[:, columns] for each in seen)
            yield np.tile(values[:, 0], 1 + counting.odd)
