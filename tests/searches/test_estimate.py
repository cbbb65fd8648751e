"""What `estimate` assumes and admits. Its accuracy is timed by `dev.py bench long_runs`."""

import json
import math

import pytest
from labs_rs import _core, best_known, estimate, ground_state
from labs_rs.searches import estimation
from searching import stored


@pytest.fixture
def sweep(clock, monkeypatch):
    """Stands in for the search. Each wait takes a tenth of a second, and ends `pace` units."""

    class Sweep:
        pace, ceilings = 10, []

        def __init__(self, search, finds, ranges, threads, ceiling, fleet):
            self.threads, self.finished = threads, []
            self.ceilings.append(ceiling)

        def wait(self, seconds):
            clock.seconds += 0.1
            self.finished += [(0, self.pace, 0.1 * self.threads)] * (self.pace > 0)

        def take_finished(self):
            finished, self.finished = self.finished, []
            return finished

        def stop(self):
            pass

    monkeypatch.setattr(_core, "Sweep", Sweep)
    return Sweep


@pytest.mark.parametrize(
    ("n", "options", "threshold", "method"),
    [
        (1, {}, 0, "tree"),
        (36, {}, 82, "fold"),
        (28, {"method": "tree"}, 50, "tree"),
        (36, {"max_energy": 90}, 90, "fold"),
        (45, {"skew": True}, 118, "tree"),
        (61, {"skew": True}, 230, "match"),
        (28, {"objective": "peak_sidelobe"}, 2, "tree"),
        (36, {"objective": "peak_sidelobe"}, 3, "fold"),
    ],
)
def test_a_short_search_is_simply_timed(n, options, threshold, method, clock):
    clock.tick = 1e-6
    guess = estimate(n, **options)
    assert (guess.threshold, guess.method) == (threshold, method)
    assert 0 < guess.low < guess.seconds < guess.high < 10


def test_a_long_search_is_sampled_at_the_threshold_of_the_start(sweep, path):
    guess = estimate(64, start=best_known(64).sequence, threads=1)
    ground_state(64, checkpoint=path, time_limit=0)
    assert guess.threshold == 208
    assert guess.seconds == pytest.approx(stored(path)["units"] / 100, rel=0.01)
    assert 2 < guess.low < guess.seconds < guess.high < 1.5 * guess.seconds
    assert "assuming a threshold of energy 208" in str(guess)


@pytest.mark.parametrize(("all_classes", "ceilings"), [(False, [None]), (True, [3, None])])
def test_a_list_of_the_least_peak_also_pays_for_the_level_below(sweep, all_classes, ceilings):
    options = {"objective": "peak_sidelobe"}
    start = best_known(49, **options).sequence
    guess = estimate(49, all_classes=all_classes, start=start, threads=1, **options)
    assert sweep.ceilings == ceilings
    assert guess.seconds == pytest.approx(len(ceilings) * 3079 / 100, rel=0.01)


def test_the_memory_grows_with_the_threads_and_is_bounded(sweep, clock):
    clock.tick = 0.1
    one, two = (estimate(71, skew=True, threads=threads) for threads in (1, 2))
    assert two.memory == 2 * one.memory > estimate(30, threads=2).memory
    assert f"on 2 threads and at most {math.ceil(two.memory / 1e6)} MB" in str(two)
    assert 1e8 < estimate(123, skew=True, threads=2).memory < 1e9


def test_a_hopeless_search_gets_a_lower_limit_in_time(sweep, clock):
    sweep.pace, clock.tick = 0, 0.05
    guess = estimate(120, threads=1)
    assert clock.seconds < 10
    assert guess.high == math.inf
    assert guess.seconds > 3600
    assert "more than" in str(guess)
    assert json.loads(json.dumps(guess.to_dict(), allow_nan=False))["high"] is None


def test_a_better_start_from_the_tables_is_named(monkeypatch):
    monkeypatch.setattr(estimation, "_time_first_bound", lambda *_: 0.0)
    monkeypatch.setattr(estimation, "_time_units", lambda *_, **__: (1.0, 1.0, 1.0))
    poor = estimate(76, start="+" * 76)
    assert poor.to_dict()["better_start"] == best_known(76).run_length
    assert poor.better_start in str(poor)
    assert estimate(76, start=poor.better_start).better_start is None
    assert estimate(76, max_energy=400).better_start is None
