"""Good sequences, without proof, at lengths that no exact search reaches."""

import random

from .. import _core
from ..basics import ProgressOption, Reporter, checks
from ..problems import Kind, Objective, Result, checked_start
from ..runs import DeviceOption, Stopper, chosen_devices, to_open, warn_if_unopened
from ..sequences import SequenceLike, widened
from .following import Follower, OnBest


def heuristic_search(
    n: int,
    *,
    objective: Objective = "energy",
    skew: bool = False,
    periodic: bool = False,
    time_limit: float | None = 10.0,
    target: int | None = None,
    seed: int | None = None,
    start: SequenceLike | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
    device: DeviceOption = None,
    on_best: OnBest = None,
) -> Result:
    """Search locally for a good sequence. The result has one row.

    The methods depend on the length and the objective. The result is never worse than the best
    construction that the search knows, and its `history` lists the improvements. It is `proven`
    only where a periodic energy meets its lower bound, which also ends the search. Its `standing`
    compares it with the tables, which the search itself never reads.

    Different seeds give one and the same sequence until a walk beats that construction; for
    several different codes, use ``design(n, count=...)``.

    Args:
        n: The length, from 1 to 2**20.
        objective: ``"energy"`` or ``"peak_sidelobe"``.
        skew: Keep to skew-symmetric sequences, for the energy only. `n` must be odd.
        periodic: Minimise the periodic energy. Above 8,192 spins the row is not canonical.
            Just below that, making it so takes up to a second beyond `time_limit`.
        time_limit: Seconds to search. With None, only `target` or Ctrl-C ends the search.
        target: Stop as soon as the objective is this low. The result tells whether it was
            `reached`.
        seed: From 0 to 2**64 - 1, or None for a new one each time. With one thread, a search
            that ends at `target` gives the same sequence for the same seed, and with a `device`
            for the same seed and model of device.
        start: A sequence to begin from. The result is at least as good.
        threads, progress: As for `ground_state`. The share done is that of `time_limit`.
        device: As for `ground_state`. It serves the energy, with or without `skew`, up to n = 700.
        on_best: While the search runs, this is called with the best sequence as a batch of one,
            if that has changed, and at most once a second. To keep a file up to date, give
            ``lambda rows: labs_rs.write("best.txt", rows)``, and write the result at the end.
            An `OSError` from it becomes a warning, and the call is repeated a second later.
            Any other exception ends the search, and has the best so far as its `result`.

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
    if device is not None:
        _core.Walk.check(problem)
    devices = to_open(chosen_devices(device))
    stopper = Stopper(time_limit)
    reporter, follower = Reporter(progress, f"N = {problem.n}"), Follower(on_best)

    walk = _core.Walk(problem, seed, threads, target, None, spins, devices)

    def answer() -> Result:
        from ..records import standing_of  # It would slow `import labs_rs`.

        rows = kind.representatives(walk.best()[None])
        energies = kind.energy(rows)
        value = int(energies[0] if kind.objective == "energy" else kind.value(rows[0]))
        return Result(
            n=problem.n,
            **kind.to_flags(),
            method="heuristic",
            sequences=widened(rows),
            energies=energies,
            complete=stopper.signal is None,
            # The walk's own figure is not trusted alone.
            proven=walk.value == problem.lower_bound == int(energies[0]),
            all_classes=False,
            seconds=stopper.elapsed(),
            nodes=walk.nodes,
            history=tuple(walk.history()),
            standing=standing_of(kind, problem.n, value),
            reached=None if target is None else value <= target,
        )

    follower.follow(walk, stopper, reporter, answer)
    warn_if_unopened(walk, stopper)
    return stopper.conclude(answer, sigterm=False)


def checked_target(target: object) -> int | None:
    return None if target is None else checks.integer("target", target, 0, 2**64 - 1)


def checked_seed(seed: object) -> int:
    """A user's seed, or a new one for None."""
    given = random.SystemRandom().getrandbits(64) if seed is None else seed
    return checks.integer("seed", given, 0, 2**64 - 1)
