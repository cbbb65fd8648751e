"""The question that a search is asked and the answer that it gives, as plain data."""

from .first_row import FirstRow
from .kinds import ENERGY, KINDS, PERIODIC_ENERGY, Kind, checked_start
from .ranges import Range, Ranges, shard_units
from .request import BOUNDS, METHODS, Request
from .results import Estimate, Interrupted, Result, States

__all__ = [
    "BOUNDS",
    "ENERGY",
    "KINDS",
    "METHODS",
    "PERIODIC_ENERGY",
    "Estimate",
    "FirstRow",
    "Interrupted",
    "Kind",
    "Range",
    "Ranges",
    "Request",
    "Result",
    "States",
    "checked_start",
    "shard_units",
]
