"""Find low-autocorrelation binary sequences and prove them optimal."""

from . import plot
from ._core import __version__
from .constructions import barker, legendre, m_sequence
from .estimation import estimate
from .files import read
from .heuristic import heuristic_search
from .ising import hamiltonian
from .measures import autocorrelation, energy, merit_factor, peak_sidelobe
from .merging import merge
from .notation import parse, to_text
from .records import Record, best_known
from .results import Estimate, Interrupted, Progress, Result, States
from .searches import backend, ground_state, low_energy_states, minimize_peak_sidelobe
from .sequences import border_classes, canonical, is_skew_symmetric, orbit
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
