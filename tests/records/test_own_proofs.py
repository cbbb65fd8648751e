"""The checkpoints in proofs/ bear out the lengths that the package calls proven by itself."""

import json
from pathlib import Path

import labs_rs
import numpy as np
import pytest
from labs_rs.problems import Kind
from labs_rs.records import lengths_on_record

pytestmark = pytest.mark.slow

PROOFS = Path(__file__).parents[2] / "proofs"
NEW_LENGTHS = [n for n in range(67, 85) if labs_rs.best_known(n).proven]
NEW_SKEW_LENGTHS = [
    n
    for n in lengths_on_record(Kind.from_flags(skew=True))
    if n > 119 and labs_rs.best_known(n, skew=True).proven
]


def share_searched(path):
    """Of all units, by a checkpoint or by a folder of shards."""
    files = [json.loads(file.read_text()) for file in list(path.glob("*.json")) or [path]]
    units = {unit for file in files for span in file["finished"] for unit in range(*span)}
    return len(units) / files[0]["units"]


def is_proven_by(record, name):
    proof = labs_rs.merge(PROOFS / f"{name}.json")
    is_whole = record.proven and proof.proven and proof.all_classes
    return is_whole and np.array_equal(proof.sequences, record.sequences)


def agree(record, name, margin, share=1):
    (path,) = PROOFS.glob(f"{name}-up-to-*")
    second = labs_rs.merge(path)

    assert is_proven_by(record, name)
    assert second.proven == (share == 1)
    assert share_searched(path) >= share
    assert second.max_energy >= record.energy + margin
    assert np.array_equal(second.sequences[second.energies <= record.energy], record.sequences)


@pytest.mark.parametrize("n", NEW_LENGTHS)
def test_a_new_length_has_a_finished_search_and_up_to_72_a_second_that_agrees(n):
    assert is_proven_by(labs_rs.best_known(n), f"n{n}")
    if n <= 72:
        agree(labs_rs.best_known(n), f"n{n}", margin=4)


@pytest.mark.parametrize("n", NEW_SKEW_LENGTHS)
def test_a_new_skew_length_agrees_with_a_repeat_of_a_tenth(n):
    agree(labs_rs.best_known(n, skew=True), f"skew{n}", margin=8, share=1 / 10)


@pytest.mark.parametrize("n", [41, 43, 45, 47, *range(42, 73, 2)])
def test_a_long_ring_has_two_finished_searches_that_agree(n):
    agree(labs_rs.best_known(n, periodic=True), f"periodic/n{n}", margin=32)


@pytest.mark.parametrize("n", [49, 74, 76, 78, 80])
def test_the_longest_rings_have_one_finished_search(n):
    assert is_proven_by(labs_rs.best_known(n, periodic=True), f"periodic/n{n}")


# Leukhin and Potekhin, EuRAD 2013, Table II
@pytest.mark.parametrize(("n", "classes"), [(62, 1212), (64, 1859), (66, 324), (68, 489)])
def test_a_list_of_the_least_peak_sidelobe_has_the_published_number_of_classes(n, classes):
    result = labs_rs.merge(PROOFS / "peak" / f"n{n}.json")
    assert (result.peak_sidelobe, result.all_classes, len(result.sequences)) == (4, True, classes)
