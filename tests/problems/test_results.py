"""Results are frozen, picklable, readable and fit for strict JSON."""

import dataclasses
import json
import math
import pickle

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
    assert result.sequences.dtype == np.int8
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
    with pytest.warns(RuntimeWarning, match="shard has no checkpoint") as warned:
        unsaved = ground_state(36, shard=(1, 3), progress=lambda _: warned[0])
    assert "unproven: shard 1/3 is finished, but no checkpoint holds it" in repr(unsaved)
    assert (saved.unsaved, unsaved.unsaved) == (False, True)


def test_printing_cuts_a_long_list_short():
    states = low_energy_states(12, 1000)
    assert repr(states).endswith(f"and {len(states.energies) - 20} more in .sequences")
    assert states.describe().count("E = ") == len(states.energies)
