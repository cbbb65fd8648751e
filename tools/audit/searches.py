"""For each search: one round of the comparison with its reference, and where a plant belongs.

This is the part of the audit that knows how the units are laid out.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np
from labs_rs.problems import Request
from labs_rs.problems.kinds import ENERGY, PEAK_SIDELOBE, PERIODIC_ENERGY
from labs_rs.runs import Device

from .kernel import Failure, Kernel
from .reference import fold, match, orbits, rings
from .reference.rings import Array

Counts = dict[str, int]
Place = tuple[int, list[int]]
"""A unit, and the parts of it to search."""


class Search(ABC):
    def __init__(self, request: Request, threshold: int, devices: tuple[Device, ...]) -> None:
        self.n, self.kind, self.threshold = request.n, request.kind, threshold
        self.kernel = Kernel(request, devices)
        self.compared = 0

    @abstractmethod
    def compare(self, rng: np.random.Generator) -> Counts:
        """Hold the kernel to the reference on a random part of the search."""

    @abstractmethod
    def places(self, sequence: Array, value: int) -> Iterator[Place]:
        """The places that, by the proof, must each yield the sequence's class."""

    def require_arrivals(self, expected: Array, arrivals: Array, where: str) -> None:
        """Each expected row of two words and a slack must have arrived, with that slack or more."""
        slacks: dict[tuple[int, int], int] = {}
        for first, second, slack in arrivals[np.argsort(arrivals[:, 2])].tolist():
            slacks[first, second] = slack
        for first, second, needed in expected.tolist():
            if (slack := slacks.get((first, second), -1)) < needed:
                fate = "never arrived" if slack < 0 else f"has a slack of {slack}, not {needed}"
                raise Failure(f"in {where}, the candidate ({first:#x}, {second:#x}) {fate}")
        self.compared += len(expected)


class Fold(Search):
    _TAIL_BITS = 6
    _MOST_SLACK = 255
    """The kernel's tallies take this for no limit."""

    @property
    def half(self) -> int:
        return (self.n + 1) // 2

    def expected_supports(self) -> int:
        """For odd L, a support stands for its complement too."""
        return rings.count_classes(self.half) // (1 + self.half % 2)

    def _place(self, support: int) -> Place:
        return (support >> self._TAIL_BITS) % self.kernel.units, [support]

    def compare(self, rng: np.random.Generator) -> Counts:
        support = fold.support_of(rng.choice([1, -1], 2 * self.half))
        counts = {"supports": 1} | self._compare(support, self.threshold, rng, "")
        if self.kind is PERIODIC_ENERGY:
            # Next to no ring is within the true threshold, so the support's best are sought too.
            near = fold.rings_within(self.half, support, 3 * self.threshold, rng)
            if near.size:
                best = int(fold.square_sum(near).min())
                counts |= self._compare(support, best, rng, " at their support's least energy")
        return counts

    def _compare(self, support: int, threshold: int, rng: np.random.Generator, at: str) -> Counts:
        reference = {
            ENERGY: fold.odd_length if self.n % 2 else fold.even_length,
            PERIODIC_ENERGY: fold.periodic_problem,
            PEAK_SIDELOBE: fold.in_a_box,
        }[self.kind]
        spins, slack = reference(self.n, support, threshold, rng)
        unit, focus = self._place(support)
        seen = self.kernel.search(unit, threshold, focus)
        if np.count_nonzero(seen.parts == support) != 1:
            raise Failure(f"unit {unit} does not list its support {support:#x} once")
        halves = rings.words_of(spins[: self.half]), rings.words_of(spins[self.half :])
        expected = np.c_[halves[0], halves[1], np.minimum(slack, self._MOST_SLACK)]
        where = f"support {support:#x} at threshold {threshold}"
        self.require_arrivals(self._upright(expected), self._upright(seen.arrivals), where)
        return {("rings with a hole" if self.n % 2 else "rings") + at: len(expected)}

    def _upright(self, rows: Array) -> Array:
        """The same rings, negated where their first spin is not +."""
        everywhere = (1 << self.half) - 1
        negated: Array = rows ^ (rows[:, :1] & 1) * [everywhere, everywhere, 0]
        return negated

    def places(self, sequence: Array, value: int) -> Iterator[Place]:
        if self.n % 2 == 0:
            ring = sequence
        elif self.kind is PEAK_SIDELOBE:
            pairs = sequence[: self.half - 1] == sequence[self.half :]
            if self.half % 2 == 1 and 2 * pairs.sum() > len(pairs):
                sequence = sequence * (-1) ** np.arange(self.n)
            ring = np.append(sequence, -sequence[self.half - 1])
        else:
            padded = (np.append(sequence, spin) for spin in (1, -1))
            ring = min(padded, key=lambda ring: int(fold.square_sum(ring)))
        yield self._place(fold.support_of(ring))


