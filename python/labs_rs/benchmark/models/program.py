"""An integer program, as the forms state it and the file formats write it.

Its parts are made as they are read, since a long model would not fit in memory.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, TypeAlias

Term: TypeAlias = tuple[int, str]
"""A weight and the name of a variable."""

Product: TypeAlias = tuple[int, str, str]
"""A weight and the names of two variables, which are the same in a square."""


class Variable(NamedTuple):
    """An integer from `low` to `high`."""

    name: str
    low: int = 0
    high: int = 1

    @property
    def is_binary(self) -> bool:
        return (self.low, self.high) == (0, 1)


class Row(NamedTuple):
    """A constraint on the sum of the terms and the products."""

    name: str
    terms: Sequence[Term]
    sense: Literal["<=", "=", ">="]
    bound: int
    products: Sequence[Product] = ()


@dataclass(frozen=True)
class Program(ABC):
    """A program whose minimum is the least energy of `n` spins."""

    n: int
    longest: ClassVar[int]
    """The greatest n, at which a file has up to about 100 MB."""

    @property
    def positions(self) -> range:
        return range(1, self.n + 1)

    @property
    def lags(self) -> range:
        return range(1, self.n)

    def pairs(self, lag: int) -> list[tuple[int, int]]:
        """The positions of the spins that C_lag multiplies."""
        return [(i, i + lag) for i in range(1, self.n - lag + 1)]

    @abstractmethod
    def variables(self) -> Iterator[Variable]:
        """Each variable once."""

    @abstractmethod
    def rows(self) -> Iterable[Row]:
        """Each constraint once."""

    @abstractmethod
    def objective_terms(self) -> Iterable[Term]:
        """The linear part of the objective, with no variable twice."""

    @abstractmethod
    def objective_products(self) -> Iterable[Product]:
        """The quadratic part of the objective, with no pair of variables twice."""


class Block(NamedTuple):
    """Some variables, with all the rows and all the terms of the objective that name them."""

    variables: Sequence[Variable]
    rows: Sequence[Row]
    costs: Sequence[Term] = ()


class LinearProgram(Program):
    """A program with no products, which can also be read by columns, a block at a time."""

    @abstractmethod
    def blocks(self) -> Iterator[Block]:
        """Each variable is in one block. A row may be in several."""

    def objective_products(self) -> Iterable[Product]:
        return ()
