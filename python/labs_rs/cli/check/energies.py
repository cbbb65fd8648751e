"""Energies that a table states with no sequence: their standing, and whether they can be true."""

from typing import Any

from .measured import record_of
from .reports import comparison, described_stated


def report(name: str, n: int, energy: int | float) -> dict[str, Any]:
    record, fault = record_of(n), _fault(n, energy)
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


def _fault(n: int, energy: int | float) -> str | None:
    # C_k has the parity of n - k. So floor(n/2) of the squares are odd and leave 1 modulo 4,
    # and the others leave 0.
    record, odd_lags = record_of(n), n // 2
    causes = []
    if record is not None and record.proven and energy < record.energy:
        causes.append(f"the proven optimum is {record.energy}")
    elif energy < odd_lags:
        causes.append(f"every energy is at least {odd_lags}")
    if energy % 4 != odd_lags % 4:
        causes.append(f"every energy is a whole number that leaves {odd_lags % 4} modulo 4")
    if not causes:
        return None
    return f"the stated energy {energy} is impossible at N = {n}, where {' and '.join(causes)}"


def describe(report: dict[str, Any]) -> str:
    record = report["best_known"]
    if record is None:
        verdict = "impossible" if report["fault"] else "none on record for this length"
    else:
        name = f"the {'proven optimum' if record['proven'] else 'best known'}, {record['energy']}"
        verdict = {
            "impossible": f"impossible; compare {name}",
            "equal": f"equals {name}",
            "worse": f"{record['gap']} above {name}",
            "better": f"would beat {name}, by {-record['gap']}",
        }[record["standing"]] + described_stated(record)
    return f"{report['input']}: N = {report['n']}, E = {report['stated_energy']}: {verdict}"
