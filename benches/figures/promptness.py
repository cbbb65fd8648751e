"""How long the calls take that must answer soon, at the sizes where that is hardest."""

import json
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import labs_rs
from doc_tables import Rows
from labs_rs import ground_state, heuristic_search

from .timing import duration, timed

ENDLESS: list[Callable[..., object]] = [
    partial(ground_state, 72),
    partial(ground_state, 79),
    partial(ground_state, 127),
    partial(ground_state, 139, skew=True, method="tree"),
    partial(ground_state, 139, skew=True),
    partial(labs_rs.minimize_peak_sidelobe, 127),
    partial(labs_rs.low_energy_states, 72, 300),
]
# A reader with a step in quadratic time would take many minutes for each.
WIDE_FILES = [
    "{a: " + '\\"' * 300_000 + "}",
    "N,E,a" + "," * 10_000 + "b\n5,2,311\n",
    json.dumps({f"code{i}": "+++-+" for i in range(5000)}),
    "# " + "a" * 900_000 + "\n+++-+\n",
]


def _seconds_after_ctrl_c() -> float:
    pressed = []

    def press(report: labs_rs.Progress) -> None:
        if report.seconds > 0.5:
            pressed.append(time.perf_counter())
            raise KeyboardInterrupt

    with suppress(labs_rs.Interrupted):
        heuristic_search(2**20, progress=press)
    return time.perf_counter() - pressed[0]


def _read(text: str) -> None:
    with tempfile.TemporaryDirectory() as folder, suppress(ValueError):
        (path := Path(folder, "wide")).write_text(text)
        labs_rs.read(path)


def promptness() -> Rows:
    yield "call", "returns after"
    slowest = max(timed(partial(search, time_limit=0.3))[0] for search in ENDLESS)
    yield "an exact search with `time_limit=0.3`, the slowest of seven kinds", duration(slowest)
    with ProcessPoolExecutor(2) as pool:
        seconds, _ = timed(partial(ground_state, 120, executor=pool, time_limit=0.3))
    yield "the same on a process pool, N = 120", duration(seconds)
    yield "`estimate(120)`", duration(timed(partial(labs_rs.estimate, 120))[0])
    yield "`heuristic_search(2**20)`, from Ctrl-C", duration(_seconds_after_ctrl_c())
    at_once: dict[str, Callable[..., object]] = {
        "`heuristic_search(10**6, time_limit=0)`": partial(heuristic_search, 10**6),
        "the same for a ring of 1,018,080 spins": partial(
            heuristic_search, 1009**2 - 1, periodic=True
        ),
        "`design` with no time, for 45 rings of 32,767 spins with a fixed run of 16,000": partial(
            labs_rs.design, 32767, count=45, periodic=True, fixed="+" * 16000, max_run=16000
        ),
    }
    for name, search in at_once.items():
        yield name, duration(timed(partial(search, time_limit=0))[0])
    slowest = max(timed(partial(_read, text))[0] for text in WIDE_FILES)
    yield "`read` of a very wide line, the slowest of four kinds", duration(slowest)
