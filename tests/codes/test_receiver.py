"""A preamble and the odd correlations, against NumPy's own correlations and brute force."""

import itertools
import json
import pickle
import random

import labs_rs
import numpy as np
import pytest
from labs_rs import cross_correlation, design, peak_sidelobe
from labs_rs.problems.parity import parity_floor
from labs_rs.sequences import Counting

ALTERNATING = "0xAAAAAAAA"
SETTINGS = [
    {"periodic": True, "odd": True},
    {"preamble": "-+-"},
    {"preamble": "-+" * 7},
    {"preamble": "+?--??+-+--"},
]


def random_spins(*shape):
    return np.random.default_rng(shape).choice([-1, 1], shape)


def windows(code, periodic=False, odd=False, preamble=None):
    """For each way of counting, row k has the n spins that begin k places before the code."""
    if periodic:
        befores = [code[1:], -code[1:]][: 1 + odd]
    else:
        befores = [[{"+": 1, "-": -1, "?": 0}[sign] for sign in preamble]]
    streams = [np.concatenate([before, code]) for before in befores]
    return np.lib.stride_tricks.sliding_window_view(np.array(streams), len(code), axis=1)[:, ::-1]


def counted(a, b, lags=None, **setting):
    """The correlations of a pair that count, or with no `b` those of `a` with itself."""
    forwards = windows(a if b is None else b, **setting) @ a
    lags = list(range(1, forwards.shape[1]) if lags is None else lags)
    if b is None:
        return forwards[:, lags].ravel()
    if setting.get("periodic"):
        return forwards[:, list({0, *lags, *(len(a) - k for k in lags)})].ravel()
    return np.append(forwards[:, [0, *lags]], (windows(a, **setting) @ b)[:, lags])


def figures(rows, **options):
    own = np.abs([counted(a, None, **options) for a in rows])
    cross = np.abs([counted(a, b, **options) for a, b in itertools.combinations(rows, 2)])
    energy = (own**2).sum() + (cross**2).sum()
    return own.max(initial=0), cross.max() if cross.size else None, energy


def meets(code, periodic=False, fixed=None, max_imbalance=99, max_run=99, **_):
    runs = (len(list(run)) for _, run in itertools.groupby([*code] * (1 + periodic)))
    is_fixed = all(code[position] == spin for position, spin in (fixed or {}).items())
    return is_fixed and abs(sum(code)) <= max_imbalance and max(runs) <= max_run


