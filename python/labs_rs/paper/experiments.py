"""The searches behind the paper's table and figures. Each starts from nothing."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._checks import integer, thread_count
from ..results import Result
from ..searches import ground_state

PAPER_LENGTH = 48
SHORTEST_RUN = 20

# The longest length that each bound finishes in a second or two, and how many lengths to time.
_LONGEST_TIMED = {"none": 31, "mertens": 36, "combined": 38}
_TIMED_LENGTHS = 10
_SPEED_UP_LENGTHS = (24, 28, 32, 36, 38)


@dataclass(frozen=True)
class Experiments:
    """Runs each experiment when it is first asked for, on lengths up to `max_n`."""

    max_n: int = PAPER_LENGTH
    threads: int | None = None

    def __post_init__(self) -> None:
        integer("max_n", self.max_n, SHORTEST_RUN, PAPER_LENGTH)
        thread_count(self.threads)

    @cached_property
    def ground_states(self) -> dict[int, Result]:
        """Table 1, by the fastest search."""
        return {n: ground_state(n, threads=self.threads) for n in range(3, self.max_n + 1)}

    @cached_property
    def skew_states(self) -> dict[int, Result]:
        """The best skew-symmetric sequences."""
        lengths = range(5, self.max_n + 1, 2)
        return {n: ground_state(n, skew=True, threads=self.threads) for n in lengths}

    @cached_property
    def timings(self) -> dict[str, list[Result]]:
        """Figure 1: the tree search on one thread, with each bound."""
        runs = {}
        for bound, longest in _LONGEST_TIMED.items():
            stop = min(longest, self.max_n) + 1
            runs[bound] = [_tree(n, bound, 1) for n in range(stop - _TIMED_LENGTHS, stop)]
        return runs

    @cached_property
    def speed_ups(self) -> dict[int, dict[int, float]]:
        """Figure 2: by thread count and length, the speed against one thread."""
        most = thread_count(self.threads)
        counts = sorted({count for count in (2, 3, 4, most) if 1 < count <= most})
        lengths = sorted({min(n, self.max_n) for n in _SPEED_UP_LENGTHS}) if counts else []
        alone = {n: _least_seconds(n, 1) for n in lengths}
        return {
            count: {n: alone[n] / _least_seconds(n, count) for n in lengths} for count in counts
        }

    @cached_property
    def parabola(self) -> list[float]:
        """Figure 3: a, b and c of the least-squares fit aN² + bN + c to the least energies."""
        energies = [result.energy for result in self.ground_states.values()]
        return [float(value) for value in np.polyfit(list(self.ground_states), energies, 2)]


def growth(results: Sequence[Result], measure: str) -> float:
    """The base b of the least-squares fit of log(measure) to N log b + c."""
    logarithms = np.log([getattr(result, measure) for result in results])
    return float(np.exp(np.polyfit([result.n for result in results], logarithms, 1)[0]))


def _tree(n: int, bound: str, threads: int) -> Result:
    return ground_state(n, method="tree", bound=bound, threads=threads)


def _least_seconds(n: int, threads: int) -> float:
    return min(_tree(n, "combined", threads).seconds for _ in range(2))
