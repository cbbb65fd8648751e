"""Times the reader, `check`, `score` of a file and a single `energy` call against their yardsticks.

Run it with `python benches/reading.py`. The last comparison needs `qokit`, and is left out
without it.
"""

import importlib
import json
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import labs_rs
import numpy as np
from labs_rs.benchmark import score

LENGTH = 40


def least_time(work: Callable[[], object], calls: int = 1, repeats: int = 5) -> float:
    return min(timeit.repeat(work, number=calls, repeat=repeats)) / calls


def check(path: Path) -> None:
    with path.with_suffix(".out").open("w") as output:
        command = [sys.executable, "-m", "labs_rs", "check", "--json", str(path)]
        subprocess.run(command, stdout=output, stderr=subprocess.PIPE, check=True)


def shots(folder: Path, count: int) -> None:
    bits = np.random.default_rng(0).integers(2, size=(count, LENGTH), dtype=np.int8)
    path, repeats = folder / "shots.txt", 5 if count <= 10**5 else 1
    np.savetxt(path, bits, fmt="%d")
    assert np.array_equal(labs_rs.read(path), 1 - 2 * bits)
    yardstick = least_time(lambda: np.loadtxt(path, np.int8), repeats=repeats)
    reading = least_time(lambda: labs_rs.read(path), repeats=repeats)
    checking = least_time(lambda: check(path), repeats=repeats)
    with path.with_suffix(".out").open() as output:
        assert json.loads(next(output))["energy"] == labs_rs.energy(bits[0])
    print(
        f"{count:,} shots of {LENGTH} bits: np.loadtxt {yardstick:.3f} s; "
        f"read {reading:.3f} s, ratio {reading / yardstick:.1f}; "
        f"check --json {checking:.2f} s, ratio {checking / yardstick:.1f}"
    )


def counts(folder: Path) -> None:
    outcomes = np.random.default_rng(0).integers(2**LENGTH, size=10**6).tolist()
    mapping = {f"{outcome:0{LENGTH}b}": 1 + outcome % 9 for outcome in outcomes}
    (path := folder / "counts.json").write_text(json.dumps(mapping))
    assert score(path) == score(mapping)
    yardstick = least_time(lambda: score(json.loads(path.read_bytes())), repeats=3)
    scoring = least_time(lambda: score(path), repeats=3)
    print(
        f"a million counts: json.load and score {yardstick:.2f} s; "
        f"score of the file {scoring:.2f} s, ratio {scoring / yardstick:.1f}"
    )


def header(folder: Path) -> None:
    for name in ("gold.csv", "gold.h"):
        labs_rs.write(folder / name, labs_rs.gold(10))
    assert np.array_equal(labs_rs.read(folder / "gold.h"), labs_rs.gold(10))
    yardstick = least_time(lambda: labs_rs.read(folder / "gold.csv"))
    reading = least_time(lambda: labs_rs.read(folder / "gold.h"))
    print(f"gold(10): .csv {yardstick:.3f} s; .h {reading:.3f} s, ratio {reading / yardstick:.1f}")


def one_energy() -> None:
    spins = 1 - 2 * np.random.default_rng(0).integers(2, size=64)
    ours = least_time(lambda: labs_rs.energy(spins), 20_000)
    print(f"one energy at N = 64: {1e6 * ours:.2f} µs")
    try:
        energy_vals = importlib.import_module("qokit.labs").energy_vals
    except ImportError:
        return
    assert energy_vals(spins) == labs_rs.energy(spins)
    theirs = least_time(lambda: energy_vals(spins), 20_000)
    print(f"qokit.labs.energy_vals: {1e6 * theirs:.2f} µs; ratio {ours / theirs:.2f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        shots(Path(name), 10**5)
        shots(Path(name), 10**6)
        counts(Path(name))
        header(Path(name))
    one_energy()
