"""The record tables, recomputed row by row."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest
from labs_rs import (
    best_known,
    canonical,
    energy,
    is_skew_symmetric,
    parse,
    peak_sidelobe,
    records,
)
from labs_rs.problems import ENERGY, PERIODIC_ENERGY, Kind
from labs_rs.records import lengths_on_record
from labs_rs.sequences import as_spins

ENERGY_TABLES = [
    "optimal",
    "optimal_skew",
    "best_known",
    "found_here",
    "proven_here",
    "proven_here_skew",
]


def table(name):
    """Each row of a table, with its sequence."""
    rows = records.data_files.read_table(name)
    return [(row, parse(row["run_length"], n=int(row["n"]), format="run-length")) for row in rows]


def test_every_energy_is_as_stated_and_no_class_is_repeated():
    for name in ENERGY_TABLES:
        rows = table(name)
        assert [energy(spins) for _, spins in rows] == [int(row["energy"]) for row, _ in rows]
        assert len({canonical(spins).tobytes() for _, spins in rows}) == len(rows)


@pytest.mark.slow
def test_every_periodic_energy_is_as_stated_and_a_long_one_meets_the_bound():
    for row, spins in table("periodic"):
        record = best_known(n := len(spins), periodic=True)
        assert energy(spins, periodic=True) == int(row["energy"]) == record.energy
        is_searched = n <= (49 if n % 2 else 80)
        assert record.proven == (is_searched or record.energy == PERIODIC_ENERGY.energy_floor(n))
    assert lengths_on_record(Kind.from_flags(periodic=True))[:74] == [*range(2, 73), 74, 76, 78]
    assert "Sidelnikov" in best_known(82, periodic=True).source


def test_every_peak_sidelobe_is_as_stated():
    ours = {len(spins): row for row, spins in table("found_here_psl")}
    for row, spins in table("optimal_psl") + table("best_known_psl") + table("found_here_psl"):
        record = best_known(len(spins), objective="peak_sidelobe")
        assert peak_sidelobe(spins) == int(row["psl"])
        if ours.get(record.n, row) != row:
            assert record.peak_sidelobe < int(row["psl"])
        else:
            assert (record.peak_sidelobe, record.source) == (int(row["psl"]), row["source"])
        assert record.proven == (record.n <= 82)
    assert lengths_on_record(Kind.from_flags(objective="peak_sidelobe")) == list(range(2, 301))


def test_skew_records_are_skew_symmetric_and_never_better():
    proven = {*range(120), *(len(spins) for _, spins in table("proven_here_skew"))}
    for n in lengths_on_record(Kind.from_flags(skew=True)):
        record = best_known(n, skew=True)
        assert all(map(is_skew_symmetric, record.sequences))
        assert record.proven == (n in proven)
        assert record.energy >= best_known(n).energy


def test_no_record_is_beaten_by_changing_an_end_of_its_neighbour():
    known = {n: best_known(n) for n in lengths_on_record(Kind.from_flags())}
    for record in known.values():
        for s in record.sequences.tolist():
            for changed in (s[1:], s[:-1], [1, *s], [-1, *s], [*s, 1], [*s, -1]):
                if len(changed) in known:
                    assert energy(changed) >= known[len(changed)].energy


def test_proven_lengths_and_sources():
    proven = {*range(2, 67), *(len(spins) for _, spins in table("proven_here"))}
    assert lengths_on_record(Kind.from_flags()) == list(range(2, 601))
    for n in lengths_on_record(Kind.from_flags()):
        assert best_known(n).proven == (n in proven)
    assert "Packebusch" in best_known(66).source
    assert "Knauer" in best_known(100).source


def test_our_own_rows_say_so_and_beat_the_published_ones():
    published = {len(spins): energy(spins) for _, spins in table("best_known")}
    for row, spins in table("found_here"):
        assert best_known(len(spins)).source == row["source"]
        assert row["source"].startswith("labs-rs")
        assert energy(spins) < published.get(len(spins), np.inf)


def test_a_better_stated_figure_is_shown_and_nothing_else_is_called_the_record():
    for n in range(172, 528):
        record = best_known(n)
        bar = 8 if n <= 268 or (n % 2 and n <= 303) or n == 309 else 7
        assert record.merit_factor > bar or record.stated.at_most < record.energy
        name = "record" if record.stated is None else "listed"
        assert records.standing(as_spins(record.sequence), record) == name
    assert best_known(235).stated == records.Stated("energy 2965", 2965, "arXiv:2210.15962")
    assert best_known(235).to_dict()["stated"]["at_most"] == 2965
    assert best_known(527).stated.at_most == 18727
    assert best_known(251, objective="peak_sidelobe").stated is None
    assert best_known(451).stated is None


@pytest.mark.parametrize(("n", "at_most"), [(326, 7079), (200, 2496), (302, 6511)])
def test_a_merit_factor_stands_for_the_highest_energy_that_fits_it(n, at_most):
    assert records.stated.best_stated(n, ENERGY).at_most == at_most


def test_a_record_has_canonical_rows_and_survives_pickle_and_json():
    record = pickle.loads(pickle.dumps(best_known(14)))
    rows = record.sequences.tolist()
    assert len(rows) == 9
    assert rows == sorted((canonical(row).tolist() for row in rows), reverse=True)
    assert json.loads(json.dumps(record.to_dict()))["sequences"] == rows


def test_standing():
    record = best_known(6)
    first, second = record.sequences[:2]
    partial = replace(record, sequences=record.sequences[:1])
    poor = replace(record, sequences=np.ones((1, 6), np.int8))
    assert records.standing(as_spins(-first[::-1]), partial) == "record"
    assert records.standing(as_spins(second), partial) == "tie"
    assert records.standing(as_spins(first), poor) == "better"
    assert records.standing(as_spins(poor.sequence), record) == "worse"


@pytest.mark.parametrize(
    ("n", "options", "cause"),
    [
        (601, {}, "2 to 600. `heuristic_search`"),
        (605, {}, "energy 28794, stated and unchecked"),
        (301, {"objective": "peak_sidelobe"}, "2 to 300"),
        (2047, {"objective": "peak_sidelobe"}, "peak sidelobe 32, stated"),
        (10, {"skew": True}, "odd n"),
    ],
)
def test_a_missing_record_says_what_there_is(n, options, cause):
    with pytest.raises(LookupError, match=cause):
        best_known(n, **options)
