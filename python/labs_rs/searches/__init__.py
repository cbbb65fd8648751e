"""The searches that users call: exact, heuristic, the design of codes, and estimates."""

from .codes import design
from .estimation import estimate
from .exact import backend, ground_state, low_energy_states, minimize_peak_sidelobe
from .heuristic import checked_seed, heuristic_search

__all__ = [
    "backend",
    "checked_seed",
    "design",
    "estimate",
    "ground_state",
    "heuristic_search",
    "low_energy_states",
    "minimize_peak_sidelobe",
]
