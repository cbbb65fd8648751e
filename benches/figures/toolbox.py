"""Starting the package, its measures, and reading users' files."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import labs_rs
import numpy as np
from doc_tables import Rows
from labs_rs import benchmark

from .timing import duration, least_time, rounded

SHOT_BITS = 40


def _python(*words: object) -> None:
    silent = subprocess.DEVNULL
    subprocess.run([sys.executable, *map(str, words)], stdout=silent, stderr=silent, check=True)


def toolbox() -> Rows:
    spins = 1 - 2 * np.random.default_rng(0).integers(2, size=(10**6, 64), dtype=np.int8)
    jobs: dict[str, Callable[[], object]] = {
        "a process that imports NumPy": partial(_python, "-c", "import numpy"),
        "the process `labs-rs solve 20`": partial(_python, "-m", "labs_rs", "solve", 20),
        "`ground_state(20)`": partial(labs_rs.ground_state, 20),
        "`energy` of a million rows of 64 spins": partial(labs_rs.energy, spins),
        "`energy` of ten million spins": partial(labs_rs.energy, spins.ravel()[: 10**7]),
        "`energy_table(25, threads=1)`": partial(labs_rs.energy_table, 25, threads=1),
        "`density_of_states(30, threads=1)`": partial(labs_rs.density_of_states, 30, threads=1),
        "`mismatched_filter` of 1,000 codes of 44 spins, with 132 taps": partial(
            labs_rs.mismatched_filter, spins[:1000, :44], 132
        ),
        "10⁸ evaluations of `benchmark.memetic_tabu` at N = 40": partial(
            benchmark.memetic_tabu, 40, target=0, max_evaluations=10**8, seed=1
        ),
    }
    yield "job", "time"
    for name, job in jobs.items():
        yield name, duration(least_time(job))


def shots() -> Rows:
    def row(job: str, ours: Callable[[], object], yardstick: str, seconds: float) -> list[str]:
        taken = least_time(ours)
        return [job, duration(taken), yardstick, duration(seconds), rounded(taken / seconds)]

    yield "job", "time", "yardstick", "its time", "ratio"
    random = np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        path, bits = Path(folder, "shots.txt"), random.integers(2, size=(10**6, SHOT_BITS))
        np.savetxt(path, bits, fmt="%d")
        assert np.array_equal(labs_rs.read(path), 1 - 2 * bits)
        loadtxt = "`np.loadtxt`", least_time(lambda: np.loadtxt(path, np.int8))
        yield row("`read`", lambda: labs_rs.read(path), *loadtxt)
        check = partial(_python, "-m", "labs_rs", "check", "--json", path)
        yield row("the process `labs-rs check --json`", check, *loadtxt)

        outcomes = random.integers(2**SHOT_BITS, size=10**6).tolist()
        counts = {f"{outcome:0{SHOT_BITS}b}": 1 + outcome % 9 for outcome in outcomes}
        (path := Path(folder, "counts.json")).write_text(json.dumps(counts))
        assert benchmark.score(path) == benchmark.score(counts)
        by_hand = least_time(lambda: benchmark.score(json.loads(path.read_bytes())))
        score = partial(benchmark.score, path)
        yield row("`score` of a JSON file of counts", score, "`json.load`, then `score`", by_hand)
