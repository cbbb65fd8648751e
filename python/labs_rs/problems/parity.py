"""The least correlations that parity allows: a sum of an odd number of spins is never 0."""

from collections.abc import Sequence
from typing import NamedTuple


class Floor(NamedTuple):
    """No sequence, or family, has a lower value of either objective."""

    peak_sidelobe: int
    energy: int


def parity_floor(
    n: int, *, count: int = 1, periodic: bool = False, lags: Sequence[int] | None = None
) -> Floor:
    """For `count` codes, of which the `lags` count as in `design`.

    >>> parity_floor(13), parity_floor(31, count=2, lags=[])
    (Floor(peak_sidelobe=1, energy=6), Floor(peak_sidelobe=1, energy=1))
    """
    if periodic:
        # A sidelobe leaves n modulo 4. A pair's correlation only has the parity of n.
        size = min(n % 4, -n % 4)
        own = (n - 1 if lags is None else len(lags)) * bool(size)
        shared = n % 2 * (n if lags is None else len({0, *lags, *(n - lag for lag in lags)}))
    else:
        size, own = 1, n // 2 if lags is None else sum((n - lag) % 2 for lag in lags)
        shared = n % 2 + 2 * own
    of_pairs = count * (count - 1) // 2 * shared
    return Floor(max(size if own else 0, min(of_pairs, 1)), count * own * size**2 + of_pairs)
