"""The searches that users call: exact, heuristic, and the estimate of an exact one."""

from .estimation import estimate
from .exact import backend, ground_state, low_energy_states, minimize_peak_sidelobe
from .heuristic import heuristic_search

__all__ = [
    "backend",
    "estimate",
    "ground_state",
    "heuristic_search",
    "low_energy_states",
    "minimize_peak_sidelobe",
]
