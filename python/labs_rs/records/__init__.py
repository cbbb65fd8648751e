"""The best known sequences, with their data in `data/`."""

from .record import Record, standing
from .stated import Stated, best_stated
from .tables import best_known, best_record, lengths_on_record, standing_of

__all__ = [
    "Record",
    "Stated",
    "best_known",
    "best_record",
    "best_stated",
    "lengths_on_record",
    "standing",
    "standing_of",
]
