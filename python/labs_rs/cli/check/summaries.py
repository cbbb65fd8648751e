"""How well many runs or shots did at each length."""

from collections.abc import Iterator
from typing import Any

from .measured import Row, Sample, record_of
from .reports import abridged, comparison, labelled, record_rows


def of(sample: Sample, *, only_many: bool) -> Iterator[dict[str, Any]]:
    """A summary of each length, or of each that has several sequences or a count."""
    for n, places in sample.places.items():
        if not only_many or len(places) > 1 or sample.rows[places[0]].shots is not None:
            yield _summary(n, [sample.rows[place] for place in places])


def _summary(n: int, rows: list[Row]) -> dict[str, Any]:
    sampled = [row for row in rows if _weight(row)] or rows
    best = min(sampled, key=lambda row: row.facts.energy)
    total, record = sum(map(_weight, rows)), record_of(n, best.facts.kind)
    hits = [row for row in sampled if row.facts.standing not in ("worse", None)]
    return {
        "n": n,
        "rows": len(rows),
        "count": total,
        "best_energy": best.facts.energy,
        "best_run_length": best.run_length,
        "best_known": comparison(best.facts.energy, record, best.facts.standing),
        "optimal_share": sum(map(_weight, hits)) / total if record and total else None,
        "optimal_classes_found": record and len({row.symmetry_class for row in hits}),
        "optimal_classes": record and len(record.sequences),
    }


def _weight(row: Row) -> int | float:
    return 1 if row.shots is None else max(row.shots, 0)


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
