"""--preamble and --odd of `design` and `check`, and `check --filter`."""

import json

import pytest
from labs_rs import mismatched_filter, parse, peak_sidelobe, to_text

SETTINGS = [("--preamble", "0xAAAA"), ("--preamble", "-+?-"), ("--periodic", "--odd")]


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize("count", ["1", "3"])
def test_check_agrees_with_design(run, count, setting):
    line = ("design", "16", "--count", count, *setting, "--time-limit", "0.01", "-o", "a.h")
    codes = json.loads(run(*line, "--json").out)
    family = json.loads(run("check", "--family", "a.h", *setting, "--json").out)
    for key in ("peak_sidelobe", "peak_cross_correlation", "energy", "odd", "preamble"):
        assert family[key] == codes[key]
    each = list(map(json.loads, run("check", "a.h", *setting, "--json").out.splitlines()))
    assert max(report["peak_sidelobe"] for report in each) == codes["peak_sidelobe"]
    assert count != "1" or each[0]["energy"] == codes["energy"]


@pytest.mark.parametrize("form", [(), ("--json",)])
@pytest.mark.parametrize("setting", SETTINGS)
def test_what_design_prints_reads_back_without_a_warning(run, setting, form):
    printed = run("design", "16", *setting, "--time-limit", "0", "-o", "a.h", *form).out
    assert run("convert", stdin=printed) == run("convert", "a.h")


@pytest.mark.parametrize("setting", [*SETTINGS, ("--filter", "39")])
def test_a_report_reads_back_with_its_sign_or_not_at_all(run, setting):
    line = ("check", "--+-++-+++-+--", *setting)
    again = run("convert", "--to", "signs", stdin=run(*line, "--json").out)
    assert (again.out, again.err) == ("--+-++-+++-+--\n", "")
    assert run("convert", stdin=run(*line).out, status=2).out == ""


def test_the_lags_that_a_short_preamble_leaves_out_are_named(run):
    for line in (("design", "32", "--time-limit", "0"), ("check", "5221111")):
        assert "so no lag above 8 counts" in run(*line, "--preamble", "0xAA").out


def test_a_short_code_is_printed_in_hex_too(run):
    *_, word, signs = run("design", "22", "--time-limit", "0").out.split()
    assert word == to_text(signs, "hex")
    assert "0x" not in run("design", "65", "--time-limit", "0").out


def test_the_report_names_its_setting_and_keeps_the_order(run):
    lines = run("check", "5221111", "311", "--preamble", "0xAAAA").out.splitlines()
    assert lines[:2] == ["5221111", "  length                13, behind a preamble of 16 spins"]
    assert f"  peak sidelobe         {peak_sidelobe('5221111', preamble='0xAAAA')} (" in lines[3]
    assert "even and odd" in run("check", "--family", "311", "--periodic", "--odd").out


def test_the_filter_is_that_of_the_library(run):
    found = mismatched_filter(parse("5221111"), 39)
    report = json.loads(run("check", "5221111", "--filter", "39", "--json").out)
    assert report["filter"] == {**found._asdict(), "taps": found.taps.tolist()}
    assert f"{found.peak_sidelobe_db:.2f} dB" in run("check", "5221111", "--filter", "39").out
    lone = json.loads(run("check", "+", "--filter", "1", "--json").out)
    assert lone["filter"]["peak_sidelobe_db"] is None


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--odd", "odd needs periodic"),
        ("--preamble 0xAA --periodic", "does not go with periodic"),
        ("--filter 4", "from 5 to 8192"),
        ("--filter 15 --periodic", "lone pulse"),
        ("--filter 15 --family", "lone pulse"),
        ("--filter 15 --summary", "plain energy"),
    ],
)
def test_options_that_do_not_go_together_are_refused(run, options, reason):
    assert reason in run("check", "311", *options.split(), status=2).err
