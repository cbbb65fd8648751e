"""The rings of one support that the fold must bring to its last stage.

The numbers of the formulas are those of docs/algorithms/fold.md. L is `half`, and M = 2L.
"""

from collections.abc import Callable

import numpy as np

from .rings import Array, aperiodic, dot, least_images, multipliers, periodic, spins_of

MOST_RINGS = 20_000
"""A support with more rings is represented by so many, drawn at random."""

_CHUNK = 1 << 14


def support_of(ring: Array) -> int:
    """The support that stands for a ring's class: where its two halves agree, as a least word."""
    half = len(ring) // 2
    agree = ring[:half] == ring[half:]
    if half % 2 == 1 and 2 * agree.sum() > half:
        agree = ~agree
    return int(least_images(np.array([(1 << np.arange(half)) @ agree]), half)[0])


def side(half: int, support: int, twisted: bool, keep: Callable[[Array], Array]) -> Array:
    """The patterns of y if `twisted`, or else of x, whose correlations `keep` accepts.

    Each goes round the whole ring. By symmetry the first sign is +, and for even L the first at an
    even and the first at an odd position.
    """
    positions = [i for i in range(half) if (support >> i & 1) != twisted]
    groups = [positions] if half % 2 else [[i for i in positions if i % 2 == r] for r in (0, 1)]
    free = [i for group in groups for i in group[1:]]
    kept = []
    for first in range(0, 2 ** len(free), _CHUNK):
        numbers = np.arange(first, min(first + _CHUNK, 2 ** len(free)))
        turn = np.zeros((half, len(numbers)), np.int8)
        turn[positions] = 1
        turn[free] = spins_of(numbers, len(free)).reshape(len(free), len(numbers))
        patterns = np.vstack([turn, -turn if twisted else turn])
        kept.append(patterns[:, keep(correlations(patterns))])
    return np.hstack(kept)


