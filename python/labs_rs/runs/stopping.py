"""The reasons to end a search early: a time limit, Ctrl-C, SIGTERM and SIGHUP."""

import math
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from types import FrameType
from typing import Any, NoReturn, TypeVar

from ..basics import checks, clock
from ..problems import Interrupted

# SIGHUP, which a closing terminal sends, is in all ways treated as SIGTERM. Windows lacks it.
_TERMINATIONS = [number for number in signal.Signals if number.name in ("SIGTERM", "SIGHUP")]

# `timeout` and batch schedulers may send a signal twice at once, so a repeat within this time is
# ignored. A later one raises KeyboardInterrupt, without waiting for the search to stop by itself.
_PATIENCE_SECONDS = 2.0

_Answer = TypeVar("_Answer")


class Terminated(SystemExit):
    """SIGTERM or SIGHUP stopped a search. Left uncaught, it ends Python with status 143 or 129."""

    def __init__(self, result: Any, number: int = signal.SIGTERM) -> None:
        super().__init__(128 + number)
        self.result = result


def _exit(number: int, _frame: FrameType | None) -> NoReturn:
    raise SystemExit(128 + number)


@contextmanager
def _handling(numbers: Iterable[int], handler: Any, instead_of: list[Any]) -> Iterator[None]:
    """Swap each signal's handler if it is one of `instead_of`. Only the main thread may do so."""
    with ExitStack() as stack:
        for number in numbers if threading.current_thread() is threading.main_thread() else ():
            if (previous := signal.getsignal(number)) in instead_of:
                stack.callback(signal.signal, number, previous)
                signal.signal(number, handler)
        yield


def sigterm_exits() -> AbstractContextManager[None]:
    """Make SIGTERM raise SystemExit, which during any search is a `Terminated` with its result."""
    return _handling(_TERMINATIONS, _exit, [signal.SIG_DFL])


class Stopper:
    """Says when a search must end. Its clock starts when it is made."""

    def __init__(self, time_limit: object) -> None:
        self.limit = math.inf if time_limit is None else checks.seconds("time_limit", time_limit)
        self.signal: int | None = None
        self._began = self._signalled = clock.now()

    def elapsed(self) -> float:
        return clock.now() - self._began

    def remaining(self) -> float:
        return self.limit - self.elapsed()

    def requested(self) -> bool:
        return self.signal is not None or self.remaining() <= 0

    @contextmanager
    def catching_signals(self, *, sigterm: bool) -> Iterator[None]:
        """Turn Ctrl-C, and SIGTERM if asked, into a request to stop.

        The search then ends at a point of its own choice and never in the middle of its
        bookkeeping. Handlers that the application installed stay in place.
        """
        with (
            _handling([signal.SIGINT], self._note, [signal.default_int_handler]),
            _handling(_TERMINATIONS, self._note, [_exit, signal.SIG_DFL] if sigterm else [_exit]),
        ):
            try:
                yield
            except KeyboardInterrupt:
                self.signal = self.signal or signal.SIGINT

    def _note(self, number: int, _frame: FrameType | None) -> None:
        if self.signal is None:
            self.signal, self._signalled = number, clock.now()
        elif clock.now() - self._signalled > _PATIENCE_SECONDS:
            raise KeyboardInterrupt

    def finish(self, work: Callable[[], _Answer], *, sigterm: bool) -> _Answer:
        """Return `work()`, even if a signal comes meanwhile. That is noted as a request to stop."""
        with self.catching_signals(sigterm=sigterm):
            return work()
        return work()  # A KeyboardInterrupt got through, as from the application's handler.

    def conclude(self, answer: Callable[[], _Answer], *, sigterm: bool) -> _Answer:
        """Return `answer()`, or raise `Interrupted` or `Terminated` with it if a signal has come.

        Signals are still caught while `answer` runs, since it takes seconds for a long ring or
        millions of classes.
        """
        result = self.finish(answer, sigterm=sigterm)
        if self.signal == signal.SIGINT:
            raise Interrupted(result)
        if self.signal is not None:
            raise Terminated(result, self.signal)
        return result
