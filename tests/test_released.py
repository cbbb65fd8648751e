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

FIRST = Path(__file__).parent / "released" / "bd64324"
SECOND = FIRST.with_name("4726297")
THIRD = FIRST.with_name("8397984")
each_release = pytest.mark.parametrize("release", [FIRST, SECOND], ids=lambda path: path.name)

# Where each name of `labs_rs.__all__` could be imported from. The pickles hold the later paths.
MODULES = {
    "constructions": "barker legendre m_sequence",
    "estimation": "estimate",
    "files": "read",
    "heuristic": "heuristic_search",
    "ising": "hamiltonian",
    "measures": "autocorrelation energy merit_factor peak_sidelobe",
    "merging": "merge",
    "notation": "parse to_text",
    "parsing": "parse",
    "records": "Record best_known",
    "results": "Estimate Interrupted Progress Result States",
    "searches": "backend ground_state low_energy_states minimize_peak_sidelobe",
    "sequences": "border_classes canonical is_skew_symmetric orbit",
    "spectrum": "density_of_states energy_table",
}
DESCRIBED = json.loads((SECOND / "answers.json").read_text())


def unpickled(release):
    return pickle.loads((release / "objects.pickle").read_bytes())


@pytest.mark.parametrize("name", MODULES)
def test_module_paths(name):
    module = importlib.import_module(f"labs_rs.{name}")
    assert getattr(labs_rs, name) is module
    for attribute in MODULES[name].split():
        assert getattr(module, attribute) is getattr(labs_rs, attribute)


def test_names_that_only_a_module_offers():
    from labs_rs.notation import FORMATS
    from labs_rs.parsing import AmbiguousError

    assert {"run-length", "signs", "bits", "spins", "hex"} <= set(FORMATS)
    with pytest.raises(AmbiguousError):
        labs_rs.parse("1F4", n=10)
    for name in ("sequence", "autocorrelation", "energies", "merit_factors", "density_of_states"):
        assert getattr(labs_rs.plot, name).__module__ == "labs_rs.plot"


