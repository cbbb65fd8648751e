"""What one run of a solver returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..basics import brief, checks
from ..problems import Frozen
from ..sequences import SequenceLike, Vector, as_spins, measures, widened

MOST_EVALUATIONS = 2**64 - 1


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Run(Frozen):
    """One run of a solver. A solver of your own makes one, and its energy is checked.

    Runs are equal if they end with the same sequence after the same number of evaluations.

    Attributes:
        sequence: The best sequence, as found: read-only int64 spins. Any notation may be given.
        energy: Its energy.
        evaluations: The work up to the first hit of the target, or else all the work. At least 1.
        history: The ``(evaluations, seconds, energy)`` at each improvement. It may be left out.
    """

    __module__ = "labs_rs.benchmark"

    sequence: Vector
    energy: int
    evaluations: int
    history: tuple[tuple[int, float, int], ...] = field(compare=False)

    def __init__(
        self,
        sequence: SequenceLike,
        energy: float,
        evaluations: int,
        history: Iterable[tuple[int, float, int]] = (),
    ) -> None:
        spins = as_spins(sequence)
        true_energy = measures.energy(spins)
        if checks.real("energy", energy) != true_energy:
            raise ValueError(
                f"the run states energy {brief(energy)}, but its sequence has {true_energy}"
            )
        vars(self).update(
            sequence=widened(spins),
            energy=true_energy,
            evaluations=checks.integer("evaluations", evaluations, 1, MOST_EVALUATIONS),
            history=tuple((int(work), float(time), int(best)) for work, time, best in history),
        )
        self.__post_init__()

    def __repr__(self) -> str:
        return f"Run(n={len(self.sequence)}, energy={self.energy}, evaluations={self.evaluations})"

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON."""
        lists = {"sequence": self.sequence.tolist(), "history": list(map(list, self.history))}
        return vars(self) | lists
