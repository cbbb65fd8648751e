"""The bar keeps to tqdm's interval, and leaves the caller's process as it was."""

import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.slow

BAR_OF_FIFTY_STEPS = """
import multiprocessing, threading
from labs_rs.basics import bar, progress
bar._DELAY_SECONDS = progress._REPORT_SECONDS = 0
with progress.Reporter(True, "bar") as reporter:
    for step in range(50):
        reporter.update(step // 10 / 5)
    reporter.update(1.0, final=True)
print(multiprocessing.get_start_method(allow_none=True), threading.active_count())
"""


def draw(interval):
    environment = os.environ | {"TQDM_MININTERVAL": str(interval)}
    line = [sys.executable, "-c", BAR_OF_FIFTY_STEPS]
    return subprocess.run(line, env=environment, capture_output=True, check=True)


def test_a_bar_leaves_the_start_method_open_and_no_thread_behind():
    assert draw(0).stdout.split() == [b"None", b"1"]


def test_a_bar_is_redrawn_at_the_interval_of_tqdm():
    assert draw(600).stderr.count(b"bar:") == 2, "the first and the last"
    assert draw(0).stderr.count(b"bar:") >= 51
