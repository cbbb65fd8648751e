"""Sequences that have a formula: Barker codes, Legendre sequences and m-sequences."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..basics import brief, integer, real
from .parsing import parse
from .spins import MAX_LENGTH, Spins, check_length, from_bits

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

# The exponents between 0 and the degree of one primitive polynomial over GF(2) for each degree.
_DELAYS = {
    2: (1,), 3: (2,), 4: (3,), 5: (3,), 6: (5,), 7: (6,), 8: (6, 5, 4), 9: (5,), 10: (7,),
    11: (9,), 12: (6, 4, 1), 13: (4, 3, 1), 14: (5, 3, 1), 15: (14,), 16: (15, 13, 4),
    17: (14,), 18: (11,), 19: (6, 2, 1), 20: (17,), 21: (19,), 22: (21,), 23: (18,),
    24: (23, 22, 17),
}  # fmt: skip
MAX_DEGREE = max(_DELAYS)


def barker(n: int) -> Spins:
    """The Barker code of length 1, 2, 3, 4, 5, 7, 11 or 13: no sidelobe exceeds 1.

    >>> barker(5).tolist()
    [1, 1, 1, -1, 1]
    """
    n = integer("n", n, 1, MAX_LENGTH)
    if n not in _BARKER:
        lengths = ", ".join(map(str, _BARKER))
        raise ValueError(f"no Barker code of length {n} is known; the lengths are {lengths}")
    return parse(_BARKER[n])


def legendre(n: int, *, rotation: float = 0.0, append: float = 0.0) -> Spins:
    """The Legendre sequence of an odd prime `n`: s_j = +1 if j is a square modulo n, or is 0.

    It is rotated left by `rotation` (-1 to 1), and its first `append` (0 to 1) is then repeated
    at the end. Both are fractions of n, rounded to whole spins. Up to 20 million spins in all.
    Cast the int8 result before `np.correlate`, which overflows from N = 128 on.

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
    return np.resize(np.roll(spins, -shift), length)


def _whole_spins(name: str, value: float, low: int, n: int) -> int:
    fraction = real(name, value)
    if not low <= fraction <= 1:
        raise ValueError(f"{name} is a fraction of n, from {low} to 1, not {fraction:g}")
    return round(fraction * n)


def m_sequence(degree: int, *, taps: Iterable[int] | None = None) -> Spins:
    """A shift-register sequence of 2^degree - 1 spins, for a degree from 2 to 24.

    Every periodic sidelobe is -1. With `taps`, the bits are those of
    `scipy.signal.max_len_seq(degree, taps=taps)`. The default taps are not SciPy's.
    Cast the int8 result before `np.correlate`, which overflows from N = 128 on.

    >>> m_sequence(3).tolist()
    [-1, -1, -1, 1, 1, -1, 1]
    >>> m_sequence(3, taps=[2]).tolist()
    [-1, -1, -1, 1, -1, 1, 1]
    """
    degree = integer("degree", degree, min(_DELAYS), MAX_DEGREE)
    if taps is not None and not isinstance(taps, Iterable):
        raise TypeError(f"taps must be a list of integers, not {brief(taps)}")
    delays = set(_DELAYS[degree])
    if taps is not None:
        delays = {degree - integer("a tap", tap, 1, degree - 1) for tap in taps}
    period = 2**degree - 1
    bits = _shift_register(degree, {degree, *delays}, period + degree)
    if bits.tobytes().find(b"\1" * degree, 1) != period:
        raise ValueError(
            f"the taps {sorted(degree - delay for delay in delays)} do not give the full period of "
            f"{period}, because their polynomial is not primitive"
        )
    return from_bits(bits[:period])


def _shift_register(degree: int, delays: set[int], length: int) -> NDArray[np.uint8]:
    """Bits that start with ones, and are then each the sum of those `delays` places before."""
    bits = np.zeros(length, np.uint8)
    bits[:degree] = 1
    known = degree
    while known < len(bits):
        # Over GF(2), p(x)² = p(x²). So the recurrence holds with its delays stretched by any
        # power of two, and then yields a whole block at once.
        stretch = 1 << ((known // degree).bit_length() - 1)
        block = bits[known : known + stretch * min(delays)]
        for delay in delays:
            block ^= bits[known - stretch * delay :][: len(block)]
        known += len(block)
    return bits
