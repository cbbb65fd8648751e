"""Checkpoints resume exactly, survive crashes, and refuse whatever they cannot trust."""

import errno
import hashlib
import json
import os
import random
import shutil
import sys
import time
from functools import partial
from pathlib import Path

import labs_rs
import pytest
from labs_rs import _core, best_known, ground_state, low_energy_states
from labs_rs.runs import checkpoint
from searching import (
    COMMAND,
    SEARCHES,
    classes,
    finished_units,
    interrupt_beyond,
    posix_only,
    running,
    stored,
    wait_until,
)

SAMPLE = Path(__file__).parent / "checkpoint_v1.json"


def rewrite(path, **changes):
    """Change fields, and set the checksum by the recipe in the manual."""
    body = stored(path) | changes
    del body["sha256"]
    text = json.dumps(body, sort_keys=True, separators=(",", ":"))
    path.write_text(json.dumps(body | {"sha256": hashlib.sha256(text.encode()).hexdigest()}))


def finished_share(path):
    return finished_units(path) / stored(path)["units"] if path.exists() else 0


def assert_refused(path, cause):
    before = path.read_bytes()
    for use in (
        lambda: ground_state(30, method="tree", checkpoint=path),
        lambda: labs_rs.merge(path),
    ):
        with pytest.raises(ValueError, match=cause) as caught:
            use()
        assert path.name in str(caught.value)
    assert path.read_bytes() == before


@pytest.fixture
def finished(path):
    ground_state(30, method="tree", checkpoint=path)
    return path


@pytest.mark.parametrize("search", SEARCHES)
def test_a_finished_checkpoint_answers_without_searching(path, search, monkeypatch):
    first = SEARCHES[search](checkpoint=path)
    before = path.read_bytes()
    monkeypatch.delattr(_core, "Sweep")
    monkeypatch.delattr(_core, "Walk")
    again = SEARCHES[search](checkpoint=path)
    assert (classes(again), again.nodes, again.proven) == (classes(first), first.nodes, True)
    assert path.read_bytes() == before


def test_a_search_resumes_on_other_back_ends_and_thread_counts(path, monkeypatch, brisk_progress):
    backends, done = _core.available_backends(), 0
    for turn in range(3):
        monkeypatch.setenv("LABS_RS_BACKEND", backends[turn % len(backends)])
        with pytest.raises(labs_rs.Interrupted):
            ground_state(45, checkpoint=path, threads=1 + turn % 2, progress=interrupt_beyond(done))
        assert finished_share(path) > done
        done = finished_share(path)
    monkeypatch.delenv("LABS_RS_BACKEND")
    result = ground_state(45, checkpoint=path)
    assert result.proven
    assert classes(result) == classes(best_known(45))


@pytest.mark.slow
def test_many_classes_are_written_in_parts_with_the_checksum_of_the_manual(path):
    states = low_energy_states(19, 10**5, checkpoint=path)
    written = stored(path)
    rewrite(path)
    assert stored(path) == written
    assert classes(labs_rs.merge(path)) == classes(states)


@pytest.mark.slow
def test_time_limits_save_and_the_effort_adds_up(path, clock):
    saves, options = [], {"start": best_known(64).sequence, "time_limit": 60, "threads": 1}
    for _ in range(2):
        progress = clock.running_out_beyond(finished_share(path))
        result = ground_state(64, checkpoint=path, progress=progress, **options)
        saves.append(stored(path) | {"done": finished_units(path)})
    for name in ("done", "nodes", "cpu_seconds", "wall_seconds"):
        assert 0 < saves[0][name] < saves[1][name]
    assert (result.nodes, result.proven) == (saves[1]["nodes"], False)
    assert result.seconds == 2 * 3600


def test_a_better_start_helps_a_resumed_search(path):
    ground_state(64, checkpoint=path, time_limit=0)
    ground_state(64, checkpoint=path, time_limit=0, start=best_known(64).sequence)
    assert stored(path)["threshold"] == 208


