"""The least correlations that parity allows: a sum of an odd number of spins is never 0."""

from typing import NamedTuple

import numpy as np

from ..sequences import Counting

_ALL_LAGS = Counting()


class Floor(NamedTuple):
    """No sequence, or family, has a lower value of either objective."""

    peak_sidelobe: int
    energy: int


def parity_floor(n: int, count: int = 1, counting: Counting = _ALL_LAGS) -> Floor:
    """For `count` codes of n spins.

    >>> parity_floor(13), parity_floor(31, 2, Counting(lags=()))
    (Floor(peak_sidelobe=1, energy=6), Floor(peak_sidelobe=1, energy=1))
    """
    if count == 1 and counting.is_plain and not counting.periodic:
        # Every second lag has an odd number of terms. `check` asks this for each stated energy.
        return Floor(min(n // 2, 1), n // 2)
    lags = counting.own_lags(n)
    if counting.periodic:
        # Modulo 4, an even sidelobe leaves n and an odd one n + 2k. A pair only keeps n's parity.
        left = np.concatenate([n + 0 * lags, n + 2 * lags][: 1 + counting.odd])
        own = np.minimum(left % 4, -left % 4)
        shared = n % 2 * (1 + counting.odd) * (1 + len(counting.pair_lags(n)))
    else:
        terms = np.maximum(n - lags, 0)
        if counting.preamble is not None:
            known = np.cumsum(np.r_[0, counting.preamble[::-1] != 0])
            terms += known[lags] - known[np.maximum(lags - n, 0)]
        own = terms % 2
        shared = n % 2 + 2 * int(own.sum())
    of_pairs = count * (count - 1) // 2 * shared
    return Floor(int(own.max(initial=min(of_pairs, 1))), count * int(own @ own) + of_pairs)
