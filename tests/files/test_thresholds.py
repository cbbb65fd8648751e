"""Each threshold of the judge has files on both sides of it, which it cannot move far past."""

import io
import sys

import numpy as np
import pytest
from labs_rs import parse
from labs_rs.files import Options, read_contents
from labs_rs.files.judge import figures, thresholds, variables

REFUSED, WARNED = "refused", "warned"


def columns(*codes):
    return "\n".join(",".join(map(str, row)) for row in np.transpose([parse(c) for c in codes]))


def solution(last):
    return f"x1 0\nx2 0\nx3 {last}\n"


# For each threshold: files, with their n if any, and the lengths that they give.
CASES = {
    "PROBE": [
        ("id,word\n" + "7,-\n" * 10 + "7,+++-+\n", [5]),
        ("id,word\n" + "7,-\n" * 40 + "7,+++-+\n", REFUSED),
    ],
    "MOST_COLUMNS": [("ok," * 10 + "+++-+,7\n", [5]), ("ok," * 30 + "+++-+,7\n", REFUSED)],
    "MOST_AT_AN_END": [
        ("run ok 1 1 1 -1 1\n" * 2, [5, 5]),
        ("run " * 8 + "1 1 1 -1 1\n", REFUSED),
    ],
    "FEWEST_BITS": [('{"word": "00010"}', [5]), ('{"word": "0110"}', REFUSED)],
    "SHORTEST_CONFIRMED": [("tabu,5,2,311\n", [5]), ("tabu,4,2,112\n", REFUSED)],
    "GOOD_MERIT": [('{"word": "6221111"}', [14]), ('{"word": "423121"}', REFUSED)],
    "SHORTEST_GOOD": [('{"word": "331211"}', [11]), ('{"word": "42111"}', REFUSED)],
    "MANY_RUNS": [('{"word": "111111111112"}', [13]), ('{"word": "11111112"}', REFUSED)],
    "LONGEST_USUAL_RUN": [("3 2 3 4 1\n", [13]), ("7 9 6 8 5\n", REFUSED)],
    "NARROW": [(columns("71", "17"), REFUSED), (columns(*["71", "17"] * 3), [6] * 8)],
    "GOOD_COLUMN_MERIT": [
        (columns(*["6221111"] * 5), REFUSED),
        (columns(*["423131"] * 5), [5] * 14),
    ],
    "WRAPPING_WIDTHS": [
        (f"{'++-' * 20}\n" * 2 + "++-\n", REFUSED),
        (f"{'++-' * 19}\n" * 2 + "++-\n", [57, 57, 3]),
    ],
    "SHORTEST_WRAPPED": [
        (f"{'+++-+' * 8}\n" * 4, 80, [80, 80]),
        (f"{'+++-+' * 2}\n" * 4, 20, REFUSED),
    ],
    "FEWEST_VARIABLES": [("q1 0\nq2 0\nq3 1\n", [3]), ("q1 0\nq2 1\n", REFUSED)],
    "SPIN_TOLERANCE": [(solution(0.99995), [3]), (solution(0.9997), REFUSED)],
    "FIGURE_TOLERANCE": [("# E = 18.9998\n6221111\n", [14]), ("# E = 18.9992\n6221111\n", WARNED)],
}


def outcome(content, n=None):
    try:
        contents = read_contents(io.BytesIO(content.encode()), "", Options(n, None, None))
    except ValueError:
        return REFUSED
    return WARNED if contents.faults else list(map(len, contents.sequences))


def holds(name):
    return [outcome(*case[:-1]) for case in CASES[name]] == [case[-1] for case in CASES[name]]


@pytest.fixture(autouse=True)
def nothing_remembered():
    yield
    figures.is_right.cache_clear()
    variables._rounded.cache_clear()


@pytest.mark.parametrize("name", [name for name in vars(thresholds) if name.isupper()])
def test_the_files_on_both_sides(name):
    for *file, expected in CASES[name]:
        assert outcome(*file) == expected, file


@pytest.mark.parametrize("factor", [4, 1 / 4])
@pytest.mark.parametrize("name", CASES)
def test_those_files_notice_a_move(monkeypatch, name, factor):
    value = getattr(thresholds, name)
    moved = type(value)(np.multiply(value, factor).tolist())
    for module_name, module in list(sys.modules.items()):
        if module_name.startswith("labs_rs.files.judge.") and hasattr(module, name):
            monkeypatch.setattr(module, name, moved)
    assert not holds(name)
