"""The heuristic search reaches known optima, repeats itself and claims no proof."""

import labs_rs
import pytest
from labs_rs import best_known, heuristic_search
from searching import classes, interrupt_beyond

PROBLEMS = [(34, "energy", False), (61, "energy", True), (36, "peak_sidelobe", False)]


@pytest.mark.parametrize(("n", "objective", "skew"), PROBLEMS)
def test_a_seeded_run_to_the_optimum_repeats(backend, n, objective, skew):
    target = getattr(best_known(n, objective=objective, skew=skew), objective)
    options = {"objective": objective, "skew": skew, "target": target, "time_limit": 60}
    first, second = (heuristic_search(n, seed=7, threads=1, **options) for _ in range(2))
    assert getattr(first, objective) == target
    assert (first.method, first.complete, first.proven) == ("heuristic", True, False)
    assert (classes(first), first.nodes) == (classes(second), second.nodes)


def test_seeds_differ_and_the_default_is_fresh():
    results = [heuristic_search(101, target=2000, seed=s, threads=1) for s in (1, 2, None, None)]
    assert len({result.run_length for result in results}) == 4


@pytest.mark.parametrize(("objective", "skew"), [problem[1:] for problem in PROBLEMS])
@pytest.mark.parametrize("n", [1, 3, 5, 1001, 1999])
def test_short_and_long_lengths(n, objective, skew):
    result = heuristic_search(n, objective=objective, skew=skew, time_limit=0.05)
    assert classes(result) == [labs_rs.canonical(result.sequence).tolist()]
    assert result.energy == labs_rs.energy(result.sequence)
    assert not skew or labs_rs.is_skew_symmetric(result.sequence)
    assert 0 < result.seconds < 5


def test_the_result_is_no_worse_than_the_start():
    record = best_known(101)
    assert heuristic_search(101, start=record.sequence, time_limit=0).energy <= record.energy


def test_an_interruption_keeps_the_best_so_far():
    with pytest.raises(labs_rs.Interrupted) as caught:
        heuristic_search(101, time_limit=60, progress=interrupt_beyond(0.001))
    assert caught.value.result.merit_factor > 2
    assert not caught.value.result.complete
