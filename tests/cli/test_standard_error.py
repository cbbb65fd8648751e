"""A standard error that is full, closed or missing changes no result and no exit status."""

import io
import json
import subprocess
import sys
from pathlib import Path

import labs_rs
import pytest
from labs_rs.basics import bar
from labs_rs.cli import main
from searching import COMMAND

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    monkeypatch.setattr(bar, "_DELAY_SECONDS", 0)
    Path("wrong.csv").write_text("sequence,energy\n+++-+,7\n")


@pytest.fixture(params=[pytest.param("full", marks=linux_only), "closed", "missing"])
def broken(request):
    """A stream for `sys.stderr`. Closing the full one fails if text was left in its buffer."""
    if request.param == "full":
        with Path("/dev/full").open("w", buffering=1) as full:
            yield full
    elif request.param == "closed":
        closed = io.StringIO()
        closed.close()
        yield closed
    else:
        yield None


def status_of(line):
    try:
        return main(line.split())
    except SystemExit as stop:
        return stop.code


@pytest.mark.filterwarnings("always")
@pytest.mark.parametrize(
    ("line", "status", "objects"),
    [
        ("solve 20 --progress", 0, 1),
        ("check wrong.csv", 0, 1),
        ("check wrong.csv --strict", 1, 1),
        ("check absent.txt", 2, 0),
        ("solve --no-such-option", 2, 0),
    ],
)
def test_the_command_prints_its_result_alone(broken, capsys, monkeypatch, line, status, objects):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", broken)
        assert status_of(f"{line} --json") == status
    assert len([json.loads(text) for text in capsys.readouterr().out.splitlines()]) == objects


@pytest.mark.parametrize("option", [None, True])
def test_a_search_goes_on_without_its_bar(broken, monkeypatch, option):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", broken)
        assert labs_rs.ground_state(20, progress=option).proven


def in_shell(before, command, after):
    line = ["sh", "-c", f'{before} exec "$@" {after}', "sh", *command]
    return subprocess.run(line, capture_output=True, text=True)


@pytest.mark.slow
@linux_only
def test_a_full_disk_that_also_holds_the_log():
    solve = [*COMMAND, "solve", "16", "--max-energy", "200", "--checkpoint", "16.json", "--json"]
    process = in_shell("ulimit -f 2;", solve, "2>/dev/full")
    result = json.loads(process.stdout)
    assert (process.returncode, result["proven"], result["unsaved"]) == (2, True, True)


@pytest.mark.slow
@linux_only
@pytest.mark.parametrize("harm", ["pass", "sys.stderr.close()", "os.close(2)"])
def test_a_script_with_a_warning_and_a_bar_ends_well(harm):
    script = f"""
import os, sys, labs_rs
labs_rs.basics.bar._DELAY_SECONDS = 0
{harm}
print(labs_rs.ground_state(20, progress=True).proven)
print(len(labs_rs.read("wrong.csv")) == 1)
print(os.path.realpath("/proc/self/fd/2") == os.devnull)
"""
    process = in_shell("", [sys.executable, "-c", script], "2>/dev/full")
    assert (process.returncode, process.stdout.split()) == (0, ["True", "True", "False"])


@pytest.mark.parametrize("line", ["check -", "convert -", "solve 5 --start -"])
def test_a_missing_standard_input_is_named(capsys, monkeypatch, line):
    monkeypatch.setattr(sys, "stdin", None)
    assert status_of(line) == 2
    assert capsys.readouterr().err == "labs-rs: error: standard input is closed\n"
