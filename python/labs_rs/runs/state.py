"""How far an exact search has come: all that a checkpoint stores."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from .. import _core
from ..basics import checks
from ..problems import Origin, Range, Ranges, Request, shard_units, summed_origins
from .levels import Levels

WHOLE = (0, 1)
MAX_SHARDS = 100_000


class Coverage(NamedTuple):
    """What a `State` has searched, without what it found."""

    assigned: Ranges
    finished: Ranges
    levels: Levels

    def settled(self, threshold: int | None) -> Ranges:
        """The units that need no more search for sequences up to `threshold`.

        That is the state's own threshold, or a lower one that `merge` found in another shard.
        """
        return self.levels.settled(self.assigned, self.finished, threshold)


@dataclass
class State:
    """The finished units of one shard, and what they held.

    Proofs rest on one rule: a unit enters `finished` only after all of its sequences up to the
    threshold are in `finds`. That threshold is `max_energy` or the value of a real sequence in
    `finds`, so it is never below the optimum. If only one optimal class is wanted, the rule covers
    just the sequences strictly below the threshold. In a search by `levels`, it holds only up to
    the ceiling.
    """

    request: Request
    shard: tuple[int, int]
    search: _core.Search
    finds: _core.Finds
    levels: Levels
    finished: Ranges = field(default_factory=Ranges)
    origins: tuple[Origin, ...] = ()
    nodes: int = 0
    cpu_seconds: float = 0.0
    wall_seconds: float = 0.0

    @classmethod
    def fresh(cls, request: Request, shard: tuple[int, int]) -> "State":
        return cls(request, shard, request.search(), request.finds(), Levels.first(request))

    def assigned(self) -> Ranges:
        return shard_units(self.search.units, *self.shard)

    def coverage(self) -> Coverage:
        return Coverage(self.assigned(), self.finished, self.levels)

    def summary(self) -> tuple[object, ...]:
        """A small value that changes whenever there is work to save. It leaves out the times."""
        finds = self.finds
        return list(self.finished), self.nodes, self.levels, finds.threshold, len(finds)

    def settled(self) -> Ranges:
        if not self.request.all_classes and self.request.is_least_possible(self.finds.threshold):
            return self.assigned()
        return self.coverage().settled(self.finds.threshold)

    def remaining(self) -> Ranges:
        """The units to search next."""
        return self.assigned() - self.finished

    def finish(self, ranges: Iterable[Range], origin: Origin) -> None:
        """Note the units that `origin` has searched. What they hold must be in `finds` already."""
        if done := Ranges(ranges) - self.finished:
            self.finished |= done
            self.origins = summed_origins([*self.origins, replace(origin, units=done.size())])

    def next_level(self) -> None:
        assert not self.remaining()
        self.finished, self.levels = Ranges(), self.levels.next()

    def fraction(self) -> float:
        if self.complete():
            return 1.0
        share = self.finished.size() / max(1, self.assigned().size())
        return self.levels.fraction(share, self.finds.threshold)

    def complete(self) -> bool:
        return not self.assigned() - self.settled()

    def proven(self) -> bool:
        """Whether every unit of the whole search, in any shard, is settled."""
        return not shard_units(self.search.units, *WHOLE) - self.settled()


def checked_shard(shard: object) -> tuple[int, int]:
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f"shard must be a pair (index, count), not {checks.brief(shard)}")
    count = checks.integer("the shard count", shard[1], 1, MAX_SHARDS)
    return checks.integer("the shard index", shard[0], 0, count - 1), count
