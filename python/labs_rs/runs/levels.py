"""How a search goes through the values up to its threshold: all at once, or one by one."""

from dataclasses import dataclass

from ..problems import Ranges, Request

# Each peak sidelobe level costs roughly so many times as much as the one below it.
_GROWTH_A_LEVEL = 30.0


@dataclass(frozen=True)
class Levels:
    """What a finished unit is known to hold.

    A search by levels tries peak sidelobe 1, then 2, and so on, and looks no higher than its
    present level, the `ceiling`. When its whole shard has proved to hold nothing up to there, it
    searches all units again at the next level. Any other search has no ceiling, and searches each
    unit once, up to its threshold.
    """

    ceiling: int | None

    @classmethod
    def first(cls, request: Request) -> "Levels":
        return cls(1) if request.goes_by_levels else ALL_AT_ONCE

    def next(self) -> "Levels":
        assert self.ceiling is not None
        return Levels(self.ceiling + 1)

    def passed(self) -> int:
        """How often the whole shard was searched before the present level."""
        return 0 if self.ceiling is None else self.ceiling - 1

    def settled(self, assigned: Ranges, finished: Ranges, threshold: int | None) -> Ranges:
        """The units of a shard that need no more search for sequences up to `threshold`.

        `finished` holds for the ceiling. Below it the whole shard has been searched, and above it
        no unit has.
        """
        if self.ceiling is None or self.ceiling == threshold:
            return finished
        return assigned if threshold is not None and threshold < self.ceiling else Ranges()

    def fraction(self, share: float, threshold: int | None) -> float:
        """The part of all work that is done, when `share` of the present level is."""
        if self.ceiling is None or threshold is None:
            return share
        below = 1 / _GROWTH_A_LEVEL
        return (below + share * (1 - below)) * below ** (threshold - self.ceiling)


ALL_AT_ONCE = Levels(None)
