"""The kinds of problem: what is minimised, and among which sequences.

Public signatures, the command line and stored files spell a kind as the three flags `objective`,
`skew` and `periodic`. `Kind.from_flags` turns those into one value, and the rest of the package
asks that value for what it needs. What depends on the length too is asked of `Kind.problem`.
"""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

from numpy.typing import NDArray

from .. import _core
from ..basics import checks
from ..sequences import SequenceLike, Spins, as_spins, measures, representatives, spins_of
from .parity import parity_floor

Objective = Literal["energy", "peak_sidelobe"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)


class Flags(NamedTuple):
    objective: Objective = "energy"
    skew: bool = False
    periodic: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Kind:
    """One of `KINDS`."""

    key: str
    """As the core knows it."""
    name: str
    """As messages call it."""
    flags: Flags
    adjective: str = ""
    """What a title says beside the length."""
    subspace_of: "Kind | None" = None
    """The kind with the same measure on all sequences, if this one keeps to some of them."""
    length_step: int = 1
    """1 if every length has sequences, and 2 if only the odd ones do."""
    energy_step: int = 4
    """All energies of one length differ by multiples of this."""
    lists_states: bool = True
    """Whether an exact search can list the classes up to a `max_energy`."""
    may_keep_to_one: bool = False
    """Whether an exact search can prove the least value without listing all its classes."""
    goes_by_levels: bool = False
    """Whether a list of all classes tries the values from below. That pays where each value costs
    so much more than the one before it that listing one too high would dwarf the rest."""
    proven_tables: tuple[str, ...] = ()
    """The record tables whose rows are all proven for this kind."""
    other_tables: tuple[str, ...] = ()
    """The record tables whose rows are only the best known, unless they say otherwise."""

    @staticmethod
    def from_flags(
        objective: object = "energy", skew: object = False, periodic: object = False
    ) -> "Kind":
        """The kind that a user's arguments describe."""
        flags = Flags(
            checks.choice("objective", objective, OBJECTIVES),
            checks.flag("skew", skew),
            checks.flag("periodic", periodic),
        )
        if flags not in _BY_FLAGS:
            first, *others = _set_flags(flags)
            raise ValueError(
                f"{first} does not go with {' or '.join(others)}; the problems are "
                f"{', '.join(f'the {kind.name}' for kind in KINDS)}"
            )
        return _BY_FLAGS[flags]

    @staticmethod
    def of(holder: object) -> "Kind":
        """The kind of a result, a record or a command line. A flag that it lacks is not set."""
        return Kind.from_flags(*(getattr(holder, *flag) for flag in Flags._field_defaults.items()))

    def to_flags(self) -> dict[str, Any]:
        return self.flags._asdict()

    def varied(self, **flags: Any) -> "Kind | None":
        """The kind that differs from this one in these flags, if there is one."""
        return _BY_FLAGS.get(self.flags._replace(**flags))

    def problem(self, n: int) -> _core.Problem:
        return _core.Problem(self.key, n)

    def checked_problem(self, n: object) -> _core.Problem:
        """The problem of a length that a user gives to a search."""
        return self.problem(checks.integer("the length n", n, 1, _core.MAX_HEURISTIC_LENGTH))

    def title(self, n: int) -> str:
        return f"N = {n}, {self.adjective}" if self.adjective else f"N = {n}"

    def lengths(self, first: int, last: int) -> range:
        """Those from `first` to `last` that have a sequence."""
        return range(first + (1 - first) % self.length_step, last + 1, self.length_step)

    def contains(self, spins: Spins) -> bool:
        try:
            self.problem(len(spins)).check_member(spins, "it")
        except ValueError:
            return False
        return True

    @property
    def objective(self) -> Objective:
        """The measure that is minimised, by the name of its attribute in a result."""
        return self.flags.objective

    def value(self, s: SequenceLike) -> Any:
        """The objective of a sequence, or of each row of a batch."""
        return getattr(self, self.objective)(s)

    def energy(self, s: SequenceLike) -> Any:
        return measures.energy(s, periodic=self.flags.periodic)

    def peak_sidelobe(self, s: SequenceLike) -> Any:
        return measures.peak_sidelobe(s, periodic=self.flags.periodic)

    def energies_and_peaks(self, rows: Spins) -> tuple[NDArray[Any], NDArray[Any]]:
        """Of an array that is known to hold spins."""
        return measures.energies_and_peaks(rows, self.flags.periodic)

    def merit_factor(self, n: int, energy: float) -> float:
        return measures.merit_of(n, energy, self.flags.periodic)

    def energy_floor(self, n: int) -> int:
        """A lower bound from which every energy differs by a multiple of `energy_step`."""
        # An odd square leaves 1 modulo 4, and an even one 0.
        return parity_floor(n).energy if (bound := self.problem(n).lower_bound) is None else bound

    def representatives(self, rows: Spins) -> Spins:
        """The canonical member of each row's class, as far as that can be afforded."""
        return representatives(rows, self.flags.periodic)


ENERGY = Kind(
    key="energy",
    name="energy",
    flags=Flags(),
    proven_tables=("optimal", "proven_here"),
    other_tables=("best_known", "optimal_skew", "proven_here_skew", "found_here"),
)
SKEW_ENERGY = Kind(
    key="skew_energy",
    name="skew-symmetric energy",
    flags=Flags(skew=True),
    adjective="skew-symmetric",
    subspace_of=ENERGY,
    length_step=2,
    energy_step=8,
    proven_tables=("optimal_skew", "proven_here_skew"),
    other_tables=("best_known", "found_here"),
)
PEAK_SIDELOBE = Kind(
    key="peak_sidelobe",
    name="peak sidelobe",
    flags=Flags(objective="peak_sidelobe"),
    lists_states=False,
    may_keep_to_one=True,
    goes_by_levels=True,
    proven_tables=("optimal_psl",),
    other_tables=("best_known_psl", "found_here_psl"),
)
PERIODIC_ENERGY = Kind(
    key="periodic_energy",
    name="periodic energy",
    flags=Flags(periodic=True),
    adjective="periodic",
    # The correlations come in equal pairs, and all leave n modulo 4.
    energy_step=16,
    may_keep_to_one=True,
    other_tables=("periodic",),
)

KINDS = (ENERGY, SKEW_ENERGY, PEAK_SIDELOBE, PERIODIC_ENERGY)
"""Flags go together only as in one of these."""

_BY_FLAGS = {kind.flags: kind for kind in KINDS}


def _set_flags(flags: Flags) -> list[str]:
    """The flags that are not at their default, as a message names them."""
    return [
        name if value is True else f"the {name} {value!r}"
        for (name, default), value in zip(Flags._field_defaults.items(), flags, strict=True)
        if value != default
    ]


def checked_start(start: SequenceLike | None, problem: _core.Problem) -> Spins | None:
    """A user's `start`, which must be a sequence of the problem."""
    if start is None:
        return None
    try:
        spins = spins_of(start, n=problem.n) if isinstance(start, str) else as_spins(start)
    except ValueError as error:
        raise ValueError(f"start: {error}") from None
    problem.check_member(spins, "start")
    return spins
