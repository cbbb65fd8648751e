"""Codes that are orthogonal at lag 0: the rows of Hadamard matrices.

The matrices are those of Paley's two constructions, and their doubles as Sylvester makes them.
"""

import math

import numpy as np

from .primes import character, is_odd_prime
from .spins import Spins

_DOUBLING = np.array([[1, 1], [1, -1]], np.int8)
_DIAGONAL = np.array([[1, -1], [-1, -1]], np.int8)


def orthogonal_codes(n: int, count: int, most: int) -> Spins | None:
    """From `count` to `most` codes, or None if no matrices here make so many.

    They are the rows of one matrix or of two side by side, whose width is the nearest multiple of
    4 that has room for `count`. No product of a pair exceeds the distance of n to that width.
    """
    width = n if count <= n <= 2 else 4 * max((n + 2) // 4, (count + 3) // 4)
    for first in (width, *range(width // 8 * 4, count - 1, -4)):
        orders = [first] if first == width else [first, width - first]
        rows = min(first, most)
        parts = [part for order in orders if (part := _hadamard(order, rows)) is not None]
        if rows >= count and len(parts) == len(orders):
            return np.hstack(parts).take(range(n), axis=1, mode="wrap")
    return None


def _hadamard(order: int, rows: int) -> Spins | None:
    """Up to so many of the first rows of a matrix whose first row is all +1."""
    if order % 2:
        return np.ones((1, 1), np.int8) if order == 1 else None
    if (half := _hadamard(order // 2, rows)) is not None:
        matrix = np.kron(_DOUBLING, half)
    elif order % 4 == 0 and (core := _conference(order - 1, rows)) is not None:
        matrix = core + np.eye(*core.shape, dtype=np.int8)
    elif order % 8 == 4 and (core := _conference(order // 2 - 1, rows)) is not None:
        diagonal = np.eye(*core.shape, dtype=np.int8)
        matrix = np.kron(core, _DOUBLING) + np.kron(diagonal, _DIAGONAL)
    else:
        return None
    return np.asarray(matrix[:rows] * matrix[0], np.int8)


def _conference(q: int, rows: int) -> Spins | None:
    """The first rows of Paley's matrix of order q + 1, if q is an odd prime or the square of one.

    Inside a border, it tells whether the difference of two members of the field is a square.
    """
    p = root if (root := math.isqrt(q)) ** 2 == q else q
    if not is_odd_prime(p):
        return None
    # A member is x + y√d, with d no square. It is a square if its norm x² - dy² is one modulo p.
    signs, (y, x) = character(p, zero=0), np.divmod(np.arange(q), p)
    of_members = (signs if p == q else signs[(x * x - signs.argmin() * y * y) % p]).reshape(-1, p)
    border = 1 if q % 4 == 1 else -1
    inner = (np.roll(of_members, divmod(i, p), (0, 1)) for i in range(min(q, rows - 1)))
    first = np.r_[0, np.ones(q)]
    return np.array([first, *(np.append(border, row) for row in inner)], np.int8)
