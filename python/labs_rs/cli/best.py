"""`labs-rs best`: the record tables."""

import argparse
import json
import sys

from ..problems import Kind
from ..records import Record, best_known, lengths_on_record
from ..sequences import to_text
from ._delivery import save
from ._options import Subparsers, add_json_option, add_output_option, add_psl_option, length_range

_MEASURES = ("energy", "merit_factor", "peak_sidelobe")
_WIDEST_PADDING = 40


def register(subparsers: Subparsers) -> None:
    summary = "show the best known sequences, with their sources"
    parser = subparsers.add_parser("best", help=summary, description=summary)
    add = parser.add_argument
    add("lengths", nargs="?", metavar="N", help="a length, or a range such as 3-48; default: all")
    add("--skew", action="store_true", help="the best skew-symmetric sequences")
    add_psl_option(parser, "the lowest peak sidelobe levels")
    add("--periodic", action="store_true", help="the least periodic energies")
    add("--all", action="store_true", help="list every class on record, not only the first")
    add_json_option(parser)
    add_output_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    records = records_in(args.lengths, Kind.of(args))
    most = None if args.all else 1
    save(args.output, [spins for record in records for spins in record.sequences[:most]])
    if args.json:
        for record in records:
            print(json.dumps(record.to_dict()))
        return 0
    rows = [row for record in records for row in _rows(record, most)]
    measures = [f"periodic_{name}" if args.periodic else name for name in _MEASURES]
    rows.insert(0, ("n", *measures, "proven", "run_length", "source"))
    width = min(max(len(row[-2]) for row in rows), _WIDEST_PADDING)
    specs = [">3", *(f">{len(name)}" for name in measures), "<6", f"<{width}", ""]
    for row in rows:
        print("  ".join(map(format, row, specs)))
    return 0


def records_in(lengths: str | None, kind: Kind) -> list[Record]:
    """The records of a length or a range, or all of them. It is an error if there is none."""
    first, last = (1, sys.maxsize) if lengths is None else length_range(lengths)
    last = first if last is None else last
    known = [n for n in lengths_on_record(kind) if first <= n <= last]
    return [best_known(n, **kind.to_flags()) for n in known or [first]]


def _rows(record: Record, most: int | None) -> list[tuple[str, ...]]:
    return [
        (
            str(record.n),
            str(record.energy),
            f"{record.merit_factor:.3f}",
            str(Kind.of(record).peak_sidelobe(spins)),
            "yes" if record.proven else "no",
            to_text(spins),
            record.source if record.stated is None else f"{record.source}; better: {record.stated}",
        )
        for spins in record.sequences[:most]
    ]
