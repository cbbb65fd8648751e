"""Starts for `design` from what the package already has. The core repairs them."""

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import wait_for
from ..problems import ENERGY, PERIODIC_ENERGY, Specification
from ..runs import Stopper
from ..sequences import Spins, gold, gold_size, kasami, kasami_size, longest_runs, orbit

# Codes are picked from as much of a family as has so many spins.
_SPINS_TO_PICK_FROM = 1 << 21


def constructed_families(specification: Specification) -> list[Spins]:
    """From the Gold codes and from the Kasami set of the length, those that fit best."""
    n, count = specification.n, specification.count
    degree, families = n.bit_length(), []
    for family, size in ((gold, gold_size(degree)), (kasami, kasami_size(degree))):
        if n == 2**degree - 1 and count <= size:
            rows = family(degree, count=min(size, max(count, _SPINS_TO_PICK_FROM // n)))
            rows = _aligned(rows, specification.fixed)
            families.append(rows[np.argsort(_misfits(rows, specification), kind="stable")[:count]])
    return [rows.astype(np.int8) for rows in families]


def free_codes(specification: Specification, seed: int, stopper: Stopper) -> list[Spins]:
    """The images of the code that a short search without the constraints finds.

    The search counts steps, so that a seed repeats it. They take some tenths of a second at most,
    and get no more than a quarter of the time limit. A zone of lags has no use for them, and gets
    only the search's first construction.
    """
    n, periodic = specification.n, specification.periodic
    kind = PERIODIC_ENERGY if periodic else ENERGY.varied(objective=specification.objective)
    assert kind is not None
    steps = min(n**3 // 8, 50_000_000 // n) if specification.lags is None else 0
    walk = _core.Walk(kind.problem(n), seed, 1, None, steps, None)
    with stopper.catching_signals(sigterm=False):
        wait_for(walk, lambda: stopper.requested() or 4 * stopper.elapsed() > stopper.limit)
    images = orbit(walk.best()).astype(np.int64)
    return list((_aligned(images, specification.fixed) if periodic else images).astype(np.int8))


def _aligned(rings: NDArray[np.int64], fixed: Spins) -> NDArray[np.int64]:
    """Each ring, rotated and perhaps negated to have as many of the fixed spins as it can."""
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
