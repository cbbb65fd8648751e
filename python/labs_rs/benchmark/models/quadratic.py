"""The quadratic form: minimise Σ c_k², with one equation c_k = Σ s_i s_{i+k} a lag.

The equations are stated in bits, since solvers linearise a product of binary variables exactly:
s_i s_j = 1 - 2 bit_i - 2 bit_j + 4 bit_i bit_j.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from .program import Product, Program, Row, Term, Variable
from .spins import bit, bit_and_spin, spin_row


class Quadratic(Program):
    longest = 2000

    def variables(self) -> Iterator[Variable]:
        for i in self.positions:
            yield from bit_and_spin(i)
        for lag in self.lags:
            yield Variable(_correlation(lag), lag - self.n, self.n - lag)

    def rows(self) -> Iterator[Row]:
        yield from map(spin_row, self.positions)
        for lag in self.lags:
            pairs = self.pairs(lag)
            uses = Counter(i for pair in pairs for i in pair)
            terms = [(2 * uses[i], bit(i)) for i in sorted(uses)]
            products = [(-4, bit(i), bit(j)) for i, j in pairs]
            yield Row(f"lag_{lag}", [(1, _correlation(lag)), *terms], "=", len(pairs), products)

    def objective_terms(self) -> Iterable[Term]:
        return ()

    def objective_products(self) -> Iterator[Product]:
        return ((1, name, name) for name in map(_correlation, self.lags))


def _correlation(lag: int) -> str:
    return f"c{lag}"
