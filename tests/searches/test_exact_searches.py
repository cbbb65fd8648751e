"""The exact searches against published tables and against brute force.

This brute force is independent of the core's. The Rust tests cover the other back ends.
"""

import csv
from functools import cache
from pathlib import Path

import labs_rs
import numpy as np
import pytest
from labs_rs import best_known, ground_state, low_energy_states, minimize_peak_sidelobe
from searching import classes


def assert_published(result):
    assert result.proven
    assert result.complete
    assert classes(result) == classes(best_known(result.n, skew=result.skew)), result.n


@cache
def brute_force(n, skew=False):
    """The canonical rows of all classes, in result order, with their energies and peaks."""
    free = (n + 1) // 2 if skew else n
    rows = (1 - 2 * (np.arange(2**free)[:, None] >> np.arange(free)[::-1] & 1)).astype(np.int8)
    alternation = ((-1) ** np.arange(n)).astype(np.int8)
    if skew:
        rows = np.hstack([rows, rows[:, :-1][:, ::-1] * alternation[1:free]])
    weights = 2 ** np.arange(n)[::-1]
    images = [
        sign * side * pattern
        for sign in (1, -1)
        for side in (rows, rows[:, ::-1])
        for pattern in (1, alternation)
    ]
    rows = rows[rows @ weights == np.max([image @ weights for image in images], axis=0)]
    lags = np.array([(rows[:, : n - k] * rows[:, k:]).sum(axis=1) for k in range(1, n + 1)])
    energies = (lags**2).sum(axis=0)
    order = np.argsort(energies, kind="stable")
    return rows[order], energies[order], abs(lags).max(axis=0)[order]


def assert_states_match_brute_force(n, skew=False, **options):
    rows, energies, _ = brute_force(n, skew)
    least = int(energies[0])
    for max_energy in (max(least - 1, 0), least, least + 8 * n, n**3):
        states = low_energy_states(n, max_energy, skew=skew, **options)
        assert states.proven
        assert np.array_equal(states.sequences, rows[energies <= max_energy]), (n, max_energy)
        assert np.array_equal(states.energies, energies[energies <= max_energy])


@pytest.mark.slow
@pytest.mark.parametrize("n", range(2, 49))
def test_ground_states_from_a_cold_start(n):
    assert_published(ground_state(n))


@pytest.mark.slow
@pytest.mark.parametrize("n", range(2, 39))
def test_ground_states_of_the_tree(n):
    assert_published(ground_state(n, method="tree"))


@pytest.mark.parametrize("n", [29, 30, 32])
def test_ground_states_with_the_bound_of_the_paper(n):
    result = ground_state(n, bound="mertens")
    assert result.method == "tree"
    assert_published(result)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "n"),
    [("tree", n) for n in range(3, 72, 2)] + [("match", n) for n in range(3, 82, 2)],
)
def test_skew_symmetric_optima(method, n):
    assert_published(ground_state(n, skew=True, method=method))


def test_peak_sidelobe_levels_and_class_counts():
    with (Path(labs_rs.__file__).parent / "records" / "data" / "optimal_psl.tsv").open() as file:
        table = [row for row in csv.DictReader(file, delimiter="\t") if int(row["n"]) <= 32]
    results = [minimize_peak_sidelobe(n) for n in range(2, 33)]
    assert [(r.n, r.peak_sidelobe, len(r.sequences), r.proven) for r in results] == [
        (int(row["n"]), int(row["psl"]), int(row["classes"]), True) for row in table
    ]
    assert [r.n for r in results if r.peak_sidelobe == 1] == [2, 3, 4, 5, 7, 11, 13]


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    ("method", "bound"),
    [("tree", "none"), ("tree", "mertens"), ("tree", "combined"), ("fold", "combined")],
)
def test_states_equal_brute_force(method, bound, threads):
    for n in (*range(1, 16), 19, 20):
        assert_states_match_brute_force(n, method=method, bound=bound, threads=threads)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["tree", "match"])
def test_skew_symmetric_states_equal_brute_force(method):
    for n in range(1, 32, 2):
        assert_states_match_brute_force(n, skew=True, method=method)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["tree", "fold"])
def test_peak_sidelobe_classes_equal_brute_force(method):
    for n in range(1, 21):
        rows, _, peaks = brute_force(n)
        found = minimize_peak_sidelobe(n, method=method).sequences
        assert np.array_equal(found, rows[peaks == peaks.min()]), n


@pytest.mark.parametrize("method", ["tree", "fold"])
@pytest.mark.parametrize("start", [[1] * 30, [0, 1] * 15, "u", "551212111113231"])
def test_the_start_does_not_change_the_answer(method, start):
    assert_published(ground_state(30, method=method, start=start))


def test_auto_picks_from_the_problem_alone():
    def method(n, **options):
        return ground_state(n, time_limit=0, **options).method

    assert [method(19), method(20), method(80), method(127)] == ["tree", "fold", "fold", "tree"]
    assert [method(n, skew=True) for n in (55, 57, 187, 189)] == ["tree", "match", "match", "tree"]
    assert method(71, skew=True, bound="mertens") == method(40, bound="none") == "tree"


def test_backend_follows_the_environment(backend):
    assert labs_rs.backend() == backend


@pytest.mark.parametrize(
    ("n", "max_energy", "skew"),
    [
        (27, 10**6, False),
        (27, 400, False),
        (28, 10**6, False),
        (40, 500, False),
        (51, 10**6, True),
        (71, 2000, True),
    ],
)
def test_too_many_classes_are_refused_at_once(n, max_energy, skew):
    with pytest.raises(ValueError, match=r"classes.*at most 10,000,000; lower max_energy"):
        low_energy_states(n, max_energy, skew=skew, time_limit=0)


def test_a_count_just_below_the_cap_is_not_refused():
    energies, counts = labs_rs.density_of_states(27)
    max_energy = int(energies[counts.cumsum() / 8 < 9_990_000][-1])
    assert low_energy_states(27, max_energy, time_limit=0).max_energy == max_energy


def test_the_cap_on_classes_applies_to_each_shard(path):
    states = low_energy_states(28, 10**6, shard=(0, 8), checkpoint=path, time_limit=0)
    assert states.max_energy == 10**6
