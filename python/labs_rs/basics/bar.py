"""The progress bar."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

from .messages import ErrorStream, format_duration

if TYPE_CHECKING:
    from .progress import Progress

_DELAY_SECONDS = 1.5


class Bar:
    """A tqdm bar on standard error that appears only when a call turns out to be long."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._tqdm: Any = None
        # The pace is measured from here, which leaves out resumed work and the first bound.
        self._origin: Progress | None = None

    def __call__(self, progress: Progress) -> None:
        if self._origin is None or progress.fraction <= self._origin.fraction:
            self._origin = progress
        if progress.seconds < _DELAY_SECONDS:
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
