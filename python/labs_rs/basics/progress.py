"""Waiting for the core's threads, and telling the user how far they are."""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

from .messages import ErrorStream


@dataclass(frozen=True)
class Progress:
    """The state of a running search, as a `progress` callable receives it.

    Attributes:
        fraction: The share of the work that is done, from 0 to 1.
        best: The lowest value of the objective so far; None where nothing is minimised,
            as in `low_energy_states`.
        seconds: The time since this call began.
    """

    fraction: float
    best: int | None
    seconds: float


ProgressOption = bool | Callable[[Progress], object] | None

_POLL_SECONDS = 0.05
_REPORT_SECONDS = 0.1
_BAR_DELAY_SECONDS = 1.5


class Job(Protocol):
    """Work that runs on other threads or machines."""

    def wait(self, seconds: float) -> bool: ...
    def stop(self) -> None: ...


def wait_for(job: Job, poll: Callable[[], bool | None]) -> None:
    """Wait until `job` ends or `poll` returns true. The job is stopped whatever happens.

    Waiting in short slices lets Python handle signals and run its other threads.
    """
    try:
        while not poll() and not job.wait(_POLL_SECONDS):
            pass
    finally:
        job.stop()


class Reporter:
    """Serves the `progress` option of a long call. Use it in a `with` statement.

    None draws a bar if there is a terminal or notebook, True draws one anywhere, False is
    silent, and a callable receives each `Progress`.
    """

    def __init__(self, progress: ProgressOption, label: str) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be None, True, False or a callable, not {progress!r}")
        wants_bar = progress is True or (progress is None and _is_interactive())
        self._bar = _Bar(label) if wants_bar else None
        self._receiver = progress if callable(progress) else self._bar
        self._began = self._due = time.monotonic()

    def __enter__(self) -> "Reporter":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def update(self, fraction: float, best: int | None = None, *, final: bool = False) -> None:
        """Report up to ten times a second, and always when `final`."""
        now = time.monotonic()
        if self._receiver is not None and (final or now >= self._due):
            self._due = now + _REPORT_SECONDS
            self._receiver(Progress(fraction, best, now - self._began))


class _Bar:
    """A tqdm bar on standard error that appears only when a call turns out to be long."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._tqdm: Any = None
        # The pace is measured from here, which leaves out resumed work and the first bound.
        self._origin: Progress | None = None

    def __call__(self, progress: Progress) -> None:
        if self._origin is None or progress.fraction <= self._origin.fraction:
            self._origin = progress
        if progress.seconds < _BAR_DELAY_SECONDS:
            return
        summary = _summary(self._origin, progress)
        if self._tqdm is None:
            stream = ErrorStream()
            self._tqdm = _tqdm_class()(
                desc=summary,
                initial=progress.fraction,
                total=1,
                bar_format=self._label + ": {percentage:5.1f}%|{bar}| {desc}",
                leave=False,
                file=stream,
                dynamic_ncols=stream.isatty(),
                miniters=0,  # The time moves on even while the fraction stands still.
            )
            return
        has_just_ended = self._tqdm.n < progress.fraction == 1
        self._tqdm.n = progress.fraction
        self._tqdm.set_description_str(summary, refresh=has_just_ended)
        self._tqdm.update(0)  # Redraws if tqdm's `mininterval` has passed.

    def close(self) -> None:
        if self._tqdm is not None:
            self._tqdm.close()


@cache
def _tqdm_class() -> Any:
    """A widget in a notebook that has them, and else text. `tqdm.auto` warns where it has none."""
    from importlib import import_module, util

    base = import_module("tqdm.auto" if util.find_spec("ipywidgets") else "tqdm").tqdm
    # A subclass keeps our settings from the caller's own bars. It needs no monitoring thread.
    bar: Any = type("Bar", (base,), {"monitor_interval": 0})
    # tqdm's usual lock has a part for threads and one for processes. Making the second would fix
    # the start method of `multiprocessing`, which is for the caller to choose.
    bar.set_lock(import_module("tqdm.std").TqdmDefaultWriteLock.th_lock)
    return bar


def _summary(origin: Progress, now: Progress) -> str:
    parts = [] if now.best is None else [f"best {now.best}"]
    parts.append(f"{format_duration(now.seconds)} spent")
    if now.fraction > origin.fraction:
        pace = (now.seconds - origin.seconds) / (now.fraction - origin.fraction)
        parts.append(f"{format_duration(pace * (1 - now.fraction))} left")
    return ", ".join(parts)


def format_duration(seconds: float) -> str:
    """A time to three digits, in a unit that suits it.

    >>> format_duration(0.0123), format_duration(9000)
    ('12.3 ms', '2.5 h')
    """
    for unit, size in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


def _is_interactive() -> bool:
    return "ipykernel" in sys.modules or ErrorStream().isatty()
