"""The question that a search is asked and the answer that it gives, as plain data."""

from .codes import Codes
from .first_row import FirstRow
from .kinds import ENERGY, PERIODIC_ENERGY, Kind, checked_start
from .origins import Origin, build_name, summed_origins
from .ranges import Range, Ranges, shard_units
from .request import BOUNDS, METHODS, Request
from .results import Estimate, Interrupted, Result, States
from .specification import Specification
from .standing import Standing

__all__ = [
    "BOUNDS",
    "ENERGY",
    "METHODS",
    "PERIODIC_ENERGY",
    "Codes",
    "Estimate",
    "FirstRow",
    "Interrupted",
    "Kind",
    "Origin",
    "Range",
    "Ranges",
    "Request",
    "Result",
    "Specification",
    "Standing",
    "States",
    "build_name",
    "checked_start",
    "shard_units",
    "summed_origins",
]
