"""The work at one length: the runs of a solver, and what a fit takes from those or from a score."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..basics import brief, format_duration
from .scores import Score, shots_for


@dataclass(frozen=True, kw_only=True)
class Row:
    """The runs at one length.

    Attributes:
        n, target: The length, and the energy to reach.
        evaluations, hits: For each run, its evaluations and whether it reached the target.
        total_seconds: The wall times of the runs, added up.
    """

    __module__ = "labs_rs.benchmark"

    n: int
    target: int
    evaluations: tuple[int, ...]
    hits: tuple[bool, ...]
    total_seconds: float

    @property
    def runs(self) -> int:
        """The number of runs."""
        return len(self.hits)

    @property
    def exhausted(self) -> int:
        """The number of runs that ended short of the target."""
        return self.runs - sum(self.hits)

    @property
    def mean(self) -> float:
        """The evaluations of all runs, divided by the hits. Infinite if there is no hit."""
        return self._per_hit(sum(self.evaluations))

    @property
    def median(self) -> float:
        """The median evaluations, where those of an exhausted run are infinite."""
        return float(np.median(np.where(self.hits, np.array(self.evaluations, float), np.inf)))

    @property
    def seconds(self) -> float:
        """The time of all runs, divided by the hits."""
        return self._per_hit(self.total_seconds)

    def _per_hit(self, total: float) -> float:
        return total / sum(self.hits) if any(self.hits) else math.inf

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON, with None for infinity."""
        names = ("n", "target", "runs", "exhausted", "mean", "median", "seconds", "total_seconds")
        figures = {name: getattr(self, name) for name in names}
        lists = {"evaluations": list(self.evaluations), "hits": list(self.hits)}
        return {name: None if x == math.inf else x for name, x in figures.items()} | lists


class Point(NamedTuple):
    """A `Row` or a `Score`, as a fit, a table and a plot take it."""

    n: int
    mean: float
    median: float
    hits: float
    """Infinite for probabilities, which are any weights but integers."""
    spent: float
    """All the evaluations or shots."""
    has_exhausted_runs: bool
    cells: dict[str, object]
    """Its line of the table, by heading."""


def point_of(row: Row | Score) -> Point:
    if isinstance(row, Score):
        return _point_of_score(row)
    if not isinstance(row, Row):
        raise TypeError(f"each length needs a Row or a Score, not {brief(row)}")
    time = format_duration(row.seconds) if any(row.hits) else "inf"
    cells: dict[str, object] = {"target": row.target, "runs": row.runs, "exhausted": row.exhausted}
    mean, median, hits, spent = row.mean, row.median, sum(row.hits), sum(row.evaluations)
    cells |= {"mean": f"{mean:.3e}", "median": f"{median:.3e}", "time a hit": time}
    return Point(row.n, mean, median, hits, spent, row.exhausted > 0, cells)


def _point_of_score(score: Score) -> Point:
    """The shots to the first hit are geometrically distributed."""
    if (share := score.optimal_share) is None:
        raise ValueError(f"the score of N = {score.n} has no record to count its hits by")
    mean, median = 1 / share if share else math.inf, shots_for(share, 0.5)
    hits = round(share * score.shots) if isinstance(score.shots, int) else math.inf
    cells: dict[str, object] = {"optimal share": f"{share:.3e}"}
    cells |= {"mean": f"{mean:.3e}", "median": f"{median:.3e}"}
    return Point(score.n, mean, median, hits, score.shots, False, cells)
