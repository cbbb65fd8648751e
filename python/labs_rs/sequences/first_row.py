"""The attributes that a search result and a record share."""

from . import measures
from .notation import to_text
from .spins import Spins


class FirstRow:
    """Describes the first row of `sequences`, by its periodic correlations if `periodic`."""

    sequences: Spins
    periodic: bool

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
        return int(measures.energy(self.sequence, periodic=self.periodic))

    @property
    def merit_factor(self) -> float:
        """n² / 2E of the first row, or n² / E if periodic; infinite where E is 0."""
        return measures.merit_of(len(self.sequence), self.energy, self.periodic)

    @property
    def peak_sidelobe(self) -> int:
        """The peak sidelobe level of the first row."""
        return int(measures.peak_sidelobe(self.sequence, periodic=self.periodic))
