"""`labs-rs check`: the measures of given sequences, and their standing against the records."""

import argparse
import json
import math
from functools import cache
from typing import Any

from ..records import Record, best_known, standing
from ..sequences import Spins, canonical, is_skew_symmetric, measures, to_text
from ._inputs import Input, add_inputs, read_inputs
from ._searching import Subparsers, add_json_option

_LONGEST_PRINTED = 300
_VERDICTS = {
    "record": "this is a known record, up to symmetry",
    "tie": "this ties it in a new class, which the tables lack",
    "better": "this beats it by {lead}",
    "worse": "this is {gap} above it",
}


def register(subparsers: Subparsers) -> None:
    summary = "measure sequences and compare them with the best known"
    parser = subparsers.add_parser("check", help=summary, description=summary)
    add_inputs(parser)
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    seen: dict[bytes, str] = {}
    for item in read_inputs(args):
        symmetry_class = canonical(item.entry.spins).tobytes()
        report = _report(item) | {"same_class_as": seen.get(symmetry_class)}
        seen.setdefault(symmetry_class, item.name)
        if args.json:
            print(json.dumps(report | {"sequence": item.entry.spins.tolist()}, allow_nan=False))
        else:
            print(_describe(report))
    return 0


def _report(item: Input) -> dict[str, Any]:
    spins = item.entry.spins
    n, energy, peak = len(spins), measures.energy(spins), measures.peak_sidelobe(spins)
    skew = is_skew_symmetric(spins)
    least_peak = _record(n, "peak_sidelobe", False)
    return {
        "input": item.name,
        "n": n,
        "energy": energy,
        "merit_factor": n**2 / (2 * energy) if energy else None,
        "peak_sidelobe": peak,
        "peak_sidelobe_db": 20 * math.log10(peak / n) if peak else None,
        "integrated_sidelobe_db": 10 * math.log10(2 * energy / n**2) if energy else None,
        "skew": skew,
        "run_length": to_text(spins),
        "stated_energy": item.entry.stated_energy,
        "best_known": _comparison(spins, energy, _record(n, "energy", False)),
        "best_known_skew": _comparison(spins, energy, _record(n, "energy", True) if skew else None),
        "best_known_peak_sidelobe": least_peak.peak_sidelobe if least_peak else None,
    }


@cache
def _record(n: int, objective: str, skew: bool) -> Record | None:
    try:
        return best_known(n, objective=objective, skew=skew)
    except LookupError:
        return None


def _comparison(spins: Spins, energy: int, record: Record | None) -> dict[str, Any] | None:
    if record is None:
        return None
    return {
        "energy": record.energy,
        "gap": energy - record.energy,
        "standing": standing(spins, record),
        "proven": record.proven,
        "source": record.source,
    }


def _describe(report: dict[str, Any]) -> str:
    run_length = report["run_length"]
    if len(run_length) > _LONGEST_PRINTED:
        run_length = f"{run_length[:_LONGEST_PRINTED]}... (labs-rs convert prints it all)"
    rows = [
        ("length", f"{report['n']}{', skew-symmetric' if report['skew'] else ''}"),
        ("run-length", run_length),
        ("energy", str(report["energy"])),
        *_sidelobe_rows(report),
        *_record_rows("best known", report["best_known"]),
    ]
    if report["best_known_skew"] and report["best_known"]["standing"] != "record":
        rows += _record_rows("best known skew", report["best_known_skew"])
    if report["same_class_as"] is not None:
        rows.append(("same class as", report["same_class_as"]))
    return "\n".join([report["input"], *(f"  {label:<22}{text}" for label, text in rows)])


def _sidelobe_rows(report: dict[str, Any]) -> list[tuple[str, str]]:
    if report["n"] == 1:
        return [("merit factor", "infinite: one spin has no sidelobes")]
    least = report["best_known_peak_sidelobe"]
    peak = f"{report['peak_sidelobe']} ({report['peak_sidelobe_db']:.2f} dB)"
    return [
        ("merit factor", f"{report['merit_factor']:.4f}"),
        ("peak sidelobe", peak if least is None else f"{peak}; the least possible is {least}"),
        ("integrated sidelobes", f"{report['integrated_sidelobe_db']:.2f} dB"),
    ]


def _record_rows(label: str, record: dict[str, Any] | None) -> list[tuple[str, str]]:
    if record is None:
        return [(label, "none on record for this length")]
    status = "proven optimal" if record["proven"] else "not proven"
    return [
        (label, f"{record['energy']}, {status} ({record['source']})"),
        ("", _VERDICTS[record["standing"]].format(gap=record["gap"], lead=-record["gap"])),
    ]
