"""The report on one sequence, in words or in JSON."""

import json
import math
from dataclasses import asdict
from functools import cache, lru_cache
from typing import Any

import numpy as np

from ...basics import printable
from ...problems import Kind
from ...records import Record, Stated, best_stated
from ...sequences import Spins
from .measured import Batch, Facts, record_of

_LONGEST_PRINTED = 300
_VERDICTS = {
    "record": "this is a known record, up to symmetry",
    "listed": "this is that sequence, up to symmetry",
    "tie": "this ties it in a new class, which the tables lack",
    "better": "this beats it by {lead}",
    "worse": "this is {gap} above it",
}


def as_json(batch: Batch) -> list[str]:
    # Encoding a whole object for each of a million shots would take most of the command's time.
    columns = zip(
        _json_items(batch.names),
        map(_json_parts, batch.facts),
        batch.run_lengths,
        _json_items(batch.stated_energies),
        _json_items(batch.counts),
        _json_items(batch.twins),
        _json_spins(batch.spins),
        batch.balances,
        batch.longest_runs,
        strict=True,
    )
    return [
        f'{{"input": {name}, {measures}, "run_length": "{runs}", "stated_energy": {stated}, '
        f'"count": {count}, {records}, "same_class_as": {twin}, "sequence": [{spins}], '
        f'"balance": {balance}, "longest_run": {longest}}}'
        for name, (measures, records), runs, stated, count, twin, spins, balance, longest in columns
    ]


def _json_items(values: list[Any]) -> list[str]:
    if values.count(None) == len(values):
        return ["null"] * len(values)
    return json.dumps(values, separators=("\n", ""))[1:-1].split("\n")


def _json_spins(rows: Spins) -> list[str]:
    """Each spin gets four bytes, and those that it does not need are zeros, which are dropped."""
    words = np.array([b"1, ", b"-1, ", b"1\n", b"-1\n"], "S4").view(np.uint32)
    places = (rows < 0).view(np.uint8)
    places[:, -1] += 2
    return words.take(places).tobytes().translate(None, b"\0").decode().splitlines()


@lru_cache(maxsize=65536)
def _json_parts(facts: Facts) -> tuple[str, str]:
    # The standing does not depend on the peak, so far fewer texts of it are needed.
    return json.dumps(_measures(facts))[1:-1], _json_records(facts._replace(peak=0))


@lru_cache(maxsize=65536)
def _json_records(facts: Facts) -> str:
    return json.dumps(_records(facts))[1:-1]


def peak_db(peak: int, n: int) -> float | None:
    """A peak sidelobe against the main peak, or None if it is 0."""
    return 20 * math.log10(peak / n) if peak else None


def _measures(facts: Facts) -> dict[str, Any]:
    n, energy, peak = facts.n, facts.energy, facts.peak
    merit = facts.kind.merit_factor(n, energy)
    return {
        "n": n,
        "energy": energy,
        "merit_factor": merit if energy else None,
        "peak_sidelobe": peak,
        "peak_sidelobe_db": peak_db(peak, n),
        "integrated_sidelobe_db": 10 * math.log10(1 / merit) if energy else None,
        "skew": facts.skew,
        "periodic": facts.kind.flags.periodic,
    }


def _records(facts: Facts) -> dict[str, Any]:
    n, energy, kind = facts.n, facts.energy, facts.kind
    least_peak = _least_peak(n, kind)
    skew_record = record_of(n, kind.varied(skew=True)) if facts.skew else None
    return {
        "best_known": comparison(energy, record_of(n, kind), facts.standing),
        "best_known_skew": comparison(energy, skew_record, facts.skew_standing),
        "best_known_peak_sidelobe": least_peak[0] if least_peak else None,
    }


@cache
def _least_peak(n: int, kind: Kind) -> tuple[int, bool] | None:
    """The least peak sidelobe on record, and whether it is proven."""
    record = record_of(n, kind.varied(objective="peak_sidelobe"))
    return None if record is None else (record.peak_sidelobe, record.proven)


