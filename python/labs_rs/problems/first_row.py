"""The attributes that a search result and a record share."""

from ..sequences import Vector, to_text, widened
from .frozen import stored_rows
from .kinds import Kind


class FirstRow:
    """Describes the first row of `sequences`, by the measures of its owner's problem."""

    @property
    def sequence(self) -> Vector:
        """The first row of `sequences`."""
        return widened(stored_rows(self)[0])

    @property
    def run_length(self) -> str:
        """The first row in run-length notation."""
        return to_text(self.sequence)

    @property
    def energy(self) -> int:
        """The energy of the first row."""
        return int(Kind.of(self).energy(self.sequence))

    @property
    def merit_factor(self) -> float:
        """n² / 2E of the first row, or n² / E if periodic; infinite where E is 0."""
        return Kind.of(self).merit_factor(len(self.sequence), self.energy)

    @property
    def peak_sidelobe(self) -> int:
        """The peak sidelobe level of the first row."""
        return int(Kind.of(self).peak_sidelobe(self.sequence))
