"""The heuristic search that gives an exact search its first bound, and how long to run it.

The time comes from the core's rough estimates. They affect a search's speed, never its answer.
"""

import numpy as np

from .. import _core
from ..problems import Request
from ..sequences import Spins
from .opencl import Device

_SHARE_OF_EXACT_SEARCH = 0.03
_SHARE_OF_TIME_LIMIT = 0.25
_MOST_SECONDS = 180.0
_SHARE_WITH_START = 0.1
_MOST_SECONDS_WITH_START = 1.0
# A rough guess, which need only be of the right order.
_THREADS_A_GPU = 100
_FEWEST_STEPS = 50
_STEPS_WORTH_A_THREAD = 5000
# One seed for all, so that the shards of a search begin from like bounds and end together.
_SEED = 0


def worthwhile_seconds(
    request: Request, threads: int, shards: int, has_start: bool, devices: tuple[Device, ...]
) -> float:
    """The wall time to give the heuristic: a small share of what the exact search should take.

    If the user gave a `start`, it gets much less, just enough to improve on a poor one.
    """
    pace = max(threads, _THREADS_A_GPU * sum(device.kind == "gpu" for device in devices))
    seconds = _SHARE_OF_EXACT_SEARCH * request.rough_seconds / (pace * shards)
    if has_start:
        return min(_SHARE_WITH_START * seconds, _MOST_SECONDS_WITH_START)
    return min(seconds, _MOST_SECONDS)


def most_seconds(time_limit: float) -> float:
    """The wall time after which the heuristic is cut short, however slow its steps are."""
    return min(_SHARE_OF_TIME_LIMIT * time_limit, 2 * _MOST_SECONDS)


def start_walk(request: Request, threads: int, seconds: float) -> _core.Walk:
    """Start a heuristic search that ends by itself after about `seconds`."""
    steps = max(_FEWEST_STEPS, round(seconds / request.problem.step_seconds))
    walkers = threads if steps >= _STEPS_WORTH_A_THREAD else 1
    steps = steps * threads // walkers
    return _core.Walk(request.problem, _SEED, walkers, None, steps, None)


def any_row(request: Request) -> Spins:
    """An arbitrary sequence, as a batch of one. It gives a bound until a better one is found."""
    return request.problem.completed(np.ones((1, request.n), np.int8))
