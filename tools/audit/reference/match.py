"""The pairs of halves that the match must bring to its last stage.

A skew-symmetric sequence of length N = 2n - 1 has the spins s_l for -n < l < n, with
s_{-l} = (-1)^l s_l. A half is a word whose bit i is set if s_{2i}, or s_{2i+1}, is negative.
"""

from dataclasses import dataclass
from math import gcd

import numpy as np

from .rings import Array, spins_of, words_of

EVEN, ODD = 0, 1

_CHUNK = 1 << 12


def free_spins(n: int, kind: int) -> int:
    """The outermost spin of a half is +."""
    return len(range(kind, n, 2)) - 1


def upright(spins: Array) -> Array:
    """The words of halves, each negated if its outermost spin is not +."""
    return words_of(spins * spins[-1])


def halves_of(sequence: Array) -> tuple[Array, Array]:
    """The even and the odd half, each as an array of one word."""
    outwards = sequence[len(sequence) // 2 :: -1, None]
    return upright(outwards[EVEN::2]), upright(outwards[ODD::2])


@dataclass(frozen=True)
class Spectrum:
    """The frequencies πj/2n for the j of one parity from 0 to n."""

    n: int
    parity: int

    @property
    def numbers(self) -> Array:
        return np.arange(self.parity, self.n + 1, 2)

    @property
    def weights(self) -> Array:
        return np.where(self.numbers % self.n == 0, 1, 2).astype(np.float32)

    def powers(self, kind: int, halves: Array) -> Array:
        """U² or V², with a row for each frequency."""
        places = np.arange(kind, self.n, 2)
        angles = np.outer(np.pi * self.numbers / (2 * self.n), places)
        waves = np.where(places == 0, 1, 2) * (np.sin(angles) if kind == ODD else np.cos(angles))
        powers: Array = (waves.astype(np.float32) @ spins_of(halves, len(places))) ** 2
        return powers

    def half_energies(self, a: Array, b: Array) -> Array:
        """(M1) for each column of even powers `a` with each of odd powers `b`, as a matrix.

        With the square multiplied out, one product of matrices does it.
        """
        w, b = self.weights / (2 * self.n), b - (2 * self.n - 1)
        ones = [np.ones(powers.shape[1], np.float32) for powers in (a, b)]
        left = np.vstack([2 * w[:, None] * a, w @ a**2, ones[0]])
        energies: Array = left.T @ np.vstack([b, ones[1], w @ b**2])
        return energies

    def may_have_partner(self, powers: Array, threshold: int) -> Array:
        """A partner only adds power. So what a half has above N must be within the threshold."""
        above = np.maximum(0, powers - (2 * self.n - 1))
        within: Array = self.weights @ above**2 <= 2 * self.n * (threshold + 0.5)
        return within

    def pairs(self, evens: range, odds: Array, threshold: int) -> Array:
        """Each pair whose half energy is within the threshold, as a row: even, odd, half energy."""
        b, found = self.powers(ODD, odds), [np.zeros((0, 3), int)]
        for first in evens[::_CHUNK]:
            halves = np.arange(first, min(first + _CHUNK, evens.stop))
            a = self.powers(EVEN, halves)
            hopeful = self.may_have_partner(a, threshold)
            # A half energy is an integer, and its rounding error is far below a half.
            energies = self.half_energies(a[:, hopeful], b)
            i, j = divmod(np.flatnonzero(energies <= threshold + 0.5), len(odds))
            found.append(np.c_[halves[hopeful][i], odds[j], energies[i, j].round().astype(int)])
        return np.vstack(found)

    def own_cost_fits(self, odds: Array, threshold: int) -> Array:
        """Whether the own cost of each odd half is within the budget (M2)."""
        length = 2 * self.n - 1
        target = (8 * length * 4 // 5) / 8
        own = self.weights @ np.maximum(0, self.powers(ODD, odds) - target) ** 2
        fits: Array = own <= 2 * self.n * threshold + self.n * (length - target) ** 2 - 0.5
        return fits

    def images(self, kind: int, halves: Array) -> Array:
        """The halves with the spins s_{ml}, in a row for each multiplier m."""
        n, places = self.n, np.arange(kind, self.n, 2)
        spins = spins_of(halves, len(places))
        # The spins go on with the period 2n, and at the odd frequencies change sign on each turn.
        line = np.zeros((4 * n, len(halves)), np.int8)
        for start, sign in ((0, 1), (2 * n, (-1) ** self.parity)):
            line[start + places] = sign * spins
            line[start - places] = sign * (-1) ** kind * spins
        multipliers = [m for m in range(1, n, 2) if gcd(m, n) == 1]
        return np.array([upright(line[m * places % (4 * n)]) for m in multipliers])
