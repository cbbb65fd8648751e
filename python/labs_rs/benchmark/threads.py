"""Threads for the runs of any solver, even one that cannot be stopped."""

import threading
from collections.abc import Callable, Iterable
from contextvars import ContextVar

# A baseline ends well within this time. Another solver's run is then left to end by itself.
_GRACE_SECONDS = 0.5

_stop_flag: ContextVar[threading.Event | None] = ContextVar("stop_flag", default=None)


def is_called_off() -> bool:
    """Whether this thread is one of some `SolverThreads` that were told to stop."""
    flag = _stop_flag.get()
    return flag is not None and flag.is_set()


class SolverThreads:
    """Calls the tasks in order. The first exception stops it, and stays in `error`.

    Python would wait for the threads of an executor before it exits, so these are daemons.
    """

    def __init__(self, tasks: Iterable[Callable[[], None]], threads: int) -> None:
        self.error: BaseException | None = None
        self._tasks, self._working = iter(tasks), threads
        self._lock = threading.Lock()
        self._stopped, self._ended = threading.Event(), threading.Event()
        try:
            for _ in range(threads):
                threading.Thread(target=self._work, daemon=True).start()
        except BaseException:
            self._stopped.set()
            raise

    def wait(self, seconds: float) -> bool:
        return self._ended.wait(seconds) or self.error is not None

    def stop(self) -> None:
        self._stopped.set()
        self._ended.wait(_GRACE_SECONDS)

    def _work(self) -> None:
        _stop_flag.set(self._stopped)
        try:
            while task := self._next_task():
                task()
        except BaseException as error:
            self.error = self.error or error
            self._stopped.set()
        with self._lock:
            self._working -= 1
            if not self._working:
                self._ended.set()

    def _next_task(self) -> Callable[[], None] | None:
        with self._lock:
            return None if self._stopped.is_set() else next(self._tasks, None)
