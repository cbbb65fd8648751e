"""How soon the heuristic reaches a known value, and how far it gets where none is known."""

import statistics
from collections.abc import Callable
from functools import partial
from typing import Any

import labs_rs
from doc_tables import Rows
from labs_rs.problems import Kind
from labs_rs.records.stated import best_stated

from .proofs import PEAK, SKEW
from .timing import duration, timed

GOAL_SEEDS = 20
# The level to reach, or None for the least energy.
GOALS = [
    ("the optimum", range(44, 58), {}, None),
    ("the skew-symmetric optimum", range(85, 106, 2), SKEW, None),
    ("peak sidelobe 5", range(78, 87), PEAK, 5),
    ("peak sidelobe 7", range(128, 137), PEAK, 7),
]

LONG_SECONDS = 5
LONG_LENGTHS = [
    *((n, {}) for n in (151, 201, 301, 451, 551, 1000, 10**4, 10**6)),
    *((n, PEAK) for n in (200, 2047, 16_383, 65_535)),
]


def reach(n: int, target: int, seed: int, **problem: Any) -> None:
    limits: dict[str, Any] = {"target": target, "time_limit": None, "threads": 1}
    assert labs_rs.heuristic_search(n, seed=seed, progress=False, **limits, **problem).reached


def optima(lengths: range, problem: dict[str, Any]) -> dict[int, int]:
    return {n: labs_rs.best_known(n, **problem).energy for n in lengths}


def mean_times(
    search: Callable[[int, int, int], object], targets: dict[int, int], seeds: int
) -> list[float]:
    """For each length, the mean time of `search(n, target, seed)`."""
    return [
        statistics.mean(timed(partial(search, n, target, seed + 1))[0] for seed in range(seeds))
        for n, target in targets.items()
    ]


def goals() -> Rows:
    yield "goal", "lengths", "time", "at the last length"
    for name, lengths, problem, level in GOALS:
        targets = dict.fromkeys(lengths, level) if level else optima(lengths, problem)
        times = mean_times(partial(reach, **problem), targets, GOAL_SEEDS)
        typical = statistics.geometric_mean(times)
        yield name, f"{lengths[0]} to {lengths[-1]}", duration(typical), duration(times[-1])


def _quality(found: labs_rs.Result | labs_rs.Record, problem: dict[str, Any]) -> float:
    return found.peak_sidelobe if problem == PEAK else found.merit_factor


def _best_known(n: int, problem: dict[str, Any], form: str) -> str:
    """The figure of the tables' sequence, and any better one that is only stated."""
    try:
        record = labs_rs.best_known(n, **problem)
        figures, stated = [format(_quality(record, problem), form)], record.stated
    except LookupError:
        figures, stated = [], best_stated(n, Kind.from_flags(**problem))
    return "; ".join([*figures, f"stated: {stated.figure}"] if stated else figures)


def long_lengths() -> Rows:
    yield "measure", "N", "construction alone", f"after {LONG_SECONDS} s", "best known"
    for n, problem in LONG_LENGTHS:
        search = partial(labs_rs.heuristic_search, n, threads=2, progress=False, **problem)
        first = _quality(search(time_limit=0, seed=1), problem)
        runs = [_quality(search(time_limit=LONG_SECONDS, seed=seed), problem) for seed in (1, 2, 3)]
        name, form = ("peak sidelobe", "g") if problem == PEAK else ("merit factor", ".2f")
        figures = (format(figure, form) for figure in (first, statistics.median(runs)))
        yield name, f"{n:,}", *figures, _best_known(n, problem, form)
