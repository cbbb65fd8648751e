"""Looks up the best known sequences in the tables."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ..basics import integer
from ..problems import Kind, Objective, Standing
from ..sequences import MAX_LENGTH, Spins, spins_of
from .data_files import read_table
from .record import Record
from .stated import Stated, best_stated

_PACKEBUSCH = "Packebusch and Mertens 2016, arXiv:1512.02475"


class _Row(NamedTuple):
    n: int
    value: int
    run_length: str
    proven: bool
    source: str

    def spins(self) -> Spins:
        return spins_of(self.run_length, format="run-length")


def best_known(
    n: int, *, objective: Objective = "energy", skew: bool = False, periodic: bool = False
) -> Record:
    """The best sequences of length `n` in the tables, or `LookupError` if they have none.

    Energies cover n = 2 to 600, and peak sidelobes n = 2 to 300. Skew-symmetric energies cover
    the odd n that are proven, and the longer rows that are skew-symmetric. Periodic energies cover
    n = 2 to 72, the even n to 80, and the lengths to 283 that have an optimal construction.

    >>> record = best_known(48)
    >>> record.energy, record.proven
    (140, True)
    """
    return best_record(Kind.from_flags(objective, skew, periodic), integer("n", n, 1, MAX_LENGTH))


def best_record(kind: Kind, n: int) -> Record:
    """`best_known`, for a kind."""
    if not (rows := _best_rows(kind).get(n)):
        stated = best_stated(n, kind)
        figure = "" if stated is None else f". The best figure that we know is {stated}"
        raise LookupError(f"no record for n = {n}: {_coverage(kind)}{figure}")
    sources: dict[tuple[int, ...], str] = {}
    for row in rows:
        sources.setdefault(tuple(kind.representatives(row.spins()[None])[0].tolist()), row.source)
    return Record(
        n=n,
        **kind.to_flags(),
        sequences=np.array(sorted(sources, reverse=True), np.int64),
        proven=rows[0].proven,
        source="; ".join(dict.fromkeys(sources.values())),
        stated=_better_stated(kind, rows[0]),
    )


def standing_of(kind: Kind, n: int, value: int) -> Standing | None:
    """For a value of the kind's objective, at a length that the tables have."""
    kind = kind.subspace_of or kind
    if not (rows := _best_rows(kind).get(n)):
        return None
    best, stated = rows[0], _better_stated(kind, rows[0])
    is_record = value < (stated.at_most if stated else best.value)
    remark = str(stated) if stated else None
    return Standing(best.value, value - best.value, best.proven, remark, is_record)


def _better_stated(kind: Kind, row: _Row) -> Stated | None:
    stated = best_stated(row.n, kind)
    return stated if stated is not None and stated.at_most < row.value else None


def lengths_on_record(kind: Kind) -> list[int]:
    """The lengths that `best_record` serves, in ascending order."""
    return sorted(_best_rows(kind))


def _coverage(kind: Kind) -> str:
    lengths = lengths_on_record(kind)
    unbroken = next(n for n in lengths if n + kind.length_step not in lengths)
    more = f", and some to {lengths[-1]}" if unbroken < lengths[-1] else ""
    parity = "odd " if kind.length_step == 2 else ""
    return (
        f"the tables of {kind.name} cover {parity}n from {lengths[0]} to {unbroken}"
        f"{more}. `heuristic_search` and `labs-rs heuristic` find a good sequence at other lengths"
    )


@cache
def _best_rows(kind: Kind) -> dict[int, list[_Row]]:
    """For each length the rows of the lowest value, and of those only the proven ones if any."""
    best: dict[int, list[_Row]] = {}
    for row in sorted(_all_rows(kind), key=_rank):
        rows = best.setdefault(row.n, [])
        if not rows or _rank(rows[0]) == _rank(row):
            rows.append(row)
    return best


def _rank(row: _Row) -> tuple[int, bool]:
    return row.value, not row.proven


def _all_rows(kind: Kind) -> list[_Row]:
    """Those that come first have the credit for a class."""
    proven = [row for name in kind.proven_tables for row in _table(name, proven=True)]
    others = [row for name in kind.other_tables for row in _table(name)]
    if kind.subspace_of:
        others = [
            row for row in others if kind.lengths(row.n, row.n) and kind.contains(row.spins())
        ]
    return proven + others


def _table(name: str, proven: bool = False) -> Iterator[_Row]:
    for cells in read_table(name):
        yield _Row(
            int(cells["n"]),
            int(cells.get("energy") or cells["psl"]),
            cells["run_length"],
            proven or cells.get("status") == "proven",
            cells.get("source", _PACKEBUSCH),
        )
