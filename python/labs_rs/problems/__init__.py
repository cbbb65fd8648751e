"""The question that a search is asked and the answer that it gives, as plain data."""

from .problem import (
    BOUNDS,
    MAX_VALUE,
    METHODS,
    OBJECTIVES,
    Problem,
    checked_length,
    checked_periodic,
    checked_start,
    core_objective,
)
from .ranges import Range, Ranges, shard_units
from .results import Estimate, Interrupted, Result, States

__all__ = [
    "BOUNDS",
    "MAX_VALUE",
    "METHODS",
    "OBJECTIVES",
    "Estimate",
    "Interrupted",
    "Problem",
    "Range",
    "Ranges",
    "Result",
    "States",
    "checked_length",
    "checked_periodic",
    "checked_start",
    "core_objective",
    "shard_units",
]
