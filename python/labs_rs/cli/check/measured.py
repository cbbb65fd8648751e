"""Measures all the sequences of the arguments, with those of one length as one batch."""

from functools import cache
from typing import NamedTuple

from ...problems import Kind
from ...records import Record, best_record, standing
from ...sequences import Spins, by_length, longest_runs, run_lengths, skew_symmetric_rows
from .._inputs import Source


class Facts(NamedTuple):
    """The figures of a sequence. Many shots share them, so their text is cached by this key."""

    n: int
    energy: int
    peak: int
    skew: bool
    kind: Kind
    standing: str | None
    skew_standing: str | None


class Row(NamedTuple):
    name: str
    spins: Spins
    run_length: str
    facts: Facts
    stated_energy: int | float | None
    shots: int | float | None
    same_class_as: str | None
    balance: int
    longest_run: int


@cache
def record_of(n: int, kind: Kind | None) -> Record | None:
    try:
        return None if kind is None else best_record(kind, n)
    except LookupError:
        return None


def measure_all(sources: list[Source], kind: Kind) -> list[Row]:
    """The rows in the order of the input."""
    names = [name for source in sources for name in source.names()]
    sequences = [spins for source in sources for spins in source.contents.sequences]
    stated = [energy for source in sources for energy in source.contents.energies]
    counts = [count for source in sources for count in source.contents.counts]
    rows: dict[int, Row] = {}
    for places, batch in by_length(sequences):
        n = batch.shape[1]
        classes = kind.representatives(batch).tobytes()
        firsts: dict[bytes, int] = {}
        sums, runs = batch.sum(axis=1).tolist(), longest_runs(batch, kind.flags.periodic).tolist()
        columns = zip(places.tolist(), run_lengths(batch), _facts(batch, kind), strict=True)
        for index, (at, text, facts) in enumerate(columns):
            first = firsts.setdefault(classes[index * n : (index + 1) * n], at)
            twin = None if first == at else names[first]
            stating = stated[at], counts[at]
            rows[at] = Row(
                names[at], sequences[at], text, facts, *stating, twin, sums[index], runs[index]
            )
    return [rows[place] for place in range(len(rows))]


def _facts(batch: Spins, kind: Kind) -> list[Facts]:
    n = batch.shape[1]
    energies, peaks = (column.tolist() for column in kind.energies_and_peaks(batch))
    record, skew_record = record_of(n, kind), record_of(n, kind.varied(skew=True))
    bar = None if record is None else record.energy
    skew_bar = None if skew_record is None else skew_record.energy

    def against(record: Record | None, bar: int | None, place: int) -> str | None:
        if record is None or bar is None:
            return None
        return "worse" if energies[place] > bar else standing(batch[place], record)

    return [
        Facts(
            n,
            energies[place],
            peaks[place],
            skew,
            kind,
            against(record, bar, place),
            against(skew_record, skew_bar, place) if skew else None,
        )
        for place, skew in enumerate(skew_symmetric_rows(batch).tolist())
    ]
