"""Following a walk: its progress, and its best sequences for those who save them as they come."""

from collections.abc import Callable
from dataclasses import replace

from .. import _core
from ..basics import Reporter, brief, clock, wait_for, warn
from ..problems import Codes, Result
from ..runs import Stopper
from ..sequences import Matrix, widened

OnBest = Callable[[Matrix], object] | None

_SECONDS_BETWEEN_CALLS = 1.0


class Follower:
    """Serves `on_best` for a search of `count` sequences."""

    def __init__(self, on_best: OnBest, count: int = 1) -> None:
        if not (on_best is None or callable(on_best)):
            raise TypeError(f"on_best must be None or a callable, not {brief(on_best)}")
        self._on_best, self._count = on_best, count
        self._given: int | None = None
        self._due = clock.now() + _SECONDS_BETWEEN_CALLS

    def follow(
        self,
        walk: _core.Walk,
        stopper: Stopper,
        reporter: Reporter,
        answer: Callable[[], Result | Codes],
    ) -> None:
        """Report on a walk until it ends. An exception gets the answer as its `result`."""
        try:
            with stopper.catching_signals(sigterm=False), reporter:
                self._wait(walk, stopper, reporter)
        except Exception as error:
            vars(error).setdefault("result", replace(answer(), complete=False))
            raise

    def _wait(self, walk: _core.Walk, stopper: Stopper, reporter: Reporter) -> None:
        def fraction() -> float:
            return min(stopper.elapsed() / stopper.limit, 1.0) if stopper.limit else 1.0

        def poll() -> bool:
            reporter.update(fraction(), walk.value)
            self._give_best(walk)
            return stopper.requested()

        wait_for(walk, poll)
        reporter.update(fraction() if stopper.signal else 1.0, walk.value, final=True)

    def _give_best(self, walk: _core.Walk) -> None:
        if self._on_best is None or walk.value == self._given or clock.now() < self._due:
            return
        value = walk.value
        try:
            self._on_best(widened(walk.best().reshape(self._count, -1)))
            self._given = value
        except OSError as error:
            warn(f"{error}; the search goes on, and tries again")
        self._due = clock.now() + _SECONDS_BETWEEN_CALLS
