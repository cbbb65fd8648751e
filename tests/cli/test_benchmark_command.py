"""`labs-rs benchmark`."""

import json
import signal

import pytest
from labs_rs.basics import Reporter
from labs_rs.benchmark import tabu, time_to_solution


def test_it_prints_the_table_and_the_fit_and_draws_them(run, tmp_path):
    printed = run("benchmark", "14-17", "--runs", "5", "--seed", "3", "--plot", "fit.svg")
    title, _, *rows, fit = printed.out.splitlines()
    assert title == "memetic_tabu: evaluations to the first hit, seed 3"
    assert [row.split()[:4] for row in rows] == [
        [str(n), str(target), "5", "0"] for n, target in {14: 19, 15: 15, 16: 24, 17: 32}.items()
    ]
    assert fit.startswith("fit of the mean at 4 lengths, N = 14 to 17: base ")
    assert all(line in (tmp_path / "fit.svg").read_text() for line in fit.split(": "))


def test_json_has_the_runs_that_python_makes(run):
    options = "--solver tabu --runs 4 --seed 1 --max-evaluations 900 --statistic median --json"
    found = json.loads(run("benchmark", "100-101", "--target", "1500", "0", *options.split()).out)
    target = {100: 1500, 101: 0}
    wanted = time_to_solution(tabu, [100, 101], runs=4, seed=1, max_evaluations=900, target=target)
    assert [row["evaluations"] for row in found["rows"]] == [
        list(row.evaluations) for row in wanted.rows
    ]
    assert (found["statistic"], found["rows"][1]["exhausted"], found["base"]) == ("median", 4, None)


def test_ctrl_c_prints_and_draws_what_there_is(run, monkeypatch, tmp_path):
    monkeypatch.setattr(Reporter, "update", lambda *_, **__: signal.raise_signal(signal.SIGINT))
    assert "stopped early" in run("benchmark", "70", "--plot", "fit.png", status=130).out
    assert (tmp_path / "fit.png").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("72-80", "N = 75 has no proven optimum, so it needs a target"),
        ("20-22 --target 50", "one energy for each length, 3 in all"),
        ("20-99999999999999999999", "from 1 to 200"),
        ("36-24", "holds no length"),
        ("70 --plot fit.lp", "the extension of --plot"),
        ("70 --plot no/fit.png", "there is no folder no"),
    ],
)
def test_bad_input_is_refused_before_any_run(run, arguments, cause):
    assert cause in run("benchmark", *arguments.split(), status=2).err
