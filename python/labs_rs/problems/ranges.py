"""Sets of units of work, kept as half-open ranges, and the split into shards."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator

Range = tuple[int, int]


class Ranges:
    """An immutable set of integers. It iterates over sorted ranges that do not touch.

    >>> list(Ranges([(5, 9), (0, 2), (2, 3)]) - Ranges([(6, 7)]))
    [(0, 3), (5, 6), (7, 9)]
    """

    def __init__(self, ranges: Iterable[Range] = ()) -> None:
        self._ranges: list[Range] = []
        for start, stop in sorted(ranges):
            if self._ranges and start <= self._ranges[-1][1]:
                first, last = self._ranges[-1]
                self._ranges[-1] = (first, max(last, stop))
            elif start < stop:
                self._ranges.append((start, stop))

    def __iter__(self) -> Iterator[Range]:
        return iter(self._ranges)

    def __bool__(self) -> bool:
        return bool(self._ranges)

    def size(self) -> int:
        """The number of integers in the set."""
        return sum(stop - start for start, stop in self)

    def __or__(self, other: Iterable[Range]) -> "Ranges":
        return Ranges([*self, *other])

    def __sub__(self, other: "Ranges") -> "Ranges":
        kept, cuts = [], other._ranges
        for start, stop in self:
            index = bisect_right(cuts, start, key=lambda cut: cut[1])
            while index < len(cuts) and cuts[index][0] < stop:
                kept.append((start, cuts[index][0]))
                start = cuts[index][1]
                index += 1
            kept.append((start, stop))
        return Ranges((start, stop) for start, stop in kept if start < stop)

    def first(self, count: int) -> "Ranges":
        """The `count` lowest members, or all if there are fewer."""
        taken = []
        for start, stop in self:
            if count <= 0:
                break
            taken.append((start, min(stop, start + count)))
            count -= stop - start
        return Ranges(taken)


def shard_units(units: int, index: int, count: int) -> Ranges:
    """One of `count` equal slices. Units are numbered in shuffled order, so slices cost alike."""
    return Ranges([(units * index // count, units * (index + 1) // count)])
