"""The mismatched filter of a pulse code, which trades a little of the peak for lower sidelobes.

Its taps h minimise the sum of the squared sidelobes of the output h * s, for a given peak. So they
solve R h = x, where R is the Toeplitz matrix of the code's autocorrelations, and x is the matched
filter with zeros on either side.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ..basics import integer
from .arguments import SequenceLike, as_spins_or_batch, without_column
from .fourier import fast_size
from .measures import autocorrelation
from .spins import slices

# The matrix then takes 512 MiB, and a few seconds to solve.
MAX_TAPS = 8192


class Filter(NamedTuple):
    """What `mismatched_filter` returns. For a batch, each attribute has an entry for each row.

    Attributes:
        taps: Those of an FIR filter: ``np.convolve(s, taps)`` is the output, and its peak is n.
        peak_sidelobe_db: The greatest other output, against the peak.
        integrated_sidelobe_db: The sum of the squares of all other outputs, against that of the
            peak.
        loss_db: How much lower the ratio of signal to white noise is than with the matched filter.
    """

    taps: NDArray[np.float64]
    peak_sidelobe_db: Any
    integrated_sidelobe_db: Any
    loss_db: Any


Filter.__module__ = "labs_rs"


def mismatched_filter(s: SequenceLike, length: int) -> Filter:
    """The filter of `length` taps with the least integrated sidelobes, for a code or a batch.

    `length` is from n to 8,192, and about 3n is usual. The peak is in the middle of the output, at
    the index (length + n) // 2 - 1.

    >>> barker = mismatched_filter("+++++--++-+-+", 39)
    >>> round(barker.peak_sidelobe_db, 1), round(barker.loss_db, 1)
    (-38.5, 0.2)
    """
    spins = without_column(as_spins_or_batch(s))
    rows, n = np.atleast_2d(spins), spins.shape[-1]
    if n > MAX_TAPS:
        raise ValueError(f"a filter has {MAX_TAPS:,} taps at most, too few for {n:,} spins")
    length = integer(f"the filter's length, for a code of {n:,} spins,", length, n, MAX_TAPS)
    taps, figures = np.empty((len(rows), length)), np.empty((3, len(rows)))
    for part in slices(rows, length * length // 16):
        taps[part] = _taps(rows[part], length)
        figures[:, part] = _figures(rows[part], taps[part])
    return Filter(taps, *figures) if spins.ndim == 2 else Filter(taps[0], *figures[:, 0].tolist())


def _taps(rows: NDArray[np.int8], length: int) -> NDArray[np.float64]:
    (count, n), spare = rows.shape, length - rows.shape[1]
    matched, lags = np.zeros((count, length)), np.zeros((count, 2 * length - 1))
    matched[:, spare // 2 :][:, :n] = rows[:, ::-1]
    lags[:, length - 1 :][:, :n] = lags[:, length - 1 :: -1][:, :n] = autocorrelation(rows)
    matrices = sliding_window_view(lags, length, axis=1)[:, ::-1]
    taps = np.linalg.solve(matrices, matched[..., None])[..., 0]
    return np.asarray(taps * n / (taps * matched).sum(axis=1, keepdims=True))


def _figures(rows: NDArray[np.int8], taps: NDArray[np.float64]) -> NDArray[np.float64]:
    n, length = rows.shape[1], taps.shape[1]
    size = fast_size(n + length - 1)
    outputs = np.fft.irfft(np.fft.rfft(rows, size) * np.fft.rfft(taps, size), size)
    others = np.delete(outputs[:, : n + length - 1], (length + n) // 2 - 1, axis=1)
    powers = (others / n) ** 2
    ratios = [powers.max(axis=1, initial=0), powers.sum(axis=1), (taps**2).sum(axis=1) / n]
    with np.errstate(divide="ignore"):
        return 10 * np.log10(ratios)
