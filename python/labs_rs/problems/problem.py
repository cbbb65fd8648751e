"""The question that an exact search answers, checked once where it enters the package."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import checks
from ..sequences import SequenceLike, Spins, as_spins, is_skew_symmetric, parse
from .results import Result, States

OBJECTIVES = ("energy", "peak_sidelobe")
METHODS = ("auto", "tree", "fold", "match", "orbits")
BOUNDS = ("combined", "mertens", "none")
MAX_VALUE = 2**31 - 1
"""The highest `max_energy` or `target`. No sequence that a search accepts comes near it."""


class _FastMethod(NamedTuple):
    """A method that beats the tree on some problems."""

    skew: bool
    serves: str
    # Shards rely on "auto" making the same choice on every machine.
    shortest_auto: int
    longest: int


_FAST_METHODS = {
    "fold": _FastMethod(
        skew=False,
        serves="serves neither skew-symmetric sequences nor the peak sidelobe",
        shortest_auto=20,
        longest=_core.MAX_FOLD_LENGTH,
    ),
    "match": _FastMethod(
        skew=True,
        serves="serves only the energy of skew-symmetric sequences",
        shortest_auto=57,
        longest=_core.MAX_MATCH_LENGTH,
    ),
}


@dataclass(frozen=True)
class Problem:
    """What is searched for and by which method. `max_energy` is None for an optimisation."""

    n: int
    objective: str
    skew: bool
    max_energy: int | None
    method: str
    bound: str
    all_classes: bool
    periodic: bool

    @classmethod
    def checked(
        cls,
        n: object,
        *,
        objective: object = "energy",
        skew: object = False,
        max_energy: object = None,
        method: object = "auto",
        bound: object = "combined",
        all_classes: object = True,
        periodic: object = False,
    ) -> "Problem":
        """The problem that a user's arguments describe, with "auto" resolved."""
        skew = checks.flag("skew", skew)
        objective = checks.choice("objective", objective, OBJECTIVES)
        bound = checks.choice("bound", bound, BOUNDS)
        method = checks.choice("method", method, METHODS)
        periodic = checked_periodic(periodic, objective, skew)
        n = checked_length(n, skew, _core.MAX_SKEW_LENGTH if skew else _core.MAX_TREE_LENGTH)
        if max_energy is not None:
            max_energy = checks.integer("max_energy", max_energy, 0, MAX_VALUE)
        if objective != "energy" and (skew or max_energy is not None or bound != "combined"):
            raise ValueError("the exact peak sidelobe search takes no skew, max_energy or bound")
        all_classes = checks.flag("all_classes", all_classes)
        if not all_classes and (max_energy is not None or (objective == "energy" and not periodic)):
            raise ValueError(
                "only the peak sidelobe and the periodic optimum can keep to one class"
            )
        if periodic:
            method = _periodic_method(method, n, bound)
        else:
            method = _resolve_method(method, n, objective, skew, bound)
        return cls(n, objective, skew, max_energy, method, bound, all_classes, periodic)

    @property
    def measure(self) -> str:
        return core_objective(self.objective, self.periodic)

    def is_least_possible(self, value: int | None) -> bool:
        """Whether a sequence of this value answers an optimisation, by a lower bound alone."""
        is_bounded = self.periodic and self.max_energy is None
        return is_bounded and value == _core.least_periodic_energy(self.n)

    @property
    def goes_by_levels(self) -> bool:
        """Whether the values are tried from below. Each peak sidelobe level costs so much more than
        the one before it that listing a level too high would dwarf the rest."""
        return self.objective == "peak_sidelobe" and self.all_classes

    def search(self) -> _core.Search:
        return _core.Search(self.n, self.method, self.measure, self.skew, self.bound)

    def finds(self, rows: NDArray[np.int8] | None = None) -> _core.Finds:
        """A new collection of classes, holding the wanted ones among `rows`."""
        finds = _core.Finds(self.n, self.measure, self.max_energy, self.all_classes)
        if rows is not None:
            finds.add(rows)
        return finds

    def answer(self, finds: _core.Finds, **facts: Any) -> Result | States:
        """The public form of `finds`. `facts` are the attributes that describe the run."""
        sequences, energies = finds.rows()
        if not self.all_classes:
            sequences, energies = sequences[:1], energies[:1]
        facts.update(n=self.n, skew=self.skew, periodic=self.periodic, method=self.method)
        facts.update(sequences=sequences, energies=energies)
        if self.max_energy is not None:
            return States(max_energy=self.max_energy, **facts)
        all_classes = self.all_classes and facts["proven"]
        facts["proven"] |= self.is_least_possible(int(energies[0]))
        return Result(objective=self.objective, all_classes=all_classes, **facts)

    def difference(self, other: "Problem") -> str:
        """This problem's settings where they are not `other`'s, such as "n=40, not 41"."""
        return "; ".join(
            f"{name}={value!r}, not {getattr(other, name)!r}"
            for name, value in vars(self).items()
            if value != getattr(other, name)
        )


