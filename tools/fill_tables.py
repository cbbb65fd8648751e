"""Improves the tables of our own sequences in this checkout, and never makes a row worse.

    python tools/fill_tables.py --minutes 60
    python tools/fill_tables.py --minutes 60 --lengths 528 600
    python tools/fill_tables.py --minutes 60 --psl
    python tools/fill_tables.py --minutes 60 --device gpu

It searches the weakest row, again and again, and counts a row as stronger for each search that it
has had. The ends of each gain in energy are then changed and refined, which may improve the
neighbouring lengths. A gain is saved at once, so the tool can be stopped and started at any time.
"""

import argparse
import csv
import itertools
import math
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import labs_rs
import numpy as np
from labs_rs.basics import replacing
from labs_rs.cli import add_device_option
from labs_rs.problems import Objective
from labs_rs.runs import DeviceOption
from labs_rs.sequences import Vector

FOLDER = Path(__file__).parents[1] / "python/labs_rs/records/data"
REACH = 4
REFINING_SECONDS = 0.02
SEARCHED = "labs-rs"
EDITED = "labs-rs, from the ends of"


class Goal(NamedTuple):
    objective: Objective
    file: str
    column: str
    lengths: range
    """Those of the table."""
    searched: range
    strength: Callable[[int, int], float]
    """Of a value at a length: roughly log2 of the time that it takes to beat, plus a constant."""


# By rough estimates, twice the time adds 0.06 to a merit factor, and 1.5 spins to the reach of a
# level. Even lengths get their energies from the ends of odd ones.
ENERGY = Goal(
    "energy",
    "found_here.tsv",
    "energy",
    range(171, 601),
    range(171, 601, 2),
    lambda n, energy: n * n / (2 * energy) * (n / 550) ** 0.17 / 0.06,
)
PEAK = Goal(
    "peak_sidelobe",
    "found_here_psl.tsv",
    "psl",
    range(85, 301),
    range(85, 301),
    lambda n, level: (n - 32 * level) / 1.5,
)


class Row(NamedTuple):
    value: int
    spins: Vector
    source: str


class Table:
    """The best rows of the installed package and of the checkout, and which of them are ours."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        records = (labs_rs.best_known(n, objective=goal.objective) for n in goal.lengths)
        self.best = {r.n: Row(getattr(r, goal.objective), r.sequence, r.source) for r in records}
        self.ours: set[int] = set()
        with (FOLDER / goal.file).open(encoding="utf-8") as file:
            for cells in csv.DictReader(file, delimiter="\t"):
                spins = labs_rs.parse(cells["run_length"], format="run-length")
                row = Row(int(cells[goal.column]), spins, cells["source"])
                if not self.offer(row) and row.source == self.best[len(spins)].source:
                    self.ours.add(len(spins))

    def offer(self, row: Row) -> bool:
        n = len(row.spins)
        is_gain = row.value < self.best[n].value
        if is_gain:
            self.best[n] = row
            self.ours.add(n)
        return is_gain

    def save(self) -> None:
        lines = [f"n\t{self.goal.column}\trun_length\tsource\n"]
        for n in sorted(self.ours):
            value, spins, source = self.best[n]
            lines.append(f"{n}\t{value}\t{labs_rs.to_text(spins, 'run-length')}\t{source}\n")
        with replacing(FOLDER / self.goal.file) as file:
            file.write("".join(lines).encode())


def end_edits(spins: Vector, n: int) -> Iterator[Vector]:
    """All sequences of length `n` that come of adding or dropping a few spins at each end."""
    for head in range(-REACH, REACH + 1):
        tail = n - len(spins) - head
        if abs(tail) <= REACH:
            kept = spins[max(-head, 0) : len(spins) + min(tail, 0)]
            for added in itertools.product((1, -1), repeat=n - len(kept)):
                yield np.insert(np.array(added, np.int64), max(head, 0), kept)


def is_akin(spins: Vector, start: Vector) -> bool:
    """Whether a result comes from its start, and not from one of the search's own sources."""
    overlaps = (np.correlate(image, start, "same") for image in labs_rs.orbit(spins))
    return any(2 * overlap.max() > len(spins) for overlap in overlaps)


def spread(table: Table, lengths: Iterable[int]) -> None:
    """Changes the ends of some rows of energies, and of each row that gains by that."""
    changed = set(lengths)
    while changed:
        origin = max(changed, key=lambda n: n * n / table.best[n].value)
        changed.remove(origin)
        _, spins, source = table.best[origin]
        if not source.startswith(SEARCHED):
            source = f"{EDITED} N={origin} of {source}"
        for n in set(range(origin - 2, origin + 3)).intersection(table.best):
            edits = np.array(list(end_edits(spins, n)))
            energies = labs_rs.energy(edits)
            # Refining gains a few per cent at most.
            if energies.min() < 1.02 * table.best[n].value:
                start = edits[energies.argmin()]
                result = labs_rs.heuristic_search(
                    n, start=start, time_limit=REFINING_SECONDS, threads=1
                )
                credit = source if is_akin(result.sequence, start) else SEARCHED
                if table.offer(Row(result.energy, result.sequence, credit)):
                    changed.add(n)


def improve(
    table: Table, n: int, seconds: float, threads: int | None, device: DeviceOption
) -> None:
    objective, before = table.goal.objective, table.best[n].value
    result = labs_rs.heuristic_search(
        n,
        objective=objective,
        time_limit=seconds,
        # Two levels at once are out of reach.
        target=before - 1 if table.goal is PEAK else None,
        threads=threads,
        progress=False,
        device=device,
    )
    value = getattr(result, objective)
    print(f"N = {n}: {value} against {before}, in {result.seconds:.1f} s", flush=True)
    if table.offer(Row(value, result.sequence, SEARCHED)):
        if table.goal is ENERGY:
            spread(table, [n])
        table.save()


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--minutes", type=float, default=10, help="in all; default: 10")
    parser.add_argument("--seconds", type=float, default=20, help="for a search; default: 20")
    parser.add_argument("--lengths", type=int, nargs=2, metavar=("FIRST", "LAST"), default=(1, 600))
    parser.add_argument("--psl", action="store_true", help="the peak sidelobe, not the energy")
    parser.add_argument("--threads", type=int)
    add_device_option(parser)
    args = parser.parse_args()
    goal, (first, last) = PEAK if args.psl else ENERGY, args.lengths
    lengths = [n for n in goal.searched if first <= n <= last]
    if not lengths:
        parser.error(f"--lengths holds none of the lengths that are searched, {goal.searched}")
    if args.psl and args.device is not None:
        parser.error("a device serves only the energy, so --device does not go with --psl")

    end, table, searches = time.monotonic() + 60 * args.minutes, Table(goal), Counter[int]()
    if goal is ENERGY:
        spread(table, (n for n in table.best if first <= n <= last))
    table.save()

    def strength(n: int) -> float:
        return goal.strength(n, table.best[n].value) + 2 * math.log2(1 + searches[n])

    while time.monotonic() < end:
        weakest = min(lengths, key=strength)
        searches[weakest] += 1
        improve(table, weakest, args.seconds, args.threads, args.device)


if __name__ == "__main__":
    main()
