"""The checkpoints in records/ bear out the lengths that the package calls proven by itself."""

from pathlib import Path

import labs_rs
import numpy as np
import pytest

RECORDS = Path(__file__).parents[2] / "records"
NEW_LENGTHS = [n for n in range(67, 85) if labs_rs.best_known(n).proven]


@pytest.mark.parametrize("n", NEW_LENGTHS)
def test_a_new_length_has_two_finished_searches_that_agree(n):
    record = labs_rs.best_known(n)
    first = labs_rs.merge(RECORDS / f"n{n}.json")
    (path,) = RECORDS.glob(f"n{n}-up-to-*.json")
    second = labs_rs.merge(path)

    assert first.proven
    assert second.proven
    assert second.max_energy >= record.energy + 4
    assert np.array_equal(first.sequences, record.sequences)
    assert np.array_equal(second.sequences[second.energies <= record.energy], record.sequences)
