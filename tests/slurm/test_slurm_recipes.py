"""The manual's job array, and dask-jobqueue, on a real cluster of one node.

Only `python3 dev.py slurm` runs these.
"""

import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

import labs_rs
import pytest
from searching import classes, finished_units, job_script, running, stored, wait_until

pytestmark = [pytest.mark.slurm, pytest.mark.timeout(600)]

HERE = Path(__file__).parent
DASK_JOBQUEUE = """
import labs_rs
from dask.distributed import Client
from dask_jobqueue import SLURMCluster

cluster = SLURMCluster(
    cores=1,
    memory="1GB",
    interface="lo",
    security=True,
    shared_temp_directory=".",
    scheduler_options={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    worker_extra_args=["--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
)
with cluster, Client(cluster) as client:
    SIZING
    start = labs_rs.best_known(62).sequence
    print(labs_rs.ground_state(62, start=start, executor=client, checkpoint="62.json"))
"""


@pytest.fixture(autouse=True)
def cluster(tmp_path, tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("slurm")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    before = listening()
    subprocess.run([HERE / "cluster.sh", "start", folder], check=True)
    yield before
    subprocess.run([HERE / "cluster.sh", "stop", folder], check=True)


def output_of(line, status=0):
    process = subprocess.run(shlex.split(line), capture_output=True, text=True)
    assert process.returncode == status, process.stderr
    return process.stdout


def jobs(states="all"):
    time.sleep(0.2)
    only = "" if states == "all" else f"--states={states}"
    return output_of(f"squeue --noheader --array --format=%i {only}").split()


def listening():
    return {line.split()[3] for line in output_of("ss -Hltn").splitlines()}


def test_a_job_array_with_a_cancelled_job():
    Path("job.sh").write_text(job_script())
    output_of("labs-rs best 60 -o start.txt")
    array = output_of("sbatch --array=0-7 job.sh 60 8").split()[-1]
    shard = Path("n60/3.json")
    wait_until(lambda: finished_units(shard) > 0)
    saved = finished_units(shard)
    time.sleep(1)
    output_of(f"scancel {array}_3")
    wait_until(lambda: not jobs())
    assert saved < finished_units(shard), "the job saves as it is cancelled"
    merge = "labs-rs merge n60"
    assert "unproven: shards owed: 3 of 8" in output_of(merge, status=3)

    output_of("sbatch --array=3 job.sh 60 8")
    wait_until(lambda: not jobs())
    assert "proven optimal" in output_of(merge)
    assert classes(labs_rs.merge("n60")) == classes(labs_rs.ground_state(60))


@pytest.mark.parametrize("sizing", ["cluster.scale(jobs=4)", "cluster.adapt(maximum_jobs=4)"])
def test_dask_jobqueue_with_a_cancelled_worker(cluster, sizing):
    Path("search.py").write_text(DASK_JOBQUEUE.replace("SIZING", sizing))
    path = Path("62.json")
    with running(sys.executable, "search.py") as process:
        wait_until(lambda: len(jobs("running")) == 4 or process.poll() is not None)
        wait_until(lambda: finished_units(path) > 0.3 * stored(path)["units"])
        assert finished_units(path) < 0.8 * stored(path)["units"]
        assert all(address.startswith("127.") for address in listening() - cluster)
        workers = jobs("running")
        assert len(workers) == 4
        output_of(f"scancel {workers[0]}")
        output, errors = process.communicate()
    print(errors)
    assert process.returncode == 0
    assert "proven optimal" in output
    assert classes(labs_rs.merge(path)) == classes(labs_rs.best_known(62))
    wait_until(lambda: not jobs())
