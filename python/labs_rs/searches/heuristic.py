"""Good sequences, without proof, at lengths that no exact search reaches."""

import random

from .. import _core
from ..basics import ProgressOption, Reporter, checks, wait_for
from ..problems import Kind, Result, checked_start
from ..runs import Stopper
from ..sequences import SequenceLike


def heuristic_search(
    n: int,
    *,
    objective: str = "energy",
    skew: bool = False,
    periodic: bool = False,
    time_limit: float | None = 10.0,
    target: int | None = None,
    seed: int | None = None,
    start: SequenceLike | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
) -> Result:
    """Search locally for a good sequence. The result has one row.

    The methods depend on the length and the objective. The result is never worse than the best
    construction that the search knows, and its `history` lists the improvements. It is `proven`
    only where a periodic energy meets its lower bound, which also ends the search.

    Different seeds give one and the same sequence until a walk beats that construction; for
    several different codes, use ``design(n, count=...)``.
    Cast the int8 row before `np.correlate`, which overflows from N = 128 on.

    Args:
        n: The length, from 1 to 2**20.
        objective: ``"energy"`` or ``"peak_sidelobe"``.
        skew: Keep to skew-symmetric sequences, for the energy only. `n` must be odd.
        periodic: Minimise the periodic energy. Above 8,192 spins the row is not canonical.
            Just below that, making it so takes up to a second beyond `time_limit`.
        time_limit: Seconds to search. With None, only `target` or Ctrl-C ends the search.
        target: Stop as soon as the objective is this low.
        seed: From 0 to 2**64 - 1, or None for a new one each time. With one thread, a search
            that ends at `target` gives the same sequence for the same seed.
        start: A sequence to begin from. The result is at least as good.
        threads, progress: As for `ground_state`. The share done is that of `time_limit`.

    Raises:
        Interrupted: On Ctrl-C, with the best so far.

    >>> heuristic_search(27, target=37).energy
    37
    """
    kind = Kind.from_flags(objective, skew, periodic)
    problem = kind.checked_problem(n)
    target, seed = checked_target(target), checked_seed(seed)
    spins = checked_start(start, problem)
    threads = checks.thread_count(threads)
    stopper = Stopper(time_limit)
    reporter = Reporter(progress, f"N = {problem.n}")

    walk = _core.Walk(problem, seed, threads, target, None, spins)
    with stopper.catching_signals(sigterm=False), reporter:
        follow(walk, stopper, reporter)

    def answer() -> Result:
        rows = kind.representatives(walk.best()[None])
        energies = kind.energy(rows)
        return Result(
            n=problem.n,
            **kind.to_flags(),
            method="heuristic",
            sequences=rows,
            energies=energies,
            complete=stopper.signal is None,
            # The walk's own figure is not trusted alone.
            proven=walk.value == problem.lower_bound == int(energies[0]),
            all_classes=False,
            seconds=stopper.elapsed(),
            nodes=walk.nodes,
            history=tuple(walk.history()),
        )

    return stopper.conclude(answer, sigterm=False)


def checked_target(target: object) -> int | None:
    return None if target is None else checks.integer("target", target, 0, 2**64 - 1)


def checked_seed(seed: object) -> int:
    """A user's seed, or a new one for None."""
    given = random.SystemRandom().getrandbits(64) if seed is None else seed
    return checks.integer("seed", given, 0, 2**64 - 1)


def follow(walk: _core.Walk, stopper: Stopper, reporter: Reporter) -> None:
    """Report on a walk until it ends, or has to."""

    def fraction() -> float:
        return min(stopper.elapsed() / stopper.limit, 1.0) if stopper.limit else 1.0

    def poll() -> bool:
        reporter.update(fraction(), walk.value)
        return stopper.requested()

    wait_for(walk, poll)
    reporter.update(fraction() if stopper.signal else 1.0, walk.value, final=True)
