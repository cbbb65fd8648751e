"""What an executor's worker runs: some units of one search, on one thread, for a limited time."""

import time
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import wait_for
from ..problems import Origin, Range, Request, build_name


class Outcome(NamedTuple):
    """The ranges that a task finished, the classes that it holds, and what it ran on."""

    finished: list[Range]
    rows: NDArray[np.int8]
    nodes: int
    seconds: float
    origin: Origin


class Entry:
    """`run_task`, in a form that unpickles where labs_rs is missing and fails only when called.

    A Dask worker exits for good on a task that it cannot unpickle.
    """

    __name__ = "labs_rs"  # Dask shows and times tasks by this name.

    def __call__(self, version: str, order: dict[str, Any]) -> Outcome:
        return run_task(version, order)

    def __reduce__(self) -> tuple[Any, ...]:
        module = f"__import__('importlib').import_module({__name__!r})"
        return eval, (f"lambda version, order: {module}.run_task(version, order)", {})


def run_task(version: str, order: dict[str, Any]) -> Outcome:
    """Search the units of an `order`, or raise ImportError if this worker has another build.

    The arguments are built-in types alone, so that any build can unpickle them and get that far.
    """
    options = {**order}
    commits = {options.pop("commit", None), _core.COMMIT} - {None}
    if version != _core.__version__ or len(commits) > 1:
        raise ImportError(f"a worker has {build_name(_core.__version__, _core.COMMIT)}")
    return _search_units(**options)


def _search_units(
    request: dict[str, Any],
    numbering: tuple[str, int],
    ranges: list[Range],
    best: list[list[int]] | None,
    ceiling: int | None,
    budget: float,
) -> Outcome:
    began = time.perf_counter()
    checked = Request.from_fields(request)
    search, finds = checked.search(), checked.finds(np.array(best, np.int8) if best else None)
    if (search.scheme, search.units) != tuple(numbering):
        raise ImportError(f"it numbers the work by {search.scheme!r}, not by {numbering[0]!r}")
    sweep = _core.Sweep(search, finds, [(start, stop) for start, stop in ranges], 1, ceiling)
    wait_for(sweep, lambda: time.perf_counter() - began >= budget)
    finished = [(start, stop) for start, stop, *_ in sweep.take_finished()]
    return Outcome(
        finished, finds.rows()[0], sweep.nodes, time.perf_counter() - began, Origin.here()
    )
