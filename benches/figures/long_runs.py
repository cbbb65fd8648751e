"""What estimates, checkpoints, shards and clusters cost.

The searches start from the best known sequence, so that luck in the heuristic plays no part.
"""

import statistics
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import labs_rs
from doc_tables import Rows
from labs_rs import best_known
from labs_rs.basics import optional_import
from labs_rs.problems import ENERGY, Request
from labs_rs.runs.checkpoint_format import encode
from labs_rs.runs.state import State

from .proofs import PERIODIC, SKEW, seconds_to_prove
from .timing import duration, timed


def _prove(n: int, **options: Any) -> float:
    return seconds_to_prove(n, {}, start=best_known(n).sequence, **options)


def _ratio(variant: Callable[[], float], plain: Callable[[], float]) -> str:
    """Of their best times in three turns."""
    ours, base = zip(*((variant(), plain()) for _ in range(3)), strict=True)
    return f"{min(ours) / min(base):.2f}"


def _estimate_over_time(n: int, problem: dict[str, Any]) -> float:
    options: dict[str, Any] = {"start": best_known(n, **problem).sequence, "threads": 1}
    guess = labs_rs.estimate(n, **problem, **options)
    return guess.seconds / seconds_to_prove(n, problem, **options)


def _with_checkpoint(n: int, **options: Any) -> float:
    with tempfile.TemporaryDirectory() as folder:
        options |= {"start": best_known(n).sequence, "checkpoint": Path(folder, "run.json")}
        return timed(partial(labs_rs.ground_state, n, threads=1, progress=False, **options))[0]


def _seconds_to_merge(count: int) -> float:
    """For shards that all ran out of time."""
    request = Request.checked(ENERGY, 70)
    with tempfile.TemporaryDirectory() as folder:
        for index in range(count):
            state = State.fresh(request, (index, count))
            state.finds.add(best_known(70).sequences.astype("int8"))
            state.finished = state.assigned().first(state.assigned().size() // 2)
            Path(folder, f"{index}.json").write_bytes(b"".join(encode(state)))
        seconds, merged = timed(partial(labs_rs.merge, folder))
    assert len(merged.owed_shards) == count
    return seconds


@contextmanager
def _two_dask_workers() -> Iterator[Any]:
    distributed = optional_import("distributed", "dask")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        _prove(40, executor=client)  # The workers import the package.
        yield client


def long_runs() -> Rows:
    yield "measure", "figure"
    problems: list[tuple[int, dict[str, Any]]] = [(55, {}), (91, SKEW), (66, PERIODIC)]
    ratios = ", ".join(f"{_estimate_over_time(*problem):.2f}" for problem in problems)
    yield "`estimate` over the real time: N = 55, skew-symmetric 91 and periodic 66", ratios
    saving, plain = partial(_with_checkpoint, 56), partial(_prove, 56, threads=1)
    yield "time with a checkpoint over time without, N = 56", _ratio(saving, plain)
    times = [min(_with_checkpoint(58, shard=(i, 100)) for _ in range(2)) for i in range(100)]
    yield (
        "slowest of 100 shards over their mean, N = 58",
        f"{max(times) / statistics.mean(times):.2f}",
    )
    yield "`merge` of 5,000 checkpoints", duration(_seconds_to_merge(5000))
    with _two_dask_workers() as client:
        remote, local = partial(_prove, 58, executor=client), partial(_prove, 58, threads=2)
        yield "time on two Dask workers over two threads, N = 58", _ratio(remote, local)
