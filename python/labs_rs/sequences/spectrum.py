"""The energies of all 2^n sequences: listed one by one, or counted."""

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import ProgressOption, Reporter, integer, thread_count, wait_for


def energy_table(n: int, *, threads: int | None = None) -> NDArray[np.int32]:
    """The energies of all 2^n sequences, for n up to 30 (4 GiB). Bit i of the index is x_i.

    >>> energy_table(3).tolist()
    [5, 1, 5, 1, 1, 5, 1, 5]
    """
    return _core.energy_table(integer("n", n, 1, _core.MAX_TABLE_LENGTH), thread_count(threads))


def density_of_states(
    n: int, *, threads: int | None = None, progress: ProgressOption = None
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """`(energies, counts)`: each energy that occurs, ascending, and how many sequences have it.

    The counts sum to 2^n. The time doubles with each spin, and n may be 46 at most. `threads`
    and `progress` are as for `ground_state`, and Ctrl-C stops it.

    >>> energies, counts = density_of_states(4)
    >>> energies.tolist(), counts.tolist()
    ([2, 6, 14], [8, 4, 4])
    """
    n, threads = integer("n", n, 1, _core.MAX_CENSUS_LENGTH), thread_count(threads)
    with Reporter(progress, f"N = {n}") as reporter:
        census = _core.Census(n, threads)
        wait_for(census, lambda: reporter.update(census.fraction))
        reporter.update(1.0, final=True)
    counts = census.counts()
    energies = np.flatnonzero(counts).astype(np.int64)
    return energies, counts[energies]
