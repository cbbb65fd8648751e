"""The m-sequences of shift registers, from SciPy's taps or from a feedback polynomial."""

import re
import unicodedata
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..basics import brief, integer
from .spins import Spins, from_bits

Polynomial: TypeAlias = str | Iterable[int]

_TERM = re.compile(r"1|x(?:(?:\^|\*\*)?([0-9]{1,9}))?")

# The exponents between 0 and the degree of one primitive polynomial over GF(2) for each degree.
_DELAYS = {
    2: (1,), 3: (2,), 4: (3,), 5: (3,), 6: (5,), 7: (6,), 8: (6, 5, 4), 9: (5,), 10: (7,),
    11: (9,), 12: (6, 4, 1), 13: (4, 3, 1), 14: (5, 3, 1), 15: (14,), 16: (15, 13, 4),
    17: (14,), 18: (11,), 19: (6, 2, 1), 20: (17,), 21: (19,), 22: (21,), 23: (18,),
    24: (23, 22, 17),
}  # fmt: skip
MIN_DEGREE, MAX_DEGREE = min(_DELAYS), max(_DELAYS)


def register_spins(
    degree: int, taps: Iterable[int] | None = None, polynomial: Polynomial | None = None
) -> Spins:
    """`m_sequence`, in bytes, for a degree that is checked."""
    if taps is not None and polynomial is not None:
        raise ValueError("give the taps or the polynomial, not both")
    if taps is not None:
        numbers = _numbers("taps", taps, degree)
        # To SciPy the taps 0 and `degree` both mean the oldest bit, and each cancels it once.
        delays = {degree - tap for tap in numbers - {0, degree}}
        delays |= {degree} if (0 in numbers) == (degree in numbers) else set()
        given = f"the taps {sorted(numbers)}"
    elif polynomial is not None:
        delays = _exponents(polynomial, degree) - {0}
        given = f"the exponents {sorted(delays)}"
    else:
        delays, given = {degree, *_DELAYS[degree]}, "the default taps"
    period = 2**degree - 1
    bits = _shift_register(degree, delays, period + degree) if degree in delays else None
    if bits is None or bits.tobytes().find(b"\1" * degree, 1) != period:
        raise ValueError(
            f"{given} do not give the full period of {period}, "
            "because their polynomial is not primitive"
        )
    return from_bits(bits[:period])


def _numbers(name: str, values: object, degree: int) -> set[int]:
    if not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list of integers, not {brief(values)}")
    return {integer(f"each of the {name}", value, 0, degree) for value in values}


def _exponents(polynomial: Polynomial, degree: int) -> set[int]:
    """
    >>> _exponents("X^10 + X³ + 1", 10) == _exponents([3, 10], 10) | {0}
    True
    """
    if isinstance(polynomial, str):
        # The normal form has plain digits for superscripts.
        terms = "".join(unicodedata.normalize("NFKC", polynomial).lower().split()).split("+")
        matches = [match for term in terms if (match := _TERM.fullmatch(term))]
        if len(matches) < len(terms):
            raise ValueError(f'{brief(polynomial)} is no polynomial such as "1 + x^3 + x^10"')
        polynomial = [0 if match[0] == "1" else int(match[1] or 1) for match in matches]
    if degree not in (exponents := _numbers("exponents", polynomial, degree)):
        raise ValueError(f"a polynomial of degree {degree} needs the exponent {degree}")
    return exponents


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
