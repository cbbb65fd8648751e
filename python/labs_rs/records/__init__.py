"""The best known sequences, with their data in `data/`."""

from .record import Record, standing
from .stated import Stated, best_stated
from .tables import best_known, recorded_lengths

__all__ = ["Record", "Stated", "best_known", "best_stated", "recorded_lengths", "standing"]
