"""What a transmitter and a receiver's clock ask of a code: a small sum and short runs."""

import numpy as np
from numpy.typing import NDArray


def balance(spins: NDArray[np.integer]) -> int:
    """Σ s_i of one code, with its sign."""
    return int(spins.sum(dtype=np.int64))


def longest_run(spins: NDArray[np.integer], periodic: bool = False) -> int:
    """The most equal spins in a row of one code. With `periodic`, a run may wrap around."""
    return int(longest_runs(spins[None], periodic)[0])


def longest_runs(rows: NDArray[np.integer], periodic: bool = False) -> NDArray[np.int64]:
    """`longest_run` for each row."""
    is_start = np.ones(rows.shape, bool)
    is_start[:, 1:] = rows[:, 1:] != rows[:, :-1]
    runs = np.diff(np.flatnonzero(is_start), append=rows.size)
    counts = is_start.sum(axis=1)
    firsts = np.cumsum(counts) - counts
    if periodic:
        wraps = (counts > 1) & (rows[:, 0] == rows[:, -1])
        runs[firsts] += wraps * runs[firsts + counts - 1]
    return np.maximum.reduceat(runs, firsts)
