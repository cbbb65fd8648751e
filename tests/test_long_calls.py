"""A call that takes long lets other threads run, and stops on Ctrl-C."""

import _thread
import hashlib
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

pytestmark = pytest.mark.slow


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


def is_stopped_by_signals(call, count):
    """Whether another thread can have `count` signals handled during a call, and the last ends it.

    Each is sent when the one before is handled and the call has worked on for a while. So a call
    that is deaf until it returns gets only one, however fast or busy the machine is.
    """
    handled, has_ended = [], threading.Event()

    def handle(*_):
        handled.append(time.process_time())
        if len(handled) == count and not has_ended.is_set():
            raise KeyboardInterrupt

    def send():
        began, sent = time.process_time(), 0
        while not has_ended.wait(0.005):
            if len(handled) == sent < count and time.process_time() > max([began, *handled]) + 0.03:
                sent += 1
                _thread.interrupt_main()

    previous, sender = signal.signal(signal.SIGINT, handle), threading.Thread(target=send)
    try:
        sender.start()
        call()
    except KeyboardInterrupt:
        return True
    finally:
        has_ended.set()
        sender.join()
        signal.signal(signal.SIGINT, previous)
    return False


@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c_from_another_thread_stops_a_call(name):
    # Several signals reach past the checks of the arguments. The longest list of borders is brief.
    assert is_stopped_by_signals(CALLS[name](), 2 if name == "borders" else 6)


def test_a_call_that_is_deaf_to_signals_fails_that_check():
    assert not is_stopped_by_signals(partial(hashlib.pbkdf2_hmac, "sha256", b"", b"", 2**21), 2)


@pytest.mark.skipif(sys.platform == "win32", reason="only a POSIX shell ignores Ctrl-C so")
def test_these_tests_end_in_a_background_job():
    test = f"{__file__}::test_ctrl_c_from_another_thread_stops_a_call[density]"
    process = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", test],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_IGN),
        capture_output=True,
    )
    assert process.returncode == 0, process.stdout
