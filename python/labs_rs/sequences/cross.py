"""The cross-correlations C_k = Σ a_{i+k} b_i of two codes, and the figures of a whole family.

They go through an FFT and are rounded to the exact integers, as in `measures`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..basics import flag
from .arguments import SequenceLike, as_spins
from .measures import LONGEST_BLOCK, block_spectra, fast_size, sum_of_squares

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
    a: SequenceLike, b: SequenceLike, *, periodic: bool = False
) -> NDArray[np.int64]:
    """C_k = Σ a_{i+k} b_i, as ``np.correlate(a, b, "full")`` gives it for int64.

    The lags run from 1 - len(b) to len(a) - 1. With `periodic` the lengths must be equal, the
    index i + k wraps around, and the lags run from 0 to n - 1.

    >>> cross_correlation("+++-", "+-").tolist()
    [-1, 0, 0, 2, -1]
    >>> cross_correlation("+++-", "++-+", periodic=True).tolist()
    [0, 4, 0, 0]
    """
    periodic = flag("periodic", periodic)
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
    full[len(a) :] += full[: len(a) - 1]
    return full[len(a) - 1 :].copy()


def family_figures(
    rows: NDArray[np.integer], periodic: bool, lags: Sequence[int] | None = None
) -> FamilyFigures:
    """The figures of a 2-D array that is known to hold spins, with a code a row.

    A code with itself counts the `lags`, which are distinct and from 1 to n - 1, by default all.
    A pair counts those, their negatives and lag 0, and around a ring each of them once.
    """
    n = rows.shape[1]
    size = fast_size(2 * n)
    own_lags = np.arange(1, n) if lags is None else np.array(lags, np.int64)
    pair_lags = np.unique(np.concatenate([[0], own_lags, -own_lags]) % (n if periodic else size))
    spectra = np.fft.rfft(rows.astype(np.float64), size)

    def measure(products: NDArray[np.complex128], counted: NDArray[np.int64]) -> tuple[int, int]:
        """The peak and the energy of the correlations that have these spectra."""
        values = np.fft.irfft(products, size)  # The negative lags are at the end.
        if periodic:
            values = values[:, :n] + values[:, -n:]
        values = values.take(counted, axis=1)
        exact = np.rint(values, out=values).astype(np.int64).ravel()
        return int(max(exact.max(initial=0), -exact.min(initial=0))), sum_of_squares(exact)

    def batches(count: int) -> list[NDArray[np.complex128]]:
        """The spectra of the first `count` codes, a few at a time."""
        step = _BATCH // spectra.shape[1] + 1
        return [spectra[start : min(start + step, count)] for start in range(0, count, step)]

    own = [measure(batch * batch.conj(), own_lags) for batch in batches(len(rows))]
    pairs = [
        measure(batch * spectra[index].conj(), pair_lags)
        for index in range(1, len(rows))
        for batch in batches(index)
    ]
    return FamilyFigures(
        peak_sidelobe=max(peak for peak, _ in own),
        peak_cross_correlation=max((peak for peak, _ in pairs), default=None),
        energy=sum(energy for _, energy in own + pairs),
    )
