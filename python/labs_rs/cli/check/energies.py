"""Energies that a table states with no sequence: their standing, and whether they can be true."""

from typing import Any

from ...problems import Kind
from ...records import Stated
from .measured import record_of
from .reports import comparison


def report(name: str, n: int, energy: int | float, kind: Kind) -> dict[str, Any]:
    record, fault = record_of(n, kind), _fault(n, energy, kind)
    standing = None
    if record is not None:
        gap = energy - record.energy
        standing = "impossible" if fault else "worse" if gap > 0 else "better" if gap else "equal"
    return {
        "input": name,
        "n": n,
        "stated_energy": energy,
        "best_known": comparison(energy, record, standing),
        "fault": fault,
    }


def _fault(n: int, energy: int | float, kind: Kind) -> str | None:
    floor, step = kind.energy_floor(n), kind.energy_step
    record = record_of(n, kind)
    causes = []
    if record is not None and record.proven and energy < record.energy:
        causes.append(f"the proven optimum is {record.energy}")
    elif energy < floor:
        causes.append(f"every energy is at least {floor}")
    if energy % step != floor % step:
        causes.append(f"every energy is a whole number that leaves {floor % step} modulo {step}")
    if not causes:
        return None
    return f"the stated energy {energy} is impossible at N = {n}, where {' and '.join(causes)}"


def describe(report: dict[str, Any]) -> str:
    record = report["best_known"]
    if record is None:
        verdict = "impossible" if report["fault"] else "none on record for this length"
    else:
        kind = "best in the tables" if "stated" in record else "best known"
        name = f"the {'proven optimum' if record['proven'] else kind}, {record['energy']}"
        verdict = {
            "impossible": f"impossible; compare {name}",
            "equal": f"equals {name}",
            "worse": f"{record['gap']} above {name}",
            "better": f"would beat {name}, by {-record['gap']}",
        }[record["standing"]]
        if "stated" in record:
            verdict += f"; the best known is {Stated(**record['stated'])}"
    stated = f"N = {report['n']}, E = {report['stated_energy']}"
    return f"{report['input']}: {stated}: {verdict} (no sequence was checked)"
