"""Fixtures for all tests."""

import signal

import pytest
from labs_rs import _core
from labs_rs.basics import progress


@pytest.fixture(autouse=True, scope="session")
def ctrl_c_works():
    """A shell starts a background job with Ctrl-C ignored, and the tests of it would never end."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(params=["avx512", "avx2", "portable"])
def backend(request, monkeypatch):
    """Runs a test once on each back end."""
    if request.param not in _core.available_backends():
        pytest.skip(f"this processor lacks the {request.param} back end")
    monkeypatch.setenv("LABS_RS_BACKEND", request.param)
    return request.param


@pytest.fixture
def brisk_progress(monkeypatch):
    """Reports progress every millisecond, so that a test can step into a short search."""
    monkeypatch.setattr(progress, "_POLL_SECONDS", 0.001)
    monkeypatch.setattr(progress, "_REPORT_SECONDS", 0)