RESTLESS_SAVER = """
import sys, labs_rs.runs.checkpoint
labs_rs.runs.checkpoint._SHORTEST_INTERVAL_SECONDS = 0
labs_rs.runs.checkpoint._MOST_SHARE_OF_TIME = 1000
labs_rs.basics.waiting._POLL_SECONDS = 0.001
labs_rs.low_energy_states(
    int(sys.argv[1]), int(sys.argv[2]), method=sys.argv[3], checkpoint=sys.argv[4], threads=2
)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "max_energy", "method"),
    [pytest.param(32, 130, "tree", marks=pytest.mark.release), (40, 180, "fold")],
)
def test_kills_at_random_moments_lose_no_state(path, n, max_energy, method):
    """The child saves without pause, so that many kills land in the middle of a save."""
    expected = classes(low_energy_states(n, max_energy, method=method))
    assert len(expected) > 100
    moments, kills = random.Random(5), 0
    while kills < 12:
        path.unlink(missing_ok=True)
        while not (path.exists() and labs_rs.merge(path).proven):
            done = finished_units(path)
            with running(
                sys.executable, "-c", RESTLESS_SAVER, n, max_energy, method, path
            ) as child:
                wait_until(lambda done=done: finished_units(path) > done)
                time.sleep(moments.uniform(0, 0.05))
                kills += child.poll() is None
            if kills >= 12:
                break
        resumed = low_energy_states(n, max_energy, method=method, checkpoint=path)
        assert resumed.proven
        assert classes(resumed) == expected


@pytest.mark.slow
def test_one_writer_at_a_time_and_a_kill_frees_the_lock(path):
    with running(*COMMAND, "solve", 70, "--threads", 1, "--checkpoint", path):
        wait_until(path.exists)
        with pytest.raises(BlockingIOError, match="in use"):
            ground_state(70, checkpoint=path, time_limit=0)
        assert not labs_rs.merge([path]).proven
    assert not ground_state(70, checkpoint=path, time_limit=0).proven


@posix_only
def test_a_link_stays_a_link(path, tmp_path):
    link = tmp_path / "link.json"
    link.symlink_to(path)
    ground_state(20, checkpoint=link)
    assert link.is_symlink()
    assert labs_rs.merge(path).proven


def test_the_sample_of_version_1_resumes(path):
    shutil.copy(SAMPLE, path)
    assert 0 < finished_units(path) < stored(path)["units"]
    result = ground_state(34, method="tree", checkpoint=path)
    assert (classes(result), result.proven) == (classes(best_known(34)), True)
    assert (stored(SAMPLE)["version"], stored(path)["version"]) == (1, 4)
    assert set(stored(path)) == set(stored(SAMPLE)) | {"ceiling", "origins"}


SCHEMES = [
    (ground_state, 40, {"method": "tree"}, "borders-1", 16384),
    (ground_state, 127, {}, "borders-1", 4194304),
    (ground_state, 71, {"skew": True, "method": "tree"}, "skew-borders-1", 4096),
    (ground_state, 71, {"skew": True}, "tiles-1", 32),
    (ground_state, 121, {"skew": True}, "tiles-1", 4608),
    (labs_rs.minimize_peak_sidelobe, 44, {"method": "tree"}, "borders-1", 16384),
    (labs_rs.minimize_peak_sidelobe, 48, {}, "supports-1", 3079),
    (ground_state, 48, {}, "supports-1", 3079),
    (ground_state, 55, {}, "supports-1", 12289),
    (ground_state, 68, {}, "supports-1", 98317),
]


@pytest.mark.parametrize(("search", "n", "options", "scheme", "units"), SCHEMES)
def test_the_numbering_is_pinned(path, search, n, options, scheme, units):
    """If this fails, users' checkpoints no longer open: keep the numbering as it was."""
    search(n, checkpoint=path, time_limit=0, **options)
    assert (stored(path)["scheme"], stored(path)["units"]) == (scheme, units)


@pytest.mark.parametrize(
    ("n", "options", "cause"),
    [
        (31, {}, "problem: n=30, not 31$"),
        (30, {"method": "fold"}, "method='tree', not 'fold'"),
        (30, {"bound": "mertens"}, "bound='combined', not 'mertens'"),
        (30, {"method": "tree", "shard": (0, 2)}, "shard 0/1, not 0/2"),
    ],
)
def test_another_problem_is_refused(finished, n, options, cause):
    before = finished.read_bytes()
    with pytest.raises(ValueError, match=cause):
        ground_state(n, checkpoint=finished, **options)
    assert finished.read_bytes() == before


def test_auto_resumes_by_the_method_in_the_file(path):
    for search in (partial(ground_state, 61), partial(low_energy_states, 61, 250)):
        path.unlink(missing_ok=True)
        assert not search(skew=True, method="tree", checkpoint=path, time_limit=0).proven
        resumed, fresh = search(skew=True, checkpoint=path), search(skew=True)
        assert (resumed.method, stored(path)["problem"]["method"]) == ("tree", "tree")
        assert (fresh.method, resumed.proven, classes(resumed)) == ("match", True, classes(fresh))


