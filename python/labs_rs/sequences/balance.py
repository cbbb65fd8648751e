"""What a transmitter and a receiver's clock ask of a code: a small sum and short runs."""

import numpy as np
from numpy.typing import NDArray


def balance(spins: NDArray[np.integer]) -> int:
    """Σ s_i of one code, with its sign."""
    return int(spins.sum(dtype=np.int64))


def longest_run(spins: NDArray[np.integer], periodic: bool = False) -> int:
    """The most equal spins in a row of one code. With `periodic`, a run may wrap around."""
    changes = np.flatnonzero(spins[1:] != spins[:-1])
    runs = np.diff(changes, prepend=-1, append=len(spins) - 1)
    if periodic and len(runs) > 1 and spins[0] == spins[-1]:
        runs[0] += runs[-1]
    return int(runs.max())
