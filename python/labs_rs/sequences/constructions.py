"""Sequences that have a formula: Barker codes, Golay pairs, Legendre sequences and m-sequences."""

from collections.abc import Iterable

import numpy as np

from ..basics import integer, real
from .parsing import parse
from .primes import character, odd_prime
from .registers import MAX_DEGREE, MIN_DEGREE, Polynomial, register_spins
from .spins import MAX_LENGTH, Matrix, Vector, check_length, widened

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
# Every known length of a complementary pair is a product of these.
_GOLAY = {
    26: ("++++-++--+-+-+--+-+++--+++", "++++-++--+-+++++-+---++---"),
    10: ("++-+-+--++", "++-+++++--"),
    2: ("++", "+-"),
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


def golay(n: int) -> Matrix:
    """A complementary pair, as two rows: at every lag, the sidelobes of the two add up to 0.

    The length must be 2^a · 10^b · 26^c, and 20 million at most.

    >>> golay(4).tolist()
    [[1, 1, 1, -1], [1, 1, -1, 1]]
    """
    rest = n = integer("n", n, 1, MAX_LENGTH)
    a = b = np.ones(1, np.int8)
    for factor, texts in _GOLAY.items():
        c, d = (parse(text).astype(np.int8) for text in texts)
        while rest % factor == 0:
            # Turyn's product of two pairs. At each position, one of these two is 0.
            same, other, rest = (c + d) // 2, (c - d) // 2, rest // factor
            a, b = (
                np.kron(same, a) + np.kron(other, b),
                np.kron(other[::-1], a) - np.kron(same[::-1], b),
            )
    if rest > 1:
        raise ValueError(f"no Golay pair of length {n} is known; n must be 2^a * 10^b * 26^c")
    return widened(np.array([a, b]))


def legendre(n: int, *, rotation: float = 0.0, append: float = 0.0) -> Vector:
    """The Legendre sequence of an odd prime `n`: s_j = +1 if j is a square modulo n, or is 0.

    It is rotated left by `rotation` (-1 to 1), and its first `append` (0 to 1) is then repeated
    at the end. Both are fractions of n, rounded to whole spins. Up to 20 million spins in all.

    >>> legendre(7).tolist()
    [1, 1, 1, -1, 1, -1, -1]
    """
    n = odd_prime("n", n)
    shift = _whole_spins("rotation", rotation, -1, n)
    length = n + _whole_spins("append", append, 0, n)
    check_length(length)
    return widened(np.resize(np.roll(character(n, zero=1), -shift), length))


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
