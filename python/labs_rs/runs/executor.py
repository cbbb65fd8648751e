"""Runs units of work as tasks on an executor. The driver waits for it as for a `LocalSweep`.

Tasks are short and may safely run twice. They end by themselves, because no executor can stop
a task that has begun.
"""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from ..basics import checks, clock, format_duration, warn
from ..problems import Ranges, build_name
from .state import State
from .stopping import Stopper
from .task import Entry, Outcome

_SHORTEST_TASK_SECONDS = 0.5
_LONGEST_TASK_SECONDS = 10.0
_LAST_TASKS_SECONDS = 0.05
_TASKS_A_SECOND = 100
_SMALLEST_WINDOW = 8
_MOST_FAILURES_IN_A_ROW = 10
_SILENT_SECONDS = 20.0
# The work to keep queued for each busy thread of a Dask cluster. An adaptive cluster asks for one
# thread for every 5 s of work, so this makes it ask for three times as many threads as it has.
_DASK_BACKLOG_SECONDS = 15.0


class Cluster:
    """The `executor` option, which is a standard executor or a Dask client."""

    def __init__(self, executor: Any) -> None:
        self._client = executor if hasattr(executor, "get_executor") else None
        # The executor that a client gives keeps that client.
        if getattr(getattr(executor, "_client", executor), "asynchronous", False):
            raise TypeError(
                "an asynchronous Dask Client runs no task while a search waits for it; "
                "give one that is made without asynchronous=True"
            )
        if self._client is not None:
            # Without pure=False, Dask would answer a repeated task from memory.
            executor = executor.get_executor(pure=False)
        if not isinstance(executor, Executor):
            raise TypeError(
                "executor must be a concurrent.futures.Executor or a Dask Client, "
                f"not {checks.brief(executor)}"
            )
        self._executor = executor
        self.backlog_seconds = 0.0 if self._client is None else _DASK_BACKLOG_SECONDS

    def submit(self, function: Callable[..., Any], *arguments: object) -> Future[Any]:
        try:
            return self._executor.submit(function, *arguments)
        except Exception as error:
            raise ConnectionError(f"the executor takes no tasks: {error!r}") from error

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        """Cancel all our tasks. New ones can still be submitted afterwards."""
        if self._client is None:
            for future in futures:
                future.cancel()
        elif not self.lost():
            # We made this executor from the client, so we may shut it down. That cancels all its
            # tasks in one request.
            self._executor.shutdown(wait=False)
            self._executor = self._client.get_executor(pure=False)

    def lost(self) -> bool:
        """Whether a Dask client has closed. It then leaves its futures pending for ever."""
        return self._client is not None and self._client.status in ("closing", "closed")


class _Pace:
    """Sizes the tasks, and the number in flight, from the tasks that have come back.

    An executor does not tell how many workers it has, and that number may change. So the
    window of tasks in flight is set to twice the number of workers that were seen to be busy,
    and more are sent only to give each of those `backlog_seconds` of work.
    """

    def __init__(self, backlog_seconds: float) -> None:
        self.window = self.most_in_flight = _SMALLEST_WINDOW
        self._backlog_seconds = backlog_seconds
        self.worker_seconds = 0.0
        self._units = 0
        self._least_budget = 0.0
        self._begin_round()

    def _begin_round(self) -> None:
        self._round_began = clock.now()
        self._round_seconds = 0.0
        self._round_tasks = 0

    def _task_seconds(self) -> float:
        # More workers get longer tasks, which keeps the load on the scheduler level.
        seconds = self.window / 2 / _TASKS_A_SECOND
        return min(max(seconds, _SHORTEST_TASK_SECONDS), _LONGEST_TASK_SECONDS)

    def budget(self) -> float:
        """The seconds after which a task returns what it has."""
        return max(2 * self._task_seconds(), self._least_budget)

    def size(self, waiting: int) -> int:
        """Units for the next task: few while their cost is unsure, and few again near the end."""
        rate = self._units / self.worker_seconds if self.worker_seconds else 0.0
        fair_share = max(waiting / self.window, rate * _LAST_TASKS_SECONDS)
        return max(1, int(min(rate * self._task_seconds(), fair_share, 4 * self._units)))

    def record(self, units: int, seconds: float, budget: float) -> None:
        self._units += units
        self.worker_seconds += seconds
        if units == 0:
            self._least_budget = max(self._least_budget, 2 * budget)
        self._round_seconds += seconds
        self._round_tasks += 1
        if self._round_tasks >= self.window:
            busy = self._round_seconds / max(clock.now() - self._round_began, 1e-3)
            self.window = min(max(math.ceil(2 * busy), _SMALLEST_WINDOW), 4 * self.window)
            backlog = min(busy, self.window / 2) * self._backlog_seconds / self._task_seconds()
            self.most_in_flight = max(self.window, math.ceil(backlog))
            self._begin_round()


