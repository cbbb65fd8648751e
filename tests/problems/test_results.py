"""Results are frozen, picklable, readable and fit for strict JSON."""

import dataclasses
import json
import math
import pickle
import tracemalloc

import labs_rs
import numpy as np
import pytest
from labs_rs import Interrupted, ground_state, low_energy_states
from searching import SEARCHES


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("protocol", [4, 5])
def test_a_result_is_frozen_before_and_after_pickling(search, protocol):
    result = SEARCHES[search]()
    copy = pickle.loads(pickle.dumps(result, protocol))
    assert copy == result != ground_state(5)
    for frozen in (result, copy):
        with pytest.raises(dataclasses.FrozenInstanceError):
            frozen.proven = False
        with pytest.raises(ValueError, match="read-only"):
            frozen.sequences[0, 0] = -1


def test_an_interruption_pickles_with_its_result():
    result = ground_state(5)
    assert pickle.loads(pickle.dumps(Interrupted(result))).result == result


def test_attributes_and_json_of_a_result():
    result = ground_state(5)
    assert json.loads(json.dumps(result.to_dict())) == {
        "n": 5,
        "objective": "energy",
        "skew": False,
        "periodic": False,
        "method": "tree",
        "energy": 2,
        "merit_factor": 6.25,
        "peak_sidelobe": 1,
        "run_length": "311",
        "sequence": [1, 1, 1, -1, 1],
        "sequences": [[1, 1, 1, -1, 1]],
        "energies": [2],
        "complete": True,
        "proven": True,
        "all_classes": True,
        "seconds": result.seconds,
        "nodes": result.nodes,
        "shard": None,
        "owed_shards": [],
    }


def test_one_spin_has_an_infinite_merit_factor():
    result = ground_state(1)
    assert (result.energy, result.merit_factor, result.peak_sidelobe) == (0, math.inf, 0)
    assert result.to_dict()["merit_factor"] is None


def test_states_may_be_empty():
    states = low_energy_states(13, 5)
    assert states.sequences.shape == (0, 13)
    assert "proven complete" in repr(states)


def test_printing_says_what_was_proven():
    assert "proven optimal (" in repr(ground_state(13))
    assert "among skew-symmetric sequences only" in repr(ground_state(13, skew=True))
    assert "unproven: stopped early" in repr(ground_state(70, time_limit=0))


def test_only_a_saved_shard_is_offered_for_merging(tmp_path):
    saved = ground_state(36, shard=(1, 3), checkpoint=tmp_path / "1.json")
    assert "unproven: shard 1/3 is finished; merge it" in repr(saved)
    assert saved.unsaved is False
    assert "is finished, but no checkpoint holds it" in repr(
        dataclasses.replace(saved, unsaved=True)
    )
    with pytest.raises(ValueError, match="a shard needs a checkpoint"):
        ground_state(36, shard=(1, 3))


def test_printing_cuts_a_long_list_short():
    states = low_energy_states(12, 1000)
    assert repr(states).endswith(f"and {len(states.energies) - 20} more in .sequences")
    assert states.describe().count("E = ") == len(states.energies)


def test_every_array_of_spins_is_int64(tmp_path):
    labs_rs.write(tmp_path / "a.txt", "311")
    with pytest.raises(labs_rs.AmbiguousError) as doubt:
        labs_rs.parse("1F4", n=10)
    holders = [ground_state(5), labs_rs.heuristic_search(5, target=2), labs_rs.best_known(5)]
    arrays = [
        *(holder.sequence for holder in [*holders, labs_rs.benchmark.tabu(5)]),
        *(holder.sequences for holder in [*holders, low_energy_states(5, 9), labs_rs.design(5)]),
        *(make("311") for make in (labs_rs.parse, labs_rs.orbit, labs_rs.canonical)),
        *(make(5) for make in (labs_rs.barker, labs_rs.legendre, labs_rs.m_sequence, labs_rs.gold)),
        *labs_rs.read(tmp_path / "a.txt"),
        *doubt.value.readings.values(),
        labs_rs.kasami(4),
        labs_rs.border_classes(5, 2),
    ]
    assert {array.dtype for array in arrays} == {np.dtype(np.int64)}
    assert labs_rs.m_sequence(8) @ labs_rs.m_sequence(8) == 255


def test_a_list_of_states_keeps_bytes_until_its_rows_are_read(tmp_path):
    states = low_energy_states(17, 10**4)
    size = len(states.energies) * states.n
    tracemalloc.start()
    try:
        assert states == pickle.loads(pickle.dumps(states))
        assert "more in .sequences" in repr(states)
        labs_rs.write(tmp_path / "a.txt", states)
        assert tracemalloc.get_traced_memory()[0] < 4 * size
        assert states.sequences is states.sequences
        assert tracemalloc.get_traced_memory()[0] >= 8 * size
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("package", [labs_rs, labs_rs.benchmark])
def test_public_classes_pickle_under_their_public_names(package):
    classes = [
        value for name in package.__all__ if isinstance(value := getattr(package, name), type)
    ]
    assert {kind.__module__ for kind in classes} == {package.__name__}


def test_no_pickled_answer_names_an_inner_module(path):
    answers = [
        ground_state(9, checkpoint=path),
        labs_rs.heuristic_search(9, target=12),
        labs_rs.best_known(235),
        labs_rs.design(5),
    ]
    stored = pickle.dumps(answers)
    assert b"labs_rs." not in stored
    assert pickle.loads(stored) == answers
