"""A batch of texts gives what `parse` gives for each."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from labs_rs import parse
from labs_rs.sequences import by_length, decode_plain

PIECES = ["0", "1", "-1", "+1", "-0", "1.", "0.0", "1e+00", "e-0", "2", *"+-., ;\t[]()"]
VALUES = st.lists(st.sampled_from(PIECES[:8]), max_size=6)
TEXTS = st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.builds(
    lambda values, gap, form: form.format(gap.join(values)),
    VALUES,
    st.sampled_from(["", " ", ",", ", ", ";", "\t"]),
    st.sampled_from(["{}", "[{}]", "({},)", " {} ", "{};"]),
)


@pytest.mark.slow
@settings(derandomize=True, database=None, deadline=None, max_examples=3000)
@given(TEXTS, st.sampled_from([None, "signs", "bits", "spins", "run-length"]))
def test_a_row_is_declined_or_read_as_parse_reads_it(text, format):
    (spins,) = decode_plain([text], format)
    assert spins is None or spins.tolist() == parse(text, format=format).tolist()


@pytest.mark.parametrize(("other", "ones"), [("1 -1", [1, 1]), ("1 0", [-1, -1])])
def test_ones_follow_the_rest_of_the_batch(other, ones):
    assert decode_plain([other, "1 1"])[1].tolist() == ones


def test_grouping_by_length():
    sequences = [np.array(row, np.int8) for row in ([1, 1, -1], [1, -1], [-1, 1, 1])]
    assert [(places.tolist(), rows.tolist()) for places, rows in by_length(sequences)] == [
        ([1], [[1, -1]]),
        ([0, 2], [[1, 1, -1], [-1, 1, 1]]),
    ]
