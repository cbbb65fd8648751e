"""The greatest counted correlation that `design` reaches, beside that of random codes.

    python benches/codes.py [SECONDS]

Each case runs for three seeds on two threads, by default for 20 s. It prints each peak, with the
time at which it was reached. A case with a `target` ends there. The first line is the time
of the mismatched filters of 1,000 codes.
"""

import statistics
import sys
import timeit
from typing import Any

import labs_rs
import numpy as np
from labs_rs.sequences import Counting, family_figures

CASES: list[tuple[int, int, dict[str, Any]]] = [
    (4, 64, {}),
    (8, 128, {}),
    (20, 256, {}),
    (20, 1023, {}),
    (8, 100, {"periodic": True}),
    (32, 1000, {"periodic": True}),
    (31, 127, {"periodic": True, "target": 17}),
    (32, 1023, {"periodic": True, "target": 33}),
    (1, 256, {"lags": range(1, 21)}),
    (1, 1000, {"lags": range(1, 101)}),
    (1, 64, {"max_imbalance": 0, "target": 4}),
    (1, 64, {"fixed": "0xEB90"}),
    (1, 128, {"max_imbalance": 0, "max_run": 4, "target": 7}),
    (1, 22, {"preamble": "0xAAAAAAAA", "max_imbalance": 0, "target": 2}),
    (1, 28, {"preamble": "0xAAAAAAAA", "target": 2}),
    (1, 64, {"preamble": "0xAAAAAAAA", "target": 4}),
    (24, 1000, {"periodic": True, "odd": True}),
    (24, 10_223, {"periodic": True, "target": 201}),
    (64, 10_230, {}),
    (210, 10_230, {"periodic": True, "odd": True}),
]


def random_peak(count: int, n: int, options: dict[str, Any], seed: int) -> int:
    rows = np.random.default_rng(seed).choice(np.array([1, -1], np.int8), (count, n))
    setting = options.get("periodic", False), options.get("odd", False), options.get("preamble")
    return family_figures(rows, Counting.checked(*setting).with_lags(options.get("lags"), n)).peak


def main(seconds: float) -> None:
    pulses = np.random.default_rng(1).choice([1, -1], (1000, 44))
    times = timeit.repeat(lambda: labs_rs.mismatched_filter(pulses, 132), number=1, repeat=3)
    print(f"1000 x 44, filters of 132 taps: {statistics.median(times):.2f} s")
    for count, n, options in CASES:
        runs = (
            labs_rs.design(n, count=count, time_limit=seconds, seed=seed, threads=2, **options)
            for seed in (1, 2, 3)
        )
        peaks = ", ".join("{1} at {0:.2f} s".format(*codes.history[-1]) for codes in runs)
        random = statistics.median(random_peak(count, n, options, seed) for seed in range(5))
        print(f"{count} x {n} {options}: {peaks}; random {random}", flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 20)
