"""Long files: progress, batches, and refusals that come before the parsing."""

import json
import sys

import numpy as np
import pytest
import scipy.io
from labs_rs import read, sequences
from labs_rs.files import limits
from labs_rs.files.containers import documents
from labs_rs.files.judge import notations

pytestmark = pytest.mark.slow


@pytest.fixture
def path(tmp_path):
    return tmp_path / "long"


@pytest.mark.parametrize("form", ["{bits}", "{spins}", "{bits} {count}", "{count},{spins}"])
def test_shots_are_decoded_as_one_batch(path, monkeypatch, form):
    bits = np.random.default_rng(0).integers(2, size=(5000, 40))
    lines = (
        form.format(bits="".join(map(str, row)), spins=",".join(map(str, 1 - 2 * row)), count=i + 2)
        for i, row in enumerate(bits)
    )
    path.write_text("\n".join(lines))
    calls = []
    monkeypatch.setattr(
        notations, "parse", lambda *a, **k: calls.append(a) or sequences.parse(*a, **k)
    )
    assert np.array_equal(read(path), 1 - 2 * bits)
    assert len(calls) < 500


def test_progress_rises_to_one(path, brisk_progress):
    path.write_text("solver,sequence\n" + "tabu,5221111\n" * 300)
    reports = []
    read(path, progress=reports.append)
    fractions = [report.fraction for report in reports]
    assert fractions == sorted(fractions)
    assert len(set(fractions)) > 100
    assert fractions[-1] == 1


def test_many_wrong_figures_are_counted(path):
    path.write_text("E,sequence\n" + "3,311\n" * 300)
    with pytest.warns(UserWarning, match="stated") as caught:
        read(path)
    assert len(caught) == 101
    assert "200 more" in str(caught[-1].message)


@pytest.mark.parametrize("prefix", ["", "best: "])
def test_too_many_signs_are_refused_unparsed(path, monkeypatch, prefix):
    monkeypatch.delattr(notations, "parse")
    path.write_text(prefix + "+-" * 10_000_001)
    with pytest.raises(ValueError, match="line 1: a sequence may have 20,000,000 spins at most"):
        read(path)


def test_too_many_lists_are_refused_unparsed(path, monkeypatch):
    monkeypatch.delattr(documents, "_decoded")
    path.write_text('{"sequence": [' + "[]," * limits.MAX_NODES + "[]]}")
    with pytest.raises(ValueError, match="lists, objects and strings at most"):
        read(path)


@pytest.mark.parametrize(
    ("limit", "content", "cause"),
    [
        ("MAX_NODES", "<a>" + "<b/>" * 30 + "</a>", "tags at most"),
        ("MAX_LITERAL", "{'sequence': '311', 'proven': True}", "characters at most"),
        ("MAX_LINES", json.dumps([[1, -1]] * 30), "rows at most"),
    ],
)
def test_other_limits(path, monkeypatch, limit, content, cause):
    monkeypatch.setattr(limits, limit, 20)
    path.write_text(content)
    with pytest.raises(ValueError, match=cause):
        read(path)


def test_a_workspace_is_sized_before_it_is_unpacked(path, monkeypatch):
    scipy.io.savemat(path, {"codes": np.ones((5, 5))}, appendmat=False, do_compression=True)
    monkeypatch.setattr(limits, "MAX_TOTAL_SPINS", 20)
    with pytest.raises(ValueError, match="20 values at most"):
        read(path)


def test_a_workspace_without_scipy_says_what_to_install(path, monkeypatch):
    scipy.io.savemat(path, {"code": [1, 1, -1]}, appendmat=False)
    monkeypatch.setitem(sys.modules, "scipy.io", None)
    with pytest.raises(ValueError, match=r"MATLAB workspace.*pip install scipy"):
        read(path)
