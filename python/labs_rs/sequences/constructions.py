"""Sequences that have a formula: Barker codes, Legendre sequences and m-sequences."""

import math
from collections.abc import Iterable

import numpy as np

from ..basics import integer, real
from .parsing import parse
from .registers import MAX_DEGREE, MIN_DEGREE, Polynomial, register_spins
from .spins import MAX_LENGTH, Vector, check_length, widened

_BARKER = {
    1: "+",
    2: "+-",
    3: "++-",
    4: "++-+",
    5: "+++-+",
    7: "+++--+-",
    11: "+++---+--+-",
    13: "+++++--++-+-+",
}


def barker(n: int) -> Vector:
    """The Barker code of length 1, 2, 3, 4, 5, 7, 11 or 13: no sidelobe exceeds 1.

    >>> barker(5).tolist()
    [1, 1, 1, -1, 1]
    """
    n = integer("n", n, 1, MAX_LENGTH)
    if n not in _BARKER:
        lengths = ", ".join(map(str, _BARKER))
        raise ValueError(f"no Barker code of length {n} is known; the lengths are {lengths}")
    return parse(_BARKER[n])


def legendre(n: int, *, rotation: float = 0.0, append: float = 0.0) -> Vector:
    """The Legendre sequence of an odd prime `n`: s_j = +1 if j is a square modulo n, or is 0.

    It is rotated left by `rotation` (-1 to 1), and its first `append` (0 to 1) is then repeated
    at the end. Both are fractions of n, rounded to whole spins. Up to 20 million spins in all.

    >>> legendre(7).tolist()
    [1, 1, 1, -1, 1, -1, -1]
    """
    n = integer("n", n, 3, MAX_LENGTH)
    for divisor in range(2, math.isqrt(n) + 1):
        if n % divisor == 0:
            raise ValueError(f"n must be an odd prime, but {n} is divisible by {divisor}")
    shift = _whole_spins("rotation", rotation, -1, n)
    length = n + _whole_spins("append", append, 0, n)
    check_length(length)
    spins = np.full(n, -1, np.int8)
    spins[np.arange(n // 2 + 1, dtype=np.int64) ** 2 % n] = 1
    return widened(np.resize(np.roll(spins, -shift), length))


def _whole_spins(name: str, value: float, low: int, n: int) -> int:
    fraction = real(name, value)
    if not low <= fraction <= 1:
        raise ValueError(f"{name} is a fraction of n, from {low} to 1, not {fraction:g}")
    return round(fraction * n)


def m_sequence(
    degree: int, *, taps: Iterable[int] | None = None, polynomial: Polynomial | None = None
) -> Vector:
    """A shift-register sequence of 2^degree - 1 spins, all of whose periodic sidelobes are -1.

    The register starts with ones. Give `taps`, `polynomial` or neither.

    Args:
        degree: From 2 to 24.
        taps: The bits are those of `scipy.signal.max_len_seq(degree, taps=taps)`: bit k + degree is
            the sum of bit k and of each bit k + tap. The default taps are not SciPy's.
        polynomial: The feedback polynomial, as GPS has ``"1 + x^3 + x^10"``, or its exponents. An
            exponent is the number of a stage that is fed back: each bit is the sum of those that
            many places before it.

    >>> m_sequence(3).tolist()
    [-1, -1, -1, 1, 1, -1, 1]
    >>> m_sequence(3, taps=[2]).tolist()
    [-1, -1, -1, 1, -1, 1, 1]
    >>> m_sequence(3, polynomial="1 + x + x^3").tolist()
    [-1, -1, -1, 1, -1, 1, 1]
    """
    degree = integer("degree", degree, MIN_DEGREE, MAX_DEGREE)
    return widened(register_spins(degree, taps, polynomial))
