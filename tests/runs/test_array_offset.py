"""The manual's job script with an offset, run by a shell as Slurm would run one of its jobs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from searching import posix_only, stored

MANUAL = (Path(__file__).parents[2] / "docs" / "long-runs.md").read_text("utf-8")


@pytest.mark.slow
@posix_only
def test_a_job_does_the_shard_of_its_index_plus_the_offset(tmp_path, monkeypatch):
    section = MANUAL.split("### A Slurm job array\n")[1]
    script, ending, *_ = re.findall(r"```sh\n(.*?)```", section, re.DOTALL)
    (tmp_path / "n60.sh").write_text(script.split("exec ")[0] + ending)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    monkeypatch.setenv("SLURM_ARRAY_TASK_ID", "417")
    subprocess.run(["bash", "n60.sh", "2000"], cwd=tmp_path, check=True)
    assert stored(tmp_path / "n60" / "2417.json")["shard"] == [2417, 3000]
