"""The checkpoints in records/ bear out the lengths that the package calls proven by itself."""

from pathlib import Path

import labs_rs
import numpy as np
import pytest

RECORDS = Path(__file__).parents[2] / "records"
NEW_LENGTHS = [n for n in range(67, 85) if labs_rs.best_known(n).proven]


def agree(record, folder, margin):
    first = labs_rs.merge(folder / f"n{record.n}.json")
    (path,) = folder.glob(f"n{record.n}-up-to-*.json")
    second = labs_rs.merge(path)

    assert record.proven
    assert first.all_classes
    assert second.proven
    assert second.max_energy >= record.energy + margin
    assert np.array_equal(first.sequences, record.sequences)
    assert np.array_equal(second.sequences[second.energies <= record.energy], record.sequences)


@pytest.mark.parametrize("n", NEW_LENGTHS)
def test_a_new_length_has_two_finished_searches_that_agree(n):
    agree(labs_rs.best_known(n), RECORDS, 4)


@pytest.mark.parametrize("n", [41, 43, 45, 47, *range(42, 73, 2)])
def test_a_long_ring_has_two_finished_searches_that_agree(n):
    agree(labs_rs.best_known(n, periodic=True), RECORDS / "periodic", 32)
