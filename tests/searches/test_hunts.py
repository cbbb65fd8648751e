"""A long heuristic search loses nothing, and says how it stands to the tables."""

import json
import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path

import labs_rs
import pytest
from labs_rs import best_known, heuristic_search
from labs_rs.cli._best_file import BestFile
from labs_rs.problems import ENERGY
from labs_rs.records import tables
from labs_rs.searches import following
from searching import COMMAND, posix_only, running, wait_until

HUNTS = {
    "heuristic": ("heuristic", 301),
    "design": ("design", 200, "--count", 3, "--objective", "energy"),
}
each_hunt = pytest.mark.parametrize("hunt", HUNTS.values(), ids=HUNTS)


@pytest.fixture
def eager(monkeypatch):
    """Has `on_best` called at every poll that finds a change."""
    monkeypatch.setattr(following, "_SECONDS_BETWEEN_CALLS", 0)


def with_record(monkeypatch, n, energy):
    row = tables._Row(n, energy, "", False, "a test")
    monkeypatch.setattr(tables, "_best_rows", lambda kind: {n: [row]})


@pytest.mark.slow
@each_hunt
def test_a_killed_hunt_leaves_a_file_to_go_on_from(hunt, tmp_path, run):
    path = tmp_path / "best.txt"
    with running(*COMMAND, *hunt, "--time-limit", "inf", "--threads", 1, "-o", path):
        wait_until(path.exists)
    kept = [spins.tolist() for spins in labs_rs.read(path)]
    assert len(kept) == (3 if hunt[0] == "design" else 1)

    line = [*map(str, hunt), "--time-limit", "0", "--json"]
    fresh = json.loads(run(*line).out)
    resumed = json.loads(run(*line, "--start", str(path), "-o", str(path)).out)
    assert resumed["history"][-1][1] < fresh["history"][-1][1]
    assert [spins.tolist() for spins in labs_rs.read(path)] == resumed["sequences"]


@pytest.mark.slow
@posix_only
@each_hunt
def test_a_hangup_prints_and_saves(hunt, tmp_path):
    path = tmp_path / "best.csv"
    with running(*COMMAND, *hunt, "--time-limit", "inf", "--json", "-o", path) as process:
        wait_until(path.exists)
        path.unlink()
        process.send_signal(signal.SIGHUP)
        printed, _ = process.communicate()
    assert process.returncode == 129
    assert [spins.tolist() for spins in labs_rs.read(path)] == json.loads(printed)["sequences"]


@pytest.mark.slow
@posix_only
def test_a_terminal_that_has_closed_changes_neither_the_file_nor_the_status(tmp_path):
    path, (near, far) = tmp_path / "best.txt", os.openpty()
    line = [*COMMAND, "heuristic", "301", "--time-limit", "inf", "-o", path]
    with subprocess.Popen(line, stdout=far, stderr=far) as process:
        wait_until(path.exists)
        os.close(near), os.close(far), path.unlink()
        process.send_signal(signal.SIGHUP)
    assert (process.returncode, len(labs_rs.read(path))) == (129, 1)


