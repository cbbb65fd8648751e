"""`time_to_solution`, its statistics and its picture."""

import json
import math
import pickle
import signal
import threading
from dataclasses import replace

import labs_rs
import numpy as np
import pytest
from labs_rs.benchmark import Row, Run, Scaling, memetic_tabu, score, tabu, time_to_solution
from labs_rs.benchmark.fit import student_quantile
from matplotlib.figure import Figure
from scipy import stats


def row(n, evaluations, hits=None):
    hits = [True] * len(evaluations) if hits is None else hits
    work, hits = tuple(map(int, evaluations)), tuple(map(bool, hits))
    return Row(n=n, target=0, evaluations=work, hits=hits, total_seconds=6.0)


def made_up(rng, scatter, lengths=range(20, 33)):
    """Exponential waits with the base 1.3, whose means scatter from length to length."""
    means = {n: 50 * 1.3**n * rng.lognormal(0, scatter) for n in lengths}
    return Scaling(rows=tuple(row(n, rng.exponential(mean, 100)) for n, mean in means.items()))


def test_the_fit_is_least_squares_with_students_interval():
    for lengths in (range(20, 23), range(20, 33), (10, 20, 21, 50)):
        scaling = made_up(np.random.default_rng(1), 0.5, lengths)
        line = stats.linregress(lengths, np.log([row.mean for row in scaling.rows]))
        margin = stats.t.ppf(0.975, len(lengths) - 2) * line.stderr
        wanted = np.exp([line.intercept, line.slope, line.slope - margin, line.slope + margin])
        assert [scaling.factor, scaling.base, scaling.low, scaling.high] == pytest.approx(wanted)
    for freedom in (1, 2, 5, 30, 1000):
        assert student_quantile(freedom) == pytest.approx(stats.t.ppf(0.975, freedom))


@pytest.mark.parametrize("statistic", ["mean", "median"])
def test_the_interval_holds_a_known_base_as_often_as_it_says(statistic):
    rng = np.random.default_rng(2)
    fits = [replace(made_up(rng, 0.6), statistic=statistic).to_dict() for _ in range(200)]
    assert 180 <= sum(fit["low"] < 1.3 < fit["high"] for fit in fits) <= 198
    assert np.mean([fit["base"] for fit in fits]) == pytest.approx(1.3, abs=0.015)


def test_a_budget_does_not_bias_the_mean_or_the_median():
    waits = np.random.default_rng(3).exponential(1e6, 20_000)
    cut = row(30, np.minimum(waits, 1e6), waits <= 1e6)
    assert cut.exhausted == (waits > 1e6).sum()
    assert cut.mean == pytest.approx(1e6, rel=0.03)
    assert cut.median == row(30, waits).median


def test_a_length_without_hits_stays_in_the_table_and_is_named():
    rows = (row(10, [10, 10]), row(11, [20, 20, 20], [1, 0, 0]), row(12, [50], [0]))
    scaling = Scaling(rows=rows)
    assert (rows[1].mean, rows[1].median, rows[1].seconds) == (60, math.inf, 6)
    assert (scaling.base, scaling.low, scaling.high) == (pytest.approx(6), None, None)
    assert "fit of the mean at 2 lengths, N = 10 to 11" in str(scaling)
    assert "too few hits for a mean at N = 12" in str(scaling)
    assert "too few hits for a mean at N = 12" in scaling.describe_fit()
    by_median = replace(scaling, statistic="median")
    assert by_median.base is None
    assert "too few hits for a median at N = 11, 12" in str(by_median)
    assert json.loads(json.dumps(scaling.to_dict(), allow_nan=False))["rows"][2]["mean"] is None
    assert pickle.loads(pickle.dumps(scaling)) == scaling


