"""The best known sequences, from the tables in `data/`, and how a sequence compares with them."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..basics import choice, flag, integer
from ..problems import OBJECTIVES
from ..sequences import MAX_LENGTH, FirstRow, Spins, canonical, is_skew_symmetric, measures, parse

_PACKEBUSCH = "Packebusch and Mertens 2016, arXiv:1512.02475"
_LEUKHIN = "Leukhin and Potehin, arXiv:1212.4930"
_LEUKHIN_LATER = "Leukhin's group 2013, as cited by others"
_LAST_IN_LEUKHIN = 68


@dataclass(frozen=True, eq=False)
class Record(FirstRow):
    """The best known sequences of one length.

    `sequences` has a canonical row for each class on record, in descending order. `proven` says
    that no sequence (with `skew`, no skew-symmetric one) is better.
    """

    n: int
    objective: str
    skew: bool
    sequences: Spins
    proven: bool
    source: str

    def to_dict(self) -> dict[str, Any]:
        """The attributes, as values for strict JSON."""
        names = "n objective skew energy merit_factor peak_sidelobe run_length proven source"
        arrays = {"sequence": self.sequence.tolist(), "sequences": self.sequences.tolist()}
        return {name: getattr(self, name) for name in names.split()} | arrays

    def __repr__(self) -> str:
        kind = ", skew=True" if self.skew else ""
        return (
            f"Record(n={self.n}{kind}, {self.objective}={getattr(self, self.objective)}, "
            f"run_length={self.run_length!r}, proven={self.proven}, source={self.source!r})"
        )


class _Row(NamedTuple):
    run_length: str
    proven: bool
    source: str


def best_known(n: int, *, objective: str = "energy", skew: bool = False) -> Record:
    """The record for length `n`, or `LookupError` if the tables have none.

    Energies cover n = 2 to 170 and 450 to 527, and peak sidelobes n = 2 to 74. Skew-symmetric
    energies cover odd n to 119, and the longer records that are skew-symmetric.

    >>> record = best_known(48)
    >>> record.energy, record.proven
    (140, True)
    """
    n = integer("n", n, 1, MAX_LENGTH)
    objective, skew = choice("objective", objective, OBJECTIVES), flag("skew", skew)
    rows = _rows(objective, skew).get(n)
    if not rows:
        raise LookupError(f"no record for n = {n}: {_coverage(objective, skew)}")
    classes = {tuple(canonical(_spins(row)).tolist()) for row in rows}
    sequences = np.array(sorted(classes, reverse=True), np.int8)
    source = "; ".join(dict.fromkeys(row.source for row in rows))
    return Record(n, objective, skew, sequences, rows[0].proven, source)


def recorded_lengths(*, objective: str = "energy", skew: bool = False) -> list[int]:
    """The lengths that `best_known` serves, in ascending order."""
    return sorted(_rows(choice("objective", objective, OBJECTIVES), flag("skew", skew)))


def standing(spins: Spins, record: Record) -> str:
    """How the energy compares with a record of that length.

    One of "record" (a class in the tables), "tie" (a new class), "better" and "worse".
    """
    gap = measures.energy(spins) - record.energy
    if gap:
        return "worse" if gap > 0 else "better"
    return "record" if (record.sequences == canonical(spins)).all(axis=1).any() else "tie"


def _coverage(objective: str, skew: bool) -> str:
    lengths = recorded_lengths(objective=objective, skew=skew)
    if not lengths:
        return "there is no table of peak sidelobes for skew-symmetric sequences"
    if skew:
        return f"the skew-symmetric tables cover odd n from 3 to 119, and some to {lengths[-1]}"
    starts = [n for n in lengths if n - 1 not in lengths]
    ends = [n for n in lengths if n + 1 not in lengths]
    spans = " and ".join(f"{start} to {end}" for start, end in zip(starts, ends, strict=True))
    return f"the tables of {objective.replace('_', ' ')} cover {spans}"


def _spins(row: _Row) -> Spins:
    return parse(row.run_length, format="run-length")


@cache
def _rows(objective: str, skew: bool) -> dict[int, list[_Row]]:
    """The rows for each length. A later table replaces an earlier one."""
    if objective == "peak_sidelobe":
        table = {} if skew else _table("optimal_psl", True, _LEUKHIN)
        return {
            n: rows if n <= _LAST_IN_LEUKHIN else [rows[0]._replace(source=_LEUKHIN_LATER)]
            for n, rows in table.items()
        }
    published = _table("best_known", False)
    skew_optimal = _table("optimal_skew", True, _PACKEBUSCH)
    if skew:
        symmetric = {n: rows for n, rows in published.items() if is_skew_symmetric(_spins(rows[0]))}
        return symmetric | skew_optimal
    for n in published.keys() & skew_optimal.keys():
        published[n] = _lowest(published[n] + skew_optimal[n])
    return published | _table("optimal", True, _PACKEBUSCH) | _table("proven_here", True)


def _lowest(rows: list[_Row]) -> list[_Row]:
    """The first row of each class with the lowest energy, as an unproven record."""
    lowest = min(measures.energy(_spins(row)) for row in rows)
    classes: dict[bytes, _Row] = {}
    for row in rows:
        if measures.energy(_spins(row)) == lowest:
            classes.setdefault(canonical(_spins(row)).tobytes(), row._replace(proven=False))
    return list(classes.values())


def _table(name: str, proven: bool, source: str = "") -> dict[int, list[_Row]]:
    text = (Path(__file__).parent / "data" / f"{name}.tsv").read_text(encoding="utf-8")
    rows: dict[int, list[_Row]] = {}
    for cells in csv.DictReader(text.splitlines(), delimiter="\t"):
        row = _Row(cells["run_length"], proven, cells.get("source", source))
        rows.setdefault(int(cells["n"]), []).append(row)
    return rows
