"""What Windows does to a command, acted out on any system."""

import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import labs_rs
import pytest
from labs_rs.cli import main
from searching import COMMAND

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "argument", ["n20/*.json", "n20/[0-2].json", "n20/*", "n20", "~/n20/?.json"]
)
def test_merge_expands_a_pattern_or_a_folder(run, tmp_path, monkeypatch, argument):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    Path("n20").mkdir()
    for index in range(3):
        run("solve", "20", "--shard", f"{index}/3", "--checkpoint", f"n20/{index}.json")
    assert "proven optimal" in run("merge", argument).out
    assert labs_rs.merge(argument).proven


def test_a_pattern_or_a_folder_with_nothing_is_named(run):
    Path("n20").mkdir()
    assert "*.json" in run("merge", "n20/*.json", status=2).err
    assert "n20 holds no checkpoint" in run("merge", "n20", status=2).err
    assert "there is no file *.txt" in run("check", "*.txt", status=2).err


def test_every_reader_expands_a_pattern(run):
    Path("a.txt").write_text("+++++")
    Path("b.txt").write_text("+++-+")
    assert run("convert", "*.txt").out == run("convert", "[ab].txt").out == "5\n311\n"
    assert "b.txt:1" in run("check", "?.txt").out
    started = run("heuristic", "5", "--time-limit", "0", "--start", "*.txt", "--json")
    assert json.loads(started.out)["energy"] == 2


def test_a_name_or_a_sequence_with_brackets_is_no_pattern(run):
    for name in ("1", "1.txt"):
        Path(name).write_text("+++++")
    Path("[1].txt").write_text("+++-+")
    assert run("convert", "[1,1,-1]", "[1].txt").out == "21\n311\n"


@pytest.mark.parametrize("encoding", ["cp1252", "ascii", "cp437:surrogateescape"])
def test_a_narrow_encoding_escapes_a_name(tmp_path, encoding):
    (tmp_path / "序.txt").write_text("+++-+")
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    output = subprocess.check_output([*COMMAND, "check", "序.txt"], cwd=tmp_path, env=environment)
    assert output.startswith(rb"\u5e8f.txt:1")


def test_a_reader_that_left_is_an_invalid_argument(monkeypatch, capsys):
    class Abandoned(io.StringIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "stdout", Abandoned())
    assert main(["solve", "13"]) == 141
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("method", ["replace", "open"])
def test_a_checkpoint_that_another_process_has_open(run, monkeypatch, method):
    real, calls = getattr(Path, method), []

    def mostly_denied(path, *arguments, **options):
        if path.name == "20.json" or method == "replace":
            calls.append(path)
            if len(calls) % 3:
                raise PermissionError(errno.EACCES, "Access is denied")
        return real(path, *arguments, **options)

    monkeypatch.setattr(Path, method, mostly_denied)
    assert run("solve", "20", "--checkpoint", "20.json").err == ""
    assert "proven optimal" in run("merge", "20.json").out
    assert len(calls) >= 3
