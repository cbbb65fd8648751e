"""How much heuristic search is worth running before an exact search, and running it.

The constants are rough one-thread timings. They change how fast a search is, never its answer.
"""

import numpy as np

from .. import _core
from ..problems import Problem
from ..sequences import Spins

_SHARE_OF_EXACT_SEARCH = 0.03
_SHARE_OF_TIME_LIMIT = 0.25
_MOST_SECONDS = 180.0
_SHARE_WITH_START = 0.1
_MOST_SECONDS_WITH_START = 1.0
_FEWEST_STEPS = 50
_STEPS_WORTH_A_THREAD = 5000
# One seed for all, so that the shards of a search begin from like bounds and end together.
_SEED = 0


def _exact_seconds(problem: Problem) -> float:
    n = problem.n
    if problem.objective == "peak_sidelobe":
        return 2.0 * 1.4 ** (n - 44)
    if problem.periodic:
        return 10.0 * (2.0 ** (n - 45) if n % 2 else 1.5 ** (n - 64))
    if problem.method == "match":
        return 4.0 * 1.26 ** (n - 89)
    if problem.skew:
        return 0.5 * 1.35 ** (n - 71)
    if problem.method == "tree":
        return 3.0 * 1.66 ** (n - 40)
    return 6.0 * 1.5 ** (n + n % 2 - 56) * (4 if n % 2 else 1)


def _step_seconds(problem: Problem) -> float:
    if problem.objective == "peak_sidelobe":
        return 1e-6
    if problem.periodic:
        return 200e-9
    if problem.skew:
        return 120e-9 * max(0.5, problem.n / 100)
    return 70e-9 * max(1.0, problem.n / 50)


def worthwhile_seconds(problem: Problem, threads: int, shards: int, has_start: bool) -> float:
    """The wall time to give the heuristic. A `start` leaves only enough to mend a poor one."""
    seconds = _SHARE_OF_EXACT_SEARCH * _exact_seconds(problem) / (threads * shards)
    if has_start:
        return min(_SHARE_WITH_START * seconds, _MOST_SECONDS_WITH_START)
    return min(seconds, _MOST_SECONDS)


def most_seconds(time_limit: float) -> float:
    """The wall time after which the heuristic is cut short, however slow its steps are."""
    return min(_SHARE_OF_TIME_LIMIT * time_limit, 2 * _MOST_SECONDS)


def start_walk(problem: Problem, threads: int, seconds: float) -> _core.Walk:
    """Start a heuristic search that ends by itself after about `seconds`."""
    steps = max(_FEWEST_STEPS, round(seconds / _step_seconds(problem)))
    walkers = threads if steps >= _STEPS_WORTH_A_THREAD else 1
    steps = steps * threads // walkers
    return _core.Walk(problem.n, problem.measure, problem.skew, _SEED, walkers, None, steps, None)


def any_sequence(n: int) -> Spins:
    """A sequence that serves as a bound until there is a better one; skew-symmetric for odd n."""
    spins = np.ones(n, dtype=np.int8)
    spins[n // 2 + 1 :: 2] = -1
    return spins
