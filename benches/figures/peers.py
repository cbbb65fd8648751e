"""Other programs beside ours, on one thread. docs/performance.md says where each is from."""

import os
import shutil
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import labs_rs
import numpy as np
from doc_tables import Rows
from labs_rs.sequences import Counting, family_figures

from .heuristic import mean_times, optima, reach
from .proofs import SKEW, seconds_to_prove
from .timing import duration, least_time, rounded, timed

SEEDS = 10
AN_HOUR = 3600
DECOR_SECONDS = 30

Times = tuple[float, float]
"""The peer's, and ours."""


def _call(*words: object, check: bool) -> None:
    one_thread = os.environ | {"RAYON_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as folder:  # Some peers leave a file behind.
        line, silent = list(map(str, words)), subprocess.DEVNULL
        subprocess.run(line, cwd=folder, env=one_thread, stdout=silent, check=check)


def _proof(n: int, problem: dict[str, Any], program: str) -> Times:
    """The peer must be told the optimum, and we are not."""
    optimum = labs_rs.best_known(n, **problem).energy
    theirs, _ = timed(partial(_call, program, n, optimum, check=True))
    return theirs, min(seconds_to_prove(n, problem, threads=1) for _ in range(3))


def _time_to_optimum(lengths: range, problem: dict[str, Any], program: str) -> Times:
    def search(n: int, target: int, seed: int) -> None:
        arguments: tuple[object, ...] = seed, AN_HOUR, 1, target
        if program == "lssOrel":
            seeds = f"{seed},{7 * seed},{13 * seed}"
            arguments = "-seed", seeds, "-valueTarget", target, "-runtimeLmt", AN_HOUR
        _call(program, n, *arguments, check=False)

    targets = optima(lengths, problem)
    theirs, ours = (mean_times(run, targets, SEEDS) for run in (search, partial(reach, **problem)))
    return statistics.geometric_mean(theirs), statistics.geometric_mean(ours)


def _energies(count: int, package: str) -> Times:
    energy = import_module(f"{package}.labs").energy_vals
    rows = 1 - 2 * np.random.default_rng(0).integers(2, size=(count, 64))
    assert np.array_equal(list(map(energy, rows)), labs_rs.energy(rows))
    if count == 1:
        theirs, ours = partial(energy, rows[0]), partial(labs_rs.energy, rows[0])
        return least_time(theirs, 20_000), least_time(ours, 20_000)
    return least_time(lambda: list(map(energy, rows))), least_time(lambda: labs_rs.energy(rows))


def _hamiltonian(package: str) -> Times:
    terms = import_module(f"{package}.labs").get_terms_offset
    return least_time(lambda: terms(64)), least_time(lambda: labs_rs.hamiltonian(64))


def _family(package: str) -> Times:
    """The time that each takes to the lowest peak that the peer reaches."""
    decor = import_module(package)
    codes = decor.SpreadingCodes(32, 1000, p=6)
    codes.deltas()
    decor.AdaptiveKGreedyCodeOptimizer().step(codes.deepcopy())  # It compiles itself.
    optimizer, spent, peaks = decor.AdaptiveKGreedyCodeOptimizer(), 0.0, []
    counting = Counting(periodic=True)
    while spent < DECOR_SECONDS:
        spent += timed(partial(optimizer.step, codes))[0]
        peaks.append((family_figures(codes.value.astype(np.int8), counting).peak, spent))
    peak, theirs = min(peaks)
    family = partial(labs_rs.design, 1000, count=32, periodic=True, threads=1, progress=False)
    ours, found = timed(partial(family, target=peak, seed=1))
    assert found.reached
    return theirs, ours


JOBS: list[tuple[str, str, Callable[[str], Times]]] = [
    ("proof, N = 36", "normal_brnbo_parallel", partial(_proof, 36, {})),
    ("proof, skew-symmetric N = 71", "skew_brnbo_parallel", partial(_proof, 71, SKEW)),
    ("heuristic, N = 44 to 47", "lMAts", partial(_time_to_optimum, range(44, 48), {})),
    (
        "heuristic, skew-symmetric N = 85 to 89",
        "lssOrel",
        partial(_time_to_optimum, range(85, 90, 2), SKEW),
    ),
    ("32 periodic codes of 1,000 spins", "decor", _family),
    ("the energy of one row of 64 spins", "qokit", partial(_energies, 1)),
    ("the energies of a million such rows", "qokit", partial(_energies, 10**6)),
    ("the Hamiltonian, N = 64", "qokit", _hamiltonian),
]


def peers() -> Rows:
    yield "job", "peer", "its time", "ours", "ratio"
    for job, peer, compare in JOBS:
        if shutil.which(peer) or find_spec(peer):
            theirs, ours = compare(peer)
            yield job, f"`{peer}`", duration(theirs), duration(ours), rounded(theirs / ours)
        else:
            yield job, f"`{peer}`", "not installed", "", ""
