"""What one run of a solver returns."""

from dataclasses import dataclass
from typing import Any

from ..basics import brief, checks
from ..sequences import Spins, as_spins, energy

MOST_EVALUATIONS = 2**64 - 1


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """One run of a solver. A solver of your own makes one, and its energy is checked.

    Runs are equal if they end with the same sequence after the same number of evaluations.

    Attributes:
        sequence: The best sequence, as found: read-only int8 spins. Any notation may be given.
        energy: Its energy.
        evaluations: The work up to the first hit of the target, or else all the work. At least 1.
        history: The ``(evaluations, seconds, energy)`` at each improvement. It may be left out.
    """

    sequence: Spins
    energy: int
    evaluations: int
    history: tuple[tuple[int, float, int], ...] = ()

    def __post_init__(self) -> None:
        spins = as_spins(self.sequence)
        spins.flags.writeable = False
        true_energy = energy(spins)
        if checks.real("energy", self.energy) != true_energy:
            raise ValueError(
                f"the run states energy {brief(self.energy)}, but its sequence has {true_energy}"
            )
        vars(self).update(
            sequence=spins,
            energy=true_energy,
            evaluations=checks.integer("evaluations", self.evaluations, 1, MOST_EVALUATIONS),
            history=tuple((int(work), float(time), int(best)) for work, time, best in self.history),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickling would not keep the array read-only.
        return Run, (self.sequence, self.energy, self.evaluations, self.history)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Run)
            and self.evaluations == other.evaluations
            and self.sequence.tobytes() == other.sequence.tobytes()
        )

    def __repr__(self) -> str:
        return f"Run(n={len(self.sequence)}, energy={self.energy}, evaluations={self.evaluations})"

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON."""
        lists = {"sequence": self.sequence.tolist(), "history": list(map(list, self.history))}
        return vars(self) | lists
