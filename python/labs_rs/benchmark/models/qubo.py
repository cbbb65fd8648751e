"""The QUBO: minimise Σ (n - k - 2 Σ y_ij)² + penalty · Σ (bit_i + bit_j - y_ij - 2 carry_ij)².

The first sum has a square for each lag k, with the pairs j = i + k. The second has one for each
pair, which is 0 only if y_ij and carry_ij are the two binary digits of bit_i + bit_j. Then y_ij is
bit_i xor bit_j, and the first sum is the energy. Any other assignment costs at least the penalty,
so a penalty above the least energy keeps the minimum and its minimisers.

One variable for each product bit_i bit_j would halve the variables, but makes more products, and
SCIP takes several times as long to prove a minimum.

The weights below are those of the expanded squares, with v² = v for a binary v.
"""

from collections.abc import Iterable, Iterator
from itertools import combinations

from .program import Product, Program, Row, Term, Variable
from .spins import bit, xor

# Readers of LP files disagree on a bare constant in the objective, so it is the weight of this.
_ONE = Variable("one", 1, 1)


class Qubo(Program):
    longest = 300

    @property
    def penalty(self) -> int:
        """One more than the mean energy. Unlike a record, that is the same in every release."""
        return self.n * (self.n - 1) // 2 + 1

    def variables(self) -> Iterator[Variable]:
        return (_ONE if name == _ONE.name else Variable(name) for _, name in self.objective_terms())

    def rows(self) -> Iterable[Row]:
        return ()

    def objective_terms(self) -> Iterator[Term]:
        penalty = self.penalty
        yield from ((penalty * (self.n - 1), bit(i)) for i in self.positions)
        for lag in self.lags:
            for pair in self.pairs(lag):
                yield penalty + 4 - 4 * (self.n - lag), xor(*pair)
                yield 4 * penalty, _carry(*pair)
        yield sum((self.n - lag) ** 2 for lag in self.lags), _ONE.name

    def objective_products(self) -> Iterator[Product]:
        for pairs in map(self.pairs, self.lags):
            yield from ((8, a, b) for a, b in combinations([xor(*pair) for pair in pairs], 2))
            for i, j in pairs:
                bracket = [(1, bit(i)), (1, bit(j)), (-1, xor(i, j)), (-2, _carry(i, j))]
                for (first, a), (second, b) in combinations(bracket, 2):
                    yield 2 * self.penalty * first * second, a, b


def _carry(i: int, j: int) -> str:
    return f"carry{i}_{j}"
