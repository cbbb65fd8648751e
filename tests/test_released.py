"""What a release stored still opens.

Each folder in `released/` holds files written by the commit that it is named for. Never edit them.
"""

import json
import pickle
import re
import shutil
import subprocess
from pathlib import Path

import labs_rs
import numpy as np
import pytest
from searching import COMMAND, classes, finished_units, stored

FIRST = Path(__file__).parent / "released" / "bd64324"
SECOND = FIRST.with_name("4726297")
THIRD = FIRST.with_name("8397984")
each_release = pytest.mark.parametrize(
    "release", [FIRST, SECOND, THIRD], ids=lambda path: path.name
)
before_origins = pytest.mark.parametrize("release", [FIRST, SECOND], ids=lambda path: path.name)


class AnswersOnly(pickle.Unpickler):
    """The first file also lists the functions and errors of inner modules. Those are no data."""

    def find_class(self, module, name):
        if module.startswith("labs_rs.") and (name.islower() or name == "AmbiguousError"):
            return ValueError
        return super().find_class(module, name)


def unpickled(release, prefix=""):
    with (release / f"{prefix}objects.pickle").open("rb") as stream:
        return (AnswersOnly if release == FIRST else pickle.Unpickler)(stream).load()


@before_origins
def test_pickled_functions_and_classes(release):
    names = unpickled(release)["names"]
    assert len(names) == 31
    kept = [name for name in names if release != FIRST or name.istitle()]
    assert all(names[name] is getattr(labs_rs, name) for name in kept)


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


@pytest.mark.parametrize(("release", "prefix"), [(SECOND, ""), (THIRD, ""), (THIRD, "more-")])
def test_a_pickled_answer_says_what_it_said_when_it_was_written(release, prefix):
    described = json.loads((release / f"{prefix}answers.json").read_text())
    answers = unpickled(release, prefix)["answers"]
    assert answers.keys() == described.keys()
    for name, answer in answers.items():
        fields = answer.to_dict()
        assert fields.pop("reached", None) is None
        assert (fields.pop("odd", False), fields.pop("preamble", None)) == (False, None)
        for figure in fields.keys() & {"factor", "base", "low", "high"}:  # A fit is computed anew.
            fields[figure] = pytest.approx(fields[figure])
        text = re.sub(r"(?<=  code \d  )0x\w+  ", "", str(answer))  # They printed no hex.
        assert {"text": text, "fields": fields} == described[name]
        for spins in {"sequence", "sequences"} & {*dir(answer)}:
            assert getattr(answer, spins).dtype == np.int64


@before_origins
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
    energies = [5, 10, 6] if release == THIRD else [5, 10, 10, 6]
    assert list(map(labs_rs.energy, labs_rs.read(release / "best.txt"))) == energies
    table = [line.split() for line in (release / "best.txt").read_text().splitlines()[1:]]
    assert list(map(labs_rs.to_text, labs_rs.read(release / "best.txt"))) == [
        row[5] for row in table
    ]


@pytest.mark.filterwarnings("error")
def test_printed_codes():
    lines = (THIRD / "designs.txt").read_text().splitlines()
    listed = [line.split()[2] for line in lines if line.startswith("  code ")]
    assert [labs_rs.to_text(s, "signs") for s in labs_rs.read(THIRD / "designs.txt")] == listed


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "file",
    [
        pytest.param(file, marks=[pytest.mark.slow] * (file.suffix == ".mat"), id=file.name)
        for file in sorted((THIRD / "written").iterdir())
    ],
)
def test_files_from_write(file):
    expected = json.loads((THIRD / "written.json").read_text())[file.stem]
    assert [labs_rs.to_text(s, "signs") for s in labs_rs.read(file)] == expected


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
    (THIRD, "tree", GROUND, {"n": 33}),
    (THIRD, "fold-odd", GROUND, {"n": 43}),
    (THIRD, "match", GROUND, {"n": 73, "skew": True}),
    (THIRD, "periodic-even", GROUND, {"n": 48, "periodic": True}),
    (THIRD, "periodic-odd", GROUND, {"n": 33, "periodic": True}),
    (THIRD, "states", STATES, {"n": 42, "max_energy": 113}),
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
    versions = {"0.2.0" if release == THIRD else None, labs_rs.__version__}
    assert {origin.version for origin in resumed.origins} == versions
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
    version = "0.2.0" if release == THIRD else None
    assert [(origin.units, origin.version) for origin in merged.origins] == [(389, version)]
    assert ("389 units of unknown origin" in str(merged)) == (version is None)
