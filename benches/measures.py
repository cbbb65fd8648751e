"""Times the measures on one very long sequence and on a large batch, and the energy table.

It checks the answers. Run it with `python benches/measures.py`. It needs about 1 GB of memory.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import labs_rs
import numpy as np

LONG = 10_000_000
ROWS, LENGTH = 1_000_000, 64


def timed(function: Callable[[Any], Any], argument: Any, repeats: int) -> tuple[Any, float]:
    """The answer, and the least time that it took."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = function(argument)
        times.append(time.perf_counter() - start)
    return answer, min(times)


def numpy_loop(rows: np.ndarray) -> np.ndarray:
    """The usual snippet, row by row."""
    return np.array([np.sum(np.correlate(row, row, "full")[LENGTH:] ** 2) for row in rows])


def long_sequence() -> None:
    energy, seconds = timed(labs_rs.energy, np.ones(LONG, np.int8), 1)
    assert energy == (LONG - 1) * LONG * (2 * LONG - 1) // 6
    print(f"energy of {LONG:,} equal spins: {seconds:.2f} s")


def batch() -> None:
    spins = 1 - 2 * np.random.default_rng(0).integers(2, size=(ROWS, LENGTH), dtype=np.int8)
    for dtype in ("int8", "int64", "float64"):
        rows = spins.astype(dtype)
        # Squares of sidelobes overflow an int8, so the loop gets those rows as int64.
        expected, slow = timed(numpy_loop, rows.astype(np.result_type(rows, np.int64)), 1)
        energies, fast = timed(labs_rs.energy, rows, 3)
        assert (energies == expected).all()
        print(
            f"energies of {ROWS:,} rows of {LENGTH} spins, {dtype}: {fast:.3f} s; "
            f"np.correlate loop: {slow:.1f} s; ratio {slow / fast:.0f}"
        )


def table() -> None:
    entries, listing = timed(partial(labs_rs.energy_table, threads=1), 25, 3)
    (_, counts), counting = timed(partial(labs_rs.density_of_states, threads=1), 30, 3)
    assert (entries.min(), counts.sum()) == (36, 2**30)
    # The count passes a quarter of the sequences through the same kernel.
    each, counted = 1e9 * listing / 2**25, 1e9 * counting / 2**28
    print(f"energy_table(25): {each:.1f} ns an entry; density_of_states(30): {counted:.1f} ns")


if __name__ == "__main__":
    long_sequence()
    batch()
    table()
