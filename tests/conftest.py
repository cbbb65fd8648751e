"""Fixtures for all tests."""

import io
import os
import signal
import sys

import pytest
from labs_rs import _core, basics, devices, read, to_text
from labs_rs.basics import progress, waiting
from labs_rs.cli import main


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_works():
    """A shell starts a background job with Ctrl-C ignored, and the tests of it would never end."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(params=["avx512", "avx2", "neon", "portable"])
def backend(request, monkeypatch):
    """Runs a test once on each back end."""
    if request.param not in _core.available_backends():
        pytest.skip(f"this processor lacks the {request.param} back end")
    monkeypatch.setenv("LABS_RS_BACKEND", request.param)
    return request.param


@pytest.fixture(scope="session")
def device():
    """A GPU, or else any OpenCL device."""
    if not (known := devices()):
        assert not os.environ.get("LABS_RS_NEED_PROGRAMS"), "there is no device"
        pytest.skip("OpenCL has no device here")
    return min(known, key=lambda device: device.kind != "gpu")


@pytest.fixture
def pocl(device):
    """The index of a device that PoCL's variables steer."""
    if not device.name.startswith("cpu-"):
        pytest.skip("the device is not PoCL's")
    return str(device.index)


@pytest.fixture
def path(tmp_path):
    """For a checkpoint."""
    return tmp_path / "run.json"


@pytest.fixture
def brisk_progress(monkeypatch):
    """Reports progress every millisecond, so that a test can step into a short search."""
    monkeypatch.setattr(waiting, "_POLL_SECONDS", 0.001)
    monkeypatch.setattr(progress, "_REPORT_SECONDS", 0)


class Clock:
    """Moves only when a test adds to `seconds`, and by `tick` at each reading."""

    def __init__(self):
        self.seconds = self.tick = 0.0

    def __call__(self):
        self.seconds += self.tick
        return self.seconds

    def a_second_passes(self, _report):
        """A `progress` callable."""
        self.seconds += 1

    def running_out_beyond(self, fraction):
        """A `progress` callable that lets an hour pass once more than `fraction` is done."""

        def progress(report):
            self.seconds += 3600 * (report.fraction > fraction)

        return progress


@pytest.fixture
def clock(monkeypatch, brisk_progress):
    """Takes the place of the package's clock, so that the machine's pace decides nothing."""
    monkeypatch.setattr(basics.clock, "now", clock := Clock())
    return clock


@pytest.fixture
def signs(tmp_path):
    """Save the content, read it, and return each sequence as signs."""

    def signs(content, **options):
        path = tmp_path / "sample"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [to_text(spins, "signs") for spins in read(path, **options)]

    return signs


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run a command in an empty folder, check its status, and return what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin="", status=0):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        assert main(arguments) == status
        return capsys.readouterr()

    return run
