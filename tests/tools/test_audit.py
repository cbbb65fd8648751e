"""The audit passes our proofs, fails a kernel that loses anything, and its reference is right."""

import ast
import json
import re
from itertools import product
from pathlib import Path

import labs_rs
import numpy as np
import pytest
from audit import kernel
from audit.__main__ import main
from audit.reference import fold, match, orbits, rings

ROOT = Path(__file__).parents[2]
PROOFS = ROOT / "proofs"
SMALL = {
    "even": lambda **file: labs_rs.ground_state(40, **file),
    "odd": lambda **file: labs_rs.ground_state(37, **file),
    "even box": lambda **file: labs_rs.minimize_peak_sidelobe(32, **file),
    "odd box": lambda **file: labs_rs.minimize_peak_sidelobe(33, **file),
    "match": lambda **file: labs_rs.low_energy_states(57, 400, skew=True, **file),
    "even ring": lambda **file: labs_rs.ground_state(42, periodic=True, **file),
    "orbits": lambda **file: labs_rs.ground_state(29, periodic=True, **file),
}


@pytest.fixture(params=SMALL)
def small(request, tmp_path):
    SMALL[request.param](checkpoint=tmp_path / "proof.json")
    return tmp_path / "proof.json"


def audit(path, seconds):
    return main([str(path), f"--minutes={seconds / 60}", "--seed=1"])


def spoil(monkeypatch, change):
    """Have the audit see `change(seen)` in place of what a search of one unit showed."""
    search = kernel.Kernel.search
    monkeypatch.setattr(kernel.Kernel, "search", lambda *args: change(search(*args)))


@pytest.mark.release
def test_a_proof_above_the_published_records_passes(capsys):
    assert audit(PROOFS / "n67.json", 4) == 0
    report = capsys.readouterr().out
    assert "as Burnside's lemma says: 31,593,285" in report
    assert re.search(r"rings with a hole: [1-9]", report)
    assert report.endswith("Passed.\n")


@pytest.mark.slow
def test_each_search_passes_on_each_back_end(small, backend, capsys):
    assert audit(small, 0.2) == 0
    assert f"on {labs_rs.backend()}, seed 1" in capsys.readouterr().out


@pytest.mark.slow
@pytest.mark.parametrize("n", [30, 37])
def test_a_device_passes(device, n, tmp_path, capsys):
    labs_rs.ground_state(n, checkpoint=tmp_path / "proof.json")
    assert main([str(tmp_path), "--minutes=0.02", "--seed=1", f"--device={device.index}"]) == 0
    shares = re.findall(r"the device could take: (\S+) of (\S+)", capsys.readouterr().out)
    assert [taken == searches != "0" for taken, searches in shares] == [True, True]


def test_a_candidate_that_is_lost_fails(small, monkeypatch, capsys):
    spoil(monkeypatch, lambda seen: seen._replace(arrivals=seen.arrivals[:0]))
    assert audit(small, 60) == 1
    assert "never arrived" in capsys.readouterr().out


def test_too_little_slack_fails(tmp_path, monkeypatch, capsys):
    SMALL["odd"](checkpoint=tmp_path / "proof.json")
    spoil(
        monkeypatch,
        lambda seen: seen._replace(arrivals=seen.arrivals.clip(None, [2**62] * 2 + [2])),
    )
    assert audit(tmp_path / "proof.json", 60) == 1
    assert "has a slack of 2, not" in capsys.readouterr().out


def test_a_plant_that_is_lost_fails(small, monkeypatch, capsys):
    spoil(monkeypatch, lambda seen: seen._replace(sequences=seen.sequences[:0]))
    assert audit(small, 0) == 1
    assert re.search(r"FAILED: unit \d+ lost [+-]+", capsys.readouterr().out)


def test_a_support_too_few_fails(tmp_path, monkeypatch, capsys):
    SMALL["even"](checkpoint=tmp_path / "proof.json")
    count = kernel.Kernel.count_parts
    monkeypatch.setattr(kernel.Kernel, "count_parts", lambda *args: count(*args) - 1)
    assert audit(tmp_path / "proof.json", 0) == 1
    assert "hold 7,385 supports, and should hold 7,386" in capsys.readouterr().out


