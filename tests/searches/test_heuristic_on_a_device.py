"""The heuristic with a device. The Rust tests hold each step of its kernel to the definitions.

One thread with a target waits for its device, so all the walks of these searches are the device's.
"""

import json
import os
import subprocess

import labs_rs
import pytest
from labs_rs import _core, best_known, heuristic_search
from labs_rs.runs import first_bound
from searching import HURRIED_COMMAND, classes

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(("n", "skew"), [(1, False), (2, False), (45, False), (49, True)])
def test_a_seeded_run_to_the_optimum_repeats(device, n, skew):
    target = best_known(n, skew=skew).energy if n > 1 else 0
    options = {"skew": skew, "target": target, "time_limit": None, "seed": 7, "threads": 1}
    first, second = (heuristic_search(n, device=device, **options) for _ in range(2))
    assert (first.energy, first.complete) == (target, True)
    assert (classes(first), first.nodes) == (classes(second), second.nodes)


@pytest.mark.release
def test_an_even_length_gains_from_the_chirps_beside_it(device, run):
    line = "heuristic 202 --target 3100 --time-limit inf --threads 1 --json --device"
    result = json.loads(run(*line.split(), str(device.index)).out)
    assert result["history"][0][1] > 3100 >= result["energy"] == labs_rs.energy(result["sequence"])


def test_an_interruption_keeps_what_the_device_has_found(device):
    first = heuristic_search(45, time_limit=0).energy

    def progress(report):
        if report.best < first:
            raise KeyboardInterrupt

    with pytest.raises(labs_rs.Interrupted) as caught:
        heuristic_search(45, device=device, threads=1, target=0, time_limit=None, progress=progress)
    assert caught.value.result.energy < first


def test_a_time_limit_that_ends_before_the_device_is_open_says_so(pocl, tmp_path):
    line = [*HURRIED_COMMAND, "heuristic", "451", "--device", pocl, "--time-limit", "100"]
    cold = os.environ | {"POCL_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(line, env=cold, capture_output=True, text=True)
    assert (done.returncode, "merit factor" in done.stdout) == (0, True)
    assert "still compiling" in done.stderr


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"n": 701}, "up to n = 700, not 701: beyond that, constructions beat its walks"),
        ({"n": 40, "periodic": True}, "only the energy, not the periodic energy"),
        ({"n": 40, "objective": "peak_sidelobe"}, "only the energy, not the peak sidelobe"),
    ],
)
def test_what_no_device_serves_is_refused_with_the_reason(options, reason):
    with pytest.raises(ValueError, match=reason):
        heuristic_search(**options, device="gpu")


def test_an_exact_search_takes_its_first_bound_from_its_device(device, monkeypatch):
    walks, walk = [], _core.Walk
    monkeypatch.setattr(first_bound, "_SECONDS_WORTH_A_DEVICE", 0)
    monkeypatch.setattr(_core, "Walk", lambda *given: walks.append(given) or walk(*given))
    result = labs_rs.ground_state(37, device=device, threads=1)
    assert (result.energy, result.proven) == (86, True)
    assert [given[-1] for given in walks] == [[device.index]]
