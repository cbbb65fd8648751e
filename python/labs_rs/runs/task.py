"""What an executor's worker runs: some units of one search, on one thread, for a limited time."""

import time
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import wait_for
from ..problems import Problem, Range


class Outcome(NamedTuple):
    """The ranges that a task finished, with their seconds, and the classes that it holds."""

    finished: list[tuple[int, int, float]]
    rows: NDArray[np.int8]
    nodes: int
    seconds: float


def run_task(version: str, order: dict[str, Any]) -> Outcome:
    """The entry point. Its arguments are plain data, so that any version can read and refuse."""
    if version != _core.__version__:
        raise ImportError(
            f"a worker has labs-rs {_core.__version__}, but the driver has {version}; "
            "install the same version everywhere"
        )
    return _search_units(**order)


def _search_units(
    problem: dict[str, Any],
    numbering: tuple[str, int],
    ranges: list[Range],
    best: NDArray[np.int8] | None,
    budget: float,
) -> Outcome:
    began = time.monotonic()
    checked = Problem.checked(**problem)
    search, finds = checked.search(), checked.finds(best)
    if (search.scheme, search.units) != tuple(numbering):
        raise ImportError(
            f"a worker's labs-rs numbers the work by scheme {search.scheme!r}, but the driver's "
            f"by {numbering[0]!r}; install the same build everywhere"
        )
    run = _core.Run(search, finds, [(start, stop) for start, stop in ranges], 1)
    wait_for(run, lambda: time.monotonic() - began >= budget)
    return Outcome(run.take_finished(), finds.rows()[0], run.nodes, time.monotonic() - began)
