"""What `device` names and what it refuses. None of this needs a device."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import labs_rs
import numpy as np
import pytest
from labs_rs import _core, estimate, ground_state
from labs_rs.problems import Origin
from labs_rs.runs import chosen_devices
from labs_rs.runs.state import State
from searching import COMMAND


@pytest.fixture
def made_up(monkeypatch):
    listed = [("Host", False, 8 * 10**9), ("Card A", True, 2 * 10**9), ("Card B", True, 10**10)]
    monkeypatch.setattr(_core, "devices", lambda: listed)
    return listed


@pytest.mark.parametrize(
    ("option", "indices"),
    [
        (None, []),
        ("gpu", [1, 2]),
        (0, [0]),
        (np.int64(2), [2]),
        ((2, 0), [2, 0]),
        (range(2), [0, 1]),
    ],
)
def test_what_an_option_names(made_up, option, indices):
    assert [device.index for device in chosen_devices(option)] == indices


def test_child_processes_keep_the_drivers_that_a_loader_cuts_from_the_environment(monkeypatch):
    monkeypatch.setenv("OCL_ICD_FILENAMES", "first.so:second.so")
    monkeypatch.setattr(_core, "devices", lambda: os.putenv("OCL_ICD_FILENAMES", "first.so") or [])
    labs_rs.devices()
    line = [sys.executable, "-c", "import os; print(os.environ['OCL_ICD_FILENAMES'])"]
    assert subprocess.check_output(line, text=True) == "first.so:second.so\n"


def test_a_listed_device_names_itself(made_up):
    assert chosen_devices(labs_rs.devices()[1]) == chosen_devices(1)
    assert chosen_devices(labs_rs.devices()[1:]) == chosen_devices("gpu")


@pytest.mark.parametrize(
    ("option", "error", "cause"),
    [
        ("cuda", ValueError, "must be 'gpu', an index"),
        ("0", ValueError, "must be 'gpu', an index"),
        (True, TypeError, "must be an integer"),
        (1.0, TypeError, "must be an integer"),
        (-1, ValueError, "must be from 0"),
        ([], ValueError, "at least one"),
        ([1, 1], ValueError, "none twice"),
        (3, ValueError, r"no device 3; the devices are 0: Host \(cpu, 8.0 GB\); 1: Card A"),
    ],
)
def test_a_bad_option_is_refused(made_up, option, error, cause):
    with pytest.raises(error, match=cause):
        ground_state(40, device=option)


def test_a_processor_does_not_pass_for_a_gpu(made_up):
    del made_up[1:]
    with pytest.raises(ValueError, match="no GPU here; the devices are 0: Host"):
        ground_state(40, device="gpu")


@pytest.mark.parametrize("search", [ground_state, estimate])
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"n": 29}, "lengths from 30 to 84, not 29"),
        ({"n": 85}, "lengths from 30 to 84, not 85"),
        ({"n": 41, "skew": True}, "not the skew-symmetric energy"),
        ({"n": 40, "periodic": True}, "not the periodic energy"),
        ({"n": 40, "method": "tree"}, "only method 'fold', not 'tree'"),
    ],
)
def test_a_search_that_no_device_serves_is_refused(made_up, search, options, cause):
    with pytest.raises(ValueError, match=cause):
        search(**options, device="gpu")


def test_a_checkpoint_of_the_tree_is_refused_and_left_alone(made_up, tmp_path):
    path = tmp_path / "run.json"
    ground_state(40, method="tree", checkpoint=path, time_limit=0)
    before = path.read_bytes()
    with pytest.raises(ValueError, match="only method 'fold'"):
        ground_state(40, checkpoint=path, device="gpu")
    assert path.read_bytes() == before


def test_an_executor_is_refused_with_the_recipe_for_shards(run):
    with ThreadPoolExecutor() as pool, pytest.raises(ValueError, match="--shard I/COUNT"):
        ground_state(40, device="gpu", executor=pool)
    line = "solve", "40", "--device", "gpu", "--scheduler", "tcp://127.0.0.1:1"
    assert "--shard I/COUNT" in run(*line, status=2).err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [("80-85 --device gpu", "not 85"), ("40 --psl --device 0", "not the peak sidelobe")],
)
def test_the_command_refuses_before_it_searches(run, arguments, cause):
    printed = run("solve", *arguments.split(), status=2)
    assert (printed.out, cause in printed.err) == ("", True)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="steers the loader of Linux")
def test_without_a_driver_the_command_says_what_to_install(tmp_path):
    options = {"env": os.environ | {"OCL_ICD_VENDORS": str(tmp_path)}, "capture_output": True}
    for arguments, status in [("devices", 0), ("devices --test", 2), ("solve 40 --device 0", 2)]:
        done = subprocess.run([*COMMAND, *arguments.split()], text=True, **options)
        assert (done.returncode, done.stdout) == (status, "")
        assert "Install the OpenCL driver" in done.stderr


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_opencl_is_not_loaded_unless_it_is_asked_for(tmp_path):
    script = (
        "import labs_rs; labs_rs.ground_state(32, checkpoint='32.json'); labs_rs.merge('.');"
        "print('libOpenCL' in open('/proc/self/maps').read())"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path) == b"False\n"


@pytest.mark.parametrize("form", [[], ["--json"]])
@pytest.mark.parametrize("name", ["NVIDIA H100 80GB HBM3", "gfx1100:xnack-", "0110100111010"])
def test_a_device_in_a_saved_result_is_not_read_as_a_sequence(run, monkeypatch, name, form):
    finish = State.finish
    monkeypatch.setattr(
        State,
        "finish",
        lambda self, units, origin: finish(self, units, replace(origin, device=name)),
    )
    saved = run("solve", "13", "--checkpoint", "13.json", *form).out
    assert name in saved
    for text in (saved, Path("13.json").read_text()):
        assert run("convert", stdin=text) == ("5221111\n", "")
        assert not run("check", "--strict", stdin=text).err


def test_the_name_of_a_device_cannot_steer_the_terminal():
    assert str(Origin(1, "0.2.0", None, "avx2", "a", "b\x1b[2J")).endswith(r"the device b\x1b[2J")
