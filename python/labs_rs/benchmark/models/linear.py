"""The linear form: minimise Σ (n - k - 2d)² u_kd, where u_kd says that d pairs differ at lag k.

With y_ij = bit_i xor bit_j, the product s_i s_j is 1 - 2 y_ij, and so C_k = n - k - 2d. Bounding
C_k² from below by its chords would need no u, but then a solver that is stopped early could report
an objective above the energy of its sequence.
"""

from collections.abc import Iterator

from .program import Block, LinearProgram, Row, Term, Variable
from .spins import bit, bit_and_spin, spin_row, xor


class Linear(LinearProgram):
    longest = 500

    def variables(self) -> Iterator[Variable]:
        for i in self.positions:
            yield from bit_and_spin(i)
        for lag in self.lags:
            yield from self._variables_of(lag)

    def rows(self) -> Iterator[Row]:
        yield from map(spin_row, self.positions)
        for lag in self.lags:
            yield from self._rows_of(lag)

    def objective_terms(self) -> Iterator[Term]:
        for lag in self.lags:
            yield from self._costs_of(lag)

    def blocks(self) -> Iterator[Block]:
        for i in self.positions:
            pairs = [sorted((i, j)) for j in self.positions if j != i]
            rows = [row for pair in pairs for row in _xor_rows(*pair)]
            yield Block(bit_and_spin(i), [spin_row(i), *rows])
        for lag in self.lags:
            yield Block(self._variables_of(lag), self._rows_of(lag), self._costs_of(lag))

    def _variables_of(self, lag: int) -> list[Variable]:
        return [Variable(name) for name in (*self._xors(lag), *self._choices(lag))]

    def _rows_of(self, lag: int) -> list[Row]:
        choices = self._choices(lag)
        differing = [(1, name) for name in self._xors(lag)]
        chosen = [(-d, name) for d, name in enumerate(choices) if d]
        return [
            *(row for pair in self.pairs(lag) for row in _xor_rows(*pair)),
            Row(f"choose_{lag}", [(1, name) for name in choices], "=", 1),
            Row(f"lag_{lag}", differing + chosen, "=", 0),
        ]

    def _costs_of(self, lag: int) -> list[Term]:
        return [((self.n - lag - 2 * d) ** 2, name) for d, name in enumerate(self._choices(lag))]

    def _xors(self, lag: int) -> list[str]:
        return [xor(i, j) for i, j in self.pairs(lag)]

    def _choices(self, lag: int) -> list[str]:
        """The names of u for d = 0, 1, ..., n - lag."""
        return [f"u{lag}_{d}" for d in range(self.n - lag + 1)]


def _xor_rows(i: int, j: int) -> list[Row]:
    """Each row forbids the wrong value of y for one value of the two bits."""
    y, first, second = xor(i, j), bit(i), bit(j)
    return [
        Row(f"xor00_{i}_{j}", [(1, y), (-1, first), (-1, second)], "<=", 0),
        Row(f"xor01_{i}_{j}", [(1, y), (1, first), (-1, second)], ">=", 0),
        Row(f"xor10_{i}_{j}", [(1, y), (-1, first), (1, second)], ">=", 0),
        Row(f"xor11_{i}_{j}", [(1, y), (1, first), (1, second)], "<=", 2),
    ]
