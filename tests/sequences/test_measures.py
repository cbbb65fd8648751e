"""The four measures, against their definitions."""

import math

import labs_rs
import numpy as np
import pytest
from labs_rs import autocorrelation, energy, merit_factor, peak_sidelobe


def random_spins(*shape):
    return np.random.default_rng(shape).choice([1, -1], size=shape)


@pytest.mark.parametrize("n", [2, 3, 31, 63, 64, 65, 128, 129, 1000, 4096, 4097, 5003])
def test_measures_follow_the_definition(n):
    rows = random_spins(3, n)
    plain = np.array([np.correlate(s, s, "full")[n - 1 :] for s in rows])
    cyclic = np.array([np.correlate(np.tile(s, 2), s)[:n] for s in rows])
    energies = (plain[:, 1:] ** 2).sum(axis=1)
    for given, index in ((rows, slice(None)), (np.asfortranarray(rows), slice(None)), (rows[1], 1)):
        assert np.array_equal(autocorrelation(given), plain[index])
        assert np.array_equal(autocorrelation(given, periodic=True), cyclic[index])
        assert np.array_equal(energy(given), energies[index])
        assert np.array_equal(energy(given, periodic=True), (cyclic[:, 1:] ** 2).sum(axis=1)[index])
        assert np.array_equal(peak_sidelobe(given), np.abs(plain[:, 1:]).max(axis=1)[index])
        assert np.allclose(merit_factor(given), n**2 / (2 * energies[index]))


def test_one_sequence_gives_python_numbers():
    assert [type(f("311")) for f in (energy, peak_sidelobe, merit_factor)] == [int, int, float]


def test_one_spin():
    assert (energy("+"), peak_sidelobe("+"), merit_factor("+")) == (0, 0, math.inf)


@pytest.mark.parametrize("n", [5, 5000])
def test_an_empty_batch(n):
    rows = np.empty((0, n), np.int8)
    assert energy(rows).shape == peak_sidelobe(rows).shape == merit_factor(rows).shape == (0,)
    assert autocorrelation(rows).shape == (0, n)


def test_a_batch_of_strings():
    assert energy(["311", "+++++"]).tolist() == [2, 30]


@pytest.mark.slow
@pytest.mark.parametrize("n", [64, 200, 4096, 3_100_000])
def test_a_constant_sequence_does_not_overflow(n):
    assert energy(np.ones(n, np.int8)) == (n - 1) * n * (2 * n - 1) // 6


@pytest.mark.slow
def test_a_batch_past_int64_stays_exact():
    n = 2_100_000
    assert energy(np.ones((1, n), bool), periodic=True).tolist() == [(n - 1) * n * n]


@pytest.mark.parametrize(
    ("given", "cause"),
    [(np.ones((2, 2, 2)), "shape"), ([[1, -1], [0, 1]], "mix"), (["311", "21"], "same length")],
)
def test_bad_batches(given, cause):
    with pytest.raises(ValueError, match=cause):
        energy(given)


def test_a_column_is_one_sequence(tmp_path):
    column = labs_rs.barker(13)[:, None]
    assert (energy(column), labs_rs.peak_sidelobe(column.tolist())) == (6, 1)
    labs_rs.write(tmp_path / "a.txt", column)
    assert np.array_equal(labs_rs.read(tmp_path / "a.txt"), column.T)
    assert energy([[1], [-1]]).tolist() == [0, 0]  # all the sequences of one spin


def test_a_holder_of_sequences_is_told_from_a_sequence(tmp_path):
    for holder, words in [
        (labs_rs.ground_state(5), r"Result; use its \.sequence$"),
        (labs_rs.best_known(5), r"Record; use its \.sequence$"),
        (labs_rs.low_energy_states(5, 2), r"States; use its \.sequences$"),
        (tmp_path, "`read`"),
    ]:
        with pytest.raises(TypeError, match=words):
            energy(holder)


def test_the_keys_of_counts_are_a_batch():
    counts = {"00010": 9, "00000": 1}
    assert energy(counts.keys()).tolist() == [2, 30]
    with pytest.raises(TypeError, match=r"\.keys\(\)"):
        energy(counts)


def test_a_sample_is_ordered_by_number_and_not_by_text():
    spins = labs_rs.barker(13)
    assert energy(dict(sorted((f"s{i}", spin) for i, spin in enumerate(spins)))) == 6


@pytest.mark.parametrize("dtype", ["i1", "i8", ">i8", "f8", "u1"])
@pytest.mark.parametrize("periodic", [False, True])
def test_one_array_gives_what_a_list_gives(dtype, periodic):
    bits = np.random.default_rng(1).integers(2, size=130).astype(dtype)
    for array in (bits, bits[::2], bits[::-1]):
        assert energy(array, periodic=periodic) == energy([array.tolist()], periodic=periodic)[0]
    with pytest.raises(ValueError, match="holds 2"):
        energy(2 * bits)


@pytest.mark.parametrize("degree", [5, 13])
def test_the_periodic_peak_sidelobe(degree):
    spins = labs_rs.m_sequence(degree)
    assert peak_sidelobe(spins, periodic=True) == 1 < peak_sidelobe(spins)


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("n", [4097, 5000, 6001, 6999])
def test_a_sequence_of_several_blocks(monkeypatch, n, periodic):
    monkeypatch.setattr(labs_rs.sequences.measures, "LONGEST_BLOCK", 1000)
    spins = np.random.default_rng(n).choice([1, -1], n)
    padding = spins[:-1] if periodic else np.zeros(n - 1, int)
    expected = np.correlate(np.concatenate([spins, padding]), spins)
    assert np.array_equal(autocorrelation(spins, periodic=periodic), expected)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.float64, bool, list])
def test_a_late_zero_makes_bits_of_a_whole_batch(kind):
    bits = np.ones((100_000, 8), np.int8)
    bits[-1, -1] = 0
    given = bits.tolist() if kind is list else bits.astype(kind)
    assert np.array_equal(labs_rs.sequences.as_spins_or_batch(given), 1 - 2 * bits)
