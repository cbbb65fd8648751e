"""An output file is whole or untouched, and otherwise behaves as one that is opened."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from labs_rs.basics import output_file, paths
from searching import COMMAND, posix_only


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "old.txt"
    path.write_bytes(b"old")
    return path


def write(path, then=lambda: None):
    with output_file(path) as file:
        file.write(b"new")
        then()


def deny(*_):
    raise PermissionError(13, "Access is denied")


def test_ctrl_c_leaves_the_old_file_and_no_other(path):
    with pytest.raises(SystemExit):
        write(path, sys.exit)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])


def test_a_file_that_stays_open_elsewhere_is_named(path, monkeypatch):
    monkeypatch.setattr(paths, "_PATIENCE_SECONDS", 0.05)
    monkeypatch.setattr(Path, "replace", deny)
    with pytest.raises(PermissionError, match=r"cannot write .*old\.txt: Access is denied"):
        write(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (b"old", [path])


def test_a_read_only_file_is_refused(path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(PermissionError, match=r"old\.txt"):
        write(path)


@posix_only
def test_a_link_and_the_mode_stay(path):
    path.chmod(0o640)
    link = path.with_name("link")
    link.symlink_to(path)
    write(link)
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (
        True,
        b"new",
        0o640,
    )


@pytest.mark.slow
@posix_only
def test_standard_output_by_its_name_is_not_replaced(path):
    line = [*COMMAND, "hamiltonian", "3", "-o", "/dev/stdout"]
    with path.open("r+b") as file:
        subprocess.run(line, stdout=file, check=True)
        file.seek(0)
        assert file.read() == subprocess.check_output(line)