class Match(Search):
    _BLOCK = 256
    _MOST_TILE_BITS = 23
    _LEAST_FIXED_BITS = 4
    _DRAWN_HALVES = 1 << 18
    _MOST_QUERIES = 2000

    def __init__(self, request: Request, threshold: int, devices: tuple[Device, ...]) -> None:
        super().__init__(request, threshold, devices)
        self._spectra = [match.Spectrum((self.n + 1) // 2, parity) for parity in (0, 1)]
        even, odd = (match.free_spins((self.n + 1) // 2, kind) for kind in (match.EVEN, match.ODD))
        self._tile_bits = min(max(0, even - self._LEAST_FIXED_BITS), self._MOST_TILE_BITS)
        self._tiles, self._odd_halves = 1 << (even - self._tile_bits), 1 << odd
        self._slices = self.kernel.units // (2 * self._tiles)

    def _slice(self, leaders: Array) -> Array:
        slices: Array = leaders // self._BLOCK % self._slices
        return slices

    def _unit(self, parity: int, tile: int, leader: int) -> int:
        return 2 * (int(self._slice(np.array(leader))) * self._tiles + tile) + parity

    def compare(self, rng: np.random.Generator) -> Counts:
        spectrum, tile = self._spectra[rng.integers(2)], int(rng.integers(self._tiles))
        drawn = rng.integers(self._odd_halves, size=self._DRAWN_HALVES)
        leaders = np.unique(spectrum.images(match.ODD, drawn).min(axis=0))
        leader = rng.choice(leaders)
        unit = self._unit(spectrum.parity, tile, leader)
        seen = self.kernel.search(unit, self.threshold)

        own = leaders[self._slice(leaders) == self._slice(leader)]
        own = own[spectrum.own_cost_fits(own, self.threshold)]
        orbits = spectrum.images(match.ODD, own)
        is_query = np.isin(orbits, seen.parts)
        if not (is_searched := is_query.any(axis=0)).all():
            raise Failure(
                f"unit {unit} searches no image of the odd half {own[~is_searched][0]:#x}"
            )

        queries = rng.permutation(np.unique(orbits[is_query]))[: self._MOST_QUERIES]
        evens = range(tile << self._tile_bits, (tile + 1) << self._tile_bits)
        pairs = spectrum.pairs(evens, queries, self.threshold)
        pairs[:, 2] = self.threshold - pairs[:, 2]
        self.require_arrivals(pairs, seen.arrivals, f"unit {unit}")
        return {
            "units": 1,
            "orbits of odd halves": len(own),
            "odd halves against a whole tile": len(queries),
            "pairs": len(pairs),
        }

    def places(self, sequence: Array, value: int) -> Iterator[Place]:
        even, odd = match.halves_of(sequence)
        for spectrum in self._spectra:
            powers = spectrum.powers(match.EVEN, even), spectrum.powers(match.ODD, odd)
            if spectrum.half_energies(*powers).item() > value + 0.5:
                continue
            evens = spectrum.images(match.EVEN, even)[:, 0].tolist()
            odds = spectrum.images(match.ODD, odd)[:, 0].tolist()
            # The kernel chooses which image of the odd half it takes, and that decides the tile.
            queries = self.kernel.search(self._unit(spectrum.parity, 0, min(odds)), value, []).parts
            taken = np.flatnonzero(np.isin(odds, queries))
            if len(taken) == 0:
                raise Failure(f"no image of the odd half {odds[0]:#x} is searched at {value}")
            tile = evens[taken[0]] >> self._tile_bits
            yield self._unit(spectrum.parity, tile, min(odds)), [odds[taken[0]]]


class Orbits(Search):
    _BITS_AFTER_PREFIX = 10
    _LONGEST_TAIL = 18

    @property
    def _tail(self) -> int:
        return min(max(0, self.n // 2 + 1 - orbits.LONG_LAGS), self._LONGEST_TAIL)

    def _place(self, word: int) -> Place:
        """Of the class of a word with more set bits than clear ones."""
        least = int(rings.least_images(np.array([word]), self.n)[0])
        prefix = least >> (self._tail + self._BITS_AFTER_PREFIX)
        return prefix % self.kernel.units, [least >> self._tail << self._tail]

    def compare(self, rng: np.random.Generator) -> Counts:
        weights = np.arange(self.n // 2 + 1, self.n + 1)
        weight = rng.choice(weights[orbits.floor(self.n, weights)[0] <= self.threshold])
        unit, [head] = self._place(int((1 << rng.choice(self.n, weight, replace=False)).sum()))
        words = orbits.admitted(self.n, head + np.arange(1 << self._tail), self.threshold)
        seen = self.kernel.search(unit, self.threshold)
        self.require_arrivals(np.c_[words, 0 * words, 0 * words], seen.arrivals, f"unit {unit}")
        return {"heads": 1, "rings": len(words)}

    def places(self, sequence: Array, value: int) -> Iterator[Place]:
        yield self._place(int(rings.words_of(sequence * -np.sign(sequence.sum()))))


SEARCHES: dict[str, type[Search]] = {"fold": Fold, "match": Match, "orbits": Orbits}
