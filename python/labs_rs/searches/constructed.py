"""Starts for `design` from what the package already has. The core repairs them."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import wait_for
from ..problems import ENERGY, PERIODIC_ENERGY, Specification
from ..runs import Stopper
from ..sequences import Spins, longest_runs, orbit, orthogonal_codes, ring_families

# Where too few codes of a family fit, the best are picked from as many as have so many spins.
_SPINS_TO_PICK_FROM = 1 << 21


def constructed_families(specification: Specification, stopper: Stopper) -> list[Spins]:
    """From each family that has enough codes of the length, those that fit best."""
    n, count, fixed = specification.n, specification.count, specification.fixed
    most = max(count, _SPINS_TO_PICK_FROM // n * specification.is_constrained)
    families: list[NDArray[np.int64]] = []
    for family in ring_families(n, count):
        first = np.array(list(islice(family(), most)), np.int64)
        families += [first, _aligned(first, fixed)] if fixed.any() else [first]
        # A repair would cost a ring the family's bound. An open code has no bound to lose.
        if specification.periodic and specification.is_constrained:
            rings = list(islice(_fitting_rings(family(), specification, stopper), count))
            families += [_aligned(np.array(rings, np.int64), fixed)] if len(rings) == count else []
    if count > 1 and (orthogonal := orthogonal_codes(n, count, most)) is not None:
        # Negating a row or a column keeps the rows orthogonal. The second can cost their balance.
        for columns in [np.ones(n, np.int64), np.where(fixed, fixed, 1)][: 1 + (-1 in fixed)]:
            agreements = orthogonal @ (columns * fixed).astype(np.int64)
            families.append(np.where(agreements < 0, -1, 1)[:, None] * orthogonal * columns)
    return [
        rows[np.argsort(_misfits(rows, specification), kind="stable")[:count]].astype(np.int8)
        for rows in families
    ]


def _fitting_rings(
    rings: Iterator[Spins], specification: Specification, stopper: Stopper
) -> Iterator[Spins]:
    """Those that meet the constraints at some rotation and sign.

    A family may have a billion spins, so each ring is tested as the bits of one integer.
    """
    n, fixed = specification.n, specification.fixed
    long_run = dict.fromkeys(range(specification.max_run + 1), 1)
    pattern = {position: int(fixed[position]) for position in np.flatnonzero(fixed).tolist()}
    for ring in rings:
        if stopper.signal is not None:
            return
        bits = int.from_bytes(np.packbits(ring < 0, bitorder="little").tobytes(), "little")
        if (
            abs(n - 2 * bits.bit_count()) <= specification.max_imbalance
            and (specification.max_run == n or not _occurs(long_run, bits, n))
            and (not pattern or _occurs(pattern, bits, n))
        ):
            yield ring


def _occurs(pattern: dict[int, int], ring: int, n: int) -> bool:
    """Whether some rotation of a ring of n bits, or its negative, has these spins by position."""
    twice, rotations = ring << n | ring, (1 << n) - 1
    first, first_spin = next(iter(pattern.items()))
    reference = twice >> first & rotations
    for position, spin in pattern.items():
        differing = rotations & (twice >> position ^ reference)
        if not (rotations := rotations ^ differing if spin == first_spin else differing):
            return False
    return True


def free_codes(specification: Specification, seed: int, stopper: Stopper) -> list[Spins]:
    """The images of the code that a short search without the constraints finds.

    The search counts steps, so that a seed repeats it. They take some tenths of a second at most,
    and get no more than a quarter of the time limit. A zone of lags has no use for them, and gets
    only the search's first construction.
    """
    # The greater of an even and an odd sidelobe is the sum of the sizes of two open ones.
    n, periodic = specification.n, specification.periodic and not specification.counting.odd
    kind = PERIODIC_ENERGY if periodic else ENERGY.varied(objective=specification.objective)
    assert kind is not None
    steps = min(n**3 // 8, 50_000_000 // n) if specification.counting.lags is None else 0
    walk = _core.Walk(kind.problem(n), seed, 1, None, steps, None)
    wait_for(walk, lambda: stopper.requested() or 4 * stopper.elapsed() > stopper.limit)
    images = orbit(walk.best())
    return list((_aligned(images, specification.fixed) if periodic else images).astype(np.int8))


def _aligned(rings: NDArray[np.int64], fixed: Spins) -> NDArray[np.int64]:
    """Each ring, rotated and perhaps negated to have as many of the fixed spins as it can."""
    if not fixed.any():
        return rings
    n = len(fixed)
    # How well each rotation agrees is a periodic cross-correlation.
    agreements = np.rint(np.fft.irfft(np.fft.rfft(rings) * np.fft.rfft(fixed * 1.0).conj(), n))
    shifts = np.abs(agreements).argmax(axis=1, keepdims=True)
    signs = np.where(np.take_along_axis(agreements, shifts, axis=1) < 0, -1, 1)
    return signs * np.take_along_axis(rings, (shifts + np.arange(n)) % n, axis=1)


def _misfits(rows: NDArray[np.int64], specification: Specification) -> NDArray[np.int64]:
    """Roughly how many flips each code needs to meet the constraints."""
    imbalances = np.abs(rows.sum(axis=1)) - specification.max_imbalance
    runs = longest_runs(rows, specification.periodic) - specification.max_run
    flips: NDArray[np.int64] = (rows == -specification.fixed).sum(axis=1)
    flips += np.maximum(imbalances + 1, 0) // 2 + np.maximum(runs, 0)
    return flips
