"""`score` against the plain definitions, in each form of samples and through `check`."""

import dataclasses
import itertools
import json
import math
import pickle
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from labs_rs import best_known, density_of_states, to_text
from labs_rs.benchmark import score

COUNTS = {"0000011001010": 6, "0101001100000": 3, "0000000000000": 2, "0010111010001": 9}
SHOTS = list(Counter(COUNTS).elements())
BITS = np.array([list(map(int, shot)) for shot in SHOTS])


def plain_energy(bits, periodic=False):
    s, n = [1 - 2 * int(bit) for bit in bits], len(bits)
    pairs = [range(n if periodic else n - k) for k in range(n)]
    return sum(sum(s[i] * s[(i + k) % n] for i in pairs[k]) ** 2 for k in range(1, n))


def summary_of(run, text, *flags):
    return json.loads(run("check", "--summary", "--json", *flags, stdin=text).out)


def rekeyed(key_of):
    return {key_of(key): count for key, count in COUNTS.items()}


@pytest.mark.parametrize("n", [2, 3, 6, 9])
def test_each_figure_meets_its_definition(n):
    outcomes = ["".join(bits) for bits in itertools.product("01", repeat=n)]
    counts = dict(zip(outcomes, np.random.default_rng(n).integers(5, size=2**n), strict=True))
    everything = list(map(plain_energy, outcomes))
    least = min(everything)
    energies = np.repeat(everything, list(counts.values()))
    share = np.mean(energies == least)
    assert score(counts).to_dict() == pytest.approx(
        {
            "n": n,
            "proven": True,
            "shots": len(energies),
            "optimal_share": share,
            "mean_energy": np.mean(energies),
            "mean_merit_factor": np.mean(n * n / (2 * energies)),
            "approximation_ratio": np.mean(least / energies),
            "shots_to_solution": math.log(0.01) / math.log(1 - share) if share < 1 else 1,
            "random_share": everything.count(least) / 2**n,
        }
    )


def test_the_random_share_is_that_of_the_density_of_states():
    for n in range(2, 23):
        assert score(["+" * n]).random_share == density_of_states(n)[1][0] / 2**n


@pytest.mark.parametrize(
    ("samples", "n"),
    [
        (SHOTS, None),
        (np.array(SHOTS), 13),
        (BITS, None),
        (BITS.astype(bool), None),
        (list(1 - 2 * BITS), None),
        ([to_text(shot, "signs") for shot in SHOTS], None),
        (["5221111"] * 6 + ["1111225"] * 3 + SHOTS[9:], None),
        ([hex(int(shot, 2)) for shot in SHOTS], 13),
        (rekeyed(lambda key: hex(int(key, 2))), 13),
        (rekeyed(lambda key: int(key, 2)), 13),
        (rekeyed(lambda key: np.uint16(int(key, 2))), 13),
        (rekeyed(lambda key: tuple(map(int, key))), None),
        (rekeyed(" ".join), None),
        ([f"0000 {shot}" for shot in SHOTS], 13),
        (rekeyed(lambda key: f"{key[:6]} {key[6:]}"), 13),
        (rekeyed(lambda key: f"{key} {'0' * 13}"), 13),
        (COUNTS | {"1111111111110": 0}, None),
    ],
)
def test_every_form_gives_the_same_score(samples, n):
    assert score(samples, n=n) == score(COUNTS)


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(COUNTS),
        "\n".join(SHOTS),
        "bitstring,count\n" + "".join(f"{key},{count}\n" for key, count in COUNTS.items()),
    ],
)
def test_a_file_is_scored_with_its_counts_as_check_scores_it(run, tmp_path, text):
    (path := tmp_path / "shots").write_text(text)
    assert score(path) == score(str(path)) == score(COUNTS)
    assert score(path).to_dict().items() <= summary_of(run, text).items()


def test_a_wrong_stated_energy_gives_a_warning(tmp_path):
    (path := tmp_path / "runs.csv").write_text("sequence,energy\n+++-+,6\n")
    with pytest.warns(UserWarning, match="line 2") as caught:
        assert score(path).mean_energy == 2
    assert caught[0].filename == __file__


@pytest.mark.parametrize("factor", [0.05, Fraction(1, 20), 10**30 + 1, 1e305, 5e-324])
def test_only_the_shots_depend_on_the_scale_of_the_counts(factor):
    scaled = score({key: count * factor for key, count in COUNTS.items()})
    assert scaled.shots == (20 * factor if type(factor) is int else pytest.approx(20 * factor))
    assert scaled.to_dict() | {"shots": 20} == pytest.approx(score(COUNTS).to_dict())


