"""The attributes that a search result and a record share."""

from . import measures
from .notation import to_text
from .spins import Spins


class FirstRow:
    """Describes the first row of `sequences`."""

    sequences: Spins

    @property
    def sequence(self) -> Spins:
        """The first row of `sequences`."""
        first: Spins = self.sequences[0]
        return first

    @property
    def run_length(self) -> str:
        """The first row in run-length notation."""
        return to_text(self.sequence)

    @property
    def energy(self) -> int:
        """The energy of the first row."""
        return int(measures.energy(self.sequence))

    @property
    def merit_factor(self) -> float:
        """n² / 2E of the first row; infinite for a single spin."""
        return float(measures.merit_factor(self.sequence))

    @property
    def peak_sidelobe(self) -> int:
        """The peak sidelobe level of the first row."""
        return int(measures.peak_sidelobe(self.sequence))
