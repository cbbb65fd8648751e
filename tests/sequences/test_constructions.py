"""Barker codes, Legendre sequences and m-sequences."""

import itertools

import numpy as np
import pytest
from labs_rs import (
    autocorrelation,
    barker,
    golay,
    legendre,
    m_sequence,
    merit_factor,
    peak_sidelobe,
)
from scipy.signal import max_len_seq


@pytest.mark.parametrize("n", [2, 3, 4, 5, 7, 11, 13])
def test_barker(n):
    assert (len(barker(n)), peak_sidelobe(barker(n))) == (n, 1)


@pytest.mark.parametrize("n", [3, 7, 11, 19, 103, 20011])
def test_legendre_is_a_periodic_ground_state(n):
    assert set(autocorrelation(legendre(n), periodic=True)[1:].tolist()) == {-1}


def test_legendre_follows_eulers_criterion():
    assert legendre(101)[1:].tolist() == [1 if pow(j, 50, 101) == 1 else -1 for j in range(1, 101)]


def test_merit_factors_of_long_legendre_sequences():
    assert merit_factor(legendre(20011, rotation=0.25)) == pytest.approx(6, abs=0.05)
    appended = legendre(20011, rotation=0.2211, append=0.0578)
    assert len(appended) == 20011 + 1157
    assert merit_factor(appended) == pytest.approx(6.33, abs=0.005)


@pytest.mark.parametrize("degree", range(2, 17))
def test_an_m_sequence_is_a_periodic_ground_state(degree):
    assert set(autocorrelation(m_sequence(degree), periodic=True)[1:].tolist()) == {-1}


@pytest.mark.parametrize("degree", range(17, 25))
def test_a_long_m_sequence_has_the_full_period(degree):
    spins = m_sequence(degree)
    first_state = spins[:degree].tobytes()
    assert len(spins) == 2**degree - 1
    assert np.sum(spins, dtype=np.int64) == -1
    assert spins.tobytes().find(first_state, 1) == -1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: barker(6), "no Barker code"),
        (lambda: legendre(91), "divisible by 7"),
        (lambda: legendre(2), "n must be"),
        (lambda: legendre(7, rotation=3), "fraction of n"),
        (lambda: legendre(7, append=-0.1), "fraction of n"),
        (lambda: legendre(7, rotation=float("nan")), "NaN"),
        (lambda: m_sequence(25), "degree must be"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("degree", "taps"), [(4, [3]), (4, [1]), (8, [7, 6, 1]), (12, [11, 10, 4])]
)
def test_taps_are_those_of_scipy(degree, taps):
    bits, _ = max_len_seq(degree, taps=taps)
    assert m_sequence(degree, taps=taps).tolist() == (1 - 2 * bits).tolist()


def test_the_default_taps_stay():
    assert "".join(str(int(s < 0)) for s in m_sequence(4)) == "111100010011010"


@pytest.mark.parametrize(
    ("taps", "cause"),
    [
        ([2], "not primitive"),
        ([], "not primitive"),
        ([4, 3], "not primitive"),
        ([5], "each of the taps"),
        (3, "a list"),
    ],
)
def test_bad_taps(taps, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        m_sequence(4, taps=taps)


@pytest.mark.parametrize("taps", [[5, 2, 0], [0, 2, 2, 5], [2]])
def test_the_taps_may_name_the_ends_as_scipy_allows(taps):
    assert m_sequence(5, taps=taps).tolist() == (1 - 2 * max_len_seq(5, taps=taps)[0]).tolist()


@pytest.mark.parametrize(
    "polynomial", ["1 + x^3 + x^10", "X¹⁰+X³+1", "x**10 + x**3 + 1", [3, 10], (10, 3, 0)]
)
def test_a_polynomial_names_the_stages_that_are_fed_back(polynomial):
    bits = m_sequence(10, polynomial=polynomial) < 0
    assert bits[:10].all()
    assert np.array_equal(bits, np.roll(bits, 3) ^ np.roll(bits, 10))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"polynomial": "1 + x^3 + x^5"}, "needs the exponent 10"),
        ({"polynomial": "1 + x^3 + x^11"}, "from 0 to 10"),
        ({"polynomial": "1 + x^2 + x^10"}, "not primitive"),
        ({"polynomial": "1 + 2x + x^10"}, "is no polynomial"),
        ({"polynomial": [3, 10], "taps": [7]}, "not both"),
    ],
)
def test_bad_polynomials(options, cause):
    with pytest.raises(ValueError, match=cause):
        m_sequence(10, **options)


def test_the_sidelobes_of_each_golay_pair_cancel():
    powers = itertools.product(range(12), range(4), range(3))
    lengths = {2**a * 10**b * 26**c for a, b, c in powers}
    for n in range(1, 2100):
        if n in lengths:
            a, b = pair = golay(n)
            assert (np.abs(pair) == 1).all()
            total = np.correlate(a, a, "full") + np.correlate(b, b, "full")
            assert total[n - 1 :].tolist() == [2 * n] + [0] * (n - 1)
        else:
            with pytest.raises(ValueError, match=f"no Golay pair of length {n} is known"):
                golay(n)
