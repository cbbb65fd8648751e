"""How far an exact search has come: all that a checkpoint stores."""

from dataclasses import dataclass, field

from .. import _core
from ..basics import checks
from ..problems import Problem, Ranges, shard_units

WHOLE = (0, 1)
MAX_SHARDS = 100_000


@dataclass
class State:
    """The finished units of one shard, and what they held.

    Proofs rest on one rule: a unit enters `finished` only after all of its sequences up to the
    threshold are in `finds`. That threshold is `max_energy` or the value of a real sequence in
    `finds`, so it is never below the optimum.
    """

    problem: Problem
    shard: tuple[int, int]
    search: _core.Search
    finds: _core.Finds
    finished: Ranges = field(default_factory=Ranges)
    nodes: int = 0
    cpu_seconds: float = 0.0
    wall_seconds: float = 0.0

    @classmethod
    def fresh(cls, problem: Problem, shard: tuple[int, int]) -> "State":
        return cls(problem, shard, problem.search(), problem.finds())

    def assigned(self) -> Ranges:
        return shard_units(self.search.units, *self.shard)

    def remaining(self) -> Ranges:
        return self.assigned() - self.finished

    def fraction(self) -> float:
        assigned = self.assigned().size()
        return self.finished.size() / assigned if assigned else 1.0

    def proven(self) -> bool:
        """Whether every unit of the whole search, in any shard, is finished."""
        return not shard_units(self.search.units, *WHOLE) - self.finished


def checked_shard(shard: object) -> tuple[int, int]:
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair (index, count), not {checks.brief(shard)}")
    count = checks.integer("the shard count", shard[1], 1, MAX_SHARDS)
    return checks.integer("the shard index", shard[0], 0, count - 1), count
