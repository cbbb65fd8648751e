"""Searches on a device. The Rust tests hold its kernels to brute force.

Each length compiles its programs, so these keep to a few.
"""

import json
import os
import signal
import subprocess
import sys
from collections import Counter
from dataclasses import replace

import labs_rs
import pytest
from labs_rs import estimate, ground_state, low_energy_states, merge
from labs_rs.cli import devices as command
from labs_rs.runs import local
from searching import (
    COMMAND,
    HURRIED_COMMAND,
    HURRY,
    classes,
    finished_units,
    interrupt_beyond,
    posix_only,
    running,
    stored,
    wait_until,
)

pytestmark = pytest.mark.slow


def solve(*arguments, command=COMMAND, **variables):
    line = [*command, "solve", *map(str, arguments)]
    return subprocess.run(line, env=os.environ | variables, capture_output=True, text=True)


def units_by_device(result):
    return {origin.device: origin.units for origin in result.origins}


@pytest.mark.parametrize("n", [30, 31])
@pytest.mark.filterwarnings("error")
def test_a_device_gives_what_the_processor_gives(device, n, backend):
    """The back end lists the supports, and does the processor's side of every check."""
    best, states = (
        ground_state(n, device=device.index),
        low_energy_states(n, 130, device=[device.index]),
    )
    assert (best.proven, classes(best)) == (True, classes(labs_rs.best_known(n)))
    assert (states.proven, classes(states)) == (True, classes(low_energy_states(n, 130)))
    assert len(states.sequences) > 100


@pytest.mark.release
@pytest.mark.parametrize("begins_on_device", [True, False])
def test_half_of_a_search_resumes_on_the_other(device, path, brisk_progress, begins_on_device):
    first, second = (device.index, None) if begins_on_device else (None, device.index)
    with pytest.raises(labs_rs.Interrupted):
        ground_state(48, device=first, threads=1, checkpoint=path, progress=interrupt_beyond(0.4))
    early, units = finished_units(path), stored(path)["units"]
    result = ground_state(48, device=second, checkpoint=path)
    assert (result.energy, result.proven) == (140, True)
    names = (device.name, None) if begins_on_device else (None, device.name)
    # A GPU may end the search with the batch that passes the mark.
    assert Counter(units_by_device(result)) == Counter({names[0]: early, names[1]: units - early})


def test_shards_of_a_device_and_of_the_processor_merge_with_no_device(device, tmp_path, run):
    run("solve", "37", "--shard", "0/2", "--checkpoint", "0.json", "--device", str(device.index))
    run("solve", "37", "--shard", "1/2", "--checkpoint", "1.json")
    assert units_by_device(merge(tmp_path)).keys() == {device.name, None}
    without = os.environ | {"OCL_ICD_VENDORS": str(tmp_path / "none")}
    printed = subprocess.check_output([*COMMAND, "merge", tmp_path], env=without, text=True)
    assert f"with the device {device.name}" in printed
    assert "proven optimal" in printed


def test_a_threshold_that_is_too_high_goes_to_the_processor_and_says_so(device, path, monkeypatch):
    monkeypatch.setattr(local, "_UNITS_TO_JUDGE_BY", 1)
    options = {"shard": (1, 193), "checkpoint": path}
    with pytest.warns(RuntimeWarning, match="the processor does most"):
        states = low_energy_states(31, 493, device=device.index, **options)
    assert units_by_device(states).keys() == {None}


def test_an_estimate_names_its_device(device):
    guess = estimate(31, max_energy=67, device=device.index)
    assert guess.to_dict()["devices"] == [device.name]
    assert device.name in str(guess)
    assert 0 < guess.low <= guess.seconds <= guess.high


def test_a_time_limit_that_ends_before_the_device_is_open_says_so(pocl, tmp_path):
    options = "--device", pocl, "--time-limit", 100
    done = solve(40, *options, command=HURRIED_COMMAND, POCL_CACHE_DIR=str(tmp_path))
    assert done.returncode == 3
    assert "still compiling" in done.stderr


def test_python_exits_cleanly_while_a_device_compiles(pocl, tmp_path):
    script = (
        f"{HURRY}import atexit;"
        "atexit.register(lambda: print(labs_rs._core.is_any_opening()));"
        f"labs_rs.ground_state(40, device={pocl}, time_limit=100)"
    )
    cold = os.environ | {"POCL_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=cold, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "False\n")


@pytest.mark.release
def test_two_devices_share_a_search(pocl, path):
    done = solve(48, "--device", "0,1", "--checkpoint", path, "--json", POCL_DEVICES="basic cpu")
    result = json.loads(done.stdout)
    assert (result["energy"], result["proven"]) == (140, True)
    assert len({origin["device"] for origin in result["origins"]}) == 2


@pytest.mark.release
def test_a_device_that_computes_wrongly_adds_nothing_to_a_checkpoint(pocl, path, brisk_progress):
    with pytest.raises(labs_rs.Interrupted):
        ground_state(45, threads=1, checkpoint=path, progress=interrupt_beyond(0))
    before = stored(path)
    broken = "-Dbreak=return"  # A kernel then skips its last batch of rings.
    done = solve(45, "--device", pocl, "--checkpoint", path, POCL_EXTRA_BUILD_FLAGS=broken)
    assert (done.returncode, done.stdout) == (2, "")
    assert "took other rings than it was given" in done.stderr
    assert (stored(path)["finished"], stored(path)["origins"]) == (
        before["finished"],
        before["origins"],
    )
    assert ground_state(45, checkpoint=path).proven


@pytest.mark.release
def test_the_method_by_which_pocl_miscompiles_gives_no_wrong_result(pocl):
    done = solve(31, "--max-energy", 130, "--device", pocl, POCL_WORK_GROUP_METHOD="loopvec")
    right = f"\n{len(low_energy_states(31, 130).sequences):,} symmetry classes"
    assert "failed its trial" in done.stderr or right in done.stdout


@pytest.mark.release
@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_work_of_a_device(device, path, number):
    line = "solve", 73, "--max-energy", 250, "--device", device.index, "--checkpoint", path
    with running(*COMMAND, *line) as process:
        wait_until(lambda: finished_units(path) > 0)
        process.send_signal(number)
        printed, _ = process.communicate()
    assert process.returncode == 128 + number
    assert f"{finished_units(path):,} unit" in printed


@posix_only
def test_a_forked_child_is_refused_and_does_not_hang(device):
    script = f"""
import os, labs_rs
labs_rs.devices()
if os.fork() == 0:
    print(labs_rs.ground_state(30).energy, flush=True)
    labs_rs.ground_state(30, device={device.index})
os.wait()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "59\n"
    assert "start processes by the method 'spawn'" in done.stderr


def test_the_command_lists_and_tests(device, run, monkeypatch, clock):
    clock.tick = 1e-9
    assert str(device) in run("devices").out.splitlines()
    monkeypatch.setattr(command, "devices", lambda: [device])
    monkeypatch.setattr(command, "_WHOLE_SEARCHES", [(31, 100)])
    monkeypatch.setattr(command, "_TIMED_SEARCHES", [(37, 86)])
    whole, timed = run("devices", "--test").out.splitlines()[1:]
    assert f"the same {len(low_energy_states(31, 100).sequences)} classes" in whole
    assert timed.endswith("times as fast")

    def losing(n, energy, device=None, **options):
        states = low_energy_states(n, energy, **options)
        return states if device is None else replace(states, sequences=states.sequences[1:])

    monkeypatch.setattr(command, "low_energy_states", losing)
    assert "FAILED: at N = 31" in run("devices", "--test", status=2).out
