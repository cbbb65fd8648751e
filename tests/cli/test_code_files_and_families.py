"""The option -o, `check --family`, and the balance and longest run that `check` gives."""

import json
import signal
from pathlib import Path

import numpy as np
import pytest
from labs_rs import best_known, gold, heuristic_search, read, to_text, write
from labs_rs.cli import _best_file, _delivery, heuristic
from labs_rs.cli.check import family


def saved(name):
    return [spins.tolist() for spins in read(name)]


@pytest.mark.parametrize("ending", [".txt", ".json", ".h", ".vh"])
def test_best_writes_the_rows_that_it_prints(run, ending):
    assert run("best", "2-48", "-o", f"a{ending}").out == run("best", "2-48").out
    assert saved(f"a{ending}") == [best_known(n).sequence.tolist() for n in range(2, 49)]


def test_best_writes_all_classes(run):
    run("best", "14", "--all", "-o", "a.npy")
    assert np.array_equal(np.load("a.npy"), best_known(14).sequences)


def test_convert_writes_in_place_of_printing(run):
    output = run("convert", "-+---", "21", "--canonical", "-o", "a.csv")
    assert (output.out, output.err) == ("", "wrote a.csv\n")
    assert saved("a.csv") == [[1, 1, 1, -1, 1], [1, 1, -1]]
    assert "no --to" in run("convert", "311", "--to", "hex", "-o", "a.txt", status=2).err


def test_heuristic_prints_and_writes(run):
    result = json.loads(run("heuristic", "13", "--target", "6", "--json", "-o", "a.h").out)
    assert saved("a.h") == [result["sequence"]]


@pytest.mark.parametrize(
    ("name", "reason"),
    [("a.xlsx", "'.vh', not '.xlsx'"), ("no/a.txt", "cannot write"), ("folder.txt", "directory")],
)
def test_a_bad_output_is_refused_before_the_search(run, monkeypatch, name, reason):
    monkeypatch.setattr(heuristic, "heuristic_search", lambda *_, **__: pytest.fail("it searched"))
    Path("folder.txt").mkdir()
    assert reason in run("heuristic", "99", "-o", name, status=2).err
    assert list(Path().iterdir()) == [Path("folder.txt")]


def test_ctrl_c_still_writes(run, monkeypatch, brisk_progress):
    def interrupted(n, **options):
        options["progress"] = lambda _: signal.raise_signal(signal.SIGINT)
        return heuristic_search(n, **options)

    monkeypatch.setattr(heuristic, "heuristic_search", interrupted)
    output = run("heuristic", "99", "--threads", "1", "--json", "-o", "a.txt", status=130)
    assert saved("a.txt") == [json.loads(output.out)["sequence"]]


def test_a_failure_of_one_output_leaves_the_other(run, monkeypatch):
    def fail(*_):
        raise OSError("no room")

    line = "heuristic", "13", "--target", "6", "-o", "a.txt"
    with monkeypatch.context() as patch:
        patch.setattr(_best_file, "write", fail)
        assert "energy 6" in run(*line, status=2).out
    monkeypatch.setattr(_delivery, "show", fail)
    run(*line, status=2)
    assert to_text(*saved("a.txt")) == "5221111"


def test_check_gives_the_balance_and_the_longest_run_last(run):
    for options, runs in ([], [3, 4]), (["--periodic"], [4, 4]):
        lines = run("check", "--json", *options, "+++-+", "+----").out.splitlines()
        ends = [list(json.loads(line).items())[-2:] for line in lines]
        assert ends == [
            [("balance", b), ("longest_run", r)] for b, r in zip([3, -3], runs, strict=True)
        ]
    assert run("check", "311").out.endswith("(sum)         3\n  longest run           3\n")


def test_check_measures_a_family(run):
    a, b = rows = gold(5, count=2)
    write("a.txt", rows)
    own = np.concatenate([np.correlate(s, s, "full")[31:] for s in rows])
    cross = np.correlate(a, b, "full")
    assert json.loads(run("check", "--family", "--json", "a.txt").out) == {
        "n": 31,
        "count": 2,
        "periodic": False,
        "odd": False,
        "preamble": None,
        "peak_sidelobe": abs(own).max(),
        "peak_cross_correlation": abs(cross).max(),
        "energy": own @ own + cross @ cross,
        "max_imbalance": 1,
        "longest_run": 5,
    }
    assert run("check", "--family", "--periodic", "a.txt").out.splitlines()[:3] == [
        "family of 2 codes, N = 31, periodic",
        "  peak sidelobe         1",
        "  peak cross-corr.      9",
    ]
    assert "no pair" in run("check", "--family", "311").out


def test_what_is_no_family_is_refused(run, monkeypatch):
    assert "one length, not [3, 5]" in run("check", "--family", "311", "21", status=2).err
    monkeypatch.setattr(family, "_MOST_WORK", 10)
    assert "at most 2 pairs" in run("check", "--family", "311", "41", "32", status=2).err
