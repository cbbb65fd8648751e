"""Families of codes with low periodic cross-correlations: Gold, small Kasami and Weil.

Each multiplies a sequence u by the delays of a second. A product of spins is the XOR of their bits.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

import numpy as np

from ..basics import brief, integer
from .cross import cross_correlation
from .primes import character, is_odd_prime, odd_prime
from .registers import MAX_DEGREE, Polynomial, register_spins
from .spins import Matrix, Spins

# So many spins take 1 GiB as int64.
_MOST_SPINS = 1 << 27


def gold_size(degree: int) -> int:
    """The number of codes that `gold` has at a degree, or 0 if it has none."""
    return (1 << degree) + 1 if 3 <= degree <= MAX_DEGREE and degree % 4 else 0


def kasami_size(degree: int) -> int:
    """The number of codes that `kasami` has at a degree, or 0 if it has none."""
    return 1 << degree // 2 if 4 <= degree <= MAX_DEGREE and degree % 2 == 0 else 0


def gold(
    degree: int,
    *,
    count: int | None = None,
    taps: Iterable[Iterable[int]] | None = None,
    polynomials: Iterable[Polynomial] | None = None,
    delays: Iterable[int] | None = None,
) -> Matrix:
    """The n + 2 Gold codes of n = 2^degree - 1 spins, a code a row.

    Rows 0 and 1 are two m-sequences u and v, and row 2 + d is ``u * np.roll(v, d)``. Every
    periodic sidelobe and cross-correlation is -1, -t or t - 2, with t = 1 + 2^(degree // 2 + 1).

    Args:
        degree: From 3 to 23, and no multiple of 4.
        count: Build only the first so many rows. They may hold 2^27 spins in all.
        taps, polynomials: Those of u and of v, each as in `m_sequence`. They must be a preferred
            pair, which means that u and v have only the three cross-correlations. By default u is
            ``m_sequence(degree)``, and v takes every third spin of it, or at an even degree every
            fifth.
        delays: In place of `count`, build only the code of each of these d.

    >>> gold(5).shape
    (33, 31)
    >>> g1, g2 = "1 + x^3 + x^10", "1 + x^2 + x^3 + x^6 + x^8 + x^9 + x^10"
    >>> gold(10, polynomials=(g1, g2), delays=[5])[0, :10].tolist()  # PRN 1 of GPS
    [-1, -1, 1, 1, -1, 1, 1, 1, 1, 1]
    """
    degree = integer("degree", degree, 3, MAX_DEGREE)
    if not gold_size(degree):
        raise ValueError(
            f"there are no Gold codes of degree {degree}, because a multiple of 4 has no "
            "preferred pair of m-sequences; `kasami` serves every even degree"
        )
    u, v = _preferred_pair(degree, taps, polynomials)
    if delays is None:
        return _stacked(_family([u, v], u, v), _checked_count(count, gold_size(degree)), len(u))
    if count is not None or not isinstance(delays, Iterable):
        raise TypeError(f"delays must be a list of integers, with no count, not {brief(delays)}")
    chosen = [integer("a delay", delay, 0, len(u) - 1) for delay in delays]
    return _stacked(_products(u, v, chosen), len(chosen), len(u))


def gold_codes(degree: int) -> Iterator[Spins]:
    """The rows of ``gold(degree)``, one at a time."""
    u, v = _preferred_pair(degree, None, None)
    return _family([u, v], u, v)


def kasami(degree: int, *, count: int | None = None) -> Matrix:
    """The small Kasami set: 2^(degree/2) codes of 2^degree - 1 spins, a code a row.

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
    return _stacked(kasami_codes(degree), _checked_count(count, size), 2**degree - 1)


def kasami_codes(degree: int) -> Iterator[Spins]:
    """The rows of ``kasami(degree)``, one at a time."""
    u, size = register_spins(degree), kasami_size(degree)
    # At some phases of u, w would be all +1. Not at this one, since both begin with -1.
    return islice(_family([u], u, _decimated(u, size + 1)), size)


def weil(p: int, *, count: int | None = None) -> Matrix:
    """The (p - 1)/2 Weil codes of p spins, a code a row.

    No periodic sidelobe or cross-correlation exceeds 2√p + 5 in size. Row w - 1 has the Weil index
    w: its spin j is L_j L_{j+w}, where L_j is +1 if j is a square modulo p and not 0, and else -1.

    Args:
        p: An odd prime.
        count: Build only the first so many rows. They may hold 2^27 spins in all.

    >>> weil(7).tolist()
    [[-1, 1, -1, -1, -1, 1, 1], [-1, -1, 1, 1, -1, 1, -1], [1, 1, -1, 1, -1, -1, -1]]
    """
    p = odd_prime("p", p)
    return _stacked(weil_codes(p), _checked_count(count, p // 2), p)


def weil_codes(p: int) -> Iterator[Spins]:
    """The rows of ``weil(p)``, one at a time."""
    u = character(p, zero=-1)
    return _products(u, u, range(p - 1, p // 2, -1))


def ring_families(n: int, count: int) -> list[Callable[[], Iterator[Spins]]]:
    """For each family that has at least `count` codes of n spins, what gives its codes."""
    degree = n.bit_length() if n & (n + 1) == 0 else 0
    sizes = {
        partial(kasami_codes, degree): kasami_size(degree),
        partial(gold_codes, degree): gold_size(degree),
        partial(weil_codes, n): n // 2 * is_odd_prime(n),
    }
    return [codes for codes, size in sizes.items() if count <= size]


def _checked_count(count: int | None, size: int) -> int:
    name = f"count, in a family of {size:,} codes,"
    return size if count is None else integer(name, count, 1, size)


def _stacked(codes: Iterator[Spins], count: int, n: int) -> Matrix:
    """The first `count` codes."""
    if count * n > _MOST_SPINS:
        raise ValueError(
            f"{count:,} codes of {n:,} spins would take {count * n / _MOST_SPINS:,.1f} GiB of "
            f"memory, and the limit is 1 GiB; ask for a count of at most {_MOST_SPINS // n:,}"
        )
    rows = np.empty((count, n), np.int64)
    for row, code in zip(rows, codes, strict=False):
        row[:] = code
    return rows


def _two(name: str, example: str, given: object) -> list[Any]:
    if given is None:
        return [None, None]
    pair = list(given) if isinstance(given, Iterable) else []
    if len(pair) != 2 or not all(isinstance(part, Iterable) for part in pair):
        raise TypeError(f"{name} must be two {example}, not {brief(given)}")
    return pair


def _preferred_pair(degree: int, taps: object, polynomials: object) -> tuple[Spins, Spins]:
    if taps is None and polynomials is None:
        u = register_spins(degree)
        return u, _decimated(u, 3 if degree % 2 else 5)
    registers = zip(
        _two("taps", "lists, such as ([2], [4, 3, 2])", taps),
        _two("polynomials", "texts, or two lists of exponents", polynomials),
        strict=True,
    )
    u, v = (register_spins(degree, *register) for register in registers)
    t = 1 + 2 ** (degree // 2 + 1)
    values = cross_correlation(u, v, periodic=True)
    strays = values[~np.isin(values, (-1, -t, t - 2))]
    if len(strays):
        raise ValueError(
            f"the registers are no preferred pair: their m-sequences have a cross-correlation of "
            f"{strays[np.abs(strays).argmax()]}, where only -1, {-t} and {t - 2} may occur"
        )
    return u, v


def _decimated(spins: Spins, step: int) -> Spins:
    """Every `step`-th spin around the ring, for as many spins as the ring has."""
    return spins[np.arange(len(spins), dtype=np.int64) * step % len(spins)]


def _family(first: list[Spins], u: Spins, v: Spins) -> Iterator[Spins]:
    """The codes of `first`, and then u times v delayed by 0, 1, 2 and so on."""
    return chain(first, _products(u, v, range(len(v))))


def _products(u: Spins, v: Spins, delays: Iterable[int]) -> Iterator[Spins]:
    """``u * np.roll(v, delay)`` for each delay."""
    n, twice = len(v), np.tile(v, 2)
    return (u * twice[n - delay :][:n] for delay in delays)
