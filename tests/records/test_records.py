"""The record tables, recomputed row by row."""

import csv
import json
import pickle
from pathlib import Path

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

ENERGY_TABLES = ["optimal", "optimal_skew", "best_known", "proven_here"]


def table(name):
    """Each row of a table, with its sequence."""
    path = Path(records.tables.__file__).parent / "data" / f"{name}.tsv"
    rows = csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return [(row, parse(row["run_length"], n=int(row["n"]), format="run-length")) for row in rows]


def test_every_energy_is_as_stated_and_no_class_is_repeated():
    for name in ENERGY_TABLES:
        rows = table(name)
        assert [energy(spins) for _, spins in rows] == [int(row["energy"]) for row, _ in rows]
        assert len({canonical(spins).tobytes() for _, spins in rows}) == len(rows)


def test_every_peak_sidelobe_is_as_stated():
    for row, spins in table("optimal_psl"):
        record = best_known(len(spins), objective="peak_sidelobe")
        assert peak_sidelobe(spins) == int(row["psl"]) == record.peak_sidelobe


def test_skew_records_are_skew_symmetric_and_never_better():
    for n in records.recorded_lengths(skew=True):
        record = best_known(n, skew=True)
        assert all(map(is_skew_symmetric, record.sequences))
        assert record.proven == (n <= 119)
        assert record.energy >= best_known(n).energy


def test_no_record_is_beaten_by_changing_an_end_of_its_neighbour():
    known = {n: best_known(n) for n in records.recorded_lengths()}
    for record in known.values():
        for s in record.sequences.tolist():
            for changed in (s[1:], s[:-1], [1, *s], [-1, *s], [*s, 1], [*s, -1]):
                if len(changed) in known:
                    assert energy(changed) >= known[len(changed)].energy


def test_proven_lengths_and_sources():
    proven = {*range(2, 67), *(len(spins) for _, spins in table("proven_here"))}
    assert records.recorded_lengths() == [*range(2, 171), *range(450, 528)]
    for n in records.recorded_lengths():
        assert best_known(n).proven == (n in proven)
    assert "Packebusch" in best_known(66).source
    assert "Knauer" in best_known(100).source


def test_our_own_proofs_take_precedence(monkeypatch):
    ours = {100: [records.tables._Row(best_known(100).run_length, True, "labs-rs")]}
    shipped = records.tables._table
    monkeypatch.setattr(
        records.tables,
        "_table",
        lambda name, *rest: ours if name == "proven_here" else shipped(name, *rest),
    )
    monkeypatch.setattr(records.tables, "_rows", records.tables._rows.__wrapped__)
    assert (best_known(100).proven, best_known(100).source) == (True, "labs-rs")


def test_a_record_has_canonical_rows_and_survives_pickle_and_json():
    record = pickle.loads(pickle.dumps(best_known(14)))
    rows = record.sequences.tolist()
    assert len(rows) == 9
    assert rows == sorted((canonical(row).tolist() for row in rows), reverse=True)
    assert json.loads(json.dumps(record.to_dict()))["sequences"] == rows


def test_standing():
    record = best_known(6)
    first, second = record.sequences[:2]
    partial = records.Record(6, "energy", False, record.sequences[:1], False, "")
    poor = records.Record(6, "energy", False, np.ones((1, 6), np.int8), False, "")
    assert records.standing(-first[::-1], partial) == "record"
    assert records.standing(second, partial) == "tie"
    assert records.standing(first, poor) == "better"
    assert records.standing(poor.sequence, record) == "worse"


@pytest.mark.parametrize(
    ("n", "options", "cause"),
    [
        (200, {}, "2 to 170 and 450 to 527"),
        (75, {"objective": "peak_sidelobe"}, "2 to 74"),
        (10, {"skew": True}, "odd n"),
        (13, {"skew": True, "objective": "peak_sidelobe"}, "no table"),
    ],
)
def test_a_missing_record_says_what_there_is(n, options, cause):
    with pytest.raises(LookupError, match=cause):
        best_known(n, **options)
