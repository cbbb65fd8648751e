"""How well many runs or shots did at each length."""

from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from ...problems import Kind
from ...records import standing
from ...sequences import Spins, by_length, run_lengths
from .._inputs import Source
from .measured import record_of
from .reports import abridged, comparison, labelled, record_rows


def of(sources: list[Source], kind: Kind, *, only_many: bool) -> Iterator[dict[str, Any]]:
    """A summary of each length, or of each that has several sequences or a count."""
    sequences = [spins for source in sources for spins in source.contents.sequences]
    counts = np.array([count for source in sources for count in source.contents.counts], object)
    for places, batch in by_length(sequences):
        if not only_many or len(places) > 1 or counts[places[0]] is not None:
            weights = [1 if count is None else max(count, 0) for count in counts[places]]
            yield _summary(batch, weights, kind)


def _summary(batch: Spins, weights: list[int | float], kind: Kind) -> dict[str, Any]:
    """The weights stay Python's numbers, which add up exactly however large a count is."""
    rows, n = batch.shape
    total, record = sum(weights), record_of(n, kind)
    energies, _ = kind.energies_and_peaks(batch)
    # A sequence with a count of 0 was never sampled. It is left out, unless all are like it.
    sampled = np.array(weights, bool) if total else np.ones(rows, bool)
    best = np.flatnonzero(sampled)[energies[sampled].argmin()]
    best_energy = int(energies[best])
    best_known = share = classes_found = None
    if record is not None:
        hits = sampled & (energies <= record.energy)
        best_known = comparison(best_energy, record, standing(batch[best], record))
        share = sum(compress(weights, hits)) / total if total else None
        classes_found = len({row.tobytes() for row in kind.representatives(batch[hits])})
    return {
        "n": n,
        "rows": rows,
        "count": total,
        "best_energy": best_energy,
        "best_run_length": run_lengths(batch[best][None])[0],
        "best_known": best_known,
        "optimal_share": share,
        "optimal_classes_found": classes_found,
        "optimal_classes": record and len(record.sequences),
    }


def describe(summary: dict[str, Any]) -> str:
    rows, count, record = summary["rows"], summary["count"], summary["best_known"]
    weights = "" if count == rows else f", with counts that add up to {count:,.10g}"
    lines = [
        f"summary of N = {summary['n']}: {rows:,} sequence{'s' * (rows > 1)}{weights}",
        labelled(
            "best energy", f"{summary['best_energy']} ({abridged(summary['best_run_length'])})"
        ),
        *(labelled(*row) for row in record_rows("best known", record)),
    ]
    if summary["optimal_share"] is not None:
        found, known = summary["optimal_classes_found"], summary["optimal_classes"]
        share = f"{100 * summary['optimal_share']:.4g}%"
        if record["proven"] and found <= known:
            lines.append(labelled("share optimal", share))
            lines.append(labelled("optimal classes", f"{found} of {known} found"))
        else:
            lines.append(labelled("share as good", share))
            lines.append(labelled("classes as good", f"{found} found; the tables have {known}"))
    return "\n".join(lines)