def _resolve_method(method: str, n: int, objective: str, skew: bool, bound: str) -> str:
    if method == "tree":
        return method
    if method == "orbits":
        raise ValueError("method 'orbits' serves only the periodic problem")
    name = method if method != "auto" else "match" if skew else "fold"
    fast = _FAST_METHODS[name]
    if objective != "energy" or skew != fast.skew:
        obstacle = fast.serves
    elif bound != "combined":
        obstacle = f"cannot use bound {bound!r}"
    elif n > fast.longest:
        obstacle = f"serves lengths up to {fast.longest}, not {n}"
    else:
        return name if name == method or n >= fast.shortest_auto else "tree"
    if name == method:
        raise ValueError(f"method {method!r} {obstacle}; use 'tree' or 'auto'")
    return "tree"


def _periodic_method(method: str, n: int, bound: str) -> str:
    name, parity = ("orbits", "odd") if n % 2 else ("fold", "even")
    longest = _core.MAX_ORBITS_LENGTH if n % 2 else _core.MAX_FOLD_LENGTH
    if method not in ("auto", name):
        raise ValueError(f"the periodic problem at an {parity} length has only method {name!r}")
    if bound != "combined":
        raise ValueError(f"the periodic problem cannot use bound {bound!r}")
    if n > longest:
        raise ValueError(
            f"the exact periodic search takes an {parity} length up to {longest}, not {n}; "
            "the heuristic search serves longer ones, and proves what meets the lower bound"
        )
    return name


def checked_periodic(periodic: object, objective: str, skew: bool) -> bool:
    periodic = checks.flag("periodic", periodic)
    if periodic and skew:
        raise ValueError("skew does not go with periodic: a ring has no centre to mirror about")
    if periodic and objective != "energy":
        raise ValueError("the periodic problem minimises the energy only, not the peak sidelobe")
    return periodic


def core_objective(objective: str, periodic: bool) -> str:
    return "periodic_energy" if periodic else objective


def checked_length(n: object, skew: bool, longest: int) -> int:
    n = checks.integer("the length n", n, 1, longest)
    if skew and n % 2 == 0:
        raise ValueError(
            f"a skew-symmetric sequence mirrors about a centre spin, so n must be odd, not {n}"
        )
    return n


def checked_start(
    start: SequenceLike | None, n: int, skew: bool, max_energy: int | None = None
) -> Spins | None:
    if start is None:
        return None
    if max_energy is not None:
        raise ValueError("start has no use with max_energy, which already sets the threshold")
    try:
        spins = parse(start, n=n) if isinstance(start, str) else as_spins(start)
    except ValueError as error:
        raise ValueError(f"start: {error}") from None
    if len(spins) != n:
        raise ValueError(f"start has {len(spins)} spins, but n is {n}")
    if skew and not is_skew_symmetric(spins):
        raise ValueError("start must be skew-symmetric when skew is set")
    return spins