def test_a_users_solver_with_a_known_base():
    calls = []

    def solver(n, *, target, max_evaluations, seed):
        calls.append((n, target, max_evaluations, seed))
        spins = labs_rs.best_known(n).sequence if 2**n <= max_evaluations else np.ones(n)
        return Run(spins, labs_rs.energy(spins), min(2**n, max_evaluations))

    scaling = time_to_solution(solver, [13, 10, 11, 12], runs=5, max_evaluations=5000)
    assert [(row.n, row.runs, row.exhausted) for row in scaling.rows] == [
        *((n, 5, 0) for n in (10, 11, 12)),
        (13, 5, 5),
    ]
    assert [scaling.low, scaling.base, scaling.high] == pytest.approx([2, 2, 2])
    assert {call[:3] for call in calls} == {
        (n, target, 5000) for n, target in {10: 13, 11: 5, 12: 10, 13: 6}.items()
    }
    assert len(set(calls)) == 20
    assert all(0 <= call[3] < 2**31 for call in calls)


def test_a_seed_fixes_each_run_whatever_the_threads_and_the_other_lengths():
    wide = time_to_solution(memetic_tabu, range(18, 22), runs=6, seed=7, threads=3)
    narrow = time_to_solution(memetic_tabu, [20], runs=3, seed=7, threads=1)
    assert wide.rows[2].evaluations[:3] == narrow.rows[0].evaluations == (39074, 24044, 9441)
    drawn = time_to_solution(tabu, [20], runs=3)
    again = time_to_solution(tabu, [20], runs=3, seed=drawn.seed)
    assert again.rows[0].evaluations == drawn.rows[0].evaluations


def test_the_runs_overlap_on_threads():
    barrier = threading.Barrier(3, timeout=20)

    def solver(n, **options):
        barrier.wait()
        return tabu(n, **options)

    assert time_to_solution(solver, [10], runs=6, threads=3).rows[0].runs == 6


def test_first_populations_and_targets():
    def seeded(n, **options):
        return memetic_tabu(n, population=labs_rs.best_known(n).sequences, **options)

    target = {150: labs_rs.best_known(150).energy}
    scaling = time_to_solution(seeded, [30, 150], runs=2, target=target)
    assert [(row.target, row.mean) for row in scaling.rows] == [(59, 1), (target[150], 1)]


@pytest.mark.slow
def test_the_mean_evaluations_agree_with_lmats():
    # Means to the first hit over 96 seeds of the original program, lMAts, from N = 24 on.
    theirs = [42483, 98020, 43948, 453894, 311916, 350868, 297649, 287837, 854979]
    ours = time_to_solution(memetic_tabu, range(24, 33), seed=1).fitted
    assert stats.gmean(list(ours.values())) == pytest.approx(stats.gmean(theirs), rel=0.2)


def test_progress_rises_to_one():
    shares = []
    time_to_solution(tabu, [10, 12], runs=3, progress=lambda now: shares.append(now.fraction))
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_ctrl_c_stops_the_baselines_in_hand_and_keeps_the_runs():
    reached = threading.Event()

    def solver(n, **options):
        if n == 70:
            reached.set()
        return memetic_tabu(n, **options)

    def interrupt(_):
        if reached.is_set():
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(labs_rs.Interrupted) as stop:
        time_to_solution(solver, [12, 70], runs=4, seed=1, threads=1, progress=interrupt)
    scaling = stop.value.result
    assert [(row.n, row.runs, row.exhausted) for row in scaling.rows] == [(12, 4, 0), (70, 1, 1)]
    assert "stopped early" in str(scaling)


def test_ctrl_c_does_not_wait_for_a_solver_that_cannot_be_stopped():
    release = threading.Event()
    with pytest.raises(labs_rs.Interrupted) as stop:
        time_to_solution(
            lambda n, **_: release.wait(),
            [12],
            progress=lambda _: signal.raise_signal(signal.SIGINT),
        )
    release.set()
    assert (stop.value.result.rows, stop.value.result.base) == ((), None)


def test_an_error_of_the_solver_comes_out_with_the_runs_so_far():
    def solver(n, **options):
        return tabu(n, **options) if n < 12 else 1 / 0

    with pytest.raises(ZeroDivisionError) as failure:
        time_to_solution(solver, range(10, 14), runs=3, threads=1)
    assert [row.n for row in failure.value.result.rows] == [10, 11]