@pytest.mark.parametrize(
    ("hits", "misses", "shots"),
    [(1, 0, 1), (999, 1, 1), (9, 1, 2), (1, 10**20, 1e20 * math.log(100)), (0, 1, math.inf)],
)
def test_shots_to_solution(hits, misses, shots):
    assert score({"00010": hits, "00000": misses}).shots_to_solution == pytest.approx(shots)


def test_a_record_without_proof_is_not_called_optimal(run):
    record = best_known(100)
    samples = [to_text(record.sequence, "bits"), "0" * 100]
    result = score(samples)
    assert (result.proven, result.optimal_share, result.random_share) == (False, 0.5, None)
    assert result.approximation_ratio == (1 + record.energy / plain_energy(samples[1])) / 2
    assert "not proven optimal" in repr(result)
    text = run("check", "--summary", *samples).out
    assert text.count("against the unproven record") == 2
    assert "optimal" not in text


@pytest.mark.parametrize(("n", "merit"), [(1, math.inf), (900, 900**2 / 485_190_300)])
def test_a_length_with_no_record_has_only_means(run, n, merit):
    result = score(["+" * n], n=n)
    assert result.mean_energy == sum(k * k for k in range(n))
    assert result.mean_merit_factor == pytest.approx(merit)
    assert not result.proven
    assert {result.optimal_share, result.approximation_ratio} == {None}
    assert {result.shots_to_solution, result.random_share} == {None}
    assert "no record" in repr(result)
    assert run("check", "--summary", "+" * n).out.splitlines()[-1].startswith("  mean merit")


def test_a_score_is_plain_data():
    result = score({"00000": np.int64(2)})
    assert pickle.loads(pickle.dumps(result)) == result
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["shots_to_solution"] is None
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.shots = 3


