"""Find low-autocorrelation binary sequences and prove them optimal."""

# Each class here names this module as its own, so that a pickle does not depend on the inner ones.

import importlib
from typing import TYPE_CHECKING

from ._core import __version__
from .basics import Progress
from .problems import Codes, Estimate, Interrupted, Origin, Result, Standing, States
from .runs import Device, devices, merge
from .searches import (
    backend,
    design,
    estimate,
    ground_state,
    heuristic_search,
    low_energy_states,
    minimize_peak_sidelobe,
)
from .sequences import (
    AmbiguousError,
    Filter,
    ambiguity,
    autocorrelation,
    barker,
    border_classes,
    canonical,
    cross_correlation,
    density_of_states,
    energy,
    energy_table,
    golay,
    gold,
    hamiltonian,
    is_skew_symmetric,
    kasami,
    legendre,
    m_sequence,
    merit_factor,
    mismatched_filter,
    orbit,
    parse,
    peak_sidelobe,
    to_text,
    weil,
)

if TYPE_CHECKING:
    from . import benchmark, plot
    from .files import read, write
    from .records import Record, Stated, best_known

__all__ = [
    "AmbiguousError",
    "Codes",
    "Device",
    "Estimate",
    "Filter",
    "Interrupted",
    "Origin",
    "Progress",
    "Record",
    "Result",
    "Standing",
    "Stated",
    "States",
    "__version__",
    "ambiguity",
    "autocorrelation",
    "backend",
    "barker",
    "benchmark",
    "best_known",
    "border_classes",
    "canonical",
    "cross_correlation",
    "density_of_states",
    "design",
    "devices",
    "energy",
    "energy_table",
    "estimate",
    "golay",
    "gold",
    "ground_state",
    "hamiltonian",
    "heuristic_search",
    "is_skew_symmetric",
    "kasami",
    "legendre",
    "low_energy_states",
    "m_sequence",
    "merge",
    "merit_factor",
    "minimize_peak_sidelobe",
    "mismatched_filter",
    "orbit",
    "parse",
    "peak_sidelobe",
    "plot",
    "read",
    "to_text",
    "weil",
    "write",
]

# These load on first use, which keeps `import labs_rs` quick.
_LAZY = {
    "Record": "records",
    "Stated": "records",
    "best_known": "records",
    "read": "files",
    "write": "files",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in _LAZY:
            globals()[name] = getattr(importlib.import_module(f".{_LAZY[name]}", __name__), name)
            return globals()[name]
        if name in ("benchmark", "plot"):
            return importlib.import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
