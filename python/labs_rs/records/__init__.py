"""The best known sequences, with their data in `data/`."""

from .tables import Record, best_known, recorded_lengths, standing

__all__ = ["Record", "best_known", "recorded_lengths", "standing"]
