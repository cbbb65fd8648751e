"""The published searches that other optimisers are compared with."""

import numpy as np

from .. import _core
from ..basics import checks
from ..runs import Stopper
from ..searches import checked_seed
from ..sequences import SequenceLike, Spins, as_spins_or_batch
from .run import MOST_EVALUATIONS, Run
from .targets import checked_budget, checked_target
from .threads import is_called_off

# Some milliseconds of work.
_EVALUATIONS_A_SLICE = 1 << 23


def memetic_tabu(
    n: int,
    *,
    target: int | None = None,
    max_evaluations: int | None = None,
    population: SequenceLike | None = None,
    seed: int | None = None,
) -> Run:
    """One run of the memetic tabu search of Gallardo, Cotta and Fernández, on one thread.

    An evaluation is the energy of one sequence, whether a start or a single flip in a walk.

    Args:
        n: The length, from 1 to 200.
        target: Stop at the first evaluation with an energy this low. The default is the proven
            optimum, and a length without one needs a target. With 0, the budget ends the run.
        max_evaluations: Stop after exactly so many evaluations.
        population: The first members, one a row, in place of 100 random ones. Their number stays.
        seed: From 0 to 2**64 - 1, or None for a new one each time. A seed gives the same run on
            every machine and in every release.

    Raises:
        Interrupted: On Ctrl-C, with the run so far.

    >>> memetic_tabu(24, seed=1)
    Run(n=24, energy=36, evaluations=172282)
    """
    return _run(n, target, max_evaluations, population, seed, is_memetic=True)


def tabu(
    n: int,
    *,
    target: int | None = None,
    max_evaluations: int | None = None,
    population: SequenceLike | None = None,
    seed: int | None = None,
) -> Run:
    """One run of the walks of `memetic_tabu` alone, each from a new random sequence.

    The arguments are the same, but the rows of `population` are the starts of the first walks.
    """
    return _run(n, target, max_evaluations, population, seed, is_memetic=False)


def checked_length(n: object) -> int:
    return checks.integer("n", n, 1, _core.MAX_BASELINE_LENGTH)


def _run(
    n: int,
    target: int | None,
    max_evaluations: int | None,
    population: SequenceLike | None,
    seed: int | None,
    *,
    is_memetic: bool,
) -> Run:
    n, budget, seed = checked_length(n), checked_budget(max_evaluations), checked_seed(seed)
    target, first = checked_target(n, target, budget), _members(population, n).ravel()
    search = _core.Baseline(n, is_memetic, target, budget or MOST_EVALUATIONS, first, seed)
    stopper = Stopper(None)
    with stopper.catching_signals(sigterm=False):
        while not (search.advance(_EVALUATIONS_A_SLICE) or stopper.requested() or is_called_off()):
            pass
    return stopper.conclude(
        lambda: Run(*search.best(), search.evaluations, tuple(search.history())), sigterm=False
    )


def _members(population: SequenceLike | None, n: int) -> Spins:
    if population is None:
        return np.empty(0, np.int8)
    try:
        rows = np.atleast_2d(as_spins_or_batch(population))
    except (TypeError, ValueError) as error:
        raise type(error)(f"population: {error}") from None
    if rows.shape[1] != n or not len(rows):
        raise ValueError(f"population must have rows of {n} spins, not the shape {rows.shape}")
    return rows
