"""The sizes of Fourier transforms, and long sequences in blocks."""

import numpy as np
from numpy.typing import NDArray

from .spins import Spins

# Nothing can interrupt an FFT, so a longer sequence is cut into blocks.
LONGEST_BLOCK = 1 << 20


def block_spectra(spins: Spins, block: int, size: int) -> list[NDArray[np.complex128]]:
    """The FFT of each `block` spins, padded with zeros to `size`."""
    starts = range(0, len(spins), block)
    return [np.fft.rfft(spins[start : start + block].astype(np.float64), size) for start in starts]


def fast_size(least: int) -> int:
    """A size of at least `least`, and not much more, with no prime factor over 5."""
    return min(odd << ((least - 1) // odd).bit_length() for odd in (1, 3, 5, 9, 15))