def correlations(patterns: Array) -> Array:
    """p_k or q_k, in row k from 0 to L/2."""
    half = len(patterns) // 2
    return np.array([dot(patterns[:half], patterns[k : k + half]) for k in range(half // 2 + 1)])


def rings_within(half: int, support: int, budget: int, rng: np.random.Generator) -> Array:
    """The rings with ΣP_k² at most the budget, by (3)."""
    # h is half the sum over 0 < k < L, and the lags k and L - k have equal squares.
    times = np.bincount([min(k, half - k) for k in range(1, half)], minlength=1)

    def cost(p: Array) -> Array:
        sixteen_h: Array = 8 * (times[:, None] * p**2).sum(axis=0)
        return sixteen_h

    room = budget - 4 * (2 * support.bit_count() - half) ** 2
    if room < 0:
        return np.zeros((2 * half, 0), np.int8)
    x, y = (side(half, support, twisted, lambda p: cost(p) <= room) for twisted in (False, True))
    y = y[:, np.argsort(cost(correlations(y)))]
    # Each x goes with so many of the cheapest y.
    partners = np.searchsorted(cost(correlations(y)), room - cost(correlations(x)), side="right")
    ends = np.concatenate([[0], np.cumsum(partners)])
    pairs = rng.choice(ends[-1], min(ends[-1], MOST_RINGS), replace=False)
    which = np.searchsorted(ends, pairs, side="right") - 1
    rings: Array = x[:, which] + y[:, pairs - ends[which]]
    return rings


def square_sum(rings: Array) -> Array:
    """ΣP_k² over 0 < k < M, which is also the periodic energy."""
    total: Array = np.sum([periodic(rings, k) ** 2 for k in range(1, len(rings))], axis=0)
    return total


def even_length(
    n: int, support: int, threshold: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The rings within (2), and the slack that (4) gives each."""
    half = n // 2
    rings = rings_within(half, support, 4 * threshold - 8 * (half // 2), rng)
    return rings, (threshold - square_sum(rings) // 4 - 2 * (half // 2)) // 8


def odd_length(
    n: int, support: int, threshold: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The rings and holes that pass (5), the choice of the cheaper ring and the sieve.

    Each ring is turned so that its hole is first, and comes with its slack.
    """
    half = (n + 1) // 2
    # This is the loosest budget for an odd length.
    rings = rings_within(half, support, 4 * threshold + 4 * half, rng)
    k = np.arange(1, 2 * half)
    sums = np.array([periodic(rings, lag) for lag in range(1, 2 * half)])
    passed, slacks = [], []
    for hole in range(2 * half):
        turned = np.roll(rings, -hole, axis=0)
        lost = turned[0] * (turned[k] + turned[-k])  # e_k
        # Where P' - 2C_{M-k} cannot be a multiple of 4, its square is at least 4.
        least_q = 4 * (((half - k) % 2 == 1)[:, None] == (lost != 0))
        floor = ((sums - lost) ** 2 + least_q).sum(axis=0)
        is_cheaper = (sums**2).sum(axis=0) <= ((sums - 2 * lost) ** 2).sum(axis=0)
        wanted = is_cheaper & (floor <= 4 * threshold)
        passed.append(turned[:, wanted])
        slacks.append((4 * threshold - floor[wanted]) // 32)
    rings, slack = np.hstack(passed), np.hstack(slacks)
    sifted = fewest_costly_lags(rings) <= slack
    return rings[:, sifted], slack[sifted]


def fewest_costly_lags(rings: Array) -> Array:
    """The fewest lags j < L with Q'_j = 4 modulo 8, in any decimation about the hole at 0."""
    period, counts = len(rings), []
    for u in multipliers(period):
        spins = rings[u * np.arange(1, period) % period]
        q = [aperiodic(spins, j) - aperiodic(spins, period - j) for j in range(1, period // 2)]
        counts.append((np.array(q) % 8 == 4).sum(axis=0))
    fewest: Array = np.min(counts, axis=0)
    return fewest


def periodic_problem(
    n: int, support: int, threshold: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The rings whose periodic energy is within the threshold. They need no slack."""
    rings = rings_within(n // 2, support, threshold, rng)
    return rings, np.zeros(rings.shape[1], int)


def in_a_box(n: int, support: int, level: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """The rings within (B1), for odd n with a hole off the support and turned to it. No slack."""
    half, holes = (n + 1) // 2, n % 2
    caps = level - (level + n - np.arange(2 * half)) % 2
    most = 2 * (caps + holes)  # |P_k|, with the hole filled
    k = np.arange(half // 2 + 1)
    bounds = (most[k] + most[half - k])[1:, None] // 4
    x, y = (
        side(half, support, twisted, lambda p: (abs(p[1:]) - bounds).max(axis=0) <= 0)
        for twisted in (False, True)
    )
    p, q, pairs = correlations(x), correlations(y), x.shape[1] * y.shape[1]
    i, j = divmod(rng.choice(pairs, min(pairs, 100 * MOST_RINGS), replace=False), y.shape[1])
    for lag in k[1:]:
        a, b = 2 * p[lag, i], 2 * q[lag, j]
        fits = (abs(a + b) <= most[lag]) & (abs(a - b) <= most[half - lag])
        i, j = i[fits], j[fits]
    rings = x[:, i[:MOST_RINGS]] + y[:, j[:MOST_RINGS]]

    passed = [rings[:, :0]]
    for hole in [t for t in range(2 * half) if not support >> (t % half) & 1] if holes else [0]:
        turned = np.roll(rings, -hole, axis=0)
        for lag in range(1, half + 1):
            total = aperiodic(turned[holes:], lag) + aperiodic(turned[holes:], 2 * half - lag)
            turned = turned[:, abs(total) <= 2 * caps[lag]]
        passed.append(turned)
    rings = np.hstack(passed)
    return rings, np.zeros(rings.shape[1], int)
