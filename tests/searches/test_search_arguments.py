"""Bad arguments to a search fail at once and name the cause."""

import math

import labs_rs
import numpy as np
import pytest
from labs_rs import estimate, ground_state, heuristic_search, low_energy_states

# A length at which a check that came after the search would hang the test.
HOPELESS = 101

ENTRIES = {
    "ground_state": ground_state,
    "low_energy_states": lambda n, **options: low_energy_states(n, 2000, **options),
    "minimize_peak_sidelobe": labs_rs.minimize_peak_sidelobe,
    "heuristic_search": heuristic_search,
    "estimate": estimate,
}


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("n", [0, -3, 10**7, 10**50, 12.5, 12.0, True, "12", None])
def test_bad_length(entry, n):
    with pytest.raises(ValueError if type(n) is int else TypeError, match="length"):
        ENTRIES[entry](n)


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("threads", [0, -1, 10**9, math.nan, True])
def test_bad_thread_count(entry, threads):
    with pytest.raises((ValueError, TypeError), match="threads"):
        ENTRIES[entry](HOPELESS, threads=threads)


@pytest.mark.parametrize("entry", ENTRIES)
def test_unknown_backend(entry, monkeypatch):
    monkeypatch.setenv("LABS_RS_BACKEND", "sse1")
    with pytest.raises(ValueError, match="LABS_RS_BACKEND"):
        ENTRIES[entry](HOPELESS)


@pytest.mark.parametrize("search", [ground_state, heuristic_search, estimate])
@pytest.mark.parametrize(
    ("n", "options", "cause"),
    [
        (100, {"skew": True}, "must be odd"),
        (5, {"start": [1, 1, -1]}, "start has 3 spins"),
        (5, {"start": "++-"}, "start.* 3 spins"),
        (5, {"start": [[1] * 5] * 5}, "start.*one sequence"),
        (5, {"start": "++++-", "skew": True}, "start must be skew-symmetric"),
        *((3, {"start": [1, 0, spin]}, "start") for spin in (2, 257, 0.5, math.nan, -1)),
    ],
)
def test_bad_problem(search, n, options, cause):
    with pytest.raises(ValueError, match=cause):
        search(n, **options)


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"method": "magic"}, ValueError, "method must be one of"),
        ({"bound": "tight"}, ValueError, "bound must be one of"),
        ({"method": "fold"}, ValueError, "lengths up to"),
        ({"method": "fold", "skew": True}, ValueError, "skew-symmetric"),
        ({"method": "match"}, ValueError, "only the skew-symmetric energy"),
        ({"method": "match", "skew": True, "bound": "none"}, ValueError, "bound 'none'"),
        ({"skew": "no"}, TypeError, "skew"),
        ({"time_limit": -1}, ValueError, "time_limit"),
        ({"time_limit": math.nan}, ValueError, "time_limit"),
        ({"time_limit": "5"}, TypeError, "time_limit"),
        ({"progress": "yes"}, TypeError, "progress"),
        ({"checkpoint": 3}, TypeError, "checkpoint"),
        ({"shard": "3/100"}, TypeError, "shard"),
        ({"shard": (4, 4)}, ValueError, "shard index must be from 0 to 3"),
        ({"shard": (0, 0)}, ValueError, "shard count"),
        ({"executor": "tcp://127.0.0.1:8786"}, TypeError, "executor"),
    ],
)
def test_bad_option(options, error, cause):
    with pytest.raises(error, match=cause):
        ground_state(HOPELESS, **options)


@pytest.mark.parametrize("max_energy", [-1, 10**30, 40.5, math.inf, None])
def test_bad_max_energy(max_energy):
    with pytest.raises((ValueError, TypeError), match="max_energy"):
        low_energy_states(HOPELESS, max_energy)


@pytest.mark.parametrize(
    "options",
    [{"seed": -1}, {"seed": 2**64}, {"target": -1}, {"target": 1.5}, {"objective": "merit"}],
)
def test_bad_heuristic_option(options):
    with pytest.raises((ValueError, TypeError), match=next(iter(options))):
        heuristic_search(HOPELESS, **options)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "peak_sidelobe", "skew": True}, "does not go with skew"),
        ({"objective": "peak_sidelobe", "max_energy": 50}, "max_energy"),
        ({"start": [1] * HOPELESS, "max_energy": 50}, "start has no use"),
    ],
)
def test_estimate_refuses_what_no_search_serves(options, cause):
    with pytest.raises(ValueError, match=cause):
        estimate(HOPELESS, **options)


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (30, {"method": "fold", "bound": "none"}, "cannot use bound 'none'; use 'tree' or 'auto'"),
        (85, {"method": "fold"}, "'fold' serves lengths up to 84, not 85; use 'tree' or 'auto'"),
        (
            31,
            {"method": "orbits"},
            "only the periodic energy, not the energy; use 'fold', 'tree' or",
        ),
        (128, {}, "'tree' serves lengths up to 127, not 128; only the heuristic search serves"),
        (30, {"periodic": True, "bound": "none"}, "this problem takes only bound 'combined'"),
    ],
)
def test_a_method_that_cannot_serve_says_what_would(n, options, message):
    with pytest.raises(ValueError, match=message):
        ground_state(n, **options)


def test_numpy_scalars_are_accepted():
    states = low_energy_states(np.int64(13), np.int32(6), skew=np.True_, threads=np.uint8(1))
    assert states.to_dict()["energies"] == [6]
    assert (type(states.n), type(states.max_energy), type(states.skew)) == (int, int, bool)
