"""Gold and Kasami families."""

import numpy as np
import pytest
from labs_rs import gold, kasami, m_sequence, to_text, weil
from labs_rs.sequences import orthogonal_codes
from labs_rs.sequences.families import gold_size, kasami_size

GPS_TAPS = ([7], [8, 7, 4, 2, 1])


def correlation_values(rows):
    """All periodic sidelobes and cross-correlations, by NumPy."""
    values = set()
    for index, a in enumerate(rows.astype(float)):
        ring = np.concatenate([a, a[:-1]])
        values.update(np.correlate(ring, a)[1:])
        for b in rows[:index].astype(float):
            values.update(np.correlate(ring, b))
    return values


@pytest.mark.parametrize(
    ("degree", "count", "t"),
    [(3, None, 5), (5, None, 9), (6, None, 17), (7, 40, 17), (9, 9, 33), (10, 6, 65), (11, 4, 65)],
)
def test_gold_codes_have_three_correlations(degree, count, t):
    rows = gold(degree, count=count)
    assert (rows.dtype, rows.shape) == (np.int64, (count or 2**degree + 1, 2**degree - 1))
    assert correlation_values(rows) == {-1, -t, t - 2}


@pytest.mark.parametrize(("degree", "t"), [(4, 5), (6, 9), (8, 17), (10, 33)])
def test_kasami_codes_have_three_correlations(degree, t):
    rows = kasami(degree)
    assert (rows.dtype, rows.shape) == (np.int64, (t - 1, 2**degree - 1))
    assert correlation_values(rows) == {-1, -t, t - 2}


@pytest.mark.parametrize(
    ("family", "degree", "t"), [(gold, 17, 513), (gold, 18, 1025), (kasami, 16, 257)]
)
def test_a_few_long_codes_need_not_the_whole_family(family, degree, t):
    a, b = np.fft.fft(family(degree, count=4)[2:])
    assert set(np.rint(np.fft.ifft(a * b.conj()).real)) == {-1, -t, t - 2}


def test_the_gps_codes_are_rows_of_their_gold_family():
    rows = gold(10, taps=GPS_TAPS)
    delays = [5, 6, 7, 8, 17, 18, 139, 140]
    chips = [f"{int(to_text(rows[2 + delay, :10], 'bits'), 2):o}" for delay in delays]
    assert chips == ["1440", "1620", "1710", "1744", "1133", "1455", "1131", "1454"]
    assert rows[:2].tolist() == [m_sequence(10, taps=taps).tolist() for taps in GPS_TAPS]


@pytest.mark.parametrize("family", [gold, kasami])
@pytest.mark.parametrize("count", [1, 2, 3, 8])
def test_count_gives_the_first_rows(family, count):
    assert np.array_equal(family(6, count=count), family(6)[:count])


@pytest.mark.parametrize(("family", "size"), [(gold, gold_size), (kasami, kasami_size)])
def test_the_sizes_are_those_of_the_families(family, size):
    for degree in [*range(-1, 11), 25, 26]:
        if size(degree):
            assert len(family(degree)) == size(degree)
        else:
            with pytest.raises(ValueError, match="degree"):
                family(degree)


@pytest.mark.parametrize(
    ("call", "error", "reason"),
    [
        (lambda: gold(8), ValueError, "multiple of 4"),
        (lambda: kasami(7), ValueError, "even degree"),
        (lambda: gold(5, count=34), ValueError, "family of 33 codes"),
        (lambda: kasami(6, count=0), ValueError, "from 1 to 8"),
        (lambda: gold(14), ValueError, "2.0 GiB.*count of at most 8,192"),
        (lambda: kasami(24, count=9), ValueError, "count of at most 8"),
        (lambda: gold(5, taps=([2], [3])), ValueError, "no preferred pair"),
        (lambda: gold(5, taps=([2], [2])), ValueError, "cross-correlation of 31"),
        (lambda: gold(5, taps=([2], [1])), ValueError, "not primitive"),
        (lambda: gold(5, taps=[2, 3]), TypeError, "two lists"),
        (lambda: gold(5, taps=([2], None)), TypeError, "two lists"),
        (lambda: gold(5.0), TypeError, "integer"),
    ],
)
def test_refusals(call, error, reason):
    with pytest.raises(error, match=reason):
        call()


def test_gps_codes_come_from_the_polynomials_and_delays_of_the_standard():
    polynomials = "1 + x^3 + x^10", "1 + x^2 + x^3 + x^6 + x^8 + x^9 + x^10"
    codes = gold(10, polynomials=polynomials, delays=[5, 6, 139])  # PRN 1, 2 and 7
    assert [oct(int(to_text(code[:10], "bits"), 2)) for code in codes] == [
        "0o1440",
        "0o1620",
        "0o1131",
    ]
    assert np.array_equal(codes, gold(10, taps=GPS_TAPS)[[7, 8, 141]])
    with pytest.raises(TypeError, match="with no count"):
        gold(5, count=1, delays=[1])


@pytest.mark.parametrize("p", [3, 5, 7, 13, 101, 103, 257, 509])
def test_the_weil_family_keeps_its_bound(p):
    spectra = np.fft.fft(rows := weil(p))
    assert (rows.shape, rows.dtype) == (((p - 1) // 2, p), np.int64)
    for index, spectrum in enumerate(spectra):
        values = np.abs(np.fft.ifft(spectra[index:] * spectrum.conj())).ravel()[1:]
        assert values.max() <= 2 * p**0.5 + 5
    assert np.array_equal(weil(p, count=1), rows[:1])


def test_weil_codes_follow_their_formula():
    signs = np.array([1 if pow(j, 6, 13) == 1 else -1 for j in range(13)])
    assert np.array_equal(weil(13), [signs * np.roll(signs, -w) for w in range(1, 7)])


@pytest.mark.parametrize(
    ("p", "count", "reason"),
    [(15, 1, "divisible by 3"), (2, 1, "from 3 to"), (7, 4, "1 to 3"), (99_991, None, "1 GiB")],
)
def test_a_weil_family_that_cannot_be_made_is_refused(p, count, reason):
    with pytest.raises(ValueError, match=reason):
        weil(p, count=count)


def test_every_hadamard_matrix_has_orthogonal_rows():
    matrices = {n: orthogonal_codes(n, n, n) for n in range(4, 260, 4)}
    assert [n for n, rows in matrices.items() if rows is None] == [
        92,
        116,
        156,
        172,
        184,
        188,
        232,
        236,
    ]
    for n, rows in matrices.items():
        assert rows is None or np.array_equal(1.0 * rows @ rows.T, n * np.eye(n))
