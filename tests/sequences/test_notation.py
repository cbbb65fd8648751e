"""Reading and writing one sequence."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from labs_rs import barker, energy, parse, to_text
from labs_rs.sequences import FORMATS

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)

RIGHT_PADDED = "0CF30C003783CBCC8DA92AAD4"
SKEW_HALF = "0x0F81FF03DFF1E7BCE6CB9B1517328"


@pytest.mark.parametrize(
    ("text", "options", "n", "expected"),
    [
        ("+++++--++-+-+", {}, 13, 6),
        ("+ + + \u2212 +", {}, 5, 2),
        ("[1, 1, 1, -1, 1]", {}, 5, 2),
        ("1 1 1 -1 1", {}, 5, 2),
        ("+1;+1;+1;-1;+1", {}, 5, 2),
        ("1.0,1.0,1.0,-1.0,1.0", {}, 5, 2),
        ("1,0;1,0;1,0;-1,0;1,0", {}, 5, 2),
        ("s = [1 1 1 -1 1];", {}, 5, 2),
        ("0000011001010", {}, 13, 6),
        ("0000 0110 0101 0", {}, 13, 6),
        ("0,0,0,1,0", {}, 5, 2),
        ("0\n0\n0\n1\n0\n", {}, 5, 2),
        ("1111", {}, 4, 14),
        ("1111", {"format": "run-length"}, 4, 14),
        ("5221111", {}, 13, 6),
        ("5221111,", {}, 13, 6),
        (' "5221111", ', {"format": "run-length"}, 13, 6),
        ("311,", {"n": 5}, 5, 2),
        ("22b442222112112111111111221", {}, 53, 170),
        ("22B442222112112111111111221", {"n": 53}, 53, 170),
        ("2 2 11 4 4 2 2 2 2 1 1 2 1 1 2 1 1 1 1 1 1 1 1 1 2 2 1", {}, 53, 170),
        ("10 11 1", {}, 22, 1191),
        ("5,221,111", {"n": 13}, 13, 6),
        ("00000 11001 010", {}, 13, 6),
        ("00000110 01010", {"n": 13}, 13, 6),
        ("00000110 01010", {"format": "bits"}, 13, 6),
        ("+++++ -- ++ - + - +", {}, 13, 6),
        ("0x1F\\allowbreak 35", {"n": 13}, 13, 6),
        ("41,", {}, 41, 22140),
        ("0x1F35", {"n": 13}, 13, 6),
        ("1F35", {"n": 13}, 13, 6),
        ("00CA", {"n": 13}, 13, 6),
        ("0xCA", {"n": 13}, 13, 6),
        ("712", {"n": 11, "format": "hex"}, 11, 5),
        (RIGHT_PADDED, {"n": 99, "format": "hex-right"}, 99, 553),
        (RIGHT_PADDED, {"n": 99, "format": "hex"}, 99, 737),
        (SKEW_HALF, {"n": 229, "format": "hex-skew"}, 229, 2810),
    ],
)
def test_samples(text, options, n, expected):
    spins = parse(text, **options)
    assert (spins.dtype, len(spins), energy(spins)) == (np.int64, n, expected)


@pytest.mark.parametrize("show", [str, repr, lambda array: str(list(array))])
@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.float32, np.float64, bool])
def test_as_numpy_prints_it(show, dtype):
    spins = np.tile(barker(13), 9)
    array = spins < 0 if dtype is bool else spins.astype(dtype)
    assert np.array_equal(parse(show(array)), spins)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", {}, "empty"),
        ("1F35", {}, "hex or a run-length of 24 spins.*--format"),
        ("0x1F35", {}, "give n"),
        ("0x1F35", {"n": 12}, "13 bits"),
        (RIGHT_PADDED, {"n": 99}, "hex and as hex-right.*--format"),
        (SKEW_HALF, {"n": 229}, "hex and as hex-skew.*--format"),
        ("1F35", {"n": 13, "format": "hex-right"}, "padding"),
        ("1F", {"n": 12, "format": "hex-skew"}, "odd n"),
        ("5221111", {"n": 14}, "13 spins, but n is 14"),
        ("5221111", {"n": 40}, "13 spins, but n is 40"),
        ("311,", {}, "stray comma"),
        ("11001010", {"n": 13}, "leading zeros"),
        ("5.22111E+18", {}, "spreadsheet"),
        ("5,22111E+18", {}, "spreadsheet"),
        ("5221111.0", {}, "spreadsheet"),
        ("343111111222281000000", {}, "spreadsheet"),
        ("1 -1 0", {}, "value 3"),
        ("1 -1 2", {}, "value 3"),
        ("1,,-1,1", {}, "empty place"),
        ("1, #N/A, -1", {}, "value 2"),
        ("1,1,(1),1", {}, "inner brackets"),
        ("+ 1 - 1", {}, "value 1"),
        ("1 0.5 1", {}, "0.5"),
        ("++x-", {}, "character 3"),
        ("0 1 0", {"format": "spins"}, "value 1"),
        ("1 -1", {"format": "bits"}, "value 2"),
        ("+++\u2014+", {}, "long dashes"),
        ("00010 00000", {}, "one sequence in groups, or 2 sequences"),
        ("+++-+ ++-+--+ +++-+", {}, "or 3 sequences"),
        ("5,221,111", {}, "thousands"),
        ("5,221,111", {"format": "run-length"}, "thousands"),
        ("1Flinebreak35", {"n": 13}, "linebreak"),
        ("000100110", {"n": 5}, "last 4 are auxiliary"),
        ("+" * 20_000_002, {}, "spins at most"),
        ("hello", {}, "a word"),
        ("13 6 5221111", {}, "row of a table"),
        ("+++-\n++-+", {}, "several rows"),
        ("311\n1123", {}, "several rows"),
        ("[1 -1; 1 1]", {}, "several rows"),
        ("[[1, -1], [1, 1]]", {}, "several rows"),
        ("[1, -1, 1", {}, "brackets"),
        (str(np.ones(2000, int)), {}, "abridged"),
        ("99999999 1", {"format": "run-length"}, "at most"),
        ("9" * 5000 + " 1", {"format": "run-length"}, "limit"),
        ("0x1", {"n": 10**12}, "n must be"),
        ("311", {"format": "runs"}, "format must be one of"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_errors_name_the_cause(text, options, cause):
    with pytest.raises(ValueError, match=cause):
        parse(text, **options)


def test_too_much_text():
    with pytest.raises(ValueError, match="characters at most"):
        parse("+" * 100_000_001)


runs = st.lists(st.integers(1, 4) | st.integers(1, 130), min_size=1, max_size=30)


@pytest.mark.slow
@seeded
@given(runs, st.sampled_from([1, -1]), st.sampled_from(FORMATS))
def test_round_trip(runs, sign, format):
    spins = sign * np.repeat((-1) ** np.arange(len(runs)), runs)
    if format == "hex-skew":
        spins = np.concatenate([spins, spins[-2::-1] * (-1) ** np.arange(1, len(spins))])
    text = to_text(spins, format)
    expected = spins * sign if format == "run-length" else spins
    assert np.array_equal(parse(text, n=len(spins), format=format), expected)
    if not format.startswith("hex"):
        assert np.array_equal(parse(text, format=format), expected)


@pytest.mark.parametrize("n", [1, 10, 35, 36, 100, 111, 311, 9999, 10_000, 12_345])
def test_round_trip_of_a_single_run(n):
    assert parse(to_text(np.ones(n)), format="run-length").tolist() == [1] * n


def test_hex_skew_needs_skew_symmetry():
    with pytest.raises(ValueError, match="skew-symmetric"):
        to_text("++++-", "hex-skew")


@pytest.mark.slow
@seeded
@given(
    st.text() | st.text("01-+ ,;.[]x2af\ne", max_size=12),
    st.none() | st.integers(1, 30),
    st.none() | st.sampled_from(FORMATS),
)
def test_any_text_gives_a_sequence_or_a_value_error(text, n, format):
    try:
        spins = parse(text, n=n, format=format)
    except ValueError:
        return
    assert spins.dtype == np.int64
    assert set(spins.tolist()) in ({1}, {-1}, {1, -1})
    assert n in (None, len(spins))


@pytest.mark.parametrize(
    ("text", "n", "words"),
    [("0b11001010", None, "binary"), ("0b1101", 32, "binary"), ("1F35h", None, "suffix h")],
)
def test_a_radix_mark_is_not_taken_for_a_digit(text, n, words):
    with pytest.raises(ValueError, match=words):
        parse(text, n=n)


def test_digits_that_only_resemble_a_radix_mark():
    assert to_text(parse("0B10", n=14, format="hex"), "hex") == "0x0B10"
    assert to_text(parse("0B10", n=16), "hex") == "0x0B10"
    assert len(parse("21h", n=20)) == 20
