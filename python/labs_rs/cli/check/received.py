"""The report on each code as a receiver sees it: with --preamble, --odd or --filter."""

import math
from collections.abc import Iterator
from typing import Any

from ...basics import printable
from ...sequences import (
    Counting,
    Spins,
    by_length,
    concatenated,
    longest_runs,
    mismatched_filter,
    peak_and_energy,
    sidelobes,
)
from .._inputs import Source
from .family import setting
from .reports import labelled, peak_db

_FILTER_LABELS = {
    "peak_sidelobe_db": "  peak sidelobe",
    "integrated_sidelobe_db": "  integrated",
    "loss_db": "  loss",
}


def reports(sources: list[Source], counting: Counting, taps: int | None) -> list[dict[str, Any]]:
    """In the order of the input. None has a run-length, which loses the sign that counts here."""
    names = [name for source in sources for name in source.names()]
    found: dict[int, dict[str, Any]] = {}
    for places, rows in by_length(concatenated([source.sequences() for source in sources])):
        found.update(zip(places.tolist(), _of_batch(rows, counting, taps), strict=True))
    return [{"input": name, **found[place]} for place, name in enumerate(names)]


def _of_batch(rows: Spins, counting: Counting, taps: int | None) -> Iterator[dict[str, Any]]:
    n, options = rows.shape[1], counting.options()
    filters = None if taps is None else mismatched_filter(rows, taps)._asdict()
    counted = (values for part in sidelobes(rows, counting) for values in part)
    columns = counted, rows, rows.sum(axis=1), longest_runs(rows, counting.periodic)
    for row, (values, spins, balance, longest) in enumerate(zip(*columns, strict=True)):
        peak, energy = peak_and_energy(values)
        yield {
            "n": n,
            **options,
            "energy": energy,
            "peak_sidelobe": peak,
            # As in a result of `design`, this key tells the reader that the figures are not plain.
            "peak_cross_correlation": None,
            "peak_sidelobe_db": peak_db(peak, n),
            "sequence": spins.tolist(),
            "balance": int(balance),
            "longest_run": int(longest),
            "filter": filters
            and {key: _finite(each[row].tolist()) for key, each in filters.items()},
        }


def _finite(value: object) -> object:
    return None if value == -math.inf else value


def describe(report: dict[str, Any]) -> str:
    rows = {
        "length": f"{report['n']}{setting(report)}",
        "energy": report["energy"],
        "peak sidelobe": f"{report['peak_sidelobe']} ({_decibels(report['peak_sidelobe_db'])})",
        "balance (sum)": report["balance"],
        "longest run": report["longest_run"],
    }
    if figures := report["filter"]:
        rows["mismatched filter"] = f"{len(figures['taps']):,} taps"
        rows |= {label: _decibels(figures[key]) for key, label in _FILTER_LABELS.items()}
    return "\n".join([printable(report["input"]), *(labelled(*row) for row in rows.items())])


def _decibels(value: float | None) -> str:
    return f"{-math.inf if value is None else value:.2f} dB"
