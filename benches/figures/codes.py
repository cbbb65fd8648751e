"""The greatest counted correlation that `design` reaches, beside that of random codes."""

import statistics
from typing import Any

import labs_rs
import numpy as np
from doc_tables import Rows
from labs_rs.sequences import Counting, family_figures

from .proofs import PERIODIC
from .timing import duration

EVEN_AND_ODD = PERIODIC | {"odd": True}
BEHIND: dict[str, Any] = {"preamble": "0xAAAAAAAA"}

# A target ends a search that is known to get no further.
CASES: list[tuple[int, int, str, dict[str, Any]]] = [
    (4, 64, "", {}),
    (8, 128, "", {}),
    (20, 256, "", {}),
    (20, 1023, "", {}),
    (64, 10_230, "", {}),
    (32, 1000, "periodic", PERIODIC),
    (32, 1023, "periodic", PERIODIC | {"target": 33}),
    (24, 10_223, "periodic", PERIODIC | {"target": 201}),
    (24, 1000, "even and odd", EVEN_AND_ODD),
    (210, 10_230, "even and odd", EVEN_AND_ODD),
    (1, 22, "behind 0xAAAAAAAA, sum 0", BEHIND | {"max_imbalance": 0, "target": 2}),
    (1, 64, "behind 0xAAAAAAAA", BEHIND | {"target": 4}),
    (1, 64, "sum 0", {"max_imbalance": 0, "target": 4}),
    (1, 128, "sum 0, runs of at most 4", {"max_imbalance": 0, "max_run": 4, "target": 7}),
    (1, 1000, "lags 1 to 100", {"lags": range(1, 101)}),
]


def _random_peak(count: int, n: int, options: dict[str, Any], seed: int) -> int:
    rows = np.random.default_rng(seed).choice(np.array([1, -1], np.int8), (count, n))
    setting = options.get("periodic", False), options.get("odd", False), options.get("preamble")
    return family_figures(rows, Counting.checked(*setting).with_lags(options.get("lags"), n)).peak


def codes() -> Rows:
    yield "codes", "N", "specification", "peak", "reached after", "peak of random codes"
    for count, n, name, options in CASES:
        runs = (
            labs_rs.design(n, count=count, seed=seed, threads=2, progress=False, **options)
            for seed in (1, 2, 3)
        )
        _, (peak, seconds), _ = sorted(run.history[-1][::-1] for run in runs)
        random = statistics.median(_random_peak(count, n, options, seed) for seed in range(3))
        yield count, f"{n:,}", name, peak, duration(seconds), random
