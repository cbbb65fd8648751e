"""Cross-correlations, the figures of a family, balance and runs, against NumPy."""

from itertools import combinations, groupby, product

import numpy as np
import pytest
from labs_rs import cross_correlation, energy
from labs_rs.sequences import Counting, balance, cross, family_figures, longest_run


def random_spins(*shape):
    return np.random.default_rng(shape).choice([-1, 1], shape)


def at_lag(a, b, lag, periodic):
    return np.roll(a, -lag) @ b if periodic else np.correlate(a, b, "full")[len(b) - 1 + lag]


@pytest.mark.parametrize("block", [7, cross.LONGEST_BLOCK])
@pytest.mark.parametrize("lengths", [(1, 1), (1, 9), (9, 1), (14, 21), (64, 13), (300, 300)])
def test_cross_correlation_is_that_of_numpy(lengths, block, monkeypatch):
    monkeypatch.setattr(cross, "LONGEST_BLOCK", block)
    a, b = np.split(random_spins(sum(lengths)), lengths[:1])
    values = cross_correlation(a, b)
    assert values.dtype == np.int64
    assert np.array_equal(values, np.correlate(a, b, "full"))


@pytest.mark.parametrize("n", [1, 2, 13, 200, 5001])
def test_periodic_cross_correlation_begins_at_lag_0(n):
    a, b = random_spins(2, n)
    expected = np.correlate(np.concatenate([a, a[:-1]]), b)
    assert np.array_equal(cross_correlation(a, b, periodic=True), expected)


def test_int8_rows_do_not_overflow():
    ones = np.ones(1000, np.int8)
    assert cross_correlation(ones, ones).max() == balance(ones) == 1000


def test_rings_of_unequal_lengths_are_refused():
    with pytest.raises(ValueError, match="equal lengths, not 3 and 2"):
        cross_correlation("++-", "+-", periodic=True)


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("count", [1, 2, 5])
@pytest.mark.parametrize(
    ("n", "lags"),
    [(1, None), (2, None), (16, None), (31, None), (9, []), (20, range(1, 4)), (12, [1, 6, 11])],
)
def test_family_figures_are_those_of_numpy(n, lags, count, periodic):
    rows = random_spins(count, n)
    own_lags = range(1, n) if lags is None else lags
    pair_lags = {k % n if periodic else k for lag in [0, *own_lags] for k in (lag, -lag)}
    own = [abs(at_lag(a, a, k, periodic)) for a in rows for k in own_lags]
    pairs = [abs(at_lag(a, b, k, periodic)) for a, b in combinations(rows, 2) for k in pair_lags]
    figures = family_figures(rows.astype(np.int8), Counting(periodic).with_lags(lags, n))
    squares = sum(value**2 for value in own + pairs)
    assert figures == (max(own, default=0), max(pairs, default=None), squares)
    assert {type(figure) for figure in figures} <= {int, type(None)}


def test_a_family_is_measured_in_parts():
    n, count = 70_000, 6
    own = energy(np.ones(n))
    expected = (n - 1, n, count * own + 15 * (2 * own + n * n))
    assert family_figures(np.ones((count, n), np.int8), Counting()) == expected


@pytest.mark.parametrize("n", range(1, 8))
def test_longest_run_of_every_short_code(n):
    for code in product([1, -1], repeat=n):
        line, ring = (max(len(list(run)) for _, run in groupby(code * times)) for times in (1, 2))
        assert longest_run(np.array(code)) == line
        assert longest_run(np.array(code), periodic=True) == min(ring, n)