def test_another_question_is_refused(finished):
    with pytest.raises(ValueError, match="max_energy=None, not 59"):
        low_energy_states(30, 59, method="tree", checkpoint=finished)
    with pytest.raises(ValueError, match="objective='energy', not 'peak_sidelobe'"):
        labs_rs.minimize_peak_sidelobe(30, checkpoint=finished)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"version": 5}, "newer format"),
        ({"scheme": "other-1"}, "scheme 'other-1'"),
        ({"units": 5}, "5 units"),
        ({"finished": [[0, 2**40]]}, "a unit must be"),
        ({"finished": 3}, "malformed"),
        ({"shard": [0, 2]}, "outside its shard"),
        ({"problem": {"n": 10**9}}, "length"),
        ({"origins": [{"units": -1}]}, "units of an origin"),
        ({"origins": [{"units": 1, "commit": ["a"]}]}, "malformed"),
        ({"origins": ["avx2"]}, "malformed"),
        ({"threshold": 55}, "evaluated again"),
        ({"sequences": ["+" * 30]}, "evaluated again"),
        ({"sequences": [], "threshold": None}, "evaluated again"),
        ({"sequences": ["+" * 29, "+" * 31]}, "not 30 signs"),
        ({"sequences": ["0" * 30]}, "not 30 signs"),
    ],
)
def test_a_valid_checksum_does_not_excuse_wrong_contents(finished, changes, cause):
    rewrite(finished, **changes)
    assert_refused(finished, cause)


def test_a_skew_search_refuses_other_sequences(path):
    ground_state(19, skew=True, checkpoint=path)
    rewrite(path, sequences=[labs_rs.to_text(best_known(19).sequence, "signs")], threshold=29)
    with pytest.raises(ValueError, match="must be skew-symmetric"):
        ground_state(19, skew=True, checkpoint=path)


def test_claiming_more_work_is_noticed(path):
    ground_state(30, method="tree", checkpoint=path, time_limit=0)
    path.write_text(json.dumps(stored(path) | {"finished": [[0, stored(path)["units"]]]}))
    assert_refused(path, "altered")


@pytest.mark.slow
def test_every_truncation_and_every_flipped_bit_is_noticed(finished):
    text = finished.read_bytes().rstrip()
    for at in range(len(text)):
        finished.write_bytes(text[:at])
        assert_refused(finished, "empty|truncated|not a labs-rs checkpoint")
        finished.write_bytes(text[:at] + bytes([text[at] ^ 1]) + text[at + 1 :])
        assert_refused(finished, "cannot use checkpoint")


@pytest.mark.parametrize("text", [b"my thesis", b'{"n": 30}', b'["labs-rs checkpoint"]', b"\xff\0"])
def test_another_file_is_left_alone(path, text):
    path.write_bytes(text)
    assert_refused(path, "not a labs-rs checkpoint")
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_line_ends_and_encodings_do_not_matter(finished, encoding):
    finished.write_text(finished.read_text(), encoding=encoding, newline="\r\n")
    assert labs_rs.merge(finished).proven


def test_an_unusable_path_fails_before_the_search(path, tmp_path):
    with pytest.raises(FileNotFoundError, match="no such directory"):
        ground_state(100, checkpoint=tmp_path / "missing" / "run.json")
    with pytest.raises(ValueError, match="not a regular file"):
        ground_state(100, checkpoint=tmp_path)
    (tmp_path / "run.json.labs-rs.tmp").mkdir()
    with pytest.raises(OSError, match="cannot write checkpoint"):
        ground_state(100, checkpoint=path)


def test_a_full_disk_keeps_the_last_good_checkpoint(path, monkeypatch):
    good = []

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    def fill_the_disk(_):
        good.append(path.read_bytes())
        monkeypatch.setattr(os, "fsync", full)

    monkeypatch.setattr(checkpoint, "_SHORTEST_INTERVAL_SECONDS", 0)
    monkeypatch.setattr(checkpoint, "_MOST_SHARE_OF_TIME", 1000)
    with pytest.warns(RuntimeWarning, match="No space left.*last good checkpoint") as warned:
        result = ground_state(36, checkpoint=path, progress=fill_the_disk)
    assert (result.proven, result.unsaved) == (True, True)
    assert len(warned) == 2, "once when it happens and once at the end"
    assert path.read_bytes() == good[0]
    assert not labs_rs.merge(path).proven
    assert not list(path.parent.glob("*.tmp"))
