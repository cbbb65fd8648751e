"""`design` against NumPy's correlations and brute force."""

import itertools
import json
import pickle
import random
import signal

import labs_rs
import numpy as np
import pytest
from labs_rs import design
from labs_rs.problems.parity import parity_floor
from labs_rs.sequences import Counting, family_figures
from searching import interrupt_beyond


def counted(a, b, periodic, lags, *, is_pair):
    """The counted correlations of two codes."""
    n, full = len(a), np.correlate(a, b, "full")
    lags = list(range(1, n) if lags is None else lags)
    if is_pair:
        lags = {k % n if periodic else k for lag in [0, *lags] for k in (lag, -lag)}
    return [a @ np.roll(b, k) if periodic else full[n - 1 + k] for k in lags]


def figures(rows, periodic=False, lags=None):
    own = np.abs([counted(a, a, periodic, lags, is_pair=False) for a in rows])
    pairs = itertools.combinations(rows, 2)
    cross = np.abs([counted(a, b, periodic, lags, is_pair=True) for a, b in pairs])
    return (
        own.max(initial=0),
        cross.max() if cross.size else None,
        (own**2).sum() + (cross**2).sum(),
    )


def reported(codes):
    return codes.peak_sidelobe, codes.peak_cross_correlation, codes.energy


def value(figures, objective="peak_sidelobe"):
    return figures[2] if objective == "energy" else max(figures[0], figures[1] or 0)


def meets(code, periodic=False, fixed=None, max_imbalance=None, max_run=None, **_):
    line = [*code, *code] if periodic else code
    run = min(max(len(list(run)) for _, run in itertools.groupby(line)), len(code))
    return (
        all(code[position] == spin for position, spin in (fixed or {}).items())
        and (max_imbalance is None or abs(sum(code)) <= max_imbalance)
        and (max_run is None or run <= max_run)
    )


