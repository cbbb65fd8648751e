"""Measures all the sequences of the arguments, with those of one length as one batch."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import repeat
from typing import NamedTuple, TypeAlias

import numpy as np

from ...problems import Kind
from ...records import Record, best_record, standing
from ...sequences import (
    Spins,
    by_length,
    concatenated,
    longest_runs,
    run_lengths,
    skew_symmetric_rows,
)
from .._inputs import Source

Number: TypeAlias = int | float | None

_ROWS_AT_A_TIME = 1000


class Facts(NamedTuple):
    """The figures of a sequence. Many shots share them, so their text is cached by this key."""

    n: int
    energy: int
    peak: int
    skew: bool
    kind: Kind
    standing: str | None
    skew_standing: str | None


class Batch(NamedTuple):
    """Some sequences of one length. Each list has an entry for each."""

    spins: Spins
    names: list[str]
    run_lengths: list[str]
    facts: list[Facts]
    stated_energies: list[Number]
    counts: list[Number]
    twins: list[str | None]
    """The name of an earlier sequence of the same class."""
    balances: list[int]
    longest_runs: list[int]


@cache
def record_of(n: int, kind: Kind | None) -> Record | None:
    try:
        return None if kind is None else best_record(kind, n)
    except LookupError:
        return None


def measure_all(sources: list[Source], kind: Kind) -> Iterator[tuple[list[int], Batch]]:
    """Small batches, each with the places of its rows in the input."""
    names = [name for source in sources for name in source.names()]
    stated = [energy for source in sources for energy in source.contents.energies]
    counts = [count for source in sources for count in source.contents.counts]
    for all_places, rows in by_length(concatenated([s.contents.sequences for s in sources])):
        firsts: dict[bytes, int] = {}
        for start in range(0, len(rows), _ROWS_AT_A_TIME):
            part = slice(start, start + _ROWS_AT_A_TIME)
            spins, places = rows[part], all_places[part].tolist()
            classes = np.ascontiguousarray(np.packbits(kind.representatives(spins) < 0, axis=1))
            keys = classes.view(f"V{classes.shape[1]}").ravel().tolist()
            earliest = zip(map(firsts.setdefault, keys, places), places, strict=True)
            batch = Batch(
                spins,
                [names[place] for place in places],
                run_lengths(spins),
                _facts(spins, kind),
                [stated[place] for place in places],
                [counts[place] for place in places],
                [None if first == place else names[first] for first, place in earliest],
                spins.sum(axis=1).tolist(),
                longest_runs(spins, kind.flags.periodic).tolist(),
            )
            yield places, batch


def _facts(batch: Spins, kind: Kind) -> list[Facts]:
    n = batch.shape[1]
    energies, peaks = kind.energies_and_peaks(batch)
    record, skews = record_of(n, kind), skew_symmetric_rows(batch)
    skew_record = record_of(n, kind.varied(skew=True)) if skews.any() else None
    worse = repeat(record and "worse")
    facts = list(map(_ordinary, repeat(n), energies.tolist(), peaks.tolist(), repeat(kind), worse))
    known: dict[bytes, Facts] = {}
    for place in np.flatnonzero(skews | (energies <= (record.energy if record else -1))).tolist():
        spins, skew = batch[place], bool(skews[place])
        if (key := spins.tobytes()) not in known:  # A good sampler repeats itself.
            known[key] = facts[place]._replace(
                skew=skew,
                standing=standing(spins, record) if record else None,
                skew_standing=standing(spins, skew_record) if skew and skew_record else None,
            )
        facts[place] = known[key]
    return facts


@lru_cache(maxsize=65536)
def _ordinary(n: int, energy: int, peak: int, kind: Kind, standing: str | None) -> Facts:
    """Most shots are above the record and not skew-symmetric, and many have the same figures."""
    return Facts(n, energy, peak, False, kind, standing, None)
