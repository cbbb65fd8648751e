"""Looks up the best known sequences in the tables."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ..basics import choice, flag, integer
from ..problems import OBJECTIVES, checked_periodic, core_objective
from ..sequences import MAX_LENGTH, Spins, canonical, is_skew_symmetric, parse
from .data_files import read_table
from .record import Record
from .stated import best_stated

_PACKEBUSCH = "Packebusch and Mertens 2016, arXiv:1512.02475"


class _Row(NamedTuple):
    n: int
    value: int
    run_length: str
    proven: bool
    source: str

    def spins(self) -> Spins:
        return parse(self.run_length, format="run-length")


def best_known(
    n: int, *, objective: str = "energy", skew: bool = False, periodic: bool = False
) -> Record:
    """The best sequences of length `n` in the tables, or `LookupError` if they have none.

    Energies cover n = 2 to 600, and peak sidelobes n = 2 to 300. Skew-symmetric energies cover
    the odd n that are proven, and the longer rows that are skew-symmetric. Periodic energies cover
    n = 2 to 72, and the lengths to 283 that have an optimal construction.

    >>> record = best_known(48)
    >>> record.energy, record.proven
    (140, True)
    """
    n = integer("n", n, 1, MAX_LENGTH)
    table = _checked_table(objective, skew, periodic)
    (measure, skew), periodic = table, bool(periodic)
    rows, stated = _best_rows(*table).get(n), best_stated(n, measure)
    if not rows:
        figure = "" if stated is None else f". The best figure that we know is {stated}"
        raise LookupError(f"no record for n = {n}: {_coverage(*table)}{figure}")
    sources: dict[tuple[int, ...], str] = {}
    for row in rows:
        sources.setdefault(tuple(canonical(row.spins(), periodic=periodic).tolist()), row.source)
    sequences = np.array(sorted(sources, reverse=True), np.int8)
    if stated is not None and stated.at_most >= rows[0].value:
        stated = None
    source = "; ".join(dict.fromkeys(sources.values()))
    return Record(n, objective, skew, sequences, rows[0].proven, source, stated, periodic)


def recorded_lengths(
    *, objective: str = "energy", skew: bool = False, periodic: bool = False
) -> list[int]:
    """The lengths that `best_known` serves, in ascending order."""
    return sorted(_best_rows(*_checked_table(objective, skew, periodic)))


def _checked_table(objective: str, skew: bool, periodic: bool) -> tuple[str, bool]:
    objective, skew = choice("objective", objective, OBJECTIVES), flag("skew", skew)
    return core_objective(objective, checked_periodic(periodic, objective, skew)), skew


def _coverage(objective: str, skew: bool) -> str:
    lengths = sorted(_best_rows(objective, skew))
    if not lengths:
        return "there is no table of peak sidelobes for skew-symmetric sequences"
    step = 2 if skew else 1
    unbroken = next(n for n in lengths if n + step not in lengths)
    more = f", and some to {lengths[-1]}" if unbroken < lengths[-1] else ""
    kind = f"{'skew-symmetric ' if skew else ''}{objective.replace('_', ' ')}"
    return (
        f"the tables of {kind} cover {'odd ' if skew else ''}n from {lengths[0]} to {unbroken}"
        f"{more}. `heuristic_search` and `labs-rs heuristic` find a good sequence at other lengths"
    )


@cache
def _best_rows(objective: str, skew: bool) -> dict[int, list[_Row]]:
    """For each length the rows of the lowest value, and of those only the proven ones if any."""
    best: dict[int, list[_Row]] = {}
    for row in sorted(_all_rows(objective, skew), key=_rank):
        rows = best.setdefault(row.n, [])
        if not rows or _rank(rows[0]) == _rank(row):
            rows.append(row)
    return best


def _rank(row: _Row) -> tuple[int, bool]:
    return row.value, not row.proven


def _all_rows(objective: str, skew: bool) -> list[_Row]:
    """Those that came first have the credit for a class."""
    if objective == "peak_sidelobe":
        return [] if skew else [*_table("optimal_psl", True), *_table("best_known_psl")]
    if objective == "periodic_energy":
        return list(_table("periodic"))
    skew_optimal = [*_table("optimal_skew", True), *_table("proven_here_skew", True)]
    published, ours = list(_table("best_known")), list(_table("found_here"))
    if skew:
        odd = (row for row in published + ours if row.n % 2)
        return skew_optimal + [row for row in odd if is_skew_symmetric(row.spins())]
    bounds = [row._replace(proven=False) for row in skew_optimal]
    return [*_table("optimal", True), *_table("proven_here", True), *published, *bounds, *ours]


def _table(name: str, proven: bool = False) -> Iterator[_Row]:
    for cells in read_table(name):
        yield _Row(
            int(cells["n"]),
            int(cells.get("energy") or cells["psl"]),
            cells["run_length"],
            proven or cells.get("status") == "proven",
            cells.get("source", _PACKEBUSCH),
        )
