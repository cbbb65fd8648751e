"""Checkpoints on a file system that has no locks, as Lustre and NFS may be mounted."""

import errno
import os
import sys
from functools import partial

import pytest
from labs_rs import ground_state, low_energy_states, merge
from searching import finished_units, running, wait_until

fcntl = pytest.importorskip("fcntl")

pytestmark = pytest.mark.filterwarnings("error")

JOB_ON_ANOTHER_HOST = """
import fcntl, socket, sys, labs_rs
def refuse(*_):
    raise OSError(int(sys.argv[1]), "no locks")
fcntl.flock, socket.gethostname = refuse, lambda: "another"
labs_rs.ground_state(70, checkpoint=sys.argv[2], threads=1)
"""


@pytest.fixture(params=["ENOSYS", "ENOLCK", "EOPNOTSUPP"])
def refusal(request, monkeypatch):
    number = getattr(errno, request.param)

    def refuse(*_):
        raise OSError(number, os.strerror(number))

    import filelock  # noqa: F401 (it tries a lock as it loads)

    monkeypatch.setattr(fcntl, "flock", refuse)
    return number


@pytest.mark.slow
def test_a_killed_job_resumes_on_any_host(refusal, tmp_path, clock):
    path = tmp_path / "run.json"
    with running(sys.executable, "-c", JOB_ON_ANOTHER_HOST, refusal, path):
        wait_until(path.exists)
    result = ground_state(70, checkpoint=path, time_limit=60, progress=clock.running_out_beyond(-1))
    assert (result.unsaved, result.energy) == (False, merge(path).energy)


@pytest.mark.slow
def test_of_two_searches_the_one_that_was_overtaken_stops(refusal, path, clock):
    search, done = partial(low_energy_states, 60, 218, checkpoint=path), []

    def overtake(_):
        if not done:
            search(time_limit=60, progress=clock.running_out_beyond(0))
            done.append(finished_units(path))

    with (
        pytest.warns(RuntimeWarning, match="in use by another search"),
        pytest.raises(BlockingIOError, match="in use by another search"),
    ):
        search(progress=overtake)
    assert finished_units(path) == done[0] > 0
    assert not list(path.parent.glob("*.tmp"))