def mixes(n, setting):
    """Each constraint with and without each other, and then the counted correlations."""
    rng, last = random.Random(n), len(setting.get("preamble", "?" * (n - 1)))
    for *chosen, is_zone in itertools.product([False, True], repeat=4):
        options = {"fixed": {rng.randrange(n): -1}, "max_imbalance": n % 2, "max_run": 3}
        lags = rng.sample(range(1, last + 1), last // 2) if is_zone else None
        yield dict(itertools.compress(options.items(), chosen)), {"lags": lags, **setting}


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
@pytest.mark.parametrize(
    ("count", "n"),
    [
        (1, 9),
        (2, 4),
        pytest.param(1, 10, marks=pytest.mark.release),
        pytest.param(2, 5, marks=pytest.mark.release),
    ],
)
def test_each_mix_of_constraints_reaches_the_optimum(count, n, setting):
    every = np.array(list(itertools.product([1, -1], repeat=n)))
    for constraints, counting in mixes(n, setting):
        codes = [code for code in every if meets(code, **constraints, **counting)]
        families = itertools.combinations_with_replacement(codes, count)
        own, cross, energies = zip(*(figures(rows, **counting) for rows in families), strict=True)
        peaks = own if count == 1 else np.maximum(own, cross)
        for objective, best in [("peak_sidelobe", min(peaks)), ("energy", min(energies))]:
            asked = {"count": count, "objective": objective, **constraints, **counting}
            found = design(n, target=int(best), seed=1, threads=1, time_limit=None, **asked)
            assert (found.history[-1][1], found.reached) == (best, True), asked
            assert all(meets(code, **asked) for code in found.sequences), asked


@pytest.mark.parametrize("setting", [*SETTINGS, {"preamble": "++-+---" * 40}], ids=str)
@pytest.mark.parametrize(("count", "n"), [(1, 4), (1, 127), (3, 61), (4, 100)])
def test_the_figures_are_those_of_numpy(count, n, setting):
    for constraints, counting in mixes(n, setting):
        found = design(n, count=count, time_limit=0.002, **constraints, **counting)
        reported = found.peak_sidelobe, found.peak_cross_correlation, found.energy
        assert reported == figures(found.sequences, **counting)
        assert found.history[-1][1] == found.peak


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
@pytest.mark.parametrize("n", [1, 2, 5, 16, 300, 4100])
def test_the_peak_sidelobe_of_any_code(n, setting):
    rows = random_spins(3, n) if n > 1 else np.array([[1], [-1]])
    expected = [np.abs(counted(code, None, **setting)).max(initial=0) for code in rows]
    assert peak_sidelobe(rows, **setting).tolist() == expected
    assert type(peak_sidelobe(rows[0], **setting)) is int


@pytest.mark.parametrize("n", [1, 2, 13, 200, 5001])
def test_the_odd_cross_correlation_has_its_wrapped_part_negated(n):
    a, b = random_spins(2, n)
    expected = np.correlate(np.concatenate([a, -a[:-1]]), b)
    assert np.array_equal(cross_correlation(a, b, periodic=True, odd=True), expected)


@pytest.mark.parametrize(
    "form", ["0xA", "1010", "-+-+", [-1, 1, -1, 1], {0: -1, 3: 1, 1: 1, 2: -1}]
)
def test_a_preamble_takes_the_forms_of_fixed(form):
    assert design(8, preamble=form, time_limit=0).preamble == "-+-+"


@pytest.mark.parametrize("setting", SETTINGS, ids=str)
@pytest.mark.parametrize("n", [4, 5, pytest.param(6, marks=pytest.mark.release)])
def test_the_parity_floor_is_the_least_of_each_correlation_alone(n, setting):
    for lags in None, [], [1], [2, 3]:
        codes = np.array(list(itertools.product([1, -1], repeat=n)))
        own = np.abs([counted(a, None, lags, **setting) for a in codes]).min(axis=0)
        pairs = itertools.product(codes, codes)
        cross = np.abs([counted(a, b, lags, **setting) for a, b in pairs]).min(axis=0)
        counting = Counting.checked(**{"periodic": False, **setting}).with_lags(lags, n)
        floor = max([*own, *cross]), 3 * (own**2).sum() + 3 * (cross**2).sum()
        assert parity_floor(n, 3, counting) == floor


@pytest.mark.parametrize(
    ("n", "options", "target"),
    [
        (22, {"preamble": ALTERNATING, "max_imbalance": 0}, 2),
        (28, {"preamble": ALTERNATING}, 2),
        (64, {"preamble": ALTERNATING}, 4),
        (200, {"count": 6, "periodic": True, "odd": True}, 32),
    ],
)
def test_a_seed_reaches_a_good_target_on_every_back_end(backend, n, options, target):
    assert design(n, target=target, seed=1, threads=1, time_limit=None, **options).peak == target


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"odd": True}, "odd needs periodic"),
        ({"preamble": "0xAA", "periodic": True}, "does not go with periodic"),
        ({"preamble": ""}, "preamble is empty"),
        ({"preamble": "AAAA"}, "preamble must be bits"),
        ({"preamble": "+" * 40_000}, "may have only 32,767"),
        ({"preamble": 0xAAAA}, "preamble must be a text"),
        ({"periodic": True, "odd": 1}, "odd must be True or False"),
    ],
)
def test_a_setting_that_makes_no_sense_is_refused(options, reason):
    with pytest.raises((ValueError, TypeError), match=reason):
        design(16, **options)
    with pytest.raises((ValueError, TypeError), match=reason):
        peak_sidelobe("+++-", **options)


def test_the_lags_and_the_size_go_by_the_preamble():
    assert design(8, preamble="0xAAAA", lags=[16], time_limit=0).lags == (16,)
    with pytest.raises(ValueError, match="a lag must be from 1 to 8, not 9"):
        design(16, preamble="0xAA", lags=[9])
    with pytest.raises(ValueError, match=r"at len\(preamble\) = 30,000 that allows 133 codes"):
        design(16, count=200, preamble="+" * 30_000)


@pytest.mark.parametrize("setting", SETTINGS[:2], ids=str)
def test_a_result_keeps_its_setting(setting):
    found = design(12, time_limit=0, **setting)
    assert pickle.loads(pickle.dumps(found)) == found
    assert json.loads(json.dumps(found.to_dict())).items() >= setting.items()
    assert ("even and odd" if found.odd else "behind a preamble of 3 spins") in repr(found)
    assert labs_rs.to_text(found.sequences[0], "hex") in repr(found)
