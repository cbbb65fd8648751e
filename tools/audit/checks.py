"""The three checks of an audit. Each yields lines for the report, or raises a `Failure`."""

import time
from collections import Counter
from collections.abc import Iterator

import numpy as np
from labs_rs import Result, States, to_text
from labs_rs.problems.kinds import PEAK_SIDELOBE, PERIODIC_ENERGY

from .kernel import Failure
from .reference.rings import Array
from .searches import Fold, Search

_MOST_EXTRA_ROUNDS = 100
"""Many samples are empty, so the second search goes on past its time until one is not."""


def coverage(proof: Result | States, search: Search, threads: int) -> Iterator[str]:
    """`merge` has verified the checksums, and joined the ranges of finished units."""
    units, rows = search.kernel.units, proof.sequences
    if not proof.complete:
        owed, count = len(proof.owed_shards), proof.owed_shards[0][1]
        raise Failure(f"the search is unfinished, and owes {owed:,} of {count:,} shards")
    yield f"the checksums hold, and all {units:,} units are finished"

    for row in rows:
        value = plain_value(row, search)
        is_listed = isinstance(proof, States) and value <= search.threshold
        if value != search.threshold and not is_listed:
            raise Failure(f"{to_text(row, 'signs')} has the value {value}")
    yield f"sequences with their stated value: {len(rows):,}"

    if isinstance(search, Fold):
        listed, expected = search.kernel.count_parts(threads), search.expected_supports()
        if listed != expected:
            raise Failure(f"the units hold {listed:,} supports, and should hold {expected:,}")
        yield f"supports in all units, as Burnside's lemma says: {listed:,}"


def plain_value(row: Array, search: Search) -> int:
    spins = row.astype(int)
    sidelobes = np.correlate(spins, spins, "full")[len(spins) :]
    if search.kind is PERIODIC_ENERGY:
        sidelobes = sidelobes + sidelobes[::-1]
    return int(abs(sidelobes).max() if search.kind is PEAK_SIDELOBE else (sidelobes**2).sum())


def rounds_until(deadline: float) -> Iterator[None]:
    """As many as begin in time, and at least one."""
    yield
    while time.monotonic() < deadline:
        yield


def second_search(search: Search, seconds: float, rng: np.random.Generator) -> Iterator[str]:
    counts: Counter[str] = Counter()
    for _ in rounds_until(time.monotonic() + seconds):
        counts.update(search.compare(rng))
    for _ in range(_MOST_EXTRA_ROUNDS):
        if not search.compared:
            counts.update(search.compare(rng))
    yield from (f"{name}: {count:,}" for name, count in counts.items())
    if search.compared:
        yield "all of them reached the kernel's last stage, with enough slack"
    else:
        yield "the reference listed nothing in these samples, so this check shows nothing"
    yield from share_of_the_devices(search)


def planting(search: Search, seconds: float, rng: np.random.Generator) -> Iterator[str]:
    values: dict[bytes, int] = {}
    deadline = time.monotonic() + seconds
    for _ in rounds_until(deadline):
        sequence, value = search.kernel.good_sequence(rng)
        # For many rings every walk gives the same construction.
        while sequence.tobytes() in values and search.kind is PERIODIC_ENERGY:
            sequence, value = search.kernel.good_neighbour(sequence, rng)
            if time.monotonic() > deadline:
                break
        if sequence.tobytes() in values:
            continue
        values[sequence.tobytes()] = value
        places = list(search.places(sequence, value))
        assert places
        for unit, focus in places:
            if not (search.kernel.search(unit, value, focus).sequences == sequence).all(1).any():
                raise Failure(f"unit {unit} lost {to_text(sequence, 'signs')} of value {value}")
    lowest, highest = min(values.values()), max(values.values())
    yield f"classes planted and found: {len(values):,}, of values {lowest} to {highest}"
    yield from share_of_the_devices(search)


def share_of_the_devices(search: Search) -> Iterator[str]:
    """Of the searches since the last call."""
    searches, search.kernel.searches = search.kernel.searches, Counter()
    if search.kernel.fleet is not None:
        taken = searches.total() - searches[None]
        yield f"searches that the device could take: {taken:,} of {searches.total():,}"
