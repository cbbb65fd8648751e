"""Refuses, before the search, a `max_energy` that would give more classes than can be kept.

The core enforces the cap on classes exactly, but only after it has collected that many.
"""

import math

import numpy as np

from .. import _core
from ..problems import Request

_SAMPLES_AT_A_TIME = 2**11
_MOST_SAMPLES = 2**20
_CHANCE_OF_ERROR = 1e-12
# A shard may hold less than its share of the classes.
_MARGIN_OF_A_SHARD = 3


def refuse_too_many_classes(request: Request, shards: int) -> None:
    """Raise ValueError if random sequences show that a shard would pass the cap for certain."""
    problem = request.problem
    fewest_classes = 2**problem.free_spins / problem.class_size
    allowed = _core.MAX_CLASSES * (_MARGIN_OF_A_SHARD * shards if shards > 1 else 1)
    if request.max_energy is None or fewest_classes <= allowed:
        return
    hits, rng = 0, np.random.default_rng(0)
    for samples in range(_SAMPLES_AT_A_TIME, _MOST_SAMPLES, _SAMPLES_AT_A_TIME):
        rows = 1 - 2 * rng.integers(2, size=(_SAMPLES_AT_A_TIME, request.n), dtype=np.int8)
        hits += int((request.kind.energy(problem.completed(rows)) <= request.max_energy).sum())
        likely = hits / samples * fewest_classes
        if likely <= allowed:
            return
        # By Chernoff's bound, h hits exceed their mean by d with a chance below exp(-d²/2h).
        if likely * (1 - math.sqrt(-2 * math.log(_CHANCE_OF_ERROR) / hits)) > allowed:
            raise ValueError(
                f"some {likely:.2g} classes have an energy up to {request.max_energy}, but a "
                f"search keeps at most {_core.MAX_CLASSES:,}; lower max_energy"
            )
