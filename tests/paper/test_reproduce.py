"""`labs-rs reproduce`, on short lengths, and the paper's values that it compares with."""

import json

import numpy as np
import pytest
from labs_rs import best_known, canonical, records
from labs_rs.cli import main
from labs_rs.paper import printed
from labs_rs.paper.claims import claims
from labs_rs.paper.experiments import Experiments

pytestmark = pytest.mark.slow


def test_a_short_run_agrees_without_the_record_tables(tmp_path, capsys, monkeypatch):
    monkeypatch.delattr(records.tables, "_best_rows")
    assert main(["reproduce", "--max-n", "25", "--json", "-o", str(tmp_path)]) == 0
    rows = {row["claim"]: row for row in map(json.loads, capsys.readouterr().out.splitlines())}
    assert all(rows[f"Table 1, N = {n}"]["agrees"] for n in range(3, 26))
    assert rows["Skew optimum is no ground state"]["computed"] == "3 of 11: N = 19, 23, 25"
    assert sorted(path.name for path in tmp_path.iterdir()) == [f"figure-{i}.png" for i in "123"]


def test_a_wrong_value_is_noticed(monkeypatch):
    monkeypatch.setitem(printed.TABLE_1, 5, (2, "41"))
    monkeypatch.setitem(printed.TABLE_1, 7, (4, "1123"))
    differing = [c.claim for c in claims(Experiments(20, threads=1)) if c.agrees is False]
    assert differing == ["Table 1, N = 5", "Table 1, N = 7"]


def test_the_printed_table_is_in_the_later_one():
    for n, (energy, run_length) in printed.TABLE_1.items():
        assert best_known(n).energy == energy
        assert canonical(run_length).tolist() in best_known(n).sequences.tolist()


def test_the_fit_to_the_printed_table():
    energies = [energy for energy, _ in printed.TABLE_1.values()]
    assert 0.5 / np.polyfit(list(printed.TABLE_1), energies, 2)[0] == pytest.approx(9.29, abs=0.005)
