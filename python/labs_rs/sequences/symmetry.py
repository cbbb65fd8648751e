"""The symmetries that leave the energy unchanged.

Negation, reversal and negation of every other spin generate a group of order 8. The periodic
energy has more: negation, rotation, decimation, and at even lengths that alternation.
"""

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import flag, integer
from .arguments import SequenceLike, as_spins
from .spins import MAX_LENGTH, Matrix, Spins, Vector, widened

MAX_BORDER = 12
MAX_BORDER_CELLS = 2**28


def orbit(s: SequenceLike, *, periodic: bool = False) -> Matrix:
    """The distinct members of the symmetry class of `s`: at most 8 rows, in descending order.

    Up to 20 million spins. With `periodic` the class also holds all rotations and decimations,
    and `s` may have 512 spins.

    >>> orbit("++-").tolist()
    [[1, 1, -1], [1, -1, -1], [-1, 1, 1], [-1, -1, 1]]
    """
    spins, periodic = as_spins(s), flag("periodic", periodic)
    if periodic:
        _check_ring("orbit", len(spins), _core.MAX_RING_ORBIT_LENGTH)
    return widened(_core.orbit(spins, periodic))


def canonical(s: SequenceLike, *, periodic: bool = False) -> Vector:
    """The lexicographically greatest member of the class of `s`.

    Up to 20 million spins, or 8,192 with `periodic`.

    >>> canonical("-++").tolist()
    [1, 1, -1]
    """
    return widened(canonical_rows(as_spins(s)[None], flag("periodic", periodic)).ravel())


def canonical_rows(rows: Spins, periodic: bool = False) -> Spins:
    """`canonical` for each row of an array that is known to hold spins."""
    if not periodic:
        return _core.canonical_rows(rows)
    _check_ring("canonical form", rows.shape[1], _core.MAX_RING_CANONICAL_LENGTH)
    return _core.canonical_rings(rows)


def representatives(rows: Spins, periodic: bool) -> Spins:
    """The canonical rows. Rings that are too long for that are only made to start with +."""
    if periodic and rows.shape[1] > _core.MAX_RING_CANONICAL_LENGTH:
        return rows * rows[:, :1]
    return canonical_rows(rows, periodic)


def _check_ring(what: str, n: int, longest: int) -> None:
    if n > longest:
        raise ValueError(f"the periodic {what} takes {longest:,} spins at most, not {n:,}")


def is_skew_symmetric(s: SequenceLike) -> bool:
    """Whether the length is odd and s[c + l] = (-1)^l s[c - l] about the centre c.

    Up to 20 million spins.

    >>> is_skew_symmetric("+++-+"), is_skew_symmetric("++++-")
    (True, False)
    """
    return bool(skew_symmetric_rows(as_spins(s)[None])[0])


def skew_symmetric_rows(rows: Spins) -> NDArray[np.bool_]:
    """`is_skew_symmetric` for each row of an array that is known to hold spins."""
    centre, odd = divmod(rows.shape[1], 2)
    if not odd:
        return np.zeros(len(rows), bool)
    products = rows[:, centre:] * rows[:, centre::-1]
    products[:, 1::2] *= -1
    return np.asarray((products == 1).all(axis=1))


def border_classes(n: int, m: int) -> Matrix:
    """A row for each symmetry class of the `m` outermost spins at both ends of `n` spins.

    The free spins between them are 0. It needs 2m ≤ n and m ≤ 12, and the result may have
    2^28 entries at most, which take 2 GiB.

    >>> border_classes(9, 3).shape
    (12, 9)
    """
    n = integer("n", n, 2, MAX_LENGTH)
    m = integer("m", m, 1, min(n // 2, MAX_BORDER))
    if n * 4**m // 8 > MAX_BORDER_CELLS:
        raise ValueError(f"the border classes for n = {n} and m = {m} exceed 2^28 entries")
    return widened(_core.border_classes(n, m))