@pytest.mark.parametrize(
    ("samples", "n", "error", "cause"),
    [
        ([], None, ValueError, "no samples"),
        ({}, None, ValueError, "no samples"),
        (np.ones((0, 5)), None, ValueError, "no samples"),
        (None, None, TypeError, "not None"),
        (["00010", "0001"], None, ValueError, r"one length.*\[4, 5\]"),
        ({"00010": 1, "0001": 2}, None, ValueError, r"one length.*\[4, 5\]"),
        ([[1, 1, -1], [1, 1]], None, ValueError, "same length"),
        (BITS, 12, ValueError, "13 spins, but n is 12"),
        (SHOTS, 12, ValueError, "13 spins, but n is 12"),
        (COUNTS, 12, ValueError, "13 spins, but n is 12"),
        (COUNTS, 13.0, TypeError, "n must be an integer"),
        ([1, 1, 1], None, ValueError, "a sample a row"),
        (np.ones((5, 1)), None, ValueError, "give n=1"),
        (["0", "0", "1"], None, ValueError, "give n=1"),
        ("00010", None, FileNotFoundError, "put it in a list"),
        ("01" * 5000, None, FileNotFoundError, "put it in a list"),
        ({"00010": 0}, None, ValueError, "every count is 0"),
        ({"00010": -1}, None, ValueError, "count of '00010'.*not negative"),
        ({"00010": math.nan}, None, ValueError, "NaN"),
        ({"00010": math.inf}, None, ValueError, "finite"),
        ({"00010": 10**400}, None, ValueError, "too large"),
        ({"00010": 1e308, "00000": 1e308}, None, ValueError, "too large"),
        ({"00010": "3"}, None, TypeError, "must be a number"),
        ({"00010": True}, None, TypeError, "must be a number"),
        ({"0x2": 1}, None, ValueError, "give n"),
        ({2: 1}, None, ValueError, "give n"),
        ({32: 1}, 5, ValueError, "32 is no number of n = 5 bits"),
        ({-1: 1}, 5, ValueError, "-1 is no number"),
        ({2: 1, "00010": 1}, 5, TypeError, "int and str"),
        ({"00010 00000": 1}, None, ValueError, "registers of 5 and 5 bits"),
        ({"00010 00100": 1}, 5, ValueError, "registers of 5 and 5 bits"),
        ({"x0": 1, "x1": 0, "x2": 1}, None, ValueError, "but one is 'x0'"),
        ({"5": 1, "14": 2}, 5, ValueError, "but one is '5'"),
        ({"10": 1, "11": 2}, 5, ValueError, "2 spins, but n is 5"),
        ({"00010 00": 1, "000 1000": 1}, 7, ValueError, "same registers"),
        (["0001 0000"], None, ValueError, "registers of 4 and 4 bits"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_samples_are_refused(samples, n, error, cause):
    with pytest.raises(error, match=cause):
        score(samples, n=n)


@pytest.mark.parametrize(
    ("count", "cause", "status"), [("-2", "negative", 0), ("nan", "missing", 2), ("", "missing", 2)]
)
def test_a_bad_count_in_a_file_is_named(run, tmp_path, count, cause, status):
    (tmp_path / "shots.csv").write_text(f"bitstring,count\n00010,3\n00000,{count}\n")
    with pytest.raises(ValueError, match=f"line 3: .*{cause}"):
        score("shots.csv")
    printed = run("check", "--summary", "--json", "shots.csv", status=status)
    assert [json.loads(line)["shots"] for line in printed.out.splitlines()] == [3] * (not status)
    assert cause in printed.err


def test_check_prints_the_scores(run):
    text = run("check", "--summary", stdin='{"00010": 9, "00000": 1}').out
    assert text.splitlines()[-5:] == [
        "  mean energy           4.80",
        "  mean merit factor     5.6667",
        "  approximation ratio   0.9067",
        "  shots to solution     2 at 99%",
        "  share by guessing     12.5%",
    ]
    assert "infinite: no shot is as good" in run("check", "--summary", "00000").out


def test_check_has_no_scores_where_every_count_is_zero(run):
    empty, full = summary_of(run, '{"00010": 0}'), summary_of(run, '{"00010": 1}')
    assert list(empty) == list(full)
    assert (empty["shots"], empty["mean_energy"], empty["optimal_share"]) == (0, None, None)
    assert "mean" not in run("check", "--summary", stdin='{"00010": 0}').out


@pytest.mark.parametrize("n", [4, 9])
def test_check_scores_rings(run, n):
    shots = [f"{shot:0{n}b}" for shot in range(2**n)]
    energies = [plain_energy(shot, periodic=True) for shot in shots]
    least = min(energies)
    summary = summary_of(run, "\n".join(shots), "--periodic")
    assert summary["mean_energy"] == pytest.approx(np.mean(energies))
    ratios = [1 if energy == least else least / energy for energy in energies]
    assert summary["approximation_ratio"] == pytest.approx(np.mean(ratios))
    merit = pytest.approx(np.mean(n * n / np.array(energies))) if least else None
    assert (summary["mean_merit_factor"], summary["random_share"]) == (merit, None)


@pytest.mark.parametrize(
    "text",
    [
        "outcome,probability\n0001101,9.375e-01\n0000000,6.250e-02\n",
        '{"0001101": "15", "0000000": "1"}',
        '{"0001101": 15, "0000000": "1"}',
    ],
)
def test_counts_with_an_exponent_or_in_quotes_keep_their_weight(text, tmp_path):
    (tmp_path / "counts").write_text(text)
    assert score(tmp_path / "counts").optimal_share == 15 / 16


@pytest.mark.parametrize("missing", ["null", '"n/a"'])
def test_a_missing_count_in_json_is_named(missing, tmp_path):
    (tmp_path / "counts").write_text(f'{{"0001101": 15, "0000000": {missing}}}')
    with pytest.raises(ValueError, match="a count is missing"):
        score(tmp_path / "counts")


@pytest.mark.parametrize("n", [None, 9])
def test_a_vector_of_probabilities_is_in_the_order_of_the_energy_table(n):
    chances = np.random.default_rng(1).dirichlet(np.ones(512))
    named = score({f"{index:09b}"[::-1]: chance for index, chance in enumerate(chances)})
    assert score(chances, n=n).to_dict() == pytest.approx(named.to_dict())
    assert score(chances.tolist(), n=n) == score(chances[:, None], n=n) == score(chances, n=n)
    assert str(named).startswith("N = 9: probabilities, against")


def test_a_vector_of_whole_numbers_needs_its_length():
    certain = np.eye(32)[8]
    assert score(certain, n=5).optimal_share == 1
    with pytest.raises(ValueError, match="flat list"):
        score(certain)
    with pytest.raises(ValueError, match="flat list"):
        score(np.full(32, 8), n=5)  # These may be the outcomes of 32 shots.


@pytest.mark.parametrize(
    ("vector", "cause"),
    [
        (np.full(500, 0.002), r"each of the 2\^9 sequences, not 500"),
        (np.full(512, 0.1j), "amplitudes"),
        (np.linspace(-0.1, 1, 512), "count of 0 must be finite and not negative"),
        (np.full(512, np.nan), "NaN"),
        (np.zeros(512), "flat list"),
        ([np.array(1)] * 9, "flat list"),
    ],
)
def test_a_faulty_vector_is_refused(vector, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        score(vector, n=9)
