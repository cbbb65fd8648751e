"""Energies that a table states with no sequence: their standing, and whether they can be true."""

from typing import Any

from ... import _core
from ...records import Stated
from .measured import record_of
from .reports import comparison


def report(name: str, n: int, energy: int | float, periodic: bool) -> dict[str, Any]:
    record, fault = record_of(n, periodic), _fault(n, energy, periodic)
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


def _fault(n: int, energy: int | float, periodic: bool) -> str | None:
    # C_k has the parity of n - k. So floor(n/2) of the squares are odd and leave 1 modulo 4,
    # and the others leave 0. Periodic correlations come in pairs, and leave n modulo 4.
    floor, step = (_core.least_periodic_energy(n), 16) if periodic else (n // 2, 4)
    record = record_of(n, periodic)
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
    return f"{report['input']}: N = {report['n']}, E = {report['stated_energy']}: {verdict}"
