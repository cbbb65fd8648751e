"""The question that a search is asked and the answer that it gives, as plain data."""

from .codes import Codes
from .first_row import FirstRow
from .frozen import WIDENING, Frozen, stored_rows
from .kinds import ENERGY, PERIODIC_ENERGY, Kind, Objective, checked_start
from .origins import Origin, build_name, summed_origins
from .ranges import Range, Ranges, shard_units
from .request import BOUNDS, METHODS, Bound, Method, Request
from .results import Estimate, Interrupted, Result, States
from .specification import Specification
from .standing import Standing

__all__ = [
    "BOUNDS",
    "ENERGY",
    "METHODS",
    "PERIODIC_ENERGY",
    "WIDENING",
    "Bound",
    "Codes",
    "Estimate",
    "FirstRow",
    "Frozen",
    "Interrupted",
    "Kind",
    "Method",
    "Objective",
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
    "stored_rows",
    "summed_origins",
]
