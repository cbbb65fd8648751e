"""Without memory, threads or disk space, a command gives one line and status 2."""

import json
import subprocess
import sys
from pathlib import Path

import labs_rs
import pytest
from searching import COMMAND

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits"),
]

# The limit on memory counts from what the process holds once it has loaded the package.
PREAMBLE = """
import resource, sys
import labs_rs.cli
def limit(kind, size):
    if kind == "AS":
        size += int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(getattr(resource, "RLIMIT_" + kind), (size, size))
"""
MEGABYTE = 1 << 20


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


def limited(kind, size, code, stdout=subprocess.PIPE):
    script = f"{PREAMBLE}limit({kind!r}, {size})\n{code}"
    return subprocess.run(
        [sys.executable, "-c", script], stdout=stdout, stderr=subprocess.PIPE, text=True
    )


def command(line):
    return f"sys.exit(labs_rs.cli.main({line.split()}))"


def assert_one_line(process, cause):
    assert process.returncode == 2, process.stderr
    (line,) = process.stderr.splitlines()
    assert line.startswith("labs-rs: error: ")
    assert cause in line


@pytest.mark.release
@pytest.mark.parametrize("megabytes", [40, 150, 700])
@pytest.mark.parametrize(
    "line", ["solve 30 --threads 4096", "heuristic 2000 --threads 500", "estimate 40 --threads 200"]
)
def test_too_many_threads(line, megabytes):
    assert_one_line(limited("AS", megabytes * MEGABYTE, command(line)), "ask for fewer threads")


@pytest.mark.release
@pytest.mark.parametrize("megabytes", [40, 150])
@pytest.mark.parametrize(
    "line", ["check 0x1 --n 20000000", "solve 26 --max-energy 1000000 --threads 2"]
)
def test_too_little_memory(line, megabytes):
    assert_one_line(limited("AS", megabytes * MEGABYTE, command(line)), "not enough memory")


@pytest.mark.release
@pytest.mark.parametrize(
    "call",
    [
        "low_energy_states(26, 10**6, threads=2)",
        "ground_state(139, skew=True, time_limit=4, threads=2)",
        "energy_table(28, threads=2)",
        "border_classes(128, 12)",
        "orbit(labs_rs.m_sequence(24))",
        "autocorrelation(numpy.ones((300_000, 64), bool))",
        "energy(numpy.ones((70_000, 1000), 'int8'))",
    ],
)
def test_python_gets_a_memory_error_and_lives_on(call):
    # The memory is free again once the handler has ended, and the search's threads after it.
    code = f"""
import os, time, numpy
threads = os.listdir("/proc/self/task")
try: labs_rs.{call}
except MemoryError: print("caught")
while os.listdir("/proc/self/task") != threads: time.sleep(0.01)
print(labs_rs.ground_state(13, threads=1).energy)
"""
    process = limited("AS", 100 * MEGABYTE, code)
    assert (process.returncode, process.stdout) == (0, "caught\n6\n"), process.stderr


@pytest.mark.release
@pytest.mark.parametrize("form", ["", "--json"])
@pytest.mark.parametrize(
    "line", ["hamiltonian 220", "solve 22 --max-energy 100000 --threads 1 --checkpoint 22.json"]
)
def test_long_output_needs_little_memory(monkeypatch, line, form):
    monkeypatch.setenv("MALLOC_ARENA_MAX", "1")  # or a thread may reserve 64 MB that it never uses
    process = limited("AS", 120 * MEGABYTE, command(f"{line} {form}"), subprocess.DEVNULL)
    assert (process.returncode, process.stderr) == (0, "")


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("hamiltonian 60 -o old.txt", "old.txt"),
        ("hamiltonian 60 --json -o old.txt", "old.txt"),
        ("plot 5221111 -o old.svg", "old.svg"),
        ("reproduce --max-n 20 -o .", "figure-1.png"),
    ],
)
def test_a_full_disk_leaves_the_old_file(line, name):
    import matplotlib.font_manager  # noqa: F401 (writes its cache before the disk is full)

    Path(name).write_text("old")
    assert_one_line(limited("FSIZE", 1000, command(line)), f"cannot write {name}: File too large")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "old")]


@pytest.mark.parametrize("more", ["", "--shard 0/2", "--json"])
def test_a_job_whose_last_save_failed_prints_its_result_and_fails(more):
    line = f"solve 16 --max-energy 200 --checkpoint 16.json {more}"
    process = limited("FSIZE", 1000, command(line))
    assert process.returncode == 2
    assert process.stderr.endswith("labs-rs: error: the latest work is not saved in 16.json\n")
    assert "merge it" not in process.stdout
    assert json.loads(process.stdout)["unsaved"] if more == "--json" else "E = " in process.stdout
    assert not labs_rs.merge("16.json").proven


@pytest.mark.parametrize("line", ["solve 13", "hamiltonian 60", "best"])
def test_a_full_standard_output(line):
    with Path("/dev/full").open("w") as full:
        process = subprocess.run(
            [*COMMAND, *line.split()], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert_one_line(process, "standard output: No space left on device")
