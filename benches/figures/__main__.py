"""Measure the tables of docs/performance.md. All of them take about half an hour.

Use a quiet machine. A peer is measured if its program is on PATH, or its package can be imported.
"""

import argparse
import os
from collections.abc import Callable

from doc_tables import ROOT, Rows, markdown, with_table
from labs_rs import Origin

from . import codes, heuristic, long_runs, peers, promptness, proofs, toolbox

PAGE = ROOT / "docs" / "performance.md"
MEASURES: list[Callable[[], Rows]] = [
    proofs.proofs,
    proofs.open_lengths,
    peers.peers,
    heuristic.goals,
    heuristic.long_lengths,
    codes.codes,
    toolbox.toolbox,
    toolbox.shots,
    long_runs.long_runs,
    promptness.promptness,
]
TABLES = {measure.__name__: measure for measure in MEASURES}


def machine() -> Rows:
    here = Origin.here()
    yield "processor", "cores", "back end", "labs-rs"
    yield here.processor, os.cpu_count(), here.backend, here.version


def save(name: str, table: str) -> None:
    PAGE.write_text(with_table(PAGE.read_text("utf-8"), name, table), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py bench", description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"some of {', '.join(TABLES)}; default: all")
    parser.add_argument("--write", action="store_true", help="put the tables into the page")
    args = parser.parse_args()
    if unknown := [name for name in args.tables if name not in TABLES]:
        parser.error(f"there is no table {unknown[0]}; choose from {', '.join(TABLES)}")
    here = markdown(machine())
    if args.write and args.tables and here not in PAGE.read_text("utf-8"):
        parser.error("the page's other tables are from another machine or version; write them all")

    print(here, flush=True)
    for name in args.tables or TABLES:
        table = markdown(TABLES[name]())
        print(f"{name}\n\n{table}", flush=True)
        if args.write:
            save("machine", here)
            save(name, table)


if __name__ == "__main__":
    main()
