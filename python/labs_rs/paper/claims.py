"""Each claim of the paper, beside what our own computation gives."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..sequences import Vector, autocorrelation, border_classes, canonical, legendre, m_sequence
from . import printed
from .experiments import PAPER_LENGTH, Experiments, growth


class Comparison(NamedTuple):
    """`agrees` is None for a timing, and for a claim about more lengths than were run."""

    claim: str
    paper: str
    computed: str
    agrees: bool | None


def claims(experiments: Experiments) -> Iterator[Comparison]:
    """All the claims, each as soon as it is computed."""
    yield from _table(experiments)
    yield from _border_classes()
    yield from _growth(experiments)
    yield from _speed_up(experiments)
    yield _merit_factor_limit(experiments)
    yield _skew_symmetry(experiments)
    yield from _periodic_ground_states()


def _table(experiments: Experiments) -> Iterator[Comparison]:
    for n, result in experiments.ground_states.items():
        energy, run_length = printed.TABLE_1[n]
        found = bool((result.sequences == canonical(run_length)).all(axis=1).any())
        yield Comparison(
            f"Table 1, N = {n}",
            f"E = {energy}, {run_length}",
            f"E = {result.energy}, {'has' if found else 'lacks'} that class",
            result.proven and result.energy == energy and found,
        )


def _border_classes() -> Iterator[Comparison]:
    for (m, odd), count in printed.BORDER_CLASSES.items():
        counted = len(border_classes(20 + odd, m))
        name = f"Border classes, m = {m}, {'odd' if odd else 'even'} N"
        yield Comparison(name, str(count), str(counted), counted == count)
    holds = all(
        len(border_classes(n, m)) == 2 ** (2 * m - 3) + 2 ** (m - 2 + n % 2)
        for m in range(2, 9)
        for n in (2 * m, 2 * m + 1, 20, 21)
    )
    computed = f"{'holds' if holds else 'fails'} for m = 2..8"
    yield Comparison("Border classes, formula", "2^(2m-3) + 2^(m-2+(N mod 2))", computed, holds)


def _growth(experiments: Experiments) -> Iterator[Comparison]:
    for bound, results in experiments.timings.items():
        yield Comparison(
            f"Figure 1, bound {bound}",
            f"time {printed.GROWTH[bound]:g}^N" if bound in printed.GROWTH else "not in the paper",
            f"time {growth(results, 'seconds'):.2f}^N, nodes {growth(results, 'nodes'):.2f}^N, "
            f"N = {results[0].n}..{results[-1].n}",
            None,
        )


def _speed_up(experiments: Experiments) -> Iterator[Comparison]:
    if not experiments.speed_ups:
        yield Comparison("Figure 2", "speed-up near the thread count", "needs two threads", None)
    for threads, factors in experiments.speed_ups.items():
        n = max(factors)
        computed = f"speed-up {factors[n]:.2f} at N = {n}"
        yield Comparison(f"Figure 2, {threads} threads", f"speed-up near {threads}", computed, None)


def _merit_factor_limit(experiments: Experiments) -> Comparison:
    limit = 1 / (2 * experiments.parabola[0])
    agrees = round(limit, 1) == printed.MERIT_FACTOR_LIMIT
    return Comparison(
        "Figure 3, quadratic fit",
        f"F = {printed.MERIT_FACTOR_LIMIT}",
        f"F = {limit:.2f}, N = 3..{experiments.max_n}",
        agrees if experiments.max_n == PAPER_LENGTH else None,
    )


def _skew_symmetry(experiments: Experiments) -> Comparison:
    skew = experiments.skew_states
    failures = [n for n in skew if skew[n].energy > experiments.ground_states[n].energy]
    return Comparison(
        "Skew optimum is no ground state",
        f"{printed.SKEW_FAILURES} of 22",
        f"{len(failures)} of {len(skew)}: N = {', '.join(map(str, failures))}",
        len(failures) == printed.SKEW_FAILURES if len(skew) == 22 else None,
    )


def _periodic_ground_states() -> Iterator[Comparison]:
    primes = [n for n in range(3, 1000, 4) if all(n % d for d in range(2, math.isqrt(n) + 1))]
    yield _flat("Legendre", [legendre(n) for n in primes], "primes N = 4n+3 < 1000")
    yield _flat("Shift register", [m_sequence(p) for p in range(2, 17)], "N = 2^p - 1, p = 2..16")


def _flat(name: str, sequences: list[Vector], scope: str) -> Comparison:
    holds = all((np.abs(autocorrelation(s, periodic=True)[1:]) == 1).all() for s in sequences)
    computed = f"{'holds' if holds else 'fails'} for {scope}"
    return Comparison(f"{name}, periodic", "C_k^2 = 1", computed, holds)
