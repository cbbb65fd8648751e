"""Long files: progress, batches, and refusals that come before the parsing."""

import csv
import json

import numpy as np
import pytest
from labs_rs import read, sequences
from labs_rs.files import blocks, cells, limits
from labs_rs.sequences import formats

pytestmark = pytest.mark.slow


@pytest.fixture
def path(tmp_path):
    return tmp_path / "long"


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("", "{bits}"),
        ("", "{spins}"),
        ("bits count\n", "{bits} {count}"),
        ("shots;spins\n", "{count};{spins}"),
    ],
)
def test_shots_are_decoded_as_one_batch(path, monkeypatch, header, form):
    bits = np.random.default_rng(0).integers(2, size=(5000, 40))
    lines = (
        form.format(bits="".join(map(str, row)), spins=",".join(map(str, 1 - 2 * row)), count=i + 2)
        for i, row in enumerate(bits)
    )
    path.write_text(header + "\n".join(lines))
    monkeypatch.delattr(cells, "_spins")
    assert np.array_equal(read(path), 1 - 2 * bits)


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


@pytest.mark.release
@pytest.mark.parametrize(("start", "unit"), [("", "+-"), ("", "1 2 ")])
def test_too_many_spins_are_refused_by_their_count(path, start, unit):
    path.write_text(start + unit * 10_000_002)
    with pytest.raises(ValueError, match=r"line 1: .* 20,000,000 spins at most, and this has more"):
        read(path)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("bytes", "+-" * 30),
        ("lines", "\n" * 30),
        ("lines", json.dumps({"sequences": [[1, -1]] * 30})),
        ("pieces", "s = [" + "1 1;" * 30 + "1 1];"),
        ("spins", "N,E,a" + "," * 30 + "b\n5,2,311\n"),
        ("pieces", "<a>" + "<b/>" * 30 + "</a>"),
        ("pieces", json.dumps({"sequence": [{}] * 30})),
        ("pieces", json.dumps({"sequence": ["a:"] * 30})),
        ("pieces", "int code[] = {" + "1," * 30 + "};"),
        ("pieces", "a=(1) " * 30),
    ],
    ids=lambda value: value[:20],
)
def test_the_bound_is_checked_before_any_block_is_made(path, monkeypatch, limit, content):
    monkeypatch.setitem(limits.MOST, limit, 20)
    monkeypatch.delattr(blocks.Block, "__init__")
    path.write_text(content)
    with pytest.raises(ValueError, match=r"a file may have 20 [a-z, ]+ at most"):
        read(path)


@pytest.mark.parametrize(
    ("limit", "content"),
    [("spins", "5221111\n" * 2), ("pieces", "{'sequence': '311', 'proven': True}")],
)
def test_the_bound_on_spins_and_on_printed_values(path, monkeypatch, limit, content):
    monkeypatch.setitem(limits.MOST, limit, 20)
    path.write_text(content)
    with pytest.raises(ValueError, match=r"(20 spins|10 characters) at most"):
        read(path)


# `dev.py bench promptness` times these.
WIDE = {
    "open quotes": ("{a: " + '\\"' * 300_000 + "}", None),
    "empty columns": ("N,E,a" + "," * 10_000 + "b\n5,2,311\n", 1),
    "named sequences": (json.dumps({f"code{i}": "+++-+" for i in range(5000)}), 5000),
    "a long word": ("# " + "a" * 900_000 + "\n+++-+\n", 1),
}


@pytest.mark.parametrize("kind", WIDE)
def test_very_wide_files(path, kind):
    content, count = WIDE[kind]
    path.write_text(content)
    if count is None:
        with pytest.raises(ValueError, match="broken JSON"):
            read(path)
    else:
        assert len(read(path)) == count


def test_lines_that_are_nearly_json_are_decoded_one_by_one(path, monkeypatch):
    sizes, decode = [], json.JSONDecoder.raw_decode

    def counting(decoder, text, idx=0):
        sizes.append(len(text))
        return decode(decoder, text, idx)

    monkeypatch.setattr(json.JSONDecoder, "raw_decode", counting)
    path.write_text('{"sequence": "+++-+", "ok": True}\n' * 1000)
    assert len(read(path)) == 1000
    assert max(sizes[1:]) <= 10_000


def test_each_spaced_run_is_looked_at_once(monkeypatch):
    calls = []
    monkeypatch.setattr(formats, "_spaced_run", lambda run: calls.append(run) or int(run))
    assert len(sequences.parse("1 2 " * 1000)) == 3000
    assert calls == ["1", "2"]


def test_a_long_quoted_cell(path):
    limit = csv.field_size_limit()
    path.write_text(f'n,sequence\n40000,"{[1, -1] * 20_000}"\n')
    assert read(path)[0].tolist() == [1, -1] * 20_000
    assert csv.field_size_limit() == limit
