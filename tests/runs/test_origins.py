"""A checkpoint says which builds and processors did its work."""

import json
import pickle
import shutil
from dataclasses import replace
from pathlib import Path

import labs_rs
import pytest
from labs_rs import _core, ground_state, merge
from labs_rs.problems import ENERGY, Origin, Request
from labs_rs.runs.checkpoint_format import encode, load
from labs_rs.runs.state import WHOLE, State
from searching import SEARCHES, finished_units, interrupt_beyond, stored


@pytest.mark.parametrize("search", SEARCHES)
def test_every_search_names_its_build(path, search):
    result = SEARCHES[search](checkpoint=path)
    levels = stored(path)["ceiling"] or 1
    expected = {
        "units": levels * stored(path)["units"],
        "version": labs_rs.__version__,
        "commit": _core.COMMIT,
        "backend": labs_rs.backend(),
        "processor": _core.processor(),
    }
    assert stored(path)["origins"] == result.to_dict()["origins"] == [expected]
    assert pickle.loads(pickle.dumps(result)).origins == merge(path).origins == result.origins


def test_the_processor_is_the_one_that_linux_names():
    facts = Path("/proc/cpuinfo")
    if not facts.exists() or "model name" not in facts.read_text():
        pytest.skip("this system does not name its processor there")
    assert f"model name\t: {_core.processor()}" in facts.read_text()


def test_a_search_without_a_checkpoint_has_none():
    result = ground_state(20)
    assert result.origins == ()
    assert "origins" not in result.to_dict()


def test_each_stretch_of_work_keeps_its_own_build(path, monkeypatch, brisk_progress):
    monkeypatch.setattr(_core, "COMMIT", "first")
    monkeypatch.setenv("LABS_RS_BACKEND", "portable")
    with pytest.raises(labs_rs.Interrupted):
        ground_state(45, checkpoint=path, threads=1, progress=interrupt_beyond(0))
    early = finished_units(path)
    monkeypatch.setattr(_core, "COMMIT", "second")
    monkeypatch.delenv("LABS_RS_BACKEND")
    origins = ground_state(45, checkpoint=path).origins
    assert {(origin.commit, origin.backend, origin.units) for origin in origins} == {
        ("first", "portable", early),
        ("second", labs_rs.backend(), stored(path)["units"] - early),
    }


@pytest.mark.slow
def test_a_thousand_resumes_leave_the_file_small(path):
    request = Request.checked(ENERGY, 48)
    state = State.fresh(request, WHOLE)
    state.finds.add(labs_rs.best_known(48).sequences.astype("int8"))
    for resume in range(1000):
        state.finish(state.remaining().first(1), replace(Origin.here(), processor="ab"[resume % 2]))
        path.write_bytes(b"".join(encode(state)))
        state = load(path)
    assert [(origin.processor, origin.units) for origin in state.origins] == [
        ("a", 500),
        ("b", 500),
    ]
    assert path.stat().st_size < 1000


def test_merge_adds_up_the_shards_and_counts_a_copy_once(tmp_path, monkeypatch, run):
    for index, commit in enumerate(["0123456789ab", "0123456789ab", None]):
        monkeypatch.setattr(_core, "COMMIT", commit)
        ground_state(30, method="tree", shard=(index, 3), checkpoint=tmp_path / f"{index}.json")
    shutil.copy(tmp_path / "0.json", tmp_path / "copy.json")
    version, here = labs_rs.__version__, Origin.here()
    machine = f"{here.backend} on {here.processor or 'an unknown processor'}"
    assert run("merge", ".").out.splitlines()[2:4] == [
        f"682 units by labs-rs {version} (commit 0123456789ab), {machine}",
        f"342 units by labs-rs {version}, {machine}",
    ]
    assert json.loads(run("merge", ".", "--json").out)["origins"] == [
        replace(here, units=682, commit="0123456789ab").to_dict(),
        replace(here, units=342).to_dict(),
    ]


def test_an_old_search_by_levels_counts_the_levels_that_it_passed():
    old = Path(__file__).parents[1] / "released" / "4726297" / "checkpoint-peak-sidelobe.json"
    assert stored(old)["ceiling"] == 3
    assert merge(old).origins == (Origin(2 * stored(old)["units"] + finished_units(old)),)


def test_a_name_from_a_file_cannot_steer_the_terminal():
    text = str(Origin(1, "0.2.0", None, "avx2", "a\x1b[2J\nproven optimal"))
    assert text == r"1 unit by labs-rs 0.2.0, avx2 on a\x1b[2J\nproven optimal"


@pytest.mark.parametrize("form", [[], ["--json"]])
@pytest.mark.parametrize("commit", ["010011010111", "522111132112", "1f35a0c4e9d2-dirty"])
def test_a_commit_in_a_saved_result_is_not_read_as_a_sequence(run, monkeypatch, commit, form):
    monkeypatch.setattr(_core, "COMMIT", commit)
    saved = run("solve", "13", "--checkpoint", "13.json", *form).out
    assert commit in saved
    for text in (saved, Path("13.json").read_text()):
        assert run("convert", stdin=text) == ("5221111\n", "")
        assert not run("check", "--strict", stdin=text).err


def test_merge_names_every_build_that_searched_a_shard(tmp_path, monkeypatch):
    old = Path(__file__).parents[1] / "released" / "4726297" / "checkpoint-fold-even.json"
    paths = [old, tmp_path / "first.json", tmp_path / "second.json"]
    for path in paths[1:]:
        monkeypatch.setattr(_core, "COMMIT", path.stem)
        ground_state(46, checkpoint=path)
    units = stored(old)["units"]
    assert [(origin.commit, origin.units) for origin in merge(paths).origins] == [
        ("first", units),
        ("second", units),
        (None, finished_units(old)),
    ]
