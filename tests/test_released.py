"""What a release offered and what it wrote keep working.

Each folder in `released/` holds files written by the commit that it is named for. Never edit them.
"""

import importlib
import json
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import labs_rs
import pytest
from searching import COMMAND, classes, finished_units, stored

FILES = Path(__file__).parent / "released" / "bd64324"

MODULES = {
    "constructions": "barker legendre m_sequence",
    "estimation": "estimate",
    "files": "read",
    "heuristic": "heuristic_search",
    "ising": "hamiltonian",
    "measures": "autocorrelation energy merit_factor peak_sidelobe",
    "merging": "merge",
    "notation": "parse to_text FORMATS",
    "parsing": "parse AmbiguousError",
    "plot": "sequence autocorrelation energies merit_factors density_of_states",
    "records": "Record best_known",
    "results": "Estimate Interrupted Progress Result States",
    "searches": "backend ground_state low_energy_states minimize_peak_sidelobe",
    "sequences": "border_classes canonical is_skew_symmetric orbit",
    "spectrum": "density_of_states energy_table",
}


@pytest.fixture(scope="module")
def objects():
    return pickle.loads((FILES / "objects.pickle").read_bytes())


@pytest.mark.parametrize("name", MODULES)
def test_module_paths(name):
    module = importlib.import_module(f"labs_rs.{name}")
    assert getattr(labs_rs, name) is module
    for attribute in MODULES[name].split():
        value = getattr(module, attribute)
        assert name == "plot" or value is getattr(labs_rs, attribute, value)


def test_a_module_is_an_attribute_without_an_import_of_its_own():
    script = (
        "import labs_rs; print(labs_rs.measures.energy('311'), labs_rs.results.Result.__name__)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2 Result\n"


def test_pickled_functions_and_classes(objects):
    assert len(objects["names"]) == 31
    assert all(value is getattr(labs_rs, name) for name, value in objects["names"].items())


def test_pickled_results(objects):
    results = [objects[name] for name in ("result", "skew", "peak sidelobe", "heuristic")]
    assert [(result.energy, result.proven) for result in results] == [
        (6, True),
        (26, True),
        (5, True),
        (6, False),
    ]
    assert all(result.to_dict()["n"] == len(result.sequence) and str(result) for result in results)
    assert [result.all_classes for result in results] == [True, True, True, False]
    assert objects["states"].energies.tolist() == [6, 14, 14, 14]
    assert objects["interrupted"].result.run_length == "311"


def test_other_pickles(objects):
    assert objects["record"].to_dict() == labs_rs.best_known(48).to_dict()
    assert objects["progress"] == labs_rs.Progress(0.5, 6, 1.0)
    assert objects["estimate"].to_dict()["n"] == 20
    assert objects["estimate"].memory is None
    assert "MB" not in str(objects["estimate"])
    assert list(objects["ambiguous"].readings) == ["hex", "hex-right"]


@pytest.mark.filterwarnings("error")
def test_results_in_json():
    results = map(json.loads, (FILES / "results.jsonl").read_text().splitlines())
    rows = [row for result in results for row in result.get("sequences") or [result["sequence"]]]
    assert [spins.tolist() for spins in labs_rs.read(FILES / "results.jsonl")] == rows


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "energies"),
    [("results.txt", [6, 10, 10, 26, 5, 6, 14, 14, 14, 6]), ("best.txt", [5, 10, 10, 6])],
)
def test_printed_results(name, energies):
    assert list(map(labs_rs.energy, labs_rs.read(FILES / name))) == energies


@pytest.mark.parametrize(
    ("name", "search", "arguments"),
    [
        ("fold-even", labs_rs.ground_state, {"n": 44}),
        ("fold-odd", labs_rs.ground_state, {"n": 41}),
        ("skew", labs_rs.ground_state, {"n": 61, "skew": True}),
        ("peak-sidelobe", labs_rs.minimize_peak_sidelobe, {"n": 36}),
        ("states", labs_rs.low_energy_states, {"n": 42, "max_energy": 113}),
    ],
)
def test_checkpoints_resume(tmp_path, name, search, arguments):
    path = Path(shutil.copy(FILES / f"checkpoint-{name}.json", tmp_path))
    assert 0 < finished_units(path) < stored(path)["units"]
    resumed = search(**arguments, checkpoint=path)
    assert resumed.proven
    assert classes(resumed) == classes(search(**arguments))


def test_the_command_resumes_by_the_method_in_the_file(tmp_path):
    path = shutil.copy(FILES / "checkpoint-skew.json", tmp_path)
    line = [*COMMAND, "solve", "61", "--skew", "--checkpoint", path, "--json"]
    result = json.loads(subprocess.check_output(line))
    assert (result["method"], result["energy"], result["proven"]) == ("tree", 230, True)


def test_shards_merge():
    merged = labs_rs.merge(FILES.glob("shard-*.json"))
    assert (classes(merged), merged.proven) == (classes(labs_rs.best_known(36)), True)
