"""A sequence and what follows from it alone: notations, symmetry, measures, constructions."""

from . import measures, spectrum
from .arguments import SequenceLike, as_spins, as_spins_or_batch, without_column
from .balance import balance, longest_run, longest_runs
from .batches import by_length, concatenated, decode_plain
from .constructions import barker, golay, legendre, m_sequence
from .counting import Counting, setting_words
from .cross import FamilyFigures, cross_correlation, family_figures
from .doppler import ambiguity
from .families import gold, kasami, ring_families, weil
from .filters import Filter, mismatched_filter
from .formats import Format
from .hadamard import orthogonal_codes
from .hex_words import LONGEST_WORD, hex_word_bits
from .ising import MAX_HAMILTONIAN_LENGTH, Term, hamiltonian, lazy_hamiltonian
from .measures import (
    autocorrelation,
    energies_and_peaks,
    energy,
    merit_factor,
    peak_and_energy,
    peak_sidelobe,
    sidelobes,
)
from .notation import run_lengths, sign_texts, to_text
from .outcomes import decode_keys, decode_texts, stacked
from .parsing import (
    FORMATS,
    AmbiguousError,
    checked_options,
    is_single_value,
    parse,
    parse_any_hex,
    plain_spins,
    spins_of,
)
from .patterns import Pattern, pattern_spins
from .spectrum import density_of_states, energy_table
from .spins import MAX_LENGTH, Matrix, Spins, Vector, check_length, from_numbers, slices, widened
from .symmetry import (
    border_classes,
    canonical,
    is_skew_symmetric,
    orbit,
    representatives,
    skew_symmetric_rows,
)
from .tokens import INVISIBLE

__all__ = [
    "FORMATS",
    "INVISIBLE",
    "LONGEST_WORD",
    "MAX_HAMILTONIAN_LENGTH",
    "MAX_LENGTH",
    "AmbiguousError",
    "Counting",
    "FamilyFigures",
    "Filter",
    "Format",
    "Matrix",
    "Pattern",
    "SequenceLike",
    "Spins",
    "Term",
    "Vector",
    "ambiguity",
    "as_spins",
    "as_spins_or_batch",
    "autocorrelation",
    "balance",
    "barker",
    "border_classes",
    "by_length",
    "canonical",
    "check_length",
    "checked_options",
    "concatenated",
    "cross_correlation",
    "decode_keys",
    "decode_plain",
    "decode_texts",
    "density_of_states",
    "energies_and_peaks",
    "energy",
    "energy_table",
    "family_figures",
    "from_numbers",
    "golay",
    "gold",
    "hamiltonian",
    "hex_word_bits",
    "is_single_value",
    "is_skew_symmetric",
    "kasami",
    "lazy_hamiltonian",
    "legendre",
    "longest_run",
    "longest_runs",
    "m_sequence",
    "measures",
    "merit_factor",
    "mismatched_filter",
    "orbit",
    "orthogonal_codes",
    "parse",
    "parse_any_hex",
    "pattern_spins",
    "peak_and_energy",
    "peak_sidelobe",
    "plain_spins",
    "representatives",
    "ring_families",
    "run_lengths",
    "setting_words",
    "sidelobes",
    "sign_texts",
    "skew_symmetric_rows",
    "slices",
    "spectrum",
    "spins_of",
    "stacked",
    "to_text",
    "weil",
    "widened",
    "without_column",
]
