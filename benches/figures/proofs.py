"""What the exact searches take, and what the lengths that nobody has proven would take."""

import math
import statistics
from typing import Any

import labs_rs
from doc_tables import Rows

from .timing import duration, rounded

SKEW: dict[str, Any] = {"skew": True}
PERIODIC: dict[str, Any] = {"periodic": True}
PEAK: dict[str, Any] = {"objective": "peak_sidelobe"}

PROOFS = [
    ("energy, even N", range(42, 57, 2), {}),
    ("energy, odd N", range(41, 56, 2), {}),
    ("skew-symmetric energy", range(73, 96, 2), SKEW),
    ("peak sidelobe, even N", range(38, 53, 2), PEAK),
    ("peak sidelobe, odd N", range(35, 48, 2), PEAK),
    ("periodic energy, even N", range(50, 67, 2), PERIODIC),
    ("periodic energy, odd N", range(33, 44, 2), PERIODIC),
]
OPEN_LENGTHS = [
    ("energy", range(75, 81), {}),
    ("skew-symmetric energy", range(123, 132, 2), SKEW),
    ("periodic energy", range(51, 58, 2), PERIODIC),
]


def seconds_to_prove(n: int, problem: dict[str, Any], **options: Any) -> float:
    """The time of a search that must reach the published optimum."""
    if problem == PEAK:
        result = labs_rs.minimize_peak_sidelobe(n, progress=False, **options)
    else:
        result = labs_rs.ground_state(n, progress=False, **problem, **options)
    record = labs_rs.best_known(n, **problem)
    assert result.proven
    assert getattr(result, result.objective) == getattr(record, result.objective)
    return result.seconds


def proofs() -> Rows:
    yield "problem", "first N", "time", "last N", "time", "on two threads", "growth per spin"
    for name, lengths, problem in PROOFS:
        times = [seconds_to_prove(n, problem, threads=1) for n in lengths]
        on_two = seconds_to_prove(lengths[-1], problem, threads=2)
        fit = statistics.linear_regression(lengths, [math.log(seconds) for seconds in times])
        ends = lengths[0], duration(times[0]), lengths[-1], duration(times[-1])
        yield name, *ends, duration(on_two), f"{math.exp(fit.slope):.2f}"


def open_lengths() -> Rows:
    yield "problem", "N", "threshold", "core hours", "interval"
    for name, lengths, problem in OPEN_LENGTHS:
        for n in lengths:
            start = labs_rs.best_known(n, **problem).sequence
            guess = labs_rs.estimate(n, start=start, threads=1, **problem)
            low, likely, high = (rounded(s / 3600) for s in (guess.low, guess.seconds, guess.high))
            interval = f"{low} to {high}" if math.isfinite(guess.high) else f"from {low}"
            yield name, n, guess.threshold, likely, interval
