"""Runs units of work on this machine's threads and devices."""

import time
from collections import Counter, defaultdict
from dataclasses import replace

from .. import _core
from ..basics import warn
from ..problems import Origin, Range
from .state import State

# After so many units it is clear whether the devices can take the search.
_UNITS_TO_JUDGE_BY = 8


class LocalSweep:
    """Searches the remaining units of `state`. `collect` notes the finished ones in it."""

    def __init__(
        self, state: State, threads: int, fleet: _core.Fleet | None, origin: Origin
    ) -> None:
        ranges = list(state.remaining())
        self._sweep = _core.Sweep(
            state.search, state.finds, ranges, threads, state.levels.ceiling, fleet
        )
        self._state, self._origin, self._earlier_nodes = state, origin, state.nodes
        self._watches_devices = fleet is not None
        self._units: Counter[str | None] = Counter()

    def wait(self, seconds: float) -> bool:
        return self._sweep.wait(seconds)

    def stop(self) -> None:
        self._sweep.stop()

    def cpu_seconds(self) -> float:
        return time.process_time()

    def collect(self) -> None:
        by_device: defaultdict[str | None, list[Range]] = defaultdict(list)
        for start, stop, _, device in self._sweep.take_finished():
            by_device[device].append((start, stop))
            self._units[device] += stop - start
        for device, ranges in by_device.items():
            self._state.finish(ranges, replace(self._origin, device=device))
        self._state.nodes = self._earlier_nodes + self._sweep.nodes
        if self._watches_devices:
            self._warn_of_idle_devices()

    def _warn_of_idle_devices(self) -> None:
        if self._units[None] >= max(_UNITS_TO_JUDGE_BY, self._units.total() / 2):
            self._watches_devices = False
            warn(
                f"the threshold of {self._state.finds.threshold} is too high for the kernels of a "
                "device, so the processor does most of this search"
            )
