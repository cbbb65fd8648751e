"""Refusing at once a `max_energy` that is far too generous.

The core enforces the cap on classes exactly, but only after it has collected that many.
"""

import numpy as np

from .. import _core
from ..problems import Problem

_SAMPLES = 2048
_LARGEST_CLASS = 8
# With so many hits, overestimating their share threefold has a chance below 1e-9.
_FEWEST_HITS = 50
_MARGIN = 3


def refuse_far_too_many_classes(problem: Problem, shards: int) -> None:
    """Raise ValueError if random sequences show that a shard would pass the cap for certain."""
    n = problem.n
    free = (n + 1) // 2 if problem.skew else n
    allowed = _MARGIN * _core.MAX_CLASSES * shards
    if problem.max_energy is None or 2**free / _LARGEST_CLASS <= allowed:
        return
    rows = np.random.default_rng(0).choice(np.array([1, -1], dtype=np.int8), (_SAMPLES, n))
    if problem.skew:
        rows[:, free:] = rows[:, : free - 1][:, ::-1] * (-1) ** np.arange(1, free)
    hits = int((_core.energies(rows, False) <= problem.max_energy).sum())
    classes = hits / _SAMPLES * 2**free / _LARGEST_CLASS
    if hits >= _FEWEST_HITS and classes > allowed:
        raise ValueError(
            f"some {classes:.0e} classes have an energy up to {problem.max_energy}, but a search "
            f"keeps at most {_core.MAX_CLASSES:,}; lower max_energy"
        )
