"""The best known sequences of one length, and how another compares with them."""

from dataclasses import asdict, dataclass
from typing import Any

from ..problems import WIDENING, FirstRow, Frozen, Kind, Objective
from ..sequences import Matrix, Spins
from .stated import Stated


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Record(Frozen, FirstRow):
    """The best sequences of one length that the tables hold.

    Attributes:
        n, objective, skew, periodic: The problem.
        sequences: A read-only int64 array with a canonical row for each class, in descending order.
        proven: Whether no sequence is better; with `skew`, no skew-symmetric one.
        source: Who found or proved it.
        stated: None, unless a source gives a better figure without a sequence. These rows are then
            not the record of the field. It has that `figure`, its `source`, and `at_most`, the
            highest value that agrees with it.
    """

    __module__ = "labs_rs"

    n: int
    objective: Objective
    skew: bool
    sequences: Matrix = WIDENING
    proven: bool
    source: str
    stated: Stated | None = None
    periodic: bool = False

    def to_dict(self) -> dict[str, Any]:
        """The attributes, as values for strict JSON. It has `stated` only where there is one."""
        names = (
            "n objective skew periodic energy merit_factor peak_sidelobe run_length proven source"
        )
        values = {name: getattr(self, name) for name in names.split()}
        if not self.energy:
            values["merit_factor"] = None
        if self.stated is not None:
            values["stated"] = asdict(self.stated)
        return values | {"sequence": self.sequence.tolist(), "sequences": self.sequences.tolist()}

    def __repr__(self) -> str:
        flags = Kind.of(self).to_flags()
        kind = "".join(f", {name}=True" for name, value in flags.items() if value is True)
        stated = "" if self.stated is None else f", stated={str(self.stated)!r}"
        return (
            f"Record(n={self.n}{kind}, {self.objective}={getattr(self, self.objective)}, "
            f"run_length={self.run_length!r}, proven={self.proven}, source={self.source!r}{stated})"
        )


def standing(spins: Spins, record: Record) -> str:
    """How the energy compares with a record of that length.

    One of "record" (a class in the tables), "listed" (the same, where a better figure is stated),
    "tie" (a new class), "better" and "worse".
    """
    kind = Kind.of(record)
    gap = kind.energy(spins) - record.energy
    if gap:
        return "worse" if gap > 0 else "better"
    if not (record.sequences == kind.representatives(spins[None])).all(axis=1).any():
        return "tie"
    return "record" if record.stated is None else "listed"