class _Task(NamedTuple):
    units: Ranges
    budget: float


class ExecutorSweep:
    """Searches the remaining units of `state` and notes in it each task that comes back."""

    def __init__(self, cluster: Cluster, state: State, stopper: Stopper) -> None:
        self._cluster = cluster
        self._state = state
        self._stopper = stopper
        self._pace = _Pace(cluster.backlog_seconds)
        self._waiting = state.remaining()
        self._in_flight: dict[Future[Outcome], _Task] = {}
        self._returned: SimpleQueue[Future[Outcome]] = SimpleQueue()
        self._failures = 0
        self._best: dict[int | None, list[list[int]]] = {}
        self._last_heard = clock.now()

    def wait(self, seconds: float) -> bool:
        self._warn_of_silence()
        deadline = clock.now() + seconds
        while self._waiting or self._in_flight:
            left = deadline - clock.now()
            if left <= 0 or self._stopper.requested():
                return False
            if self._cluster.lost():
                raise ConnectionError("the Dask client is closed or has lost its scheduler")
            if self._waiting and len(self._in_flight) < self._pace.most_in_flight:
                self._submit()
            else:
                with suppress(Empty):
                    self._receive(self._returned.get(timeout=left))
        return True

    def stop(self) -> None:
        """Keep the tasks that have succeeded, and cancel the others."""
        tasks, self._in_flight = self._in_flight, {}
        try:
            for future, task in tasks.items():
                if future.done() and not future.cancelled() and future.exception() is None:
                    self._accept(task, future.result())
        finally:
            self._cluster.cancel(tasks)

    def collect(self) -> None:
        """There is nothing to do, since each task is noted as it comes back."""

    def cpu_seconds(self) -> float:
        return self._pace.worker_seconds

    def _warn_of_silence(self) -> None:
        silence = clock.now() - self._last_heard
        if silence > _SILENT_SECONDS + self._pace.budget():
            self._last_heard = math.inf
            warn(
                f"no task has come back from the executor for {format_duration(silence)}, and the "
                "search waits; check that it has workers, or that their jobs can start"
            )

    def _submit(self) -> None:
        units = self._waiting.first(self._pace.size(self._waiting.size()))
        task = _Task(units, min(self._pace.budget(), self._stopper.remaining()))
        order = {
            "commit": _core.COMMIT,
            "request": self._state.request.to_fields(),
            "numbering": (self._state.search.scheme, self._state.search.units),
            "ranges": list(units),
            "best": self._best_row(),
            "ceiling": self._state.levels.ceiling,
            "budget": task.budget,
        }
        future = self._cluster.submit(Entry(), _core.__version__, order)
        self._waiting -= units
        self._in_flight[future] = task
        future.add_done_callback(self._returned.put)

    def _best_row(self) -> list[list[int]] | None:
        """The best sequence so far, whose value is a task's first bound. None with `max_energy`."""
        if self._state.request.max_energy is not None:
            return None
        finds = self._state.finds
        if finds.threshold not in self._best:
            self._best = {finds.threshold: finds.rows()[0][:1].tolist()}
        return self._best[finds.threshold]

    def _receive(self, future: Future[Outcome]) -> None:
        task = self._in_flight.pop(future)
        self._last_heard = clock.now()
        error = CancelledError() if future.cancelled() else future.exception()
        if error is None:
            self._failures = 0
            self._accept(task, future.result())
        else:
            self._waiting |= task.units
            # Ctrl-C in a terminal also reaches a pool's workers. That is no fault of theirs.
            if not self._stopper.requested():
                self._raise_if_hopeless(error)

    def _accept(self, task: _Task, outcome: Outcome) -> None:
        self._state.finds.add(np.ascontiguousarray(outcome.rows, np.int8))
        done = Ranges(outcome.finished)
        self._state.finish(done, outcome.origin)
        self._waiting |= task.units - done
        self._state.nodes += outcome.nodes
        self._pace.record(done.size(), outcome.seconds, task.budget)

    def _raise_if_hopeless(self, error: BaseException) -> None:
        # A TypeError comes from a build that expects other arguments.
        if isinstance(error, ImportError | TypeError):
            raise ImportError(
                f"a worker cannot run the search: {error}; install this build, "
                f"{build_name(_core.__version__, _core.COMMIT)}, for every worker"
            ) from error
        self._failures += 1
        # The loss of a cluster's workers may fail every task in flight at once.
        patience = self._pace.most_in_flight + _MOST_FAILURES_IN_A_ROW
        if isinstance(error, BrokenExecutor) or self._failures > patience:
            # This may be a worker's bad setting. It is not fatal at once, because Dask raises
            # one too if a worker dies just as its result is fetched.
            if isinstance(error, ValueError):
                raise error
            raise ConnectionError(f"the executor cannot run our tasks: {error!r}") from error