@pytest.mark.parametrize(
    ("solver", "lengths", "options", "error", "cause"),
    [
        ("tabu", [10], {}, TypeError, "solver must be a callable"),
        (tabu, 10, {}, TypeError, "lengths must be a range or a list"),
        (tabu, [], {}, ValueError, "lengths is empty"),
        (tabu, [10, 10], {}, ValueError, "10 twice"),
        (tabu, range(10, 10**12), {}, ValueError, "from 1 to 200"),
        (tabu, [70, 150], {}, ValueError, "N = 150 has no proven optimum"),
        (tabu, [10], {"target": {11: 5}}, ValueError, "target names none of the lengths"),
        (tabu, [10], {"target": 5}, ValueError, "energy below 13"),
        (tabu, [10], {"runs": 0}, ValueError, "runs must be from 1"),
        (lambda n, **_: 13, [10], {}, TypeError, "must return a benchmark.Run, not 13"),
        (lambda n, **_: tabu(9), [10], {}, ValueError, "returned 9 spins for N = 10"),
    ],
)
def test_bad_arguments_are_named(solver, lengths, options, error, cause):
    with pytest.raises(error, match=cause):
        time_to_solution(solver, lengths, **options)


def test_the_picture_has_the_points_and_the_fit():
    rows = (row(10, [10]), row(11, [10, 10], [1, 0]), row(12, [40]), row(13, [9, 9], [0, 0]))
    ax = labs_rs.plot.scaling(Scaling(rows=rows), label="_mine $^$", ax=Figure().subplots())
    fit, *points = ax.lines
    assert fit.get_xydata() == pytest.approx(np.array([[10, 10], [12, 40]]))
    assert [(*p.get_xydata()[0], p.get_marker(), p.get_fillstyle()) for p in points] == [
        (10, 10, "o", "full"),
        (11, 20, "o", "none"),
        (12, 40, "o", "full"),
        (13, 18, "^", "none"),
    ]
    assert "base 2.000" in ax.get_legend().get_texts()[0].get_text()
    ax.figure.draw_without_rendering()


def test_a_run_that_overruns_its_budget_is_exhausted():
    def deaf(n, *, max_evaluations, **limits):
        return memetic_tabu(n, **limits)

    (overrun,) = time_to_solution(deaf, [21], runs=5, seed=1, max_evaluations=100).rows
    assert (overrun.exhausted, overrun.evaluations) == (5, (100,) * 5)


def test_a_length_with_few_hits_has_less_weight_and_is_named():
    rows = [row(n, [2**n] * 100) for n in (10, 11, 12)]
    lucky = row(13, [1] * 100, [True] + [False] * 99)
    scaling = Scaling(rows=[*rows, lucky])
    work = np.log([2**10, 2**11, 2**12, 100])
    slope, _ = np.polyfit([10] * 20 + [11] * 20 + [12] * 20 + [13], work.repeat([20, 20, 20, 1]), 1)
    assert scaling.base == pytest.approx(np.exp(slope))
    assert "N = 13 had fewer hits" in repr(scaling)


@pytest.mark.parametrize("shots", [2**20, 1.0, 100.0])
def test_scores_are_fitted_and_drawn(shots):
    def sampler(n):
        hits = type(shots)(shots / 2**n)
        return score({tuple(labs_rs.best_known(n).sequence): hits, (1,) * n: shots - hits})

    scores = [sampler(n) for n in (9, 5, 7)]
    scaling = Scaling(rows=scores)
    assert scaling.fitted == {5: 32, 7: 128, 9: 512}
    assert (scaling.base, scaling.factor) == pytest.approx((2, 1))
    assert replace(scaling, statistic="median").fitted[9] == pytest.approx(354.5, abs=0.1)
    assert repr(scaling).startswith("solver: shots to the first hit")
    assert json.loads(json.dumps(scaling.to_dict()))["rows"][0]["n"] == 5
    ax = labs_rs.plot.scaling(scores, ax=Figure().subplots())
    assert [line.get_xydata().tolist() for line in ax.lines[1:]] == [
        [[5, 32]],
        [[7, 128]],
        [[9, 512]],
    ]
    assert ax.get_ylabel().startswith("shots")


def test_rows_that_cannot_be_fitted_are_refused():
    with pytest.raises(ValueError, match="each length once"):
        Scaling(rows=[score(["00010"])] * 2)
    with pytest.raises(ValueError, match="N = 1000 has no record"):
        Scaling(rows=[score(["0" * 1000])])
