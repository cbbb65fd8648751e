"""A sequence and what follows from it alone: notations, symmetry, measures, constructions."""

from . import measures, spectrum
from .arguments import SequenceLike, as_spins, as_spins_or_batch
from .batches import by_length, parse_plain
from .constructions import barker, legendre, m_sequence
from .first_row import FirstRow
from .ising import MAX_HAMILTONIAN_LENGTH, Term, hamiltonian
from .measures import autocorrelation, energy, merit_factor, peak_sidelobe
from .notation import to_text
from .parsing import (
    FORMATS,
    AmbiguousError,
    checked_options,
    is_single_value,
    parse,
    parse_any_hex,
    with_length,
)
from .spectrum import density_of_states, energy_table
from .spins import MAX_LENGTH, Spins, check_length, from_numbers
from .symmetry import border_classes, canonical, is_skew_symmetric, orbit
from .tokens import COMMENT, check_size

__all__ = [
    "COMMENT",
    "FORMATS",
    "MAX_HAMILTONIAN_LENGTH",
    "MAX_LENGTH",
    "AmbiguousError",
    "FirstRow",
    "SequenceLike",
    "Spins",
    "Term",
    "as_spins",
    "as_spins_or_batch",
    "autocorrelation",
    "barker",
    "border_classes",
    "by_length",
    "canonical",
    "check_length",
    "check_size",
    "checked_options",
    "density_of_states",
    "energy",
    "energy_table",
    "from_numbers",
    "hamiltonian",
    "is_single_value",
    "is_skew_symmetric",
    "legendre",
    "m_sequence",
    "measures",
    "merit_factor",
    "orbit",
    "parse",
    "parse_any_hex",
    "parse_plain",
    "peak_sidelobe",
    "spectrum",
    "to_text",
    "with_length",
]
