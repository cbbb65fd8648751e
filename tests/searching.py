"""Helpers for the tests of the searches."""

import json
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import labs_rs
import pytest
from labs_rs.basics import patiently

# One small problem for each exact search.
SEARCHES = {
    "tree": partial(labs_rs.ground_state, 28, method="tree"),
    "fold": partial(labs_rs.ground_state, 36, method="fold"),
    "odd fold": partial(labs_rs.ground_state, 35, method="fold"),
    "skew": partial(labs_rs.ground_state, 49, skew=True, method="tree"),
    "match": partial(labs_rs.ground_state, 63, skew=True, method="match"),
    "peak sidelobe": partial(labs_rs.minimize_peak_sidelobe, 26),
    "peak fold": partial(labs_rs.minimize_peak_sidelobe, 36, method="fold"),
    "odd peak fold": partial(labs_rs.minimize_peak_sidelobe, 35, method="fold"),
    "even ring": partial(labs_rs.ground_state, 44, periodic=True),
    "odd ring": partial(labs_rs.ground_state, 29, periodic=True),
    "states": partial(labs_rs.low_energy_states, 32, 100),
}

COMMAND = (sys.executable, "-m", "labs_rs")

# The command, with a clock that gains a second at each reading and no pause between the readings.
HURRY = """
import itertools, labs_rs.cli
labs_rs.basics.clock.now = itertools.count().__next__
labs_rs.basics.waiting._POLL_SECONDS = 0
"""
HURRIED_COMMAND = (sys.executable, "-c", f"{HURRY}labs_rs.cli.program()")

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals, fork or links")


def classes(result):
    return result.sequences.tolist()


def stored(path):
    return json.loads(patiently(path.read_bytes))


def finished_units(path):
    return sum(stop - start for start, stop in stored(path)["finished"]) if path.exists() else 0


def interrupt_beyond(fraction):
    """A `progress` callable that acts as Ctrl-C once more than `fraction` is done."""

    def progress(report):
        if report.fraction > fraction:
            raise KeyboardInterrupt

    return progress


def job_script():
    """The Slurm script of the manual."""
    guide = (Path(__file__).parents[1] / "docs/guides/new-length.md").read_text("utf-8")
    return guide.split("<<'END'")[1].split("> END")[0].replace("\n> ", "\n").lstrip()


def wait_until(condition):
    """Only the limit on a whole test ends a wait in vain."""
    while not condition():
        time.sleep(0.005)


@contextmanager
def running(*command):
    """A child process with piped output, which does not outlive the block."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([str(word) for word in command], text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()
            # On Windows that was a launcher, and the pipe closes when Python itself has ended.
            if not process.stderr.closed:
                process.stderr.read()
