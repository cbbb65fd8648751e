"""Families of codes with low periodic cross-correlations: Gold codes and small Kasami sets.

Both multiply an m-sequence u of n = 2^degree - 1 spins by each delay of a second sequence. A
product of spins is the XOR of their bits.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..basics import brief, integer
from .constructions import MAX_DEGREE, m_sequence
from .cross import cross_correlation
from .spins import Spins

# So many spins take 1 GiB as int64.
_MOST_SPINS = 1 << 27


def gold_size(degree: int) -> int:
    """The number of codes that `gold` has at a degree, or 0 if it has none."""
    return (1 << degree) + 1 if 3 <= degree <= MAX_DEGREE and degree % 4 else 0


def kasami_size(degree: int) -> int:
    """The number of codes that `kasami` has at a degree, or 0 if it has none."""
    return 1 << degree // 2 if 4 <= degree <= MAX_DEGREE and degree % 2 == 0 else 0


def gold(
    degree: int, *, count: int | None = None, taps: Iterable[Iterable[int]] | None = None
) -> NDArray[np.int64]:
    """The n + 2 Gold codes of n = 2^degree - 1 spins, as int64 with a code a row.

    Rows 0 and 1 are two m-sequences u and v, and row 2 + d is ``u * np.roll(v, d)``. Every
    periodic sidelobe and cross-correlation is -1, -t or t - 2, with t = 1 + 2^(degree // 2 + 1).

    Args:
        degree: From 3 to 23, and no multiple of 4.
        count: Build only the first so many rows. They may hold 2^27 spins in all.
        taps: Those of u and of v, each as in `m_sequence`. They must be a preferred pair, which
            means that u and v have only the three cross-correlations. By default u is
            ``m_sequence(degree)``, and v takes every third spin of it, or at an even degree every
            fifth.

    >>> gold(5).shape
    (33, 31)
    >>> gps = gold(10, taps=([7], [8, 7, 4, 2, 1]))
    >>> gps[2 + 5, :10].tolist()  # PRN 1 has the delay 5
    [-1, -1, 1, 1, -1, 1, 1, 1, 1, 1]
    """
    degree = integer("degree", degree, 3, MAX_DEGREE)
    if not gold_size(degree):
        raise ValueError(
            f"there are no Gold codes of degree {degree}, because a multiple of 4 has no "
            "preferred pair of m-sequences; `kasami` serves every even degree"
        )
    count = _checked_count(count, gold_size(degree), degree)
    if taps is None:
        u = m_sequence(degree)
        v = _decimated(u, 3 if degree % 2 else 5)
    else:
        u, v = _preferred_pair(degree, taps)
    return _family([u, v], u, v, count)


def kasami(degree: int, *, count: int | None = None) -> NDArray[np.int64]:
    """The small Kasami set: 2^(degree/2) codes of 2^degree - 1 spins, as int64 with a code a row.

    With t = 1 + 2^(degree/2), every periodic sidelobe and cross-correlation is -1, -t or t - 2.
    Row 0 is ``u = m_sequence(degree)``, and row 1 + d is ``u * np.roll(w, d)``, where w takes
    every t-th spin of u.

    Args:
        degree: An even number from 4 to 24.
        count: Build only the first so many rows. They may hold 2^27 spins in all.

    >>> kasami(10).shape
    (32, 1023)
    """
    degree = integer("degree", degree, 4, MAX_DEGREE)
    if not (size := kasami_size(degree)):
        raise ValueError(f"Kasami codes need an even degree, not {degree}; `gold` serves odd ones")
    count = _checked_count(count, size, degree)
    u = m_sequence(degree)
    # At some phases of u, w would be all +1. Not at this one, since both begin with -1.
    return _family([u], u, _decimated(u, size + 1), count)


def _checked_count(count: int | None, size: int, degree: int) -> int:
    name = f"count, in a family of {size:,} codes,"
    count = size if count is None else integer(name, count, 1, size)
    n = 2**degree - 1
    if count * n > _MOST_SPINS:
        raise ValueError(
            f"{count:,} codes of {n:,} spins would take {count * n / _MOST_SPINS:,.1f} GiB of "
            f"memory, and the limit is 1 GiB; pass a count of at most {_MOST_SPINS // n:,}"
        )
    return count


def _preferred_pair(degree: int, taps: Iterable[Iterable[int]]) -> tuple[Spins, Spins]:
    pair = list(taps) if isinstance(taps, Iterable) else []
    if len(pair) != 2 or not all(isinstance(part, Iterable) for part in pair):
        raise TypeError(f"taps must be two lists, such as ([2], [4, 3, 2]), not {brief(taps)}")
    u, v = (m_sequence(degree, taps=part) for part in pair)
    t = 1 + 2 ** (degree // 2 + 1)
    values = cross_correlation(u, v, periodic=True)
    strays = values[~np.isin(values, (-1, -t, t - 2))]
    if len(strays):
        raise ValueError(
            f"the taps are no preferred pair: their m-sequences have a cross-correlation of "
            f"{strays[np.abs(strays).argmax()]}, where only -1, {-t} and {t - 2} may occur"
        )
    return u, v


def _decimated(spins: Spins, step: int) -> Spins:
    """Every `step`-th spin around the ring, for as many spins as the ring has."""
    return spins[np.arange(len(spins), dtype=np.int64) * step % len(spins)]


def _family(first: list[Spins], u: Spins, v: Spins, count: int) -> NDArray[np.int64]:
    """`count` rows: those of `first`, and then u times v delayed by 0, 1, 2 and so on."""
    rows = np.empty((count, len(u)), np.int64)
    for index in range(count):
        delay = index - len(first)
        rows[index] = first[index] if delay < 0 else u * np.roll(v, delay)
    return rows
