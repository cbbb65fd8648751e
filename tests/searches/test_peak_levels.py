"""The peak sidelobe search lists no level above the least, and can keep to one class."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import labs_rs
import pytest
from labs_rs import best_known, merge, minimize_peak_sidelobe
from labs_rs.runs import first_bound
from searching import COMMAND, classes, finished_units, interrupt_beyond, stored


def record(n):
    return best_known(n, objective="peak_sidelobe")


@pytest.fixture
def no_heuristic(monkeypatch):
    """The exact search begins from a poor bound."""
    monkeypatch.setattr(first_bound, "worthwhile_seconds", lambda *_: 0.0)


@pytest.fixture(params=["tree", "fold"])
def method(request):
    return request.param


@pytest.mark.parametrize("n", range(1, 38))
def test_one_class_has_the_least_level(n, method, no_heuristic):
    one = minimize_peak_sidelobe(n, all_classes=False, method=method)
    assert one.method == method
    assert one.peak_sidelobe == (record(n).peak_sidelobe if n > 1 else 0)
    assert (len(one.sequences), one.proven, one.all_classes) == (1, True, False)
    assert "the list may not be complete" in str(one)
    assert one.to_dict()["all_classes"] is False


def test_only_a_finished_listing_claims_all_classes():
    assert minimize_peak_sidelobe(20).all_classes
    assert labs_rs.ground_state(20).all_classes
    assert not minimize_peak_sidelobe(40, time_limit=0).all_classes
    assert not labs_rs.heuristic_search(20, time_limit=0.01).all_classes


def test_a_cold_start_examines_what_a_warm_one_does(no_heuristic):
    cold, warm = minimize_peak_sidelobe(38), minimize_peak_sidelobe(38, start=record(38).sequence)
    assert classes(cold) == classes(warm)
    assert cold.nodes == warm.nodes


def test_one_class_costs_only_the_level_below():
    one, every = (
        minimize_peak_sidelobe(36, all_classes=flag, method="tree") for flag in (False, True)
    )
    assert 5 * one.nodes < every.nodes
    assert classes(one)[0] in classes(every)


@pytest.mark.parametrize("all_classes", [False, True])
def test_shards_and_executors_agree_with_a_single_run(tmp_path, all_classes, method, no_heuristic):
    # Level 2 has two classes at this length, so most shards never meet it.
    options = {"all_classes": all_classes, "method": method}
    whole = minimize_peak_sidelobe(28)
    for index in range(6):
        assert index == 0 or not merge(tmp_path).proven
        path = tmp_path / f"{index}.json"
        assert minimize_peak_sidelobe(28, shard=(index, 6), checkpoint=path, **options).complete
    with ThreadPoolExecutor(2) as pool:
        remote = minimize_peak_sidelobe(28, executor=pool, **options)
    for result in merge(tmp_path), remote:
        assert (result.peak_sidelobe, result.proven, result.all_classes) == (2, True, all_classes)
        assert len(result.sequences) == (len(whole.sequences) if all_classes else 1)
        assert all(row in classes(whole) for row in classes(result))


@pytest.mark.slow
def test_a_level_that_is_too_low_proves_nothing(tmp_path, clock):
    path = tmp_path / "60.json"
    options = {"start": record(60).sequence, "progress": clock.running_out_beyond(0)}
    stopped = minimize_peak_sidelobe(60, checkpoint=path, time_limit=60, **options)
    assert stored(path)["ceiling"] < stopped.peak_sidelobe
    assert not any([stopped.complete, stopped.proven, merge(path).proven])
    assert merge(path).owed_shards == ((0, 1),)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "method"),
    [
        (40, "tree"),
        (45, "fold"),
        pytest.param(42, "tree", marks=pytest.mark.release),
        pytest.param(47, "fold", marks=pytest.mark.release),
    ],
)
def test_a_level_resumes_where_it_stopped(tmp_path, n, method, brisk_progress):
    path, fractions = tmp_path / "run.json", []
    with pytest.raises(labs_rs.Interrupted):
        minimize_peak_sidelobe(
            n, method=method, checkpoint=path, threads=1, progress=interrupt_beyond(0.1)
        )
    assert stored(path)["ceiling"] == 3
    assert 0 < finished_units(path) < stored(path)["units"]
    resumed = minimize_peak_sidelobe(
        n, checkpoint=path, progress=lambda report: fractions.append(report.fraction)
    )
    assert (resumed.method, classes(resumed)) == (method, classes(minimize_peak_sidelobe(n)))
    assert 0.1 < fractions[0] <= fractions[-1] == 1


@pytest.mark.slow
def test_a_shard_that_has_passed_the_least_level_is_not_owed(tmp_path, no_heuristic):
    # Level 2 is empty here, and level 3 has one class.
    options = {"checkpoint": tmp_path / "0.json", "shard": (0, 1000)}
    assert minimize_peak_sidelobe(51, **options).peak_sidelobe == 4
    assert stored(options["checkpoint"])["ceiling"] == 4
    better = minimize_peak_sidelobe(
        51, start=record(51).sequence, time_limit=0, checkpoint=tmp_path / "1.json", shard=(1, 1000)
    )
    assert not better.complete
    assert [index for index, _ in merge(tmp_path).owed_shards] == list(range(1, 1000))


@pytest.mark.release
def test_all_classes_of_level_4_number_as_published():
    """Leukhin and Potekhin (2013) count 25,169."""
    result = minimize_peak_sidelobe(50, start=record(50).sequence)
    assert (result.peak_sidelobe, len(result.sequences), result.method) == (4, 25_169, "fold")


def test_a_method_that_does_not_serve_is_refused():
    with pytest.raises(ValueError, match="'fold' serves lengths up to 84, not 85; use 'tree'"):
        minimize_peak_sidelobe(85, method="fold")
    with pytest.raises(ValueError, match="not the peak sidelobe; use 'fold', 'tree' or 'auto'"):
        minimize_peak_sidelobe(31, method="match")


@pytest.mark.slow
def test_the_command():
    line = subprocess.check_output([*COMMAND, "solve", "30", "--psl", "--one", "--json"])
    result = json.loads(line)
    assert (result["peak_sidelobe"], len(result["sequences"]), result["proven"]) == (3, 1, True)
    refused = subprocess.run([*COMMAND, "solve", "30", "--one"], capture_output=True, text=True)
    assert refused.returncode == 2
    assert "can keep to one class" in refused.stderr
