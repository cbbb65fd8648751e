"""Figures that a source states, but whose sequences we have not seen."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from ..problems import ENERGY, Kind
from .data_files import read_table


@dataclass(frozen=True)
class Stated:
    """A figure that nobody here has checked.

    Attributes:
        figure: As the source gives it, such as ``"merit factor above 8"``.
        at_most: The highest energy, or peak sidelobe level, that agrees with it.
        source: Who states it.
    """

    __module__ = "labs_rs"

    figure: str
    at_most: int
    source: str

    def __str__(self) -> str:
        return f"{self.figure}, stated and unchecked ({self.source})"


def best_stated(n: int, kind: Kind) -> Stated | None:
    """The best figure for a kind's measure. Its sequence need not be skew-symmetric."""
    figures = (
        Stated(f"{row['measure']} {row['figure']}", _at_most(n, row), row["source"])
        for lengths, row in _rows((kind.subspace_of or kind).name)
        if n in lengths
    )
    return min(figures, key=lambda stated: stated.at_most, default=None)


@cache
def _rows(measure: str) -> list[tuple[range, dict[str, str]]]:
    return [
        (range(int(row["first"]), int(row["last"]) + 1, int(row["step"])), row)
        for row in read_table("stated")
        if measure == ("energy" if _is_merit_factor(row) else row["measure"])
    ]


def _is_merit_factor(row: dict[str, str]) -> bool:
    return row["measure"].startswith("merit factor")


def _at_most(n: int, row: dict[str, str]) -> int:
    if not _is_merit_factor(row):
        return int(row["figure"])
    # A merit factor with decimals may have been rounded up.
    decimals = row["figure"].partition(".")[2]
    least = Fraction(row["figure"]) - Fraction(bool(decimals), 2 * 10 ** len(decimals))
    energy = math.ceil(n * n / (2 * least)) - 1
    return energy - (energy - ENERGY.energy_floor(n)) % ENERGY.energy_step
