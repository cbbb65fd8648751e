"""The data that the parts of the judge pass to each other."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import NamedTuple

from ...problems import ENERGY, Kind
from ...sequences import Spins
from ..containers.table import Cell
from ..vocabulary import Claim, Role
from .thresholds import PROBE

Figures = list[tuple[Claim, list[str]]]
"""Columns of stated figures and counts, with a text for each row."""


class Certainty(IntEnum):
    """How sure it is that a table holds sequences.

    NAMED: a label or `column` says so. EVIDENT: its cells look like sequences, or fit its figures.
    LAST_RESORT: it is read only if the file has nothing surer.
    """

    NONE = 0
    LAST_RESORT = 1
    EVIDENT = 2
    NAMED = 3


class Options(NamedTuple):
    """The keywords of `read` that settle a doubt."""

    n: int | None
    format: str | None
    column: str | int | None
    kind: Kind = ENERGY
    """The problem of the stated figures, unless a field of the file calls them periodic."""


@dataclass(frozen=True, eq=False, slots=True)
class Note:
    """A figure that is stated apart from the sequences, as in a comment or an outer object."""

    claim: Claim
    text: str
    line: int
    is_firm: bool
    """Whether it surely describes the sequences. If not, it is a hint, and gives no warning."""


@dataclass(frozen=True)
class Context:
    """What is known of a table from outside it."""

    n: int | None
    format: str | None
    column: str | int | None
    notes: list[Note]
    advance: Callable[[int], None]


@dataclass(frozen=True)
class Draft:
    """The cells that one reading takes for sequences, and what it takes the other cells for."""

    cells: list[Cell]
    lines: list[int]
    notation: str | None = None
    figures: Figures = field(default_factory=list)
    starts: list[int] | None = None
    """If each cell is one spin with an index beside it, the row where each sequence starts."""

    def column(self, role: Role) -> list[str] | None:
        return next((texts for claim, texts in self.figures if claim.role is role), None)

    def rows(self, places: Sequence[int]) -> "Draft":
        """The draft of some of the rows."""
        return replace(
            self,
            cells=[self.cells[place] for place in places],
            lines=[self.lines[place] for place in places],
            figures=[(claim, [texts[place] for place in places]) for claim, texts in self.figures],
        )

    def head(self) -> "Draft":
        return self.rows(range(min(PROBE, len(self.cells))))

    def reading(self, sequences: list[Spins]) -> "Reading":
        """The reading that has one of `sequences` for each row."""
        return Reading(sequences, self.lines, self.figures)


@dataclass(frozen=True)
class Reading:
    """Sequences, with the line where each starts and the figures that its row states."""

    sequences: list[Spins]
    lines: list[int]
    figures: Figures = field(default_factory=list)

    @property
    def states_lengths(self) -> bool:
        return any(claim.role is Role.LENGTH for claim, _ in self.figures)