def mixes(n, rng):
    """Each constraint with and without each other."""
    for chosen in itertools.product([False, True], repeat=5):
        options = {
            "periodic": True,
            "fixed": {rng.randrange(n): rng.choice([1, -1]) for _ in range(3)},
            "max_imbalance": rng.choice([0, n % 2, n % 2, 2]),
            "max_run": rng.choice([1, 2, 2, 3, 3]),
            "lags": rng.sample(range(1, n), n // 2),
        }
        yield dict(itertools.compress(options.items(), chosen))


def optimum(n, count, objective, options):
    """By brute force, or None if no code meets the constraints."""
    codes = [np.array(c) for c in itertools.product([1, -1], repeat=n) if meets(c, **options)]
    families = itertools.combinations_with_replacement(codes, count)
    periodic, lags = options.get("periodic", False), options.get("lags")
    return min((value(figures(rows, periodic, lags), objective) for rows in families), default=None)


@pytest.mark.parametrize("objective", ["peak_sidelobe", "energy"])
@pytest.mark.parametrize(
    ("count", "n"),
    [
        (1, 9),
        (2, 5),
        pytest.param(1, 10, marks=pytest.mark.release),
        pytest.param(3, 4, marks=pytest.mark.release),
    ],
)
def test_each_mix_of_constraints_reaches_the_optimum(count, n, objective):
    for options in mixes(n, random.Random(f"{n} {objective}")):
        best = optimum(n, count, objective, options)
        asked = {"count": count, "objective": objective, "seed": 1, "threads": 1, **options}
        if best is None:
            with pytest.raises(ValueError, match="no code can meet this"):
                design(n, **asked)
            continue
        codes = design(n, target=int(best), time_limit=None, **asked)
        assert value(reported(codes), objective) == best == codes.history[-1][1], options
        assert all(meets(code, **options) for code in codes.sequences), options


@pytest.mark.parametrize("time_limit", [0, 0.01])
@pytest.mark.parametrize(("count", "n"), [(1, 127), (3, 63), (4, 100)])
def test_the_constraints_hold_and_the_figures_are_right_at_any_time(count, n, time_limit):
    for options in mixes(n, random.Random(n)):
        if options.get("max_run") == 1 or (options.get("max_imbalance"), n % 2) == (0, 1):
            continue
        codes = design(n, count=count, time_limit=time_limit, **options)
        assert (codes.sequences.shape, codes.sequences.dtype) == ((count, n), np.int64)
        assert all(meets(code, **options) for code in codes.sequences), options
        assert reported(codes) == figures(codes.sequences, codes.periodic, options.get("lags"))
        assert codes.history[-1][1] == value(reported(codes))


@pytest.mark.parametrize(
    ("fixed", "head"),
    [
        ("1110??01", [-1, -1, -1, 1, 0, 0, 1, -1]),
        ("+++- ?-", [1, 1, 1, -1, 0, -1]),
        ("0xE?9", [-1, -1, -1, 1, 0, 0, 0, 0, -1, 1, 1, -1]),
        ({2: -1, np.int64(0): np.int8(1)}, [1, 0, -1]),
        (labs_rs.barker(5), [1, 1, 1, -1, 1]),
    ],
)
def test_the_forms_of_fixed_spins(fixed, head):
    rows = design(24, count=30, fixed=fixed, time_limit=0, seed=1).sequences
    assert np.trunc(rows.mean(axis=0)).tolist() == head + [0] * (24 - len(head))


@pytest.mark.parametrize(
    ("n", "options", "reason"),
    [
        (63, {"max_imbalance": 0}, "odd number of spins"),
        (32, {"fixed": "?+++++", "max_run": 4}, "run of 5, but max_run is 4"),
        (8, {"fixed": "++????++", "max_run": 3, "periodic": True}, "run of 4"),
        (9, {"max_run": 1, "periodic": True}, "ring of odd length"),
        (8, {"fixed": "++++++", "max_imbalance": 2}, "imbalance of at least 4"),
        (30_000, {"fixed": "+++?---", "max_run": 3, "count": 2}, "however the free spins are set"),
        (32_768, {"count": 2}, "n may be 32,767 at most"),
        (10_230, {"count": 230}, "allows 229 codes"),
        (8, {"count": 0}, "count must be from 1 to 1024"),
        (8, {"fixed": "+" * 9}, "9 positions"),
        (8, {"fixed": "1-1"}, "must be bits"),
        (8, {"fixed": {8: 1}}, "position must be from 0 to 7"),
        (8, {"fixed": {0: 0}}, "must be 1 or -1"),
        (8, {"lags": range(10**12)}, "a lag must be from 1 to 7, not 0"),
        (8, {"lags": []}, "lags is empty"),
        (8, {"max_run": 0}, "max_run must be from 1"),
        (4, {"start": "+++-", "max_imbalance": 0}, "start has the sum 2"),
        (4, {"start": "+++-", "max_run": 2}, "start has a run of 3"),
        (4, {"start": ["+++-", "-++-"], "count": 2, "fixed": "+"}, "row 1 of start differs"),
        (4, {"start": "+++-", "count": 2}, "must have 2 x 4 spins"),
    ],
)
def test_what_cannot_be_met_is_refused_with_the_reason(n, options, reason):
    with pytest.raises(ValueError, match=reason):
        design(n, **options)


@pytest.mark.parametrize("options", [{"lags": 20}, {"fixed": 0xEB90}, {"periodic": "no"}])
def test_a_wrong_type_is_named(options):
    with pytest.raises(TypeError, match=next(iter(options))):
        design(64, **options)


@pytest.mark.parametrize(
    ("count", "n", "options", "peak"),
    [
        (31, 127, {}, 17),
        (32, 1023, {}, 33),
        (40, 1023, {}, 65),
        (20, 127, {"max_imbalance": 1}, 17),
        (20, 511, {"fixed": {0: 1, 1: 1, 2: -1, 9: 1}}, 33),
        (1, 1023, {"fixed": {0: 1, 1: 1, 2: -1, 9: 1}}, 1),
    ],
)
def test_rings_are_no_worse_than_the_constructions(count, n, options, peak):
    codes = design(n, count=count, periodic=True, time_limit=0, **options)
    assert value(reported(codes)) <= peak
    assert all(meets(code, periodic=True, **options) for code in codes.sequences)


@pytest.mark.parametrize("objective", ["peak_sidelobe", "energy"])
def test_one_free_code_is_that_of_the_heuristic_search(objective):
    options = {"objective": objective, "seed": 5, "threads": 1}
    target = {"peak_sidelobe": 4, "energy": 170}[objective]
    for n, limits in [
        (50, {"target": target, "time_limit": None}),
        (40_000, {"time_limit": 0, "target": 2**40}),
    ]:
        code = design(n, max_run=n, **options, **limits).sequences[0]
        expected = labs_rs.heuristic_search(n, **options, **limits).sequence
        assert np.array_equal(labs_rs.canonical(code), expected)


def test_a_long_balanced_code_keeps_most_of_the_merit_of_a_construction():
    code = design(2000, objective="energy", max_imbalance=0, target=340_000, time_limit=None)
    assert (code.energy <= 340_000, code.sequences.sum()) == (True, 0)


@pytest.mark.parametrize(
    ("n", "options", "target"),
    [
        (128, {"count": 8}, 21),
        (100, {"count": 8, "periodic": True}, 20),
        (256, {"lags": range(1, 21)}, 2),
        (64, {"fixed": "0xEB90"}, 5),
        (48, {"max_imbalance": 0}, 4),
    ],
)
def test_a_seeded_run_to_a_good_target_repeats(backend, n, options, target):
    asked = {"target": target, "time_limit": None, "seed": 3, "threads": 1, **options}
    first, second = (design(n, **asked) for _ in range(2))
    assert value(reported(first)) <= target
    assert np.array_equal(first.sequences, second.sequences)


def test_a_ring_with_a_fixed_run_at_the_limit_is_repaired():
    options = {"periodic": True, "fixed": dict.fromkeys(range(1500), 1), "max_run": 1500}
    codes = design(4000, count=20, max_imbalance=0, time_limit=0, **options)
    assert all(meets(code, max_imbalance=0, **options) for code in codes.sequences)


def test_the_result_is_no_worse_than_the_start():
    good = design(64, count=4, max_run=5, target=13, time_limit=None)
    assert value(reported(design(64, count=4, max_run=5, start=good, time_limit=0))) <= 13


def test_the_least_peak_that_parity_allows_ends_the_search():
    assert design(101, lags=[1, 2, 3], time_limit=None).peak_sidelobe == 1


def test_an_interruption_keeps_the_best_so_far(clock):
    clock.tick = 0.001
    with pytest.raises(labs_rs.Interrupted) as caught:
        design(100, count=5, max_imbalance=0, time_limit=60, progress=interrupt_beyond(0.001))
    codes = caught.value.result
    assert (codes.complete, codes.sequences.sum(axis=1).tolist()) == (False, [0] * 5)


def test_codes_are_frozen_and_can_be_stored():
    codes = design(40, count=21, lags=range(1, 9), time_limit=0.02)
    seconds, values = zip(*codes.history, strict=True)
    assert [*seconds, codes.seconds] == sorted([*seconds, codes.seconds])
    assert list(values) == sorted(set(values), reverse=True)
    copy = pickle.loads(pickle.dumps(codes))
    assert (copy, copy.sequences.flags.writeable) == (codes, False)
    assert json.loads(json.dumps(codes.to_dict(), allow_nan=False)) == codes.to_dict()
    assert "\nunproven (21 codes, 8 of 39 lags counted, " in repr(codes)
    assert repr(codes).endswith("and 1 more in .sequences")


@pytest.mark.slow
def test_64_codes_of_10230_spins_get_well_below_random_ones():
    # Random codes have a peak of about 550.
    codes = design(10_230, count=64, target=420, time_limit=None)
    assert value(reported(codes)) == codes.history[-1][1] <= 420


@pytest.mark.parametrize(
    ("n", "count", "options", "peak"),
    [
        pytest.param(32767, 40, {"max_imbalance": 1}, 257, marks=pytest.mark.slow),
        (8191, 20, {"max_run": 10}, 129),
        (8191, 20, {"fixed": {5 * i: (-1) ** (i // 3) for i in range(20)}}, 129),
    ],
)
def test_the_whole_gold_family_is_searched_for_codes_that_fit(n, count, options, peak):
    codes = design(n, count=count, periodic=True, time_limit=0, **options)
    assert codes.peak == peak
    assert all(meets(code.tolist(), True, **options) for code in codes.sequences)


@pytest.mark.parametrize("objective", ["peak_sidelobe", "energy"])
@pytest.mark.parametrize("max_run", [2, 3, 5])
@pytest.mark.parametrize("n", [2000, pytest.param(20_000, marks=pytest.mark.release)])
def test_short_runs_are_no_worse_than_random_ones(n, max_run, objective):
    rng = np.random.default_rng(1)
    rivals = []
    for ratio in np.repeat([0.5, 0.7, 1.0], 3):
        chances = ratio ** np.arange(max_run)
        runs = 1 + rng.choice(max_run, n, p=chances / chances.sum())
        rivals.append(np.repeat((-1) ** np.arange(n), runs)[:n])
    best = int(getattr(labs_rs, objective)(np.array(rivals)).min())
    limits = {"target": best, "time_limit": None}
    assert design(n, max_run=max_run, objective=objective, seed=1, **limits).reached


@pytest.mark.release
def test_long_runs_are_repaired():
    codes = design(32767, count=45, fixed="+" * 16000, max_run=16000, time_limit=0, periodic=True)
    assert (codes.sequences[:, [-1, 0, 15999, 16000]] == [-1, 1, 1, -1]).all()


def test_ctrl_c_while_the_starts_are_made_gives_a_result(monkeypatch):
    def interrupted(*_):
        signal.raise_signal(signal.SIGINT)
        return []

    monkeypatch.setattr(labs_rs.searches.codes, "constructed_families", interrupted)
    with pytest.raises(KeyboardInterrupt) as stop:
        design(100, count=2, time_limit=None)
    assert stop.value.result.sequences.shape == (2, 100)


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize(("objective", "least"), [("peak_sidelobe", 1), ("energy", 3)])
def test_the_parity_of_the_pairs_ends_the_search(objective, least, periodic):
    codes = design(31, count=3, lags=[], objective=objective, periodic=periodic, time_limit=None)
    assert value(reported(codes), objective) == least


@pytest.mark.parametrize("periodic", [False, True])
def test_the_parity_floor_is_the_least_of_each_correlation_alone(periodic):
    for n, lags in itertools.product(range(3, 7), [None, [], [1], [2], [1, 2]]):
        codes = np.array(list(itertools.product([1, -1], repeat=n)))
        own = np.abs([counted(a, a, periodic, lags, is_pair=False) for a in codes]).min(axis=0)
        pairs = itertools.product(codes, codes)
        cross = np.abs([counted(a, b, periodic, lags, is_pair=True) for a, b in pairs]).min(axis=0)
        assert parity_floor(n, 3, Counting(periodic).with_lags(lags, n)) == (
            max([*own, *cross]),
            3 * (own**2).sum() + 3 * (cross**2).sum(),
        )
        alone = parity_floor(n, 1, Counting(periodic).with_lags(lags, n))
        assert alone == (max(own, default=0), (own**2).sum())


@pytest.mark.parametrize(
    "options",
    [{}, {"periodic": True}, {"periodic": True, "odd": True}, {"lags": [3]}, {"max_imbalance": 1}],
    ids=str,
)
@pytest.mark.parametrize("objective", ["peak_sidelobe", "energy"])
@pytest.mark.parametrize(("p", "count"), [(11, 5), (103, 8), (1019, 24)])
def test_codes_are_no_worse_than_a_weil_family(p, count, objective, options):
    asked = {"count": count, "objective": objective, "time_limit": 0, **options}
    counting = Counting("periodic" in options, "odd" in options).with_lags(options.get("lags"), p)
    rival = family_figures(labs_rs.weil(p, count=count).astype(np.int8), counting).value(objective)
    assert value(reported(design(p, **asked)), objective) <= rival


def test_codes_are_no_worse_than_the_weil_codes_that_have_the_fixed_spins():
    family = labs_rs.weil(257)
    rival = figures(family[family[:, 0] == -1][:30], periodic=True)
    assert design(257, count=30, periodic=True, fixed="-", time_limit=0).peak <= value(rival)


@pytest.mark.parametrize(("p", "peak"), [(1021, 67), (10_223, 201)])
def test_24_rings_of_a_prime_length_have_the_peak_of_weil_codes(p, peak):
    assert design(p, count=24, periodic=True, time_limit=0).peak <= peak


@pytest.mark.parametrize(
    ("n", "count", "options", "peak"),
    [
        *((n, n, {}, 0) for n in (2, 4, 12, 28, 36, 52, 64, 100)),
        *((n, n - 1, {"max_imbalance": 0}, 0) for n in (20, 28, 64)),
        (92, 44, {}, 0),
        (4076, 100, {"periodic": True}, 0),
        (63, 64, {}, 1),
        (65, 64, {}, 1),
        (62, 60, {}, 2),
        (33, 33, {}, 3),
        (64, 48, {"max_run": 4}, 0),
        (64, 16, {"fixed": {0: -1, 1: -1, 2: -1, 3: 1}}, 0),
        (64, 31, {"fixed": {0: -1, 1: -1}, "max_imbalance": 0}, 0),
    ],
)
def test_at_lag_0_codes_are_no_worse_than_a_hadamard_matrix(n, count, options, peak):
    rows = design(n, count=count, lags=[], time_limit=0, **options).sequences
    assert np.abs(np.triu(rows @ rows.T, 1)).max() == peak
    assert all(meets(code.tolist(), **options) for code in rows)
