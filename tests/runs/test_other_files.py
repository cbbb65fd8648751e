"""A checkpoint and a user's other files leave each other alone."""

from pathlib import Path

import labs_rs
import pytest


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("ck.json", "design 16 --time-limit inf"),
        ("ck.json", "heuristic 99 --time-limit inf"),
        ("ck.json", "convert 311"),
        ("ck.txt", "hamiltonian 5"),
        ("ck.lp", "model 5"),
    ],
)
def test_no_output_replaces_a_checkpoint(run, name, line):
    run("solve", "20", "--checkpoint", name)
    assert "is the checkpoint of a search" in run(*line.split(), "-o", name, status=2).err
    assert labs_rs.merge(name).proven


def test_a_checkpoint_touches_no_file_with_a_like_name(run):
    mine = [Path("run.tmp"), Path("run.lock")]
    for path in mine:
        path.write_text("mine")
    run("solve", "20", "--checkpoint", "run")
    assert [path.read_text() for path in mine] == ["mine", "mine"]
