"""A call that takes long lets other threads run, and stops on Ctrl-C."""

import _thread
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import labs_rs
import numpy as np
import pytest
from labs_rs.problems import ENERGY


def ones(*shape, dtype=np.int8):
    return np.ones(shape, dtype)


def plus_and_minus(rows, n):
    return np.tile(np.array([1, -1], np.int8), (rows, n // 2))


def adding(rows):
    """What reading a checkpoint or a task's result does."""
    return partial(labs_rs._core.Finds(ENERGY.problem(rows.shape[1]), 0, True).add, rows)


CALLS = {
    "density": lambda: partial(labs_rs.density_of_states, 40, threads=1),
    "table": lambda: partial(labs_rs.energy_table, 29, threads=1),
    "borders": lambda: partial(labs_rs.border_classes, 128, 12),
    "energies": lambda: partial(labs_rs.energy, plus_and_minus(30_000, 4096)),
    "peaks of booleans": lambda: partial(labs_rs.peak_sidelobe, ones(30_000, 4096, dtype=bool)),
    "correlations": lambda: partial(labs_rs.autocorrelation, plus_and_minus(15_000, 4096)),
    "lists": lambda: partial(labs_rs.energy, [[1, -1] * 2048] * 30_000),
    "strings": lambda: partial(labs_rs.energy, ["+-" * 32] * 6_000_000),
    "one long sequence": lambda: partial(labs_rs.energy, ones(20_000_000)),
    "stored classes": lambda: adding(plus_and_minus(1_000_000, 128)),
}


@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c_from_another_thread_stops_a_call(name):
    call = CALLS[name]()
    timer = threading.Timer(0.05 if name == "borders" else 0.3, _thread.interrupt_main)
    began = time.monotonic()
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
    assert time.monotonic() - began < 1.2


@pytest.mark.skipif(sys.platform == "win32", reason="only a POSIX shell ignores Ctrl-C so")
def test_these_tests_end_in_a_background_job():
    test = f"{__file__}::test_ctrl_c_from_another_thread_stops_a_call[density]"
    process = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", test],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
        capture_output=True,
        timeout=60,
    )
    assert process.returncode == 0, process.stdout
