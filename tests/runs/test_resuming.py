"""Resuming reads a checkpoint once, writes it only for new work, and keeps its mode."""

import warnings
from collections import Counter
from functools import partial

import pytest
from labs_rs import low_energy_states, merge
from labs_rs.runs import checkpoint, checkpoint_format
from searching import classes, posix_only

search = partial(low_energy_states, 24, 60, threads=1)


@pytest.fixture
def path(tmp_path):
    """A checkpoint with work left."""
    path = tmp_path / "run.json"
    search(checkpoint=path, time_limit=0)
    return path


@pytest.fixture
def calls(path, monkeypatch):
    """Counts the loads and the saves."""
    calls = Counter()

    def counted(function, argument):
        calls[function.__name__] += 1
        return function(argument)

    for function in (checkpoint_format.load, checkpoint_format.encode):
        monkeypatch.setattr(checkpoint_format, function.__name__, partial(counted, function))
    monkeypatch.setattr(checkpoint, "_SHORTEST_INTERVAL_SECONDS", 1000)
    return calls


def before_the_lock(monkeypatch, action):
    """Let another process act between the first reading of the file and its lock."""
    locked = checkpoint.Checkpoint.locked

    def late(self):
        monkeypatch.setattr(checkpoint.Checkpoint, "locked", locked)
        action()
        return locked(self)

    monkeypatch.setattr(checkpoint.Checkpoint, "locked", late)


@pytest.mark.parametrize(("time_limit", "saves"), [(0, 0), (None, 1)])
def test_one_load_and_a_save_only_for_new_work(path, calls, time_limit, saves):
    result = search(checkpoint=path, time_limit=time_limit)
    assert (calls["load"], calls["encode"], result.unsaved) == (1, saves, False)
    assert merge(path).proven == result.proven == bool(saves)
    assert not list(path.parent.glob("*.tmp"))


def test_work_that_was_saved_before_the_lock_is_taken_up(path, monkeypatch):
    before_the_lock(monkeypatch, partial(search, checkpoint=path))
    result = search(checkpoint=path, time_limit=0)
    assert (result.proven, classes(result)) == (True, classes(search()))


def test_a_file_that_was_removed_before_the_lock_is_written_again(path, monkeypatch):
    before_the_lock(monkeypatch, path.unlink)
    search(checkpoint=path, time_limit=0)
    assert not merge(path).proven


def test_an_unwritable_checkpoint_fails_before_it_is_resumed(path):
    path.with_name("run.json.labs-rs.tmp").mkdir()
    with pytest.raises(OSError, match="cannot write checkpoint"):
        search(checkpoint=path)


def test_a_limit_that_resuming_has_spent_gives_a_warning(path, clock):
    clock.tick = 1e-6
    with pytest.warns(RuntimeWarning, match="left none of the time limit"):
        assert not search(checkpoint=path, time_limit=1e-9).complete
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert not search(checkpoint=path, time_limit=0).complete
        assert search(checkpoint=path, time_limit=1000).complete


@posix_only
@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444], ids=oct)
def test_a_save_keeps_the_mode(path, mode):
    leftover = path.with_name("run.json.labs-rs.tmp")
    leftover.touch(0o444)
    path.chmod(mode)
    assert not search(checkpoint=path).unsaved
    assert (merge(path).proven, path.stat().st_mode & 0o777) == (True, mode)
