"""The manual's job script with an offset, run by a shell as Slurm would run one of its jobs."""

import os
import subprocess
import sys
from pathlib import Path

import labs_rs
import pytest
from searching import job_script, posix_only, stored


@pytest.mark.slow
@posix_only
def test_a_job_does_the_shard_of_its_index_plus_the_offset(tmp_path, monkeypatch):
    (tmp_path / "job.sh").write_text(job_script())
    labs_rs.write(tmp_path / "start.txt", labs_rs.best_known(60).sequence)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    monkeypatch.setenv("SLURM_ARRAY_TASK_ID", "417")
    subprocess.run(["bash", "job.sh", "60", "3000", "2000"], cwd=tmp_path, check=True)
    assert stored(tmp_path / "n60" / "2417.json")["shard"] == [2417, 3000]
