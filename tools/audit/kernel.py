"""The search under audit: the package's own binary and driver, with a probe attached."""

from collections import Counter
from collections.abc import Iterable
from math import gcd
from typing import NamedTuple

import numpy as np
from labs_rs import _core
from labs_rs.basics import wait_for
from labs_rs.problems import Request
from labs_rs.runs import Device, open_fleet

from .reference.rings import Array

_STEPS_OF_A_WALK = 10**3, 10**6
_FLIPS_TRIED = 8


class Failure(Exception):
    """The audit has found something wrong."""


class Seen(NamedTuple):
    """What a search showed its probe. `src/run/probe.rs` says what those are for each search."""

    parts: Array
    arrivals: Array
    sequences: Array
    """The classes that it found, one a row."""


class Kernel:
    """With devices, every search of a unit goes to them. The processor then repeats each of its
    supports, and the rings that it shows are those that match the device's count and checksum."""

    def __init__(self, request: Request, devices: tuple[Device, ...]) -> None:
        self.fleet = open_fleet(request, devices)
        self.searches: Counter[str | None] = Counter()
        """By the device that did them. None is the processor, which takes what no kernel can."""
        self._problem = request.problem
        self._search = request.search()
        self.units = self._search.units
        # The driver's unit i is the search's own unit i · stride.
        self._stride = self.units * 0x9E3779B9 >> 32
        while gcd(self._stride, self.units) != 1:
            self._stride += 1

    def search(self, own_unit: int, threshold: int, focus: Iterable[int] | None = None) -> Seen:
        """Search one unit, or with `focus` list all its parts and search only those."""
        unit = own_unit * pow(self._stride, -1, self.units) % self.units
        seen, run = self._run(range(unit, unit + 1), threshold, focus, 1, self.fleet)
        self.searches.update(device for *_, device in run.take_finished())
        return seen

    def count_parts(self, threads: int) -> int:
        """Of all units, none of which is searched."""
        units, step = range(self.units), 2000
        batches = (units[first : first + step] for first in units[::step])
        return sum(len(self._run(batch, 0, [], threads, None)[0].parts) for batch in batches)

    def _run(
        self,
        units: range,
        threshold: int,
        focus: Iterable[int] | None,
        threads: int,
        fleet: _core.Fleet | None,
    ) -> tuple[Seen, _core.Sweep]:
        finds = _core.Finds.with_probe(
            self._problem, threshold, None if focus is None else [*focus]
        )
        run = _core.Sweep(self._search, finds, [(units.start, units.stop)], threads, fleet=fleet)
        wait_for(run, lambda: False)
        parts, arrivals = finds.take_probed()
        return Seen(parts, arrivals.reshape(-1, 3), finds.rows()[0]), run

    def good_sequence(self, rng: np.random.Generator) -> tuple[Array, int]:
        """The canonical member of a class from a short heuristic search, and its value."""
        steps = round(np.exp(rng.uniform(*np.log(_STEPS_OF_A_WALK))))
        walk = _core.Walk(self._problem, int(rng.integers(2**63)), 1, None, steps, None)
        wait_for(walk, lambda: False)
        return self._best_of(walk.best()[None])

    def good_neighbour(self, sequence: Array, rng: np.random.Generator) -> tuple[Array, int]:
        """Likewise, from the best of a few random flips."""
        rows = np.tile(sequence, (_FLIPS_TRIED, 1))
        rows[np.arange(_FLIPS_TRIED), rng.integers(len(sequence), size=_FLIPS_TRIED)] *= -1
        return self._best_of(self._problem.completed(rows))

    def _best_of(self, rows: Array) -> tuple[Array, int]:
        finds = _core.Finds(self._problem, None, True)
        finds.add(rows)
        assert finds.threshold is not None
        return finds.rows()[0][0], finds.threshold
