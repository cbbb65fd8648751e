"""The `progress` option of a long call."""

import sys
from collections.abc import Callable
from dataclasses import dataclass

from . import clock
from .bar import Bar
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

    __module__ = "labs_rs"

    fraction: float
    best: int | None
    seconds: float


ProgressOption = bool | Callable[[Progress], object] | None

_REPORT_SECONDS = 0.1


class Reporter:
    """Serves the `progress` option of a long call. Use it in a `with` statement.

    None draws a bar if there is a terminal or notebook, True draws one anywhere, False is
    silent, and a callable receives each `Progress`.
    """

    def __init__(self, progress: ProgressOption, label: str) -> None:
        if not (progress is None or isinstance(progress, bool) or callable(progress)):
            raise TypeError(f"progress must be None, True, False or a callable, not {progress!r}")
        wants_bar = progress is True or (progress is None and _is_interactive())
        self._bar = Bar(label) if wants_bar else None
        self._receiver = progress if callable(progress) else self._bar
        self._began = self._due = clock.now()

    def __enter__(self) -> "Reporter":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def update(self, fraction: float, best: int | None = None, *, final: bool = False) -> None:
        """Report up to ten times a second, and always when `final`."""
        now = clock.now()
        if self._receiver is not None and (final or now >= self._due):
            self._due = now + _REPORT_SECONDS
            self._receiver(Progress(fraction, best, now - self._began))


def _is_interactive() -> bool:
    return "ipykernel" in sys.modules or ErrorStream().isatty()
