"""Waiting for work that runs on other threads or machines."""

from collections.abc import Callable
from typing import Protocol

_POLL_SECONDS = 0.05


class Background(Protocol):
    """Work that goes on by itself until it ends or is stopped."""

    def wait(self, seconds: float) -> bool: ...
    def stop(self) -> None: ...


def wait_for(work: Background, poll: Callable[[], bool | None]) -> None:
    """Wait until `work` ends or `poll` returns true. The work is stopped whatever happens.

    Waiting in short slices lets Python handle signals and run its other threads.
    """
    try:
        while not poll() and not work.wait(_POLL_SECONDS):
            pass
    finally:
        work.stop()
