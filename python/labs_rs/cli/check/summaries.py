"""How well many runs or shots did at each length."""

from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import numpy as np

from ...benchmark.samples import count_fault
from ...benchmark.scores import Score, score_energies
from ...problems import Kind
from ...records import standing
from ...sequences import Spins, by_length, concatenated, run_lengths
from .._inputs import Source, warn
from .measured import record_of
from .reports import abridged, comparison, labelled, record_rows


def of(sources: list[Source], kind: Kind, *, only_many: bool) -> Iterator[dict[str, Any]]:
    """A summary of each length. `only_many` skips a length with one sequence and no count."""
    for source in sources:
        if bad_count := count_fault(source.contents):
            line, fault = bad_count
            if None in source.contents.counts:
                raise ValueError(f"{source.place(line)}: {fault}, so there can be no summary")
            warn(source.place(line), f"{fault}; it is clipped to 0, as a quasi-probability is")
    sequences = concatenated([source.contents.sequences for source in sources])
    counts = np.array([count for source in sources for count in source.contents.counts], object)
    for places, batch in by_length(sequences):
        if not only_many or len(places) > 1 or counts[places[0]] is not None:
            weights = [1 if count is None else max(count, 0) for count in counts[places]]
            yield _summary(batch, weights, kind)


def _summary(batch: Spins, weights: list[int | float], kind: Kind) -> dict[str, Any]:
    rows, n = batch.shape
    total, record = sum(weights), record_of(n, kind)
    energies, _ = kind.energies_and_peaks(batch)
    # A sequence with a count of 0 was never sampled. It is left out, unless all are like it.
    sampled = np.array(weights, bool) if total else np.ones(rows, bool)
    best = np.flatnonzero(sampled)[energies[sampled].argmin()]
    best_energy = int(energies[best])
    best_known = classes_found = None
    if record is not None:
        hits = sampled & (energies <= record.energy)
        best_known = comparison(best_energy, record, standing(batch[best], record))
        classes_found = len({row.tobytes() for row in kind.representatives(batch[hits])})
    if total:
        scores = score_energies(kind, n, energies, weights, record).to_dict()
    else:
        scores = {field.name: None for field in fields(Score)}
        scores |= {"n": n, "proven": bool(record and record.proven), "shots": total}
    return {
        "n": n,
        "rows": rows,
        "count": total,
        "best_energy": best_energy,
        "best_run_length": run_lengths(batch[best][None])[0],
        "best_known": best_known,
        "optimal_share": scores["optimal_share"],
        "optimal_classes_found": classes_found,
        "optimal_classes": record and len(record.sequences),
        **scores,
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
    if count:
        lines += [labelled(*row) for row in _score_rows(summary)]
    return "\n".join(lines)


def _score_rows(summary: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """The labelled lines of the scores. Those that need a record are left out if there is none.

    A mean merit factor or a number of shots that is None stands for infinity.
    """
    merit, shots = summary["mean_merit_factor"], summary["shots_to_solution"]
    yield "mean energy", f"{summary['mean_energy']:,.2f}"
    yield "mean merit factor", "infinite" if merit is None else f"{merit:.4f}"
    if summary["best_known"] is None:
        return
    caveat = "" if summary["proven"] else ", against the unproven record"
    yield "approximation ratio", f"{summary['approximation_ratio']:.4f}{caveat}"
    needed = "infinite: no shot is as good" if shots is None else f"{shots:,.6g} at 99%{caveat}"
    yield "shots to solution", needed
    if summary["random_share"] is not None:
        yield "share by guessing", f"{100 * summary['random_share']:.4g}%"
