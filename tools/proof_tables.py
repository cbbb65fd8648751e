"""Makes the tables of docs/records.md from the checkpoints in proofs/.

Run `python tools/proof_tables.py` after adding a proof. A test fails until then.
"""

import json
from collections.abc import Iterator
from pathlib import Path

import labs_rs
from doc_tables import ROOT, Rows, markdown, with_table
from labs_rs.basics import format_duration
from labs_rs.problems import Kind, Request

PAGE, PROOFS = ROOT / "docs" / "records.md", ROOT / "proofs"


def _proofs(pattern: str) -> Iterator[tuple[Path, labs_rs.Result]]:
    """The first runs whose names fit, by length."""
    paths = (path for path in PROOFS.glob(pattern) if "-up-to-" not in path.name)
    for path in sorted(paths, key=lambda path: (len(path.name), path.name)):
        proof = labs_rs.merge(path)
        if not (isinstance(proof, labs_rs.Result) and proof.all_classes):
            raise ValueError(f"{path} is no finished proof")
        yield path, proof


def _cost(path: Path) -> str:
    stored = json.loads(path.read_bytes())
    if any("device" in origin for origin in stored.get("origins", [])):
        return f"{format_duration(stored['wall_seconds'])} on a GPU"
    return format_duration(stored["cpu_seconds"])


def _second_run(first: Path) -> str:
    for path in first.parent.glob(f"{first.stem}-up-to-*"):
        states = labs_rs.merge(path)
        assert isinstance(states, labs_rs.States)
        extent = "" if states.proven else ", in a part of the units"
        return f"{len(states.sequences)} up to {states.max_energy}{extent}"
    return "none"


def _energies(pattern: str) -> Rows:
    yield "N", "energy", "merit factor", "CPU time", "classes in a second run", "optimal classes"
    for path, proof in _proofs(pattern):
        codes = " ".join(f"`{labs_rs.to_text(row, 'run-length')}`" for row in proof.sequences)
        figures = proof.energy, f"{proof.merit_factor:.3f}"
        yield proof.n, *figures, _cost(path), _second_run(path), codes


def _rings() -> Rows:
    yield "N", "energy", "optimal classes", "CPU time", "classes in a second run"
    for path, proof in _proofs("periodic/n*.json"):
        request = Request.checked(Kind.from_flags(periodic=True), proof.n)
        energy = f"{proof.energy}" + r"\*" * request.is_least_possible(proof.energy)
        yield proof.n, energy, len(proof.sequences), _cost(path), _second_run(path)


def _peaks() -> Rows:
    yield "N", "least peak sidelobe", "classes", "CPU time"
    for path, proof in _proofs("peak/n*.json"):
        yield proof.n, proof.peak_sidelobe, f"{len(proof.sequences):,}", _cost(path)


def current_page() -> str:
    page = PAGE.read_text("utf-8")
    tables = {"energy": _energies("n*.json"), "skew": _energies("skew*.json")}
    for name, rows in (tables | {"periodic": _rings(), "peak": _peaks()}).items():
        page = with_table(page, name, markdown(rows))
    return page


if __name__ == "__main__":
    PAGE.write_text(current_page(), "utf-8")
