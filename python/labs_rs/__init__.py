"""Find low-autocorrelation binary sequences and prove them optimal."""

import importlib
from typing import TYPE_CHECKING

from ._core import __version__
from .constructions import barker, legendre, m_sequence
from .ising import hamiltonian
from .measures import autocorrelation, energy, merit_factor, peak_sidelobe
from .notation import parse, to_text
from .results import Estimate, Interrupted, Progress, Result, States
from .searches import backend, ground_state, low_energy_states, minimize_peak_sidelobe
from .sequences import border_classes, canonical, is_skew_symmetric, orbit

if TYPE_CHECKING:
    from . import plot
    from .estimation import estimate
    from .files import read
    from .heuristic import heuristic_search
    from .merging import merge
    from .records import Record, best_known
    from .spectrum import density_of_states, energy_table

__all__ = [
    "Estimate",
    "Interrupted",
    "Progress",
    "Record",
    "Result",
    "States",
    "__version__",
    "autocorrelation",
    "backend",
    "barker",
    "best_known",
    "border_classes",
    "canonical",
    "density_of_states",
    "energy",
    "energy_table",
    "estimate",
    "ground_state",
    "hamiltonian",
    "heuristic_search",
    "is_skew_symmetric",
    "legendre",
    "low_energy_states",
    "m_sequence",
    "merge",
    "merit_factor",
    "minimize_peak_sidelobe",
    "orbit",
    "parse",
    "peak_sidelobe",
    "plot",
    "read",
    "to_text",
]

# These load on first use, which keeps `import labs_rs` quick.
_LAZY = {
    "estimation": ("estimate",),
    "files": ("read",),
    "heuristic": ("heuristic_search",),
    "merging": ("merge",),
    "plot": ("plot",),
    "records": ("Record", "best_known"),
    "spectrum": ("density_of_states", "energy_table"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _LAZY.items():
            if name in names:
                module = importlib.import_module(f".{home}", __name__)
                globals()[name] = module if name == home else getattr(module, name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
