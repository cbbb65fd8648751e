"""The ambiguity function, against NumPy's correlation with a shifted echo."""

import numpy as np
import pytest
from labs_rs import ambiguity


@pytest.mark.parametrize("n", [1, 2, 13, 200])
def test_ambiguity_is_the_output_of_a_matched_filter(n):
    s = np.random.default_rng(n).choice([-1, 1], n)
    dopplers = [0, 0.25, -1, 3.7, 1000]
    echoes = [s * np.exp(2j * np.pi * f * np.arange(n) / n) for f in dopplers]
    expected = np.abs([np.correlate(echo, s, "full") for echo in echoes])
    np.testing.assert_allclose(ambiguity(s.astype(np.int8), dopplers), expected, atol=1e-8)


def test_shapes():
    shapes = [ambiguity("311", dopplers).shape for dopplers in (0.5, [0.5], range(3), [])]
    assert shapes == [(9,), (1, 9), (3, 9), (0, 9)]


@pytest.mark.parametrize(
    ("n", "dopplers", "error", "reason"),
    [
        (5, [0, np.nan], ValueError, "finite"),
        (5, [[0, 1]], ValueError, "flat"),
        (5, [1j], TypeError, "real"),
        (5, None, TypeError, "real"),
        (2**20 + 1, 0, ValueError, "1,048,576 spins"),
        (2**20, range(65), ValueError, "134,217,728 values"),
    ],
)
def test_refusals(n, dopplers, error, reason):
    with pytest.raises(error, match=reason):
        ambiguity(np.ones(n), dopplers)
