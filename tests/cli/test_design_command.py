"""`labs-rs design`."""

import json

import numpy as np
import pytest
from labs_rs import read

SPECIFICATION = ("40", "--count", "3", "--max-imbalance", "0", "--max-run", "4", "--fixed", "-+?-")


@pytest.mark.parametrize("more", [(), ("--periodic",), ("--objective", "energy")])
def test_check_agrees_with_the_file_that_design_writes(run, more):
    command = ("design", *SPECIFICATION, *more, "--time-limit", "0.02", "--json", "-o", "a.vh")
    codes = json.loads(run(*command).out)
    assert [spins.tolist() for spins in read("a.vh")] == codes["sequences"]
    assert {(row[0], row[1], row[3]) for row in codes["sequences"]} == {(-1, 1, -1)}
    rings = ["--periodic"] if codes["periodic"] else []
    family = json.loads(run("check", "--family", "a.vh", "--json", *rings).out)
    assert (family["max_imbalance"], family["longest_run"] <= 4) == (0, True)
    for figure in ("peak_sidelobe", "peak_cross_correlation", "energy"):
        assert family[figure] == codes[figure]


@pytest.mark.parametrize("form", [(), ("--json",)])
@pytest.mark.parametrize("options", [SPECIFICATION, ("40", "--lags", "1-5,9", "--periodic")])
def test_what_it_prints_is_read_back_and_serves_as_a_start(run, tmp_path, options, form):
    line = "design", *options, "--time-limit", "inf", "--seed", "1", "--target"
    printed = run(*line, "9", "-o", "a.npy", *form).out
    (tmp_path / "log").write_text(printed)
    assert run("convert", "log", "--to", "signs") == run("convert", "a.npy", "--to", "signs")
    again = run(*line, "40", "--start", "log", "-o", "b.npy")
    assert again.err == "wrote b.npy\n"
    assert options != SPECIFICATION or np.array_equal(np.load("a.npy"), np.load("b.npy"))
    run(*line, "40", "-o", "c.npy")
    assert options != SPECIFICATION or not np.array_equal(np.load("a.npy"), np.load("c.npy"))


def test_the_text_has_the_figures_and_every_code(run):
    output = run("design", "31", "--count", "21", "--periodic", "--target", "9").out
    headline, status, *codes = output.splitlines()
    assert headline.startswith("N = 31, periodic: peak sidelobe 9, peak cross-correlation 9, ")
    assert status.startswith("unproven (21 codes, ")
    assert [len(code.split()[-1]) for code in codes] == [31] * 21


def test_bad_specifications_are_refused(run, capsys):
    assert "cannot have the sum 0" in run("design", "9", "--max-imbalance", "0", status=2).err
    assert (
        "a lag must be from 1 to 8" in run("design", "9", "--lags", "1-99999999999", status=2).err
    )
    with pytest.raises(SystemExit):
        run("design", "9", "--lags", "5-1")
    assert "'5-1' is no lag" in capsys.readouterr().err


@pytest.mark.parametrize("command", ["design 32", "heuristic 32 --psl"])
def test_a_missed_target_is_told_and_fails(run, command):
    line = [*command.split(), "--time-limit", "0.01", "--target"]
    printed = run(*line, "1", "-o", "a.h", status=3).out
    assert "the target was missed" in printed.splitlines()[1]
    assert run("convert", stdin=printed) == run("convert", "a.h")
    assert json.loads(run(*line, "1", "--json", status=3).out)["reached"] is False
    assert json.loads(run(*line, "30", "--json").out)["reached"] is True
    assert json.loads(run(*line[:-1], "--json").out)["reached"] is None


def test_a_target_below_what_parity_allows_is_missed_at_once(run):
    assert "was missed" in run("design", "13", "--target", "0", "--time-limit", "inf", status=3).out


def test_a_family_for_a_file_of_one_sequence_is_refused_before_the_search(run):
    line = "design 64 --count 2 --time-limit inf -o a.sol"
    assert "holds one sequence" in run(*line.split(), status=2).err
