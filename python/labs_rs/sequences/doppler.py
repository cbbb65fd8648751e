"""The ambiguity function χ(k, f) = Σ s_{i+k} s_i exp(2πj f i / n).

It is what a matched filter puts out at lag k, for an echo with a Doppler shift of f cycles over the
whole code.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..basics import brief
from .arguments import SequenceLike, as_spins
from .fourier import LONGEST_BLOCK, fast_size

# So many values take 1 GiB.
_MOST_VALUES = 1 << 27


def ambiguity(s: SequenceLike, dopplers: ArrayLike) -> NDArray[np.float64]:
    """|Σ s_{i+k} s_i exp(2πj f i / n)|, with a row for each Doppler shift f in `dopplers`.

    A shift is in cycles over the whole code: the frequency times the duration. The columns are
    the lags 1 - n to n - 1, so the row of f = 0 is the magnitude of the autocorrelation, with n
    in the middle. A single shift gives a 1-D array. Up to 2^20 spins, and 2^27 values.

    >>> ambiguity("++-", [0, 1]).round(2).tolist()
    [[1.0, 0.0, 3.0, 0.0, 1.0], [1.0, 1.73, 0.0, 1.73, 1.0]]
    """
    spins, shifts = as_spins(s).astype(np.float64), np.asarray(dopplers)
    n = len(spins)
    if shifts.dtype.kind not in "iuf":
        raise TypeError(f"dopplers must be real numbers, not {brief(dopplers)}")
    if shifts.ndim > 1 or not np.isfinite(shifts).all():
        raise ValueError(f"dopplers must be a flat list of finite numbers, not {brief(dopplers)}")
    if n > LONGEST_BLOCK or shifts.size * (2 * n - 1) > _MOST_VALUES:
        raise ValueError(
            f"an ambiguity function may have {LONGEST_BLOCK:,} spins and {_MOST_VALUES:,} values "
            f"at most, not {n:,} spins and {shifts.size * (2 * n - 1):,} values"
        )
    size = fast_size(2 * n - 1)
    matched, phases = np.fft.fft(spins[::-1], size), 2j * np.pi * np.arange(n) / n
    magnitudes = np.empty((shifts.size, 2 * n - 1))
    # A shift of n cycles is none at all, and leaving those out keeps the phases precise.
    for row, shift in zip(magnitudes, np.fmod(shifts.ravel().astype(float), n), strict=True):
        echo = np.fft.fft(spins * np.exp(shift * phases), size)
        row[:] = np.abs(np.fft.ifft(echo * matched)[: 2 * n - 1])
    return magnitudes.reshape(*shifts.shape, 2 * n - 1)
