"""Odd primes, and the squares modulo one."""

import math

import numpy as np

from ..basics import integer
from .spins import MAX_LENGTH, Spins


def is_odd_prime(n: int) -> bool:
    return n > 2 and _least_divisor(n) == n


def odd_prime(name: str, value: object) -> int:
    """A user's argument, which must be one."""
    n = integer(name, value, 3, MAX_LENGTH)
    if not is_odd_prime(n):
        raise ValueError(
            f"{name} must be an odd prime, but {n} is divisible by {_least_divisor(n)}"
        )
    return n


def character(p: int, *, zero: int) -> Spins:
    """For 0 to p - 1: 1 for a square modulo the odd prime p, -1 for no square, `zero` for 0."""
    signs = np.full(p, -1, np.int8)
    signs[np.arange(p // 2 + 1, dtype=np.int64) ** 2 % p] = 1
    signs[0] = zero
    return signs


def _least_divisor(n: int) -> int:
    return next((divisor for divisor in range(2, math.isqrt(n) + 1) if n % divisor == 0), n)
