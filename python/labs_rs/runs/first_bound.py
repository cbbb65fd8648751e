"""The heuristic search that gives an exact search its first bound, and how long to run it.

The time comes from the core's rough estimates. They affect a search's speed, never its answer.
"""

import numpy as np

from .. import _core
from ..problems import Request
from ..sequences import Spins
from .opencl import Device, to_open

_SHARE_OF_EXACT_SEARCH = 0.03
_SHARE_OF_TIME_LIMIT = 0.25
_MOST_SECONDS = 180.0
_SHARE_WITH_START = 0.1
_MOST_SECONDS_WITH_START = 1.0
# A shorter walk would end before a device has opened.
_SECONDS_WORTH_A_DEVICE = 1.0
_FEWEST_STEPS = 50
_STEPS_WORTH_A_THREAD = 5000
# One seed for all, so that the shards of a search begin from like bounds and end together.
_SEED = 0


def worthwhile_seconds(
    request: Request, threads: int, shards: int, has_start: bool, devices: tuple[Device, ...]
) -> float:
    """The heuristic's work, as wall time on the processor: a small share of the exact search's.

    If the user gave a `start`, it gets much less, just enough to improve on a poor one. A device
    speeds up both searches, so there the share holds however long the processor would take.
    """
    seconds = _SHARE_OF_EXACT_SEARCH * request.rough_seconds / (threads * shards)
    if has_start:
        return min(_SHARE_WITH_START * seconds, _MOST_SECONDS_WITH_START)
    return seconds if devices else min(seconds, _MOST_SECONDS)


def most_seconds(time_limit: float) -> float:
    """The wall time after which the heuristic is cut short, however slow its steps are."""
    return min(_SHARE_OF_TIME_LIMIT * time_limit, 2 * _MOST_SECONDS)


def start_walk(
    request: Request, threads: int, seconds: float, devices: tuple[Device, ...]
) -> _core.Walk:
    """Start a heuristic search that ends by itself, after the steps of about `seconds`."""
    steps = max(_FEWEST_STEPS, round(seconds / request.problem.step_seconds))
    walkers = threads if steps >= _STEPS_WORTH_A_THREAD else 1
    steps = steps * threads // walkers
    indices = to_open(devices) if seconds > _SECONDS_WORTH_A_DEVICE else []
    return _core.Walk(request.problem, _SEED, walkers, None, steps, None, indices)


def any_row(request: Request) -> Spins:
    """An arbitrary sequence, as a batch of one. It gives a bound until a better one is found."""
    return request.problem.completed(np.ones((1, request.n), np.int8))
