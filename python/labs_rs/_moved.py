"""Keeps the released paths of modules that have moved, for imports and for pickles."""

import sys

MOVED = {
    "_stopping": "runs.stopping",
    "constructions": "sequences.constructions",
    "estimation": "searches.estimation",
    "heuristic": "searches.heuristic",
    "ising": "sequences.ising",
    "measures": "sequences.measures",
    "merging": "runs.merging",
    "notation": "sequences.notation",
    "parsing": "sequences.parsing",
    "progress": "basics.progress",
    "results": "problems.results",
    "spectrum": "sequences.spectrum",
}


def register_old_paths() -> None:
    """Make each old path a second name of its module, which must be loaded already."""
    for old, new in MOVED.items():
        module = sys.modules[f"labs_rs.{old}"] = sys.modules[f"labs_rs.{new}"]
        setattr(sys.modules["labs_rs"], old, module)
