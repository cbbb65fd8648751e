"""The one driver of all exact searches: first bound, units of work, progress and saving."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from typing import TYPE_CHECKING

from .. import _core
from ..basics import Background, Reporter, format_duration, wait_for, warn
from ..problems import Origin, Request, Result, States
from ..sequences import SequenceLike
from . import first_bound
from .checkpoint import Checkpoint
from .class_cap import refuse_too_many_classes
from .local import LocalSweep
from .opencl import check_served, open_fleet, warn_if_unopened
from .resources import Resources
from .state import WHOLE, State
from .stopping import Stopper

if TYPE_CHECKING:
    # It loads when it is needed, since `concurrent.futures` would slow `import labs_rs`.
    from .executor import ExecutorSweep


class Driver:
    """One call of an exact search. Making it reads the checkpoint, and `run` does the work.

    With `any_method`, a checkpoint's method takes the place of the request's.
    """

    def __init__(
        self,
        request: Request,
        start: SequenceLike | None,
        resources: Resources,
        *,
        any_method: bool = False,
    ) -> None:
        self._start = request.checked_start(start)
        self._resources = resources
        self._stopper = Stopper(resources.time_limit)
        self._reporter = Reporter(resources.progress, f"N = {request.n}")
        self._checkpoint: Checkpoint | None = None
        checkpoint, shard = resources.checkpoint, resources.shard or WHOLE
        if checkpoint is None:
            self._state = State.fresh(request, shard)
        else:
            self._checkpoint = Checkpoint(checkpoint, request, shard, any_method)
            self._state = self._checkpoint.read()
        if resources.devices:
            check_served(self._state.request)
        self._fleet: _core.Fleet | None = None
        refuse_too_many_classes(request, self._state.shard[1])
        _core.backend()  # Refuses an unusable LABS_RS_BACKEND before any file is written.
        # Only a checkpoint needs the name of the processor, which a large machine is slow to give.
        self._origin = Origin(0) if checkpoint is None else Origin.here()
        self._unsaved = False

    def run(self) -> Result | States:
        # A finished checkpoint is only read, so it also answers from a read-only place.
        if not self._state.finished or not self._state.complete():
            with ExitStack() as stack:
                self._prepare(stack)
                self._work()
        return self._stopper.conclude(self._answer, sigterm=self._checkpoint is not None)

    def _answer(self) -> Result | States:
        state = self._state
        return state.request.answer(
            state.finds,
            complete=state.complete(),
            proven=state.proven(),
            seconds=state.wall_seconds,
            nodes=state.nodes,
            shard=self._resources.shard,
            unsaved=self._unsaved,
            origins=() if self._checkpoint is None else state.origins,
        )

    def _prepare(self, stack: ExitStack) -> None:
        if self._resources.executor is not None:
            # A process pool forks at its first task. Send it an empty one now, so that its workers
            # do not inherit the checkpoint's lock or our signal handlers.
            self._resources.executor.submit(int)
        if self._checkpoint is not None:
            stack.enter_context(self._checkpoint.locked())
            if self._checkpoint.has_changed():  # Another process wrote it before we got the lock.
                self._state = self._checkpoint.read()
        if self._start is not None:
            self._state.finds.add(self._start[None])
        elif self._state.finds.threshold is None:
            self._state.finds.add(first_bound.any_row(self._state.request))
        stack.enter_context(self._stopper.catching_signals(sigterm=self._checkpoint is not None))
        stack.enter_context(self._reporter)

    def _work(self) -> None:
        if self._checkpoint is not None:
            is_resumed = self._checkpoint.exists()
            self._checkpoint.begin(self._state)
            # A limit of 0 asks for no search.
            if is_resumed and 0 < self._stopper.limit <= self._stopper.elapsed():
                warn(
                    f"resuming the checkpoint took {format_duration(self._stopper.elapsed())}, "
                    f"which left none of the time limit of {format_duration(self._stopper.limit)} "
                    "for the search; give a longer limit"
                )
        try:
            if not self._stopper.requested():
                # The devices open while the heuristic runs.
                self._fleet = open_fleet(self._state.request, self._resources.devices)
            if self._state.request.max_energy is None and not self._state.finished:
                self._improve_bound()
            while not self._state.complete() and not self._stopper.requested():
                if not self._state.remaining():
                    self._state.next_level()
                self._search()
        finally:
            self._fleet = None  # An exception may keep the driver, but need not keep the devices.
            # A search that has passed the cap on classes can never finish, and is slow to write.
            if self._checkpoint is not None and len(self._state.finds) <= _core.MAX_CLASSES:
                self._checkpoint.save(self._state, final=True)
                self._unsaved = self._checkpoint.is_failing
        self._report(final=True)

    def _improve_bound(self) -> None:
        request, threads = self._state.request, self._resources.threads
        devices = () if self._fleet is None else self._resources.devices
        seconds = first_bound.worthwhile_seconds(
            request, threads, self._state.shard[1], self._start is not None, devices
        )
        walk = first_bound.start_walk(request, threads, seconds, devices)
        self._follow(
            walk,
            lambda: self._state.finds.add(walk.best()[None]),
            time.process_time,
            first_bound.most_seconds(self._stopper.limit),
        )

    def _search(self) -> None:
        sweep: LocalSweep | ExecutorSweep
        if self._resources.executor is None:
            sweep = LocalSweep(self._state, self._resources.threads, self._fleet, self._origin)
        else:
            from . import executor as tasks

            sweep = tasks.ExecutorSweep(self._resources.executor, self._state, self._stopper)
        self._follow(sweep, sweep.collect, sweep.cpu_seconds, self._stopper.limit)
        if self._fleet is not None:
            warn_if_unopened(self._fleet, self._stopper)

    def _follow(
        self,
        work: Background,
        collect: Callable[[], None],
        cpu_clock: Callable[[], float],
        until: float,
    ) -> None:
        """Wait for `work`, and keep the state, the checkpoint and the progress up to date.

        `collect` copies its results into the state. It is stopped on a signal, or when
        the search has run for `until` seconds.
        """
        state = self._state
        cpu_offset = state.cpu_seconds - cpu_clock()
        wall_offset = state.wall_seconds - self._stopper.elapsed()

        def update_state() -> None:
            collect()
            state.cpu_seconds = max(state.cpu_seconds, cpu_offset + cpu_clock())
            state.wall_seconds = max(state.wall_seconds, wall_offset + self._stopper.elapsed())

        def poll() -> bool:
            update_state()
            if self._checkpoint is not None:
                self._checkpoint.save(state)
            self._report()
            return self._stopper.requested() or self._stopper.elapsed() >= until

        try:
            wait_for(work, poll)
        finally:
            update_state()

    def _report(self, *, final: bool = False) -> None:
        best = self._state.finds.threshold if self._state.request.max_energy is None else None
        self._reporter.update(self._state.fraction(), best, final=final)
