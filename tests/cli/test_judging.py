"""`check` as it is used to judge a heuristic or a sampler."""

import json

import numpy as np
import pytest
from labs_rs import best_known, canonical, energy, is_skew_symmetric, peak_sidelobe, to_text
from labs_rs.cli.check import measured


def objects(output):
    return [json.loads(line) for line in output.out.splitlines()]


@pytest.mark.parametrize(
    ("figures", "status"), [("2,6.25,1", 0), ("6,6.25,1", 1), ("2,6.3,2", 1), ("2,6.26,1", 1)]
)
def test_strict_fails_on_a_wrong_figure(run, figures, status):
    table = f"E,F,PSL,sequence\n{figures},311\n"
    assert bool(run("check", stdin=table).err) == bool(status)
    run("check", "--strict", stdin=table, status=status)


@pytest.mark.slow
@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_strict_accepts_what_the_commands_print(run, flags):
    for command in (["solve", "20"], ["solve", "12", "--max-energy", "14"], ["best", "2-170"]):
        assert run("check", "--strict", stdin=run(*command, *flags).out).err == ""


def test_check_reads_its_own_json(run):
    first = run("check", "--json", "311", "5221111", "+").out
    again = objects(run("check", "--json", "--strict", stdin=first))
    assert [report["energy"] for report in again] == [2, 6, 0]


@pytest.mark.parametrize("n", [1, 2, 7, 40, 65])
def test_a_batch_is_measured_as_each_sequence_is(run, n):
    rows = 1 - 2 * np.random.default_rng(n).integers(2, size=(200, n))
    rows[0] = 1
    table = "n,sequence\n" + "".join(f"{n},{to_text(row, 'signs')}\n" for row in rows)
    firsts = {}
    for line, (row, report) in enumerate(
        zip(rows, objects(run("check", "--json", stdin=table)), strict=True), 2
    ):
        assert report["sequence"] == row.tolist()
        assert (report["energy"], report["peak_sidelobe"]) == (energy(row), peak_sidelobe(row))
        assert (report["run_length"], report["skew"]) == (to_text(row), is_skew_symmetric(row))
        key = canonical(row).tobytes()
        assert report["same_class_as"] == firsts.get(key)
        firsts.setdefault(key, f"standard input:{line}")


def test_the_summary_is_weighted_by_counts(run):
    first, second = (to_text(spins, "bits") for spins in best_known(14).sequences[:2])
    counts = json.dumps({first: 50, first[::-1]: 10, second: 15, "0" * 14: 25})
    (summary,) = objects(run("check", "--summary", "--json", stdin=counts))
    assert (summary["rows"], summary["count"], summary["best_energy"]) == (4, 100, 19)
    assert summary["optimal_share"] == 0.75
    assert (summary["optimal_classes_found"], summary["optimal_classes"]) == (2, 9)
    assert "75%" in (text := run("check", stdin=counts).out)
    assert "2 of 9 found" in text


@pytest.mark.parametrize("flags", [[], ["--periodic"]])
def test_a_summary_agrees_with_the_reports_but_makes_none(run, monkeypatch, flags):
    shots = "".join(f"{shot:09b}\n" for shot in range(2, 500))
    reports = objects(run("check", "--json", *flags, stdin=shots))
    hits = [report for report in reports if report["best_known"]["standing"] != "worse"]
    monkeypatch.delattr(measured, "Batch")
    (summary,) = objects(run("check", "--summary", "--json", *flags, stdin=shots))
    for name in ("energy", "run_length"):
        assert summary[f"best_{name}"] == hits[0][name]
    assert summary["best_known"] == hits[0]["best_known"]
    assert summary["optimal_share"] == len(hits) / len(reports)
    assert summary["optimal_classes_found"] == sum(not hit["same_class_as"] for hit in hits)


def test_each_length_has_its_summary(run):
    runs = f"run length\n5221111\n311\n41\n32\n41\n{'21' * 300}\n"
    summaries = objects(run("check", "--summary", "--json", stdin=runs))
    assert [(s["n"], s["optimal_share"]) for s in summaries] == [(5, 0.25), (13, 1), (900, None)]
    assert run("check", stdin=runs).out.count("summary of") == 1


def test_a_shot_that_never_occurred_is_not_found(run):
    (summary,) = objects(run("check", "--summary", "--json", stdin='{"00010": 0, "00000": 4}'))
    assert (summary["best_energy"], summary["optimal_classes_found"]) == (30, 0)


def test_energies_alone_are_compared_with_the_records(run):
    table = "N,E\n11,5\n15,19\n100,570\n900,50002\n"
    reports = objects(run("check", "--json", "--strict", stdin=table))
    standings = [report["best_known"] and report["best_known"]["standing"] for report in reports]
    assert standings == ["equal", "worse", "better", None]
    assert "4 above the proven optimum, 15" in run("check", stdin=table).out
    assert len(run("check", stdin="N E\n11 5\n12 10\n13 6\n").out.splitlines()) == 3
    assert "no sequence" in run("convert", stdin=table, status=2).err


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("13,2,", "the proven optimum is 6"),
        ("13,7,", "leaves 2 modulo 4"),
        ("300,5000.5,", "whole number"),
        ("300,2,", "at least 150"),
        ("13,6,12.1", "merit factor is 12.1"),
    ],
)
def test_an_impossible_energy_is_flagged(run, row, cause):
    assert cause in run("check", "--strict", stdin=f"N,E,F\n{row}\n", status=1).err


def test_nothing_is_called_the_best_known_where_a_better_figure_is_stated(run):
    report = run("check", best_known(235).run_length).out
    assert "record" not in report
    assert "best known            energy 2965, stated and unchecked" in report
    assert "the best known is energy 2965" in run("check", stdin="N,E\n235,3001\n").out
    assert "better: energy 2965" in run("best", "235").out
    assert "energy 28794, stated" in run("check", "+" * 605).out


def test_strict_does_not_pass_a_solution_whose_spins_it_overlooked(run):
    spins = "".join(f"up_{letter} 1\n" for letter in "pqrst")
    objective = "objective value:        13\n"
    printed = run("check", "--strict", "--n", "10", stdin=f"objective: 13\n{spins}", status=2)
    assert "no sequence" in printed.err
    assert "equals the proven optimum" in run("check", "--n", "10", stdin=objective).out
    run("check", "--strict", "--n", "10", stdin=objective + spins, status=2)


@pytest.mark.parametrize("table", ["N,E\n40,{}\n", "sequence,E\n44412112131121313131,{}\n"])
def test_the_rounding_error_of_a_solver_is_no_fault(run, table):
    for stated in ("107.99999999999683", "108.0000000001"):
        output = run("check", "--strict", "--json", stdin=table.format(stated))
        assert objects(output)[0]["best_known"]["gap"] == 0
    run("check", "--strict", stdin=table.format("107.9"), status=1)
