"""Codes to an engineer's specification: families, constraints and zones of lags."""

from collections.abc import Iterable

from .. import _core
from ..basics import ProgressOption, Reporter, checks
from ..problems import Codes, Objective, Specification
from ..runs import Stopper
from ..sequences import Pattern, SequenceLike, Spins, family_figures, widened
from .constructed import constructed_families, free_codes
from .following import Follower, OnBest
from .heuristic import checked_seed, checked_target


def design(
    n: int,
    *,
    count: int = 1,
    objective: Objective = "peak_sidelobe",
    periodic: bool = False,
    odd: bool = False,
    preamble: Pattern | None = None,
    fixed: Pattern | None = None,
    max_imbalance: int | None = None,
    max_run: int | None = None,
    lags: Iterable[int] | None = None,
    target: int | None = None,
    time_limit: float | None = 10.0,
    seed: int | None = None,
    start: SequenceLike | Codes | None = None,
    threads: int | None = None,
    progress: ProgressOption = None,
    on_best: OnBest = None,
) -> Codes:
    """Search for codes with low correlations that meet some constraints, without proof.

    The codes meet the constraints whatever the time limit. They are never worse than a Gold,
    Kasami, Weil or Hadamard family that does. One code without constraints comes from
    `heuristic_search`.

    Args:
        n: The length, up to 32,767, or 2**20 where `heuristic_search` has the problem.
        count: The number of codes, up to 1,024. ``count * count * n`` may be 2**29 at most. The
            cross-correlations of all pairs count as sidelobes do.
        objective: ``"peak_sidelobe"`` for the greatest counted |C|, or ``"energy"`` for the sum of
            their squares, with each pair once.
        periodic: Correlations and runs go around the ring.
        odd: With `periodic`, the odd correlations count as well as the even ones. They have the
            wrapped part negated, as when a data bit changes.
        preamble: The spins that are sent before each code, in any form of `fixed`. The sidelobe at
            lag k is then the correlation of the code with the n spins that begin k places before
            it, for k from 1 to the preamble's length. A ``?`` is unknown, and adds nothing.
        fixed: Spins that every code has. A text counts from the start, with ``?`` for a free
            spin: bits such as ``"1110????01"``, where 0 is +1, signs such as ``"+++-"``, or hex
            such as ``"0xEB90"``. It may also be a sequence to begin with, or a mapping from
            positions, counted from 0, to ±1.
        max_imbalance: The greatest |Σ s| of a code.
        max_run: The most equal spins in a row.
        lags: Only these count, such as ``range(1, 21)``. For a pair, so do their negatives and 0.
        start: Codes to begin from, which must meet the constraints. The result is at least as good.
        target, time_limit, seed, threads, progress, on_best: As for `heuristic_search`.

    Raises:
        ValueError: If no code can meet the constraints, with the reason.
        Interrupted: On Ctrl-C, with the best so far.

    >>> word = design(32, max_imbalance=0, fixed="1110", target=3)
    >>> word.peak_sidelobe, int(word.sequences.sum()), word.sequences[0, :4].tolist()
    (3, 0, [-1, -1, -1, 1])
    """
    specification = Specification.checked(
        n, count, objective, periodic, fixed, max_imbalance, max_run, lags, odd, preamble
    )
    target = checked_target(target)
    enough = max(target or 0, specification.lower_bound)
    seed, threads = checked_seed(seed), checks.thread_count(threads)
    starts = [] if start is None else [specification.checked_start(start)]
    stopper = Stopper(time_limit)
    reporter = Reporter(progress, f"{specification.count} x {specification.n}")
    follower = Follower(on_best, specification.count)

    def begin() -> tuple[float, _core.Walk]:
        """The walk, and the seconds after which its clock started."""
        if kind := specification.free_kind:
            spins = starts[0][0] if starts else None
            return 0.0, _core.Walk(
                kind.problem(specification.n), seed, threads, enough, None, spins
            )
        made = free_codes(specification, seed, stopper) if specification.count == 1 else []
        made += constructed_families(specification, stopper)
        return stopper.elapsed(), _walk(specification, seed, threads, enough, starts + made)

    began, walk = stopper.finish(begin, sigterm=False)

    def answer() -> Codes:
        rows = walk.best().reshape(specification.count, -1)
        # They are measured anew, by other code than the walk's.
        figures = family_figures(rows, specification.counting)
        return Codes(
            n=specification.n,
            objective=specification.objective,
            **specification.counting.options(),
            lags=specification.counting.lags,
            **figures._asdict(),
            sequences=widened(rows),
            complete=stopper.signal is None,
            seconds=stopper.elapsed(),
            history=tuple((began + seconds, value) for seconds, value in walk.history()),
            reached=None if target is None else figures.value(specification.objective) <= target,
        )

    follower.follow(walk, stopper, reporter, answer)
    return stopper.conclude(answer, sigterm=False)


def _walk(
    specification: Specification, seed: int, threads: int, target: int, starts: list[Spins]
) -> _core.Walk:
    counting = specification.counting
    family = _core.Specification(
        specification.count,
        specification.objective == "energy",
        specification.periodic,
        specification.fixed,
        specification.max_imbalance,
        specification.max_run,
        counting.own_lags(specification.n).tolist(),
        counting.odd,
        [] if counting.preamble is None else counting.preamble.tolist(),
    )
    return family.walk(seed, threads, target, [start.ravel() for start in starts])
