"""Many runs of a solver at each of several lengths."""

import time
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from .._core import MAX_HEURISTIC_LENGTH
from ..basics import ProgressOption, Reporter, brief, checks, wait_for
from ..runs import Stopper
from ..searches import checked_seed
from . import baselines
from .rows import Row
from .run import Run
from .scaling import Scaling
from .targets import checked_budget, checked_target
from .threads import SolverThreads

MOST_RUNS = 10**6

# Many solvers take no greater seed.
_SEEDS = 2**31
# The progress assumes that the work grows so with each spin.
_USUAL_BASE = 1.4


def time_to_solution(
    solver: Callable[..., Run],
    lengths: Iterable[int],
    *,
    runs: int = 100,
    seed: int | None = None,
    max_evaluations: int | None = None,
    target: int | Mapping[int, int] | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
) -> Scaling[Row]:
    """Measure the evaluations that a solver needs to reach the optimum, and fit their growth.

    Args:
        solver: `memetic_tabu`, `tabu`, or any callable ``(n, *, target, max_evaluations, seed)``
            that returns a `Run`. Its seeds are below 2**31, and differ within a length.
        lengths: Such as ``range(24, 37)``.
        runs: The runs at each length.
        seed: Decides the seed of each run, whatever the threads and the other lengths.
        max_evaluations: The budget of each run, or None, which the solver then gets too. A run
            that does not reach its target within the budget is exhausted.
        target: The energy to reach, or a mapping from lengths to it. The default is the proven
            optimum, and a length without one needs a target.
        threads: The default is all cores. Give 1 if the solver's calls must not overlap.
        progress: As for `ground_state`.

    Raises:
        Interrupted: On Ctrl-C, with the `Scaling` so far. An exception from the solver also has
            that as its `result`.
    """
    if not callable(solver):
        raise TypeError(f"solver must be a callable such as memetic_tabu, not {brief(solver)}")
    budget, seed = checked_budget(max_evaluations), checked_seed(seed)
    targets = _targets(_checked_lengths(lengths, solver), target, budget)
    runs = checks.integer("runs", runs, 1, MOST_RUNS)
    threads = min(checks.thread_count(threads), runs * len(targets))
    experiment = _Experiment(solver, targets, runs, seed, budget)
    stopper, reporter = Stopper(None), Reporter(progress, experiment.name)

    def poll() -> bool:
        reporter.update(experiment.fraction())
        return stopper.requested()

    try:
        with stopper.catching_signals(sigterm=False), reporter:
            running = SolverThreads(experiment.tasks(), threads)
            wait_for(running, poll)
            if running.error is not None:
                raise running.error
            reporter.update(experiment.fraction(), final=True)
    except Exception as error:
        vars(error).setdefault("result", experiment.scaling(complete=False))
        raise
    complete = stopper.signal is None
    return stopper.conclude(partial(experiment.scaling, complete=complete), sigterm=False)


def _checked_lengths(lengths: object, solver: object) -> list[int]:
    if isinstance(lengths, str | Mapping) or not isinstance(lengths, Iterable):
        raise TypeError(f"lengths must be a range or a list, not {brief(lengths)}")
    found: set[int] = set()
    for given in lengths:
        n = checks.integer("a length", given, 1, MAX_HEURISTIC_LENGTH)
        if n in found:
            raise ValueError(f"lengths has {n} twice")
        if solver is baselines.memetic_tabu or solver is baselines.tabu:
            baselines.checked_length(n)
        found.add(n)
    if not found:
        raise ValueError("lengths is empty")
    return sorted(found)


def _targets(lengths: list[int], target: object, budget: int | None) -> dict[int, int]:
    given = target if isinstance(target, Mapping) else dict.fromkeys(lengths, target)
    if given and given.keys().isdisjoint(lengths):
        raise ValueError(f"target names none of the lengths, but {brief(list(given))}")
    return {n: checked_target(n, given.get(n), budget) for n in lengths}


class _Outcome(NamedTuple):
    number: int
    evaluations: int
    is_hit: bool
    seconds: float


class _Experiment:
    """The runs to make, and the outcomes that the threads have added."""

    def __init__(
        self,
        solver: Callable[..., Run],
        targets: dict[int, int],
        runs: int,
        seed: int,
        budget: int | None,
    ) -> None:
        self.name = str(getattr(solver, "__name__", "solver"))
        self._solver, self._targets, self._runs = solver, targets, runs
        self._seed, self._budget = seed, budget
        self._outcomes: dict[int, list[_Outcome]] = {n: [] for n in targets}

    def tasks(self) -> Iterable[Callable[[], None]]:
        for n in self._targets:
            # NumPy keeps the output of a SeedSequence the same in every release.
            first = int(np.random.SeedSequence([n, self._seed]).generate_state(1)[0])
            for number in range(self._runs):
                yield partial(self._run, n, number, (first + number) % _SEEDS)

    def _run(self, n: int, number: int, seed: int) -> None:
        began, target = time.perf_counter(), self._targets[n]
        run = self._solver(n, target=target, max_evaluations=self._budget, seed=seed)
        seconds = time.perf_counter() - began
        if not isinstance(run, Run):
            raise TypeError(f"the solver must return a benchmark.Run, not {brief(run)}")
        if len(run.sequence) != n:
            raise ValueError(f"the solver returned {len(run.sequence)} spins for N = {n}")
        # A solver that overran the budget counts as if it had stopped there, short of its hit.
        work = min(run.evaluations, self._budget or run.evaluations)
        is_hit = run.energy <= target and work == run.evaluations
        self._outcomes[n].append(_Outcome(number, work, is_hit, seconds * work / run.evaluations))

    def fraction(self) -> float:
        longest = max(self._targets)
        weights = [_USUAL_BASE ** (n - longest) for n in self._targets]
        shares = [len(outcomes) / self._runs for outcomes in self._outcomes.values()]
        return float(np.average(shares, weights=weights))

    def scaling(self, *, complete: bool) -> Scaling[Row]:
        rows = []
        for n, target in self._targets.items():
            if outcomes := sorted(self._outcomes[n]):
                _, work, hits, times = zip(*outcomes, strict=True)
                rows.append(
                    Row(n=n, target=target, evaluations=work, hits=hits, total_seconds=sum(times))
                )
        return Scaling(
            rows=tuple(rows),
            solver=self.name,
            seed=self._seed,
            max_evaluations=self._budget,
            complete=complete,
        )
