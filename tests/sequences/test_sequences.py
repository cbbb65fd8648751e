"""Sequence arguments and symmetries."""

import itertools

import numpy as np
import pytest
from labs_rs import border_classes, canonical, energy, is_skew_symmetric, orbit
from labs_rs.sequences import as_spins

SPINS = [1, 1, 1, -1, 1]
BITS = [0, 0, 0, 1, 0]


def images(s):
    """The class of s, from the definition. Free spins stay 0."""
    s = np.array(s)
    alternating = (-1) ** np.arange(len(s))
    return {
        tuple((sign * mask * row).tolist())
        for sign in (1, -1)
        for mask in (1, alternating)
        for row in (s, s[::-1])
    }


@pytest.mark.parametrize(
    "given",
    [
        SPINS,
        tuple(BITS),
        "311",
        np.array([SPINS]),
        np.array([SPINS]).T,
        dict(reversed(list(enumerate(SPINS)))),
        {f"x[{i}]": bit for i, bit in enumerate(BITS, 1)},
        dict(enumerate(BITS)).values(),
        list("+++-+"),
        ["1", "1", "1", "-1", "1"],
        np.array(SPINS, object),
        np.repeat(SPINS, 2)[::2],
        np.array(SPINS[::-1], np.int8)[::-1],
        *(np.array(SPINS, dtype) for dtype in ("i1", "i2", ">i8", "f2", "f4", "f8", "g")),
        *(np.array(BITS, dtype) for dtype in ("?", "u1", "u8", "f8")),
    ],
)
def test_forms_of_one_sequence(given):
    spins = as_spins(given)
    assert spins.dtype == np.int8
    assert spins.flags.c_contiguous
    assert spins.tolist() == SPINS


def test_ones_are_spins_but_trues_are_bits():
    assert as_spins([1, 1]).tolist() == [1, 1]
    assert as_spins([True, True]).tolist() == [-1, -1]


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([1, 2], "index 1 holds 2"),
        ([1, 257], "257"),
        (np.array([1, 257], np.int16), "257"),
        (np.array([1, 255], np.uint8), "255"),
        (np.array([1, 2**64 - 1], np.uint64), "index 1"),
        ([1, 10**30], "one is 1000"),
        ([1, 0.5], "0.5"),
        ([1, float("nan")], "nan"),
        ([1, 0, -1], "mix 0 and -1"),
        ([], "empty"),
        ({0: 1, 2: -1}, "count up"),
        ({"x0": 1, "y1": -1}, "one name"),
        ([SPINS, SPINS], "one sequence"),
        ([SPINS, SPINS[1:]], "same length"),
        (np.ma.array(SPINS, mask=BITS), "masked"),
        (range(10**12), "at most"),
        (np.broadcast_to(1, 10**12), "at most"),
    ],
)
def test_bad_values(given, cause):
    with pytest.raises(ValueError, match=cause):
        as_spins(given)


@pytest.mark.parametrize("given", [None, 311, b"+++", {1, -1}, iter(SPINS), [1, None], [1j, 1]])
def test_bad_types(given):
    with pytest.raises(TypeError, match=r"sequence|spins"):
        as_spins(given)


@pytest.mark.parametrize("n", range(1, 9))
def test_orbit_and_canonical_follow_the_definition(n):
    for s in itertools.product((1, -1), repeat=n):
        members = sorted(images(s), reverse=True)
        assert list(map(tuple, orbit(s).tolist())) == members
        assert tuple(canonical(s).tolist()) == members[0]
        assert set(energy(members).tolist()) == {energy(s)}


@pytest.mark.parametrize("n", range(1, 10))
def test_the_number_of_skew_symmetric_sequences(n):
    count = sum(map(is_skew_symmetric, itertools.product((1, -1), repeat=n)))
    assert count == (2 ** ((n + 1) // 2) if n % 2 else 0)


@pytest.mark.parametrize("m", range(2, 6))
@pytest.mark.parametrize("free", [0, 1, 2, 5])
def test_border_classes_cover_each_border_once(m, free):
    n = 2 * m + free
    rows = border_classes(n, m)
    assert len(rows) == 2 ** (2 * m - 3) + 2 ** (m - 2 + n % 2)
    assert not rows[:, m : n - m].any()
    covered = [image for row in rows for image in images(row)]
    assert len(covered) == len(set(covered)) == 4**m


@pytest.mark.parametrize(("n", "m"), [(5, 3), (5, 0), (100, 13), (10**7, 12)])
def test_border_classes_have_limits(n, m):
    with pytest.raises(ValueError, match=r"m must be|exceed"):
        border_classes(n, m)