def test_a_second_search_that_compares_nothing_says_so(tmp_path, capsys):
    labs_rs.low_energy_states(24, 12, checkpoint=tmp_path / "none.json")
    assert audit(tmp_path / "none.json", 0) == 0
    assert "so this check shows nothing" in capsys.readouterr().out


def test_an_unfinished_search_fails(capsys):
    assert audit(PROOFS / "skew121-up-to-852" / "shard-5-of-10.json", 0) == 1
    assert "is unfinished, and owes 9 of 10 shards" in capsys.readouterr().out


def test_what_it_cannot_audit_is_refused(tmp_path, capsys):
    altered, tree = tmp_path / "altered.json", tmp_path / "tree.json"
    altered.write_text(json.dumps(json.loads((PROOFS / "n68.json").read_text()) | {"nodes": 1}))
    labs_rs.ground_state(24, method="tree", checkpoint=tree)
    labs_rs.minimize_peak_sidelobe(32, all_classes=False, checkpoint=tmp_path / "one.json")
    causes = {altered: "checksum does not match", tree: "by the tree", tmp_path / "no": "No such"}
    causes[tmp_path / "one.json"] = "a search for one class"
    for path, cause in causes.items():
        with pytest.raises(SystemExit, match="2"):
            audit(path, 0)
        assert cause in capsys.readouterr().err


def test_the_reference_imports_nothing_of_the_package():
    imported = {
        getattr(node, "module", None) or node.names[0].name
        for file in (ROOT / "tools" / "audit" / "reference").glob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Import | ast.ImportFrom)
    }
    assert "numpy" in imported
    assert not [name for name in imported if name.startswith(("labs_rs", "kernel", "searches"))]


def test_burnside_counts_the_least_words():
    for length in range(1, 13):
        least = rings.least_images(np.arange(2**length), length)
        assert rings.count_classes(length) == len(np.unique(least))
    counts = [rings.count_classes(length) // (1 + length % 2) for length in (34, 35, 36)]
    assert counts == [31_593_285, 20_468_803, 159_772_176]


@pytest.mark.parametrize("half", [9, 10])
def test_the_reference_lists_every_ring_of_a_support_within_a_budget(half):
    rng = np.random.default_rng(0)
    first = rings.spins_of(np.arange(2**half), half)
    for support, budget in product([0b1011001, 0b101100111], [150, 300, 500]):
        every = np.vstack([first, first * -rings.spins_of(np.array([support]), half)])
        within = np.count_nonzero(fold.square_sum(every) <= budget)
        listed = fold.rings_within(half, support, budget, rng)
        assert (fold.square_sum(listed) <= budget).all()
        # Symmetry fixes two signs, or four for even L.
        assert np.unique(listed, axis=1).shape[1] * (4 if half % 2 else 16) == within
    assert within > 0


def test_the_reference_has_the_half_energies_whose_mean_is_the_energy():
    for n in (45, 67, 121):
        sequence = labs_rs.best_known(n, skew=True).sequence
        halves, total = match.halves_of(sequence), 0
        for spectrum in (match.Spectrum((n + 1) // 2, parity) for parity in (0, 1)):
            images = (spectrum.images(kind, halves[kind])[:, 0] for kind in (0, 1))
            energies = spectrum.half_energies(*map(spectrum.powers, (0, 1), images)).diagonal()
            assert np.ptp(energies) < 0.1
            total += energies[0]
        assert total == pytest.approx(2 * labs_rs.energy(sequence), abs=0.1)


def test_the_reference_admits_every_class_of_rings_within_the_threshold():
    n, threshold, words = 15, 142, np.arange(2**15)
    wanted = words[fold.square_sum(rings.spins_of(words, n)) <= threshold]
    heavy = wanted[[2 * int(word).bit_count() > n for word in wanted]]
    assert {*orbits.admitted(n, words, threshold)} >= {*rings.least_images(heavy, n)} != set()
