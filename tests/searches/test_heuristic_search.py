"""The heuristic search reaches known optima, repeats itself and claims no proof."""

import json
import pickle

import labs_rs
import numpy as np
import pytest
from labs_rs import best_known, heuristic_search
from searching import classes, interrupt_beyond

PROBLEMS = [(34, "energy", False), (61, "energy", True), (36, "peak_sidelobe", False)]


@pytest.mark.parametrize(("n", "objective", "skew"), PROBLEMS)
def test_a_seeded_run_to_the_optimum_repeats(backend, n, objective, skew):
    target = getattr(best_known(n, objective=objective, skew=skew), objective)
    options = {"objective": objective, "skew": skew, "target": target, "time_limit": None}
    first, second = (heuristic_search(n, seed=7, threads=1, **options) for _ in range(2))
    assert getattr(first, objective) == target
    assert (first.method, first.complete, first.proven) == ("heuristic", True, False)
    assert (classes(first), first.nodes) == (classes(second), second.nodes)


def test_seeds_differ_and_the_default_is_fresh():
    def found(seed):
        return heuristic_search(101, target=800, time_limit=None, seed=seed, threads=1).run_length

    assert found(1) != found(2)
    # Two fresh seeds end at one sequence about once in a hundred tries, so ask for more than two.
    assert len({found(None) for _ in range(10)}) > 1


@pytest.mark.slow
@pytest.mark.parametrize(("objective", "skew"), [problem[1:] for problem in PROBLEMS])
@pytest.mark.parametrize("n", [1, 3, 5, 151, 451, 1001, 2001, 2**20 - 1])
def test_short_and_long_lengths(n, objective, skew):
    result = heuristic_search(n, objective=objective, skew=skew, time_limit=0.05)
    assert np.array_equal(result.sequences, [labs_rs.canonical(result.sequence)])
    assert result.history[-1][1] == getattr(result, objective)
    assert result.energy == labs_rs.energy(result.sequence)
    assert not skew or labs_rs.is_skew_symmetric(result.sequence)
    assert result.seconds > 0


def test_the_result_is_no_worse_than_the_start():
    record = best_known(101)
    assert heuristic_search(101, start=record.sequence, time_limit=0).energy <= record.energy


def test_an_interruption_keeps_the_best_so_far(clock):
    clock.tick = 0.001
    with pytest.raises(labs_rs.Interrupted) as caught:
        heuristic_search(101, time_limit=60, progress=interrupt_beyond(0.001))
    assert caught.value.result.merit_factor > 2
    assert not caught.value.result.complete


@pytest.mark.slow
def test_an_interruption_at_the_longest_length_keeps_a_construction():
    with pytest.raises(labs_rs.Interrupted) as caught:
        heuristic_search(2**20, time_limit=None, progress=interrupt_beyond(-1))
    assert caught.value.result.merit_factor > 6.3


@pytest.mark.parametrize("prime", [97, 283, 563, 947])
def test_no_rotated_and_extended_legendre_sequence_is_better(prime):
    period = labs_rs.legendre(prime)
    for n in (prime, round(1.058 * prime)):
        windows = [np.resize(np.roll(period, shift), n) for shift in range(prime)]
        for objective in ("energy", "peak_sidelobe"):
            result = heuristic_search(n, objective=objective, time_limit=0)
            assert getattr(result, objective) <= getattr(labs_rs, objective)(windows).min()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "objective", "target"),
    [(201, "energy", 3000), (10_000, "energy", 7_880_000), (2047, "peak_sidelobe", 36)],
)
def test_long_searches_improve_on_their_constructions_and_repeat(n, objective, target):
    options = {
        "objective": objective,
        "target": target,
        "time_limit": None,
        "seed": 3,
        "threads": 1,
    }
    first, second = heuristic_search(n, **options), heuristic_search(n, **options)
    assert first.history[0][1] > target >= getattr(first, objective)
    assert classes(first) == classes(second)


def test_a_target_may_be_as_high_as_a_long_sequence_needs():
    assert heuristic_search(300_000, target=7_500_000_000, time_limit=None).reached


def test_the_history_falls_in_time_order_and_is_stored():
    result = heuristic_search(60, time_limit=0.2)
    seconds, values = zip(*result.history, strict=True)
    assert list(seconds) == sorted(seconds)
    assert seconds[-1] <= result.seconds
    assert list(values) == sorted(set(values), reverse=True)
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.to_dict()))["history"][-1][1] == result.energy
    assert labs_rs.ground_state(9).history == ()
