"""Improves the table of our own sequences, found_here.tsv, and never makes a row worse.

    python tools/fill_tables.py --seconds 10

It searches each length to 600 that has no row with a merit factor of `--below`. Then it changes
the ends of all rows and refines them, until that improves no neighbouring length.
"""

import argparse
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import labs_rs
import numpy as np
from labs_rs.records import recorded_lengths
from labs_rs.records.data_files import FOLDER, read_table
from labs_rs.sequences import Spins

LENGTHS = range(171, 601)
REACH = 4
REFINING_SECONDS = 0.02
SEARCHED = "labs-rs"
EDITED = "labs-rs, from the ends of"


class Row(NamedTuple):
    energy: int
    spins: Spins
    source: str


class Table:
    def __init__(self) -> None:
        records = map(labs_rs.best_known, set(recorded_lengths()).intersection(LENGTHS))
        self.best = {r.n: Row(r.energy, r.sequence, r.source) for r in records}
        self.ours = {int(cells["n"]): list(cells.values()) for cells in read_table("found_here")}

    def offer(self, result: labs_rs.Result, source: str) -> bool:
        n = result.n
        if n in self.best and self.best[n].energy <= result.energy:
            return False
        self.best[n] = Row(result.energy, result.sequence, source)
        self.ours[n] = [str(n), str(result.energy), result.run_length, source]
        rows = [
            ["n", "energy", "run_length", "source"],
            *map(self.ours.__getitem__, sorted(self.ours)),
        ]
        text = "".join("\t".join(row) + "\n" for row in rows)
        (FOLDER / "found_here.tsv").write_text(text, encoding="utf-8")
        print(f"N = {n}: merit factor {result.merit_factor:.3f} ({source})", flush=True)
        return True


def end_edits(spins: Spins, n: int) -> Iterator[Spins]:
    """All sequences of length `n` that come of adding or dropping a few spins at each end."""
    for head in range(-REACH, REACH + 1):
        tail = n - len(spins) - head
        if abs(tail) <= REACH:
            kept = spins[max(-head, 0) : len(spins) + min(tail, 0)]
            for added in itertools.product((1, -1), repeat=n - len(kept)):
                yield np.insert(np.array(added, np.int8), max(head, 0), kept)


def is_akin(spins: Spins, start: Spins) -> bool:
    """Whether a result comes from its start, and not from one of the search's own sources."""
    overlaps = (np.correlate(image, start.astype(int), "same") for image in labs_rs.orbit(spins))
    return any(2 * overlap.max() > len(spins) for overlap in overlaps)


def spread(table: Table) -> None:
    changed = set(table.best)
    while changed:
        origin = max(changed, key=lambda n: n * n / table.best[n].energy)
        changed.remove(origin)
        _, spins, source = table.best[origin]
        if not source.startswith(SEARCHED):
            source = f"{EDITED} N={origin} of {source}"
        for n in set(range(origin - 2, origin + 3)).intersection(LENGTHS):
            edits = np.array(list(end_edits(spins, n)))
            energies = labs_rs.energy(edits)
            # Refining gains a few per cent at most.
            if n not in table.best or energies.min() < 1.02 * table.best[n].energy:
                start = edits[energies.argmin()]
                result = labs_rs.heuristic_search(n, start=start, time_limit=REFINING_SECONDS)
                if table.offer(result, source if is_akin(result.sequence, start) else SEARCHED):
                    changed.add(n)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seconds", type=float, default=10, help="for each length")
    parser.add_argument("--below", type=float, default=7, help="default: 7")
    args = parser.parse_args()
    table = Table()
    spread(table)
    for n in LENGTHS:
        if n * n / (2 * table.best[n].energy) < args.below:
            result = labs_rs.heuristic_search(n, time_limit=args.seconds, progress=False)
            table.offer(result, SEARCHED)
    spread(table)


if __name__ == "__main__":
    main()
