"""What an exact search is asked, checked once where it enters the package."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import checks
from ..sequences import SequenceLike, Spins
from .kinds import KINDS, Flags, Kind, checked_start
from .results import Result, States

Method = Literal["auto", "tree", "fold", "match", "orbits"]
Bound = Literal["combined", "mertens", "none"]
METHODS = ("auto", *_core.METHODS)
BOUNDS = tuple(_core.BOUNDS)
MAX_VALUE = 2**31 - 1
"""The highest `max_energy`. No sequence that a search accepts comes near it."""


@dataclass(frozen=True)
class Request:
    """A kind of problem with a length, a goal and a method.

    The goal is the classes up to `max_energy`, or where that is None, all optimal classes or one.
    """

    kind: Kind
    n: int
    max_energy: int | None
    method: str
    bound: str
    all_classes: bool

    @classmethod
    def checked(
        cls,
        kind: Kind,
        n: object,
        *,
        max_energy: object = None,
        method: object = "auto",
        bound: object = "combined",
        all_classes: object = True,
    ) -> "Request":
        """The request that a user's arguments describe, with "auto" resolved."""
        problem = kind.checked_problem(n)
        if max_energy is not None:
            max_energy = checks.integer("max_energy", max_energy, 0, MAX_VALUE)
            if not kind.lists_states:
                raise ValueError(f"the exact search for the {kind.name} takes no max_energy")
        all_classes = checks.flag("all_classes", all_classes)
        if not all_classes and (max_energy is not None or not kind.may_keep_to_one):
            able = " or ".join(f"the {other.name}" for other in KINDS if other.may_keep_to_one)
            raise ValueError(f"only a search for the optimum of {able} can keep to one class")
        bound = checks.choice("bound", bound, BOUNDS)
        method, _ = problem.choose_method(
            checks.choice("method", method, METHODS), bound, all_classes
        )
        return cls(kind, problem.n, max_energy, method, bound, all_classes)

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> "Request":
        """The request that `to_fields` gave, checked anew. A missing field has its default."""
        options = {**fields}
        flags = {name: options.pop(name) for name in Flags._fields if name in options}
        return cls.checked(Kind.from_flags(**flags), **options)

    def to_fields(self) -> dict[str, Any]:
        """As checkpoints and tasks hold it."""
        names = ("max_energy", "method", "bound", "all_classes")
        return {"n": self.n} | self.kind.to_flags() | {name: getattr(self, name) for name in names}

    @property
    def problem(self) -> _core.Problem:
        return self.kind.problem(self.n)

    @property
    def rough_seconds(self) -> float:
        """Of the whole search, on one thread."""
        return self.problem.choose_method(self.method, self.bound, self.all_classes)[1]

    @property
    def goes_by_levels(self) -> bool:
        return self.kind.goes_by_levels and self.all_classes

    def is_least_possible(self, value: int | None) -> bool:
        """Whether a sequence of this value answers an optimisation, by a lower bound alone."""
        return self.max_energy is None and value is not None and value == self.problem.lower_bound

    def checked_start(self, start: SequenceLike | None) -> Spins | None:
        if start is not None and self.max_energy is not None:
            raise ValueError("start has no use with max_energy, which already sets the threshold")
        return checked_start(start, self.problem)

    def search(self) -> _core.Search:
        return _core.Search(self.problem, self.method, self.bound)

    def finds(self, rows: NDArray[np.int8] | None = None) -> _core.Finds:
        """A new collection of classes, holding the wanted ones among `rows`."""
        finds = _core.Finds(self.problem, self.max_energy, self.all_classes)
        if rows is not None:
            finds.add(rows)
        return finds

    def answer(self, finds: _core.Finds, **facts: Any) -> Result | States:
        """The public form of `finds`. `facts` are the attributes that describe the run."""
        sequences, energies = finds.rows()
        if not self.all_classes:
            sequences, energies = sequences[:1], energies[:1]
        facts.update(self.kind.to_flags(), n=self.n, method=self.method)
        facts.update(sequences=sequences, energies=energies)
        if self.max_energy is not None:
            del facts["objective"]
            return States(max_energy=self.max_energy, **facts)
        all_classes = self.all_classes and facts["proven"]
        facts["proven"] |= self.is_least_possible(finds.threshold)
        return Result(all_classes=all_classes, **facts)

    def difference(self, other: "Request") -> str:
        """This request's settings where they are not `other`'s, such as "n=40, not 41"."""
        theirs = other.to_fields()
        return "; ".join(
            f"{name}={value!r}, not {theirs[name]!r}"
            for name, value in self.to_fields().items()
            if value != theirs[name]
        )
