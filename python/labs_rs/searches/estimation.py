"""The cost of an exact search, from timing a random sample of its units of work."""

import math
import random
import time
from contextlib import suppress

import numpy as np

from .. import _core
from ..basics import checks, clock, wait_for
from ..problems import Estimate, Kind, Method, Objective, Request
from ..runs import (
    Device,
    DeviceOption,
    chosen_devices,
    first_bound,
    open_fleet,
    refuse_too_many_classes,
)
from ..sequences import SequenceLike

_MOST_WALK_SECONDS = 3.0
_MOST_SECONDS = 8.5
_OPENING_POLL_SECONDS = 0.01
_LEAST_SAMPLE_SECONDS = 2.0
_GOOD_ENOUGH_SPREAD = 1.05
# The pace of a machine drifts by about this factor, however large the sample.
_DRIFT = 1.2


def estimate(
    n: int,
    *,
    objective: Objective = "energy",
    skew: bool = False,
    periodic: bool = False,
    method: Method = "auto",
    start: SequenceLike | None = None,
    max_energy: int | None = None,
    threads: int | None = None,
    all_classes: bool = True,
    device: DeviceOption = None,
) -> Estimate:
    """Predict, in under ten seconds, the time and memory of an exact search on this machine.

    The arguments and their limits are those of the search: `ground_state`, `low_energy_states`
    if `max_energy` is given, or `minimize_peak_sidelobe` for that `objective`.

    The cost rises with the threshold, which is `max_energy` or else the best value among `start`
    and a short heuristic search. Where the tables have a better sequence, the estimate names it as
    `better_start`. Give that as `start`, to both the estimate and the search.

    A `device` first compiles its kernels and passes its trial. That time comes on top of the ten
    seconds, and is not part of the estimate.
    """
    deadline = clock.now() + _MOST_SECONDS
    kind = Kind.from_flags(objective, skew, periodic)
    request = Request.checked(
        kind, n, max_energy=max_energy, method=method, all_classes=all_classes
    )
    spins = request.checked_start(start)
    threads = checks.thread_count(threads)
    refuse_too_many_classes(request, 1)
    devices = chosen_devices(device)
    fleet = open_fleet(request, devices)
    if fleet is not None:
        _seconds_to_open(fleet)

    finds = request.finds(None if spins is None else spins[None])
    lead = 0.0 if max_energy is not None else _time_first_bound(request, finds, threads, devices)
    if fleet is not None:
        deadline = clock.now() + _MOST_SECONDS - lead
    search = request.search()
    if request.goes_by_levels:
        lead += _time_level_below(search, finds, threads, (clock.now() + deadline) / 2)
    seconds = low = high = 0.0
    if request.all_classes or not request.is_least_possible(finds.threshold):
        seconds, low, high = _time_units(search, finds, threads, deadline, fleet=fleet)
    assert finds.threshold is not None
    return Estimate(
        n=request.n,
        **kind.to_flags(),
        method=request.method,
        threads=threads,
        threshold=finds.threshold,
        seconds=lead + seconds,
        low=(lead + low) / _DRIFT,
        high=(lead + high) * _DRIFT,
        memory=min(threads, search.units) * search.thread_bytes,
        devices=tuple(device.name for device in devices),
        better_start=_better_start(request, finds.threshold),
    )


def _better_start(request: Request, threshold: int) -> str | None:
    if request.max_energy is not None:
        return None
    from ..records import best_record  # It would slow `import labs_rs`.

    with suppress(LookupError):
        record = best_record(request.kind, request.n)
        if request.kind.value(record.sequence) < threshold:
            return record.run_length
    return None


def _time_first_bound(
    request: Request, finds: _core.Finds, threads: int, devices: tuple[Device, ...]
) -> float:
    """Begin the search's own heuristic, and return the seconds that all of it would take."""
    planned = first_bound.worthwhile_seconds(request, threads, 1, len(finds) > 0, devices)
    began = clock.now()
    walk = first_bound.start_walk(request, threads, planned, devices)
    began += _seconds_to_open(walk)
    wait_for(walk, lambda: clock.now() - began >= _MOST_WALK_SECONDS)
    finds.add(walk.best()[None])
    spent = clock.now() - began
    # What is left of a device's walk is a small part of its search.
    return spent if spent < _MOST_WALK_SECONDS or devices else max(spent, planned)


def _seconds_to_open(user: _core.Fleet | _core.Walk) -> float:
    began = clock.now()
    while not user.is_open():
        time.sleep(_OPENING_POLL_SECONDS)
    return clock.now() - began


def _time_level_below(
    search: _core.Search, finds: _core.Finds, threads: int, deadline: float
) -> float:
    """The seconds to show that nothing is below the threshold, or 0 if the sample lowers it."""
    level = finds.threshold
    assert level is not None
    seconds, _, _ = _time_units(search, finds, threads, deadline, max(0, level - 1))
    return seconds if finds.threshold == level else 0.0


def _time_units(
    search: _core.Search,
    finds: _core.Finds,
    threads: int,
    deadline: float,
    ceiling: int | None = None,
    fleet: _core.Fleet | None = None,
) -> tuple[float, float, float]:
    """The likely, low and high seconds for all units. They are shuffled, so any run is a sample."""
    offset = random.SystemRandom().randrange(search.units)
    ranges = [(offset, search.units), (0, offset)] if offset else [(0, search.units)]
    sample: list[tuple[int, int, float]] = []
    began = clock.now()
    sweep = _core.Sweep(search, finds, ranges, threads, ceiling, fleet)
    threads = sweep.threads

    def enough() -> bool:
        sample.extend(batch[:3] for batch in sweep.take_finished())
        now = clock.now()
        if now - began < _LEAST_SAMPLE_SECONDS:
            return False
        return now >= deadline or _spread(sample) <= _GOOD_ENOUGH_SPREAD

    wait_for(sweep, enough)
    elapsed = clock.now() - began
    sample.extend(batch[:3] for batch in sweep.take_finished())
    done = sum(stop - start for start, stop, _ in sample)
    if done == search.units:
        return elapsed, elapsed, elapsed
    spread = _spread(sample)
    if math.isinf(spread) or sum(seconds for *_, seconds in sample) < elapsed * threads / 2:
        # Most of the time went into units that never ended. Suppose they were just about to.
        least = elapsed * max(1.0, search.units / (done + threads))
        return least, least, math.inf
    # Each thread was, on average, half way through another unit.
    seconds = max(elapsed, elapsed * search.units / (done + threads / 2))
    return seconds, max(elapsed, seconds / spread), seconds * spread


def _spread(sample: list[tuple[int, int, float]]) -> float:
    """The factor by which the mean time of a unit may be off: two standard errors of the ratio.

    A small sample tends to lack the rare long units, so it gets a further allowance.
    """
    if len(sample) < 2:
        return math.inf
    starts, stops, seconds = np.array(sample).T
    sizes, count = stops - starts, len(sample)
    residuals = seconds / seconds.sum() - sizes / sizes.sum()
    error = math.sqrt((residuals**2).sum() * count / (count - 1))
    return math.exp(2 * error + 2 / count)