@pytest.mark.slow
def test_a_module_is_an_attribute_without_an_import_of_its_own():
    script = (
        "import labs_rs; print(labs_rs.measures.energy('311'), labs_rs.results.Result.__name__)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "2 Result\n"


@each_release
def test_pickled_functions_and_classes(release):
    names = unpickled(release)["names"]
    assert len(names) == 31
    assert all(value is getattr(labs_rs, name) for name, value in names.items())


def test_the_first_pickled_results():
    objects = unpickled(FIRST)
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


def test_the_other_first_pickles():
    objects = unpickled(FIRST)
    assert objects["record"].to_dict() == labs_rs.best_known(48).to_dict()
    assert objects["estimate"].to_dict()["n"] == 20
    assert objects["estimate"].memory is None
    assert "MB" not in str(objects["estimate"])
    assert list(objects["ambiguous"].readings) == ["hex", "hex-right"]


@pytest.mark.parametrize("name", DESCRIBED)
def test_a_pickled_answer_says_what_it_said_when_it_was_written(name):
    answer = unpickled(SECOND)["answers"][name]
    assert {"text": str(answer), "fields": answer.to_dict()} == DESCRIBED[name]


@each_release
def test_pickled_progress_and_interruption(release):
    objects = unpickled(release)
    assert objects["progress"] == labs_rs.Progress(0.5, 6, 1.0)
    assert isinstance(objects["interrupted"], KeyboardInterrupt)
    assert objects["interrupted"].result.energy == objects["interrupted"].result.energies[0]


@each_release
@pytest.mark.filterwarnings("error")
def test_results_in_json(release):
    results = map(json.loads, (release / "results.jsonl").read_text().splitlines())
    rows = [row for result in results for row in result.get("sequences") or [result["sequence"]]]
    assert [spins.tolist() for spins in labs_rs.read(release / "results.jsonl")] == rows


@each_release
@pytest.mark.filterwarnings("error")
def test_printed_results(release):
    lines = (release / "results.txt").read_text().splitlines()
    listed = [line.split()[3] for line in lines if line.startswith("  E = ")]
    assert len(listed) >= 10
    assert [labs_rs.to_text(s, "signs") for s in labs_rs.read(release / "results.txt")] == listed
    assert list(map(labs_rs.energy, labs_rs.read(release / "best.txt"))) == [5, 10, 10, 6]


GROUND, STATES = labs_rs.ground_state, labs_rs.low_energy_states
PEAK = labs_rs.minimize_peak_sidelobe
CHECKPOINTS = [
    (FIRST, "fold-even", GROUND, {"n": 44}),
    (FIRST, "fold-odd", GROUND, {"n": 41}),
    (FIRST, "skew", GROUND, {"n": 61, "skew": True}),
    (FIRST, "peak-sidelobe", PEAK, {"n": 36}),
    (FIRST, "states", STATES, {"n": 42, "max_energy": 113}),
    (SECOND, "tree", GROUND, {"n": 33}),
    (SECOND, "mertens", GROUND, {"n": 27, "bound": "mertens"}),
    (SECOND, "fold-even", GROUND, {"n": 46}),
    (SECOND, "fold-odd", GROUND, {"n": 43}),
    (SECOND, "skew-tree", GROUND, {"n": 61, "skew": True}),
    (SECOND, "match", GROUND, {"n": 73, "skew": True}),
    (SECOND, "peak-sidelobe", PEAK, {"n": 37}),
    (SECOND, "periodic-even", GROUND, {"n": 48, "periodic": True}),
    (SECOND, "periodic-odd", GROUND, {"n": 33, "periodic": True}),
    (SECOND, "states", STATES, {"n": 42, "max_energy": 113}),
    (SECOND, "skew-states", STATES, {"n": 71, "max_energy": 331, "skew": True}),
    (SECOND, "periodic-states", STATES, {"n": 48, "max_energy": 128, "periodic": True}),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("release", "name", "search", "arguments"),
    CHECKPOINTS,
    ids=[f"{release.name}-{name}" for release, name, *_ in CHECKPOINTS],
)
def test_checkpoints_resume(tmp_path, release, name, search, arguments):
    path = Path(shutil.copy(release / f"checkpoint-{name}.json", tmp_path))
    assert 0 < finished_units(path) < stored(path)["units"]
    method = stored(path)["problem"]["method"]
    resumed = search(**arguments, checkpoint=path)
    assert (resumed.proven, resumed.method) == (True, method)
    assert {origin.version for origin in resumed.origins} == {None, labs_rs.__version__}
    assert labs_rs.merge(path).origins == resumed.origins
    assert classes(resumed) == classes(search(**arguments))


@pytest.mark.parametrize(("name", "search"), [("fold-even", GROUND), ("peak-sidelobe", PEAK)])
def test_checkpoints_with_origins_resume(tmp_path, name, search):
    path = Path(shutil.copy(THIRD / f"checkpoint-{name}.json", tmp_path))
    before = stored(path)
    assert (before["version"], 0 < finished_units(path) < before["units"]) == (3, True)
    resumed = search(before["problem"]["n"], checkpoint=path)
    assert (resumed.proven, classes(resumed)) == (True, classes(search(resumed.n)))
    assert before["origins"][0] in stored(path)["origins"]


def test_pickles_from_before_there_were_devices_say_what_they_said():
    described = json.loads((THIRD / "answers.json").read_text())
    for name, answer in unpickled(THIRD)["answers"].items():
        assert {"text": str(answer), "fields": answer.to_dict()} == described.pop(name)
    assert not described


def test_checkpoints_of_one_class_resume(tmp_path):
    peak, ring = (
        shutil.copy(SECOND / f"checkpoint-one-{name}.json", tmp_path)
        for name in ("peak-sidelobe", "periodic")
    )
    peak = PEAK(36, all_classes=False, checkpoint=peak)
    ring = GROUND(48, periodic=True, all_classes=False, checkpoint=ring)
    assert (peak.peak_sidelobe, peak.proven, ring.energy, ring.proven) == (3, True, 96, True)


@pytest.mark.slow
def test_the_command_resumes_by_the_method_in_the_file(tmp_path):
    path = shutil.copy(FIRST / "checkpoint-skew.json", tmp_path)
    line = [*COMMAND, "solve", "61", "--skew", "--checkpoint", path, "--json"]
    result = json.loads(subprocess.check_output(line))
    assert (result["method"], result["energy"], result["proven"]) == ("tree", 230, True)


@each_release
def test_shards_merge(release):
    merged = labs_rs.merge(release.glob("shard-*.json"))
    assert (classes(merged), merged.proven) == (classes(labs_rs.best_known(36)), True)
    assert [(origin.units, origin.version) for origin in merged.origins] == [(389, None)]
    assert "389 units of unknown origin" in str(merged)
