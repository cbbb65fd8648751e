"""The searches behind the paper's table and figures. None of them uses a stored result."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..basics import integer, thread_count
from ..problems import Bound, Result
from ..searches import ground_state

PAPER_LENGTH = 48
SHORTEST_RUN = 20

# The lengths that are timed for each bound. At the first, the search just outweighs its set-up. At
# the last, it takes several seconds.
_TIMED_LENGTHS: dict[Bound, range] = {
    "none": range(24, 33),
    "mertens": range(26, 39),
    "combined": range(28, 43),
}
_SPEED_UP_LENGTHS = (32, 34, 36, 38, 39)
_REPEATS = 3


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
        runs: dict[str, list[Result]] = {}
        for bound, lengths in _TIMED_LENGTHS.items():
            excess = max(lengths[-1] - self.max_n, 0)
            runs[bound] = [
                ground_state(n - excess, method="tree", bound=bound, threads=1) for n in lengths
            ]
        return runs

    @cached_property
    def speed_ups(self) -> dict[int, dict[int, float]]:
        """Figure 2: by thread count and length, the speed against one thread."""
        most = thread_count(self.threads)
        counts = sorted({count for count in (2, 3, 4, most) if 1 < count <= most})
        lengths = sorted({min(n, self.max_n) for n in _SPEED_UP_LENGTHS}) if counts else []
        times = {n: _least_seconds(self.ground_states[n], [1, *counts]) for n in lengths}
        return {count: {n: times[n][1] / times[n][count] for n in lengths} for count in counts}

    @cached_property
    def parabola(self) -> list[float]:
        """Figure 3: a, b and c of the least-squares fit aN² + bN + c to the least energies."""
        energies = [result.energy for result in self.ground_states.values()]
        return [float(value) for value in np.polyfit(list(self.ground_states), energies, 2)]


def growth(results: Sequence[Result], measure: str) -> float:
    """The base b of the least-squares fit of log(measure) to N log b + c."""
    logarithms = np.log([getattr(result, measure) for result in results])
    return float(np.exp(np.polyfit([result.n for result in results], logarithms, 1)[0]))


def _least_seconds(optimum: Result, counts: list[int]) -> dict[int, float]:
    """The best time of the tree search for each number of threads in `counts`.

    Every run starts with the optimum as its bound, so that all do the same work.
    """

    def seconds(threads: int) -> float:
        start = optimum.sequence
        return ground_state(optimum.n, method="tree", start=start, threads=threads).seconds

    # The thread counts take turns, so that a busy spell on the machine does not slow only one.
    rounds = [{count: seconds(count) for count in counts} for _ in range(_REPEATS)]
    return {count: min(seconds[count] for seconds in rounds) for count in counts}