@pytest.mark.slow
@posix_only
def test_a_hunt_under_nohup_goes_on():
    script = (
        "import labs_rs, signal; from labs_rs.runs import sigterm_exits;"
        "signal.signal(signal.SIGHUP, signal.SIG_IGN)\n"
        "with sigterm_exits(): print(labs_rs.heuristic_search(99, time_limit=0.1,"
        "progress=lambda _: signal.raise_signal(signal.SIGHUP)).complete)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True\n"


def test_on_best_gets_only_improvements(eager):
    given = []
    result = heuristic_search(201, target=2900, time_limit=None, seed=1, on_best=given.append)
    energies = [labs_rs.energy(rows[0]) for rows in given]
    assert given[0].shape == (1, 201)
    assert energies == sorted(energies, reverse=True)
    assert set(energies) <= {value for _, value in result.history}
    with pytest.raises(TypeError, match="on_best must be"):
        heuristic_search(20, on_best="best.txt")


def test_a_failed_save_is_repeated_though_nothing_has_improved(eager):
    calls, start = [], best_known(27).sequence

    def save(rows):
        calls.append(labs_rs.energy(rows[0]))
        raise OSError("the disk is full") if len(calls) < 3 else KeyboardInterrupt

    with pytest.warns(RuntimeWarning, match="full; the search"), pytest.raises(labs_rs.Interrupted):
        heuristic_search(27, start=start, time_limit=None, on_best=save)
    assert calls == [37] * 3


@posix_only
def test_a_pipe_gets_only_the_final_result(tmp_path):
    os.mkfifo(tmp_path / "pipe.txt")
    reader = os.open(tmp_path / "pipe.txt", os.O_RDONLY | os.O_NONBLOCK)
    file, result = BestFile(tmp_path / "pipe.txt", len), heuristic_search(3, time_limit=0)
    file.on_best(result.sequences)
    file.save(result)
    assert os.read(reader, 99) == b"+1 +1 -1\n"
    os.close(reader)


@pytest.mark.parametrize("command", ["heuristic 301", "design 301 --objective energy --max-run 40"])
def test_a_repeated_hunt_keeps_a_better_file_and_replaces_any_other(run, eager, command):
    line = [*command.split(), "--time-limit", "0.1", "-o", "a.txt"]
    record = best_known(301)
    labs_rs.write("a.txt", record)
    assert run(*line).err == f"kept a.txt, which holds a better result: {record.energy}\n"
    assert labs_rs.energy(*labs_rs.read("a.txt")) == record.energy
    for other in ("+" * 20 + "+-" * 140 + "+", "+-" * 150, "no sequence", ""):
        Path("a.txt").write_text(other)
        printed = run(*line)
        assert printed.err == "wrote a.txt\n"
        assert run("convert", "a.txt") == run("convert", stdin=printed.out)


@pytest.mark.parametrize("search", [heuristic_search, labs_rs.design])
def test_an_error_of_on_best_has_the_best_so_far(eager, search):
    with pytest.raises(ValueError, match="ending") as failure:
        search(101, time_limit=None, on_best=lambda rows: labs_rs.write("a.foo", rows))
    assert (failure.value.result.n, failure.value.result.complete) == (101, False)


@pytest.mark.parametrize(
    ("options", "best"),
    [
        ({"n": 27}, 37),
        ({"n": 30, "objective": "peak_sidelobe"}, 3),
        ({"n": 24, "periodic": True}, 32),
    ],
)
def test_a_result_at_the_optimum_says_so_but_claims_no_proof(options, best):
    result = heuristic_search(**options, target=best, time_limit=None)
    assert f"\nequal to the proven optimum, {best}\n" in str(result)
    assert not result.proven
    standing = {"best_known": best, "gap": 0, "proven": True, "stated": None, "is_record": False}
    assert result.to_dict()["standing"] == standing
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_skew_symmetric_result_stands_against_all_sequences():
    skew = heuristic_search(61, skew=True, target=230, time_limit=None)
    assert "4 above the proven optimum, 226" in str(skew)


def test_a_result_that_beats_the_tables_says_so_and_is_read_back(monkeypatch, signs):
    with_record(monkeypatch, 27, 45)
    result = heuristic_search(27, target=37, time_limit=None)
    assert result.standing.gap == -8
    assert "\nNEW RECORD, as far as the tables know: 8 below the best known value, 45\n" in str(
        result
    )
    row = labs_rs.to_text(result.sequence, "signs")
    assert signs(str(result)) == signs(json.dumps(result.to_dict())) == [row]


def test_no_record_is_claimed_where_a_source_states_a_better_figure(monkeypatch):
    record = next(r for r in map(best_known, range(101, 601)) if r.stated)
    with_record(monkeypatch, record.n, record.energy + 4)
    text = str(heuristic_search(record.n, start=record.sequence, time_limit=0))
    assert "4 below the best value in the tables" in text
    assert str(record.stated) in text
    assert "NEW RECORD" not in text


def test_a_stated_figure_can_be_beaten():
    record = best_known(301)
    at_most = record.stated.at_most
    beaten, met = (tables.standing_of(ENERGY, 301, value) for value in (at_most - 4, at_most))
    assert (beaten.is_record, met.is_record) == (True, False)
    assert str(beaten).startswith("NEW RECORD")
    assert str(record.stated) in str(beaten)


def test_the_tables_do_not_steer_the_search(monkeypatch):
    options = {"target": 73, "seed": 1, "threads": 1}
    plain = heuristic_search(35, **options)
    with_record(monkeypatch, 35, 1000)
    misled = heuristic_search(35, **options)
    assert (misled.run_length, misled.nodes) == (plain.run_length, plain.nodes)


def test_there_is_no_standing_beyond_the_tables_or_for_an_exact_search():
    for result in heuristic_search(2001, time_limit=0), labs_rs.ground_state(13):
        assert result.standing is None
        assert "standing" not in result.to_dict()
