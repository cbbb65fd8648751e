"""`labs-rs design`."""

import json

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


@pytest.mark.parametrize("options", [SPECIFICATION, ("40", "--lags", "1-5,9")])
def test_what_it_prints_serves_as_a_start(run, tmp_path, options):
    first = run("design", *options, "--time-limit", "0.05", "--json").out
    (tmp_path / "first.json").write_text(first)
    again = run("design", *options, "--time-limit", "0", "--json", "--start", "first.json")
    assert json.loads(again.out)["history"][-1][1] <= json.loads(first)["history"][-1][1]
    assert again.err == ""


def test_the_text_has_the_figures_and_every_code(run):
    headline, _, *codes = run(
        "design", "31", "--count", "21", "--periodic", "--target", "9"
    ).out.splitlines()
    assert headline.startswith(
        "21 codes of N = 31, periodic: peak sidelobe 9, peak cross-correlation 9"
    )
    assert [len(code.strip()) for code in codes] == [31] * 21


def test_bad_specifications_are_refused(run, capsys):
    assert "cannot have the sum 0" in run("design", "9", "--max-imbalance", "0", status=2).err
    assert (
        "a lag must be from 1 to 8" in run("design", "9", "--lags", "1-99999999999", status=2).err
    )
    with pytest.raises(SystemExit):
        run("design", "9", "--lags", "5-1")
    assert "'5-1' is no lag" in capsys.readouterr().err
