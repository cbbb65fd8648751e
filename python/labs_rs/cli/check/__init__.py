"""`labs-rs check`: the measures of given sequences, and their standing against the records."""

import argparse
import json
import sys
from itertools import count, takewhile

from ...basics import Reporter, printable
from ...problems import Kind
from ...sequences import Counting
from .._inputs import Source, add_inputs, read_inputs, warn
from .._options import Subparsers, add_json_option, add_progress_option, add_receiver_options
from . import energies, family, received, reports, summaries
from .measured import measure_all

WRONG_FIGURE = 1


def register(subparsers: Subparsers) -> None:
    summary = "measure sequences and compare them with the best known"
    parser = subparsers.add_parser("check", help=summary, description=summary)
    add_inputs(parser)
    add = parser.add_argument
    add("--periodic", action="store_true", help="measure and compare the sequences as rings")
    add("--strict", action="store_true", help="exit with 1 if a file states a wrong figure")
    add("--summary", action="store_true", help="print only the summary of each length")
    add("--family", action="store_true", help="print only the figures of all as one set of codes")
    add_receiver_options(parser)
    add("--filter", type=int, metavar="LENGTH", help="give the mismatched filter of so many taps")
    add_progress_option(parser)
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    kind, counting = Kind.of(args), Counting.checked(args.periodic, args.odd, args.preamble)
    is_received = args.filter is not None or not counting.is_plain
    if args.filter is not None and (args.family or args.periodic or not counting.is_plain):
        raise ValueError("--filter is for a lone pulse: drop --family, --periodic and --preamble")
    if is_received and args.summary:
        raise ValueError("--summary scores the plain energy: drop --preamble, --odd and --filter")
    sources = read_inputs(args, args.progress, kind)
    if args.family:
        report = family.report(sources, counting)
        print(json.dumps(report) if args.json else family.describe(report))
    elif is_received:
        for report in received.reports(sources, counting, args.filter):
            print(json.dumps(report) if args.json else received.describe(report))
    elif not args.summary:
        _print_reports(sources, kind, args)
    if args.summary or not (args.json or args.family or is_received):
        for summary in summaries.of(sources, kind, only_many=not args.summary):
            print(json.dumps(summary) if args.json else summaries.describe(summary))
    faults = sum(len(s.contents.faults) + _print_energies(s, args) for s in sources)
    return WRONG_FIGURE if faults and args.strict else 0


def _print_reports(sources: list[Source], kind: Kind, args: argparse.Namespace) -> None:
    """In the order of the input, so a report waits for those of other lengths before it."""
    # A bar would break up the reports on a terminal that shows both.
    progress = False if args.progress is None and sys.stdout.isatty() else args.progress
    texts_of = reports.as_json if args.json else reports.describe
    total, printed = sum(len(source.contents.lines) for source in sources), 0
    waiting: dict[int, str] = {}
    with Reporter(progress, "checking") as reporter:
        for places, batch in measure_all(sources, kind):
            waiting.update(zip(places, texts_of(batch), strict=True))
            ready = list(map(waiting.pop, takewhile(waiting.__contains__, count(printed))))
            if ready:
                print("\n".join(ready))
            printed += len(ready)
            reporter.update((printed + len(waiting)) / total)


def _print_energies(source: Source, args: argparse.Namespace) -> int:
    """Compare the energies that come with no sequence, and return how many are impossible."""
    faults = 0
    for line, n, energy, kind in source.contents.reported:
        report = energies.report(source.place(line), n, energy, kind)
        print(json.dumps(report) if args.json else printable(energies.describe(report)))
        if report["fault"]:
            warn(report["input"], report["fault"])
            faults += 1
    return faults