def comparison(energy: float, record: Record | None, standing: str | None) -> dict[str, Any] | None:
    if record is None or standing is None:
        return None
    best = record.energy
    return {
        "energy": best,
        "gap": energy - best,
        "standing": standing,
        "proven": record.proven,
        "source": record.source,
        **({} if record.stated is None else {"stated": asdict(record.stated)}),
    }


def describe(batch: Batch) -> list[str]:
    columns = batch.names, batch.run_lengths, batch.facts, batch.twins
    return list(map(_described, *columns, batch.balances, batch.longest_runs))


def _described(
    name: str, run_length: str, facts: Facts, twin: str | None, balance: int, longest_run: int
) -> str:
    lines = [
        printable(name),
        labelled("length", f"{facts.n}{', skew-symmetric' if facts.skew else ''}"),
        labelled("run-length", abridged(run_length)),
        _described_facts(facts),
    ]
    if twin is not None:
        lines.append(labelled("same class as", printable(twin)))
    lines += [labelled("balance (sum)", balance), labelled("longest run", longest_run)]
    return "\n".join(lines)


def labelled(label: str, text: object) -> str:
    return f"  {label:<22}{text}"


def abridged(run_length: str) -> str:
    if len(run_length) <= _LONGEST_PRINTED:
        return run_length
    return f"{run_length[:_LONGEST_PRINTED]}... (labs-rs convert prints it all)"


def _described_record(record: dict[str, Any] | None) -> str:
    if record is None:
        return "none on record for this length"
    status = "proven optimal" if record["proven"] else "not proven"
    return f"{record['energy']}, {status} ({record['source']})"


def record_rows(label: str, record: dict[str, Any] | None, *remarks: str) -> list[tuple[str, str]]:
    """The labelled lines that describe a record, with `remarks` below it.

    A source may state a better figure than any sequence in the tables has. Then that figure is
    labelled "best known", and the record "in the tables".
    """
    stated = (
        [("best known", str(Stated(**record["stated"])))] if record and "stated" in record else []
    )
    label = label.replace("best known", "in the tables") if stated else label
    return [(label, _described_record(record)), *(("", remark) for remark in remarks), *stated]


@lru_cache(maxsize=65536)
def _described_facts(facts: Facts) -> str:
    report = _measures(facts) | _records(facts)
    rows = [
        (facts.kind.name, str(facts.energy)),
        *_sidelobe_rows(report, _least_peak(facts.n, facts.kind)),
        *_verdict_rows("best known", report["best_known"]),
    ]
    if not report["best_known"] and (stated := best_stated(facts.n, facts.kind)):
        rows[-1] = ("best known", str(stated))
    if report["best_known_skew"] and facts.standing != "record":
        rows += _verdict_rows("best known skew", report["best_known_skew"])
    return "\n".join(labelled(label, text) for label, text in rows)


def _sidelobe_rows(report: dict[str, Any], least: tuple[int, bool] | None) -> list[tuple[str, str]]:
    if not report["energy"]:
        cause = "one spin has no sidelobes" if report["n"] == 1 else "every sidelobe is 0"
        return [("merit factor", f"infinite: {cause}")]
    peak = f"{report['peak_sidelobe']} ({report['peak_sidelobe_db']:.2f} dB)"
    if least is not None:
        level, is_proven = least
        peak += f"; the least {'possible' if is_proven else 'in the tables'} is {level}"
    return [
        ("merit factor", f"{report['merit_factor']:.4f}"),
        ("peak sidelobe", peak),
        ("integrated sidelobes", f"{report['integrated_sidelobe_db']:.2f} dB"),
    ]


def _verdict_rows(label: str, record: dict[str, Any] | None) -> list[tuple[str, str]]:
    if record is None:
        return record_rows(label, None)
    verdict = _VERDICTS[record["standing"]]
    return record_rows(label, record, verdict.format(gap=record["gap"], lead=-record["gap"]))
