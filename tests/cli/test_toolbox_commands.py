"""The commands check, convert, best, plot and hamiltonian."""

import json
from dataclasses import replace

import numpy as np
import pytest
from labs_rs import best_known, hamiltonian, read, records, to_text
from labs_rs.cli import check
from labs_rs.sequences import FORMATS


def objects(output):
    return [json.loads(line) for line in output.out.splitlines()]


def test_check_measures(run):
    (report,) = objects(run("check", "5221111", "--json"))
    assert (report["n"], report["energy"], report["peak_sidelobe"]) == (13, 6, 1)
    assert report["peak_sidelobe_db"] == pytest.approx(-22.279, abs=0.001)
    assert report["integrated_sidelobe_db"] == pytest.approx(-11.487, abs=0.001)
    assert report["best_known"]["standing"] == "record"


def test_check_takes_leading_minus_signs_and_notices_one_class(run):
    reports = objects(run("check", "--json", "---+-", "-1,1,-1,-1,-1", "-++-+"))
    assert [report["same_class_as"] for report in reports] == [None, "---+-", None]
    assert [report["best_known"]["gap"] for report in reports] == [0, 0, 8]


@pytest.mark.parametrize(
    ("sequence", "words"),
    [("311", "known record"), ("5", "28 above"), ("+", "infinite"), ("1" * 700, "none on record")],
)
def test_check_in_words(run, sequence, words):
    assert words in run("check", sequence).out


@pytest.mark.parametrize(
    ("row", "words"), [(best_known(6).sequences[1], "ties"), ([1] * 6, "beats")]
)
def test_check_reports_news(run, monkeypatch, row, words):
    record = replace(records.best_known(6), sequences=np.array([row]), proven=False)
    for module in (check.measured, check.reports):
        monkeypatch.setattr(module, "record_of", lambda *_, **__: record)
    assert words in run("check", best_known(6).run_length).out


def test_check_reads_standard_input_and_reports_a_wrong_energy(run):
    output = run("check", stdin="n,energy,sequence\n5,3,311\n")
    assert "standard input:2: the stated energy is 3" in output.err


@pytest.mark.slow
def test_check_reads_what_other_commands_print(run):
    for command in (["best", "2-600"], ["best", "3-9", "--json"], ["solve", "3-9", "--json"]):
        output = run("check", "--json", "-", stdin=run(*command).out)
        standings = {report["best_known"]["standing"] for report in objects(output)}
        assert standings - {"listed"} == {"record"}
        assert output.err == ""


@pytest.mark.parametrize("format", FORMATS)
def test_convert_round_trip(run, format):
    text = run("convert", "5221111", "1111225", "--to", format).out
    back = run("convert", "--format", format, "-n", "13", stdin=text).out
    assert back == "5221111\n1111225\n"


def test_convert_to_canonical(run):
    assert run("convert", "-+---", "--canonical", "--to", "signs").out == "+++-+\n"


def test_best(run, tmp_path):
    (record,) = objects(run("best", "48", "--json"))
    assert (record["energy"], record["proven"]) == (140, True)
    assert [r["n"] for r in objects(run("best", "4-9", "--skew", "--json"))] == [5, 7, 9]
    assert objects(run("best", "51", "--psl", "--json"))[0]["peak_sidelobe"] == 3
    (tmp_path / "table").write_text(run("best", "6", "--all").out)
    assert list(map(to_text, read("table"))) == list(map(to_text, best_known(6).sequences))


def test_hamiltonian(run, tmp_path):
    run("hamiltonian", "7", "-o", "terms.txt")
    lines = (tmp_path / "terms.txt").read_text().splitlines()
    rows = [list(map(int, line.split())) for line in lines if not line.startswith("#")]
    assert [(weight, tuple(indices)) for weight, *indices in rows] == hamiltonian(7)[0]
    assert "# offset: 21" in lines
    assert objects(run("hamiltonian", "3", "--json")) == [
        {"n": 3, "offset": 3, "terms": [[2, [0, 2]]]}
    ]


@pytest.mark.slow
@pytest.mark.parametrize("what", [["311", "--db"], ["--records", "60-80"], ["--density", "10"]])
def test_plot(run, tmp_path, what):
    run("plot", *what)
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "absent.csv"], "no file absent.csv"),
        (["check", "results"], "neither a file nor a sequence"),
        (["check", "1F35"], "--format"),
        (["check"], "no sequence"),
        (["convert", "22", "--to", "hex-skew"], "skew-symmetric"),
        (["best", "700"], "2 to 600"),
        (["best", "9-3"], "no length"),
        (["best", "many"], "N must be"),
        (["hamiltonian", "0"], "n must be"),
        (["plot", "311", "21"], "one sequence"),
        (["plot", "311", "--density", "5"], "no sequence"),
        (["plot", "--density", "40", "-o", "picture.docx"], "extension"),
        (["plot", "--density", "40", "-o", "absent/picture.png"], "no folder"),
        (["reproduce", "--max-n", "49"], "max_n must be"),
    ],
)
def test_bad_input(run, arguments, cause):
    assert cause in run(*arguments, status=2).err


@pytest.mark.parametrize("typed", ["1 1 1 -1 1", "+ + + - +", "[1, 1, -1]", "0, 0, 1"])
def test_unquoted_spins_are_not_taken_for_many_sequences(run, typed):
    assert "quotes" in run("check", *typed.split(), status=2).err


@pytest.mark.parametrize("arguments", [["1F35"], ["311", "--n", "6"]])
def test_a_doubtful_sequence_is_still_called_one(run, arguments):
    assert "neither" not in run("check", *arguments, status=2).err


def test_a_fault_of_the_system_names_the_file_without_a_number(run):
    errors = run("hamiltonian", "5", "-o", "no/terms.txt", status=2).err
    assert "terms.txt: No such file" in errors
    assert "Errno" not in errors


def test_long_records_do_not_widen_every_row(run):
    assert len(run("best").out.splitlines()[1]) < 140


def test_short_bit_strings_are_not_lone_spins(run):
    assert run("convert", "001", "0001", "000").out.split() == ["21", "31", "3"]
