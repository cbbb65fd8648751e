"""`mismatched_filter` against NumPy's least squares and convolution."""

import pickle

import numpy as np
import pytest
from labs_rs import barker, mismatched_filter

pytestmark = pytest.mark.filterwarnings("error")


def test_barker_13_has_its_known_figures():
    found = mismatched_filter(barker(13), 39)
    assert (round(found.peak_sidelobe_db, 1), round(found.loss_db, 1)) == (-38.5, 0.2)
    assert {type(figure) for figure in found[1:]} == {float}
    assert pickle.loads(pickle.dumps(found))[1:] == found[1:]


@pytest.mark.parametrize(("n", "length"), [(2, 2), (13, 13), (13, 40), (44, 132), (150, 701)])
def test_the_taps_are_the_least_squares_and_the_figures_are_theirs(n, length):
    rows = np.random.default_rng(n).choice([1, -1], (12, n))
    rows[0] = 1
    middle = (n + length) // 2 - 1
    for code, taps, *figures in zip(rows, *mismatched_filter(rows, length), strict=True):
        outputs = np.array([np.convolve(code, unit) for unit in np.eye(length)]).T
        best = np.linalg.lstsq(outputs, np.eye(len(outputs))[middle], rcond=None)[0]
        assert taps == pytest.approx(best * n / (outputs @ best)[middle], abs=1e-7)
        output = np.convolve(code, taps)
        powers = (np.delete(output, middle) / output[middle]) ** 2
        ratios = powers.max(), powers.sum(), n * (taps @ taps) / output[middle] ** 2
        assert figures == pytest.approx(10 * np.log10(ratios), abs=1e-7)


def test_one_spin_has_no_sidelobes():
    assert mismatched_filter([-1], 1)[1:] == (-np.inf, -np.inf, 0)


@pytest.mark.parametrize(
    ("n", "length", "reason"),
    [
        (13, 12, "from 13 to 8192, not 12"),
        (13, 10**6, "from 13 to 8192"),
        (13, 39.0, "must be an integer"),
        (9000, 9000, "too few for 9,000 spins"),
    ],
)
def test_a_bad_length_is_refused(n, length, reason):
    with pytest.raises((ValueError, TypeError), match=reason):
        mismatched_filter(np.ones(n), length)
