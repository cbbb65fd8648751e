"""`labs-rs heuristic`: good sequences without proof."""

import argparse
from collections.abc import Sequence
from functools import partial

from ..problems import Kind
from ..searches import heuristic_search
from ..sequences import Spins
from . import _delivery, _inputs, _options
from ._best_file import BestFile
from ._devices import add_device_option


def register(subparsers: _options.Subparsers) -> None:
    summary = "find a good sequence, without proof"
    parser = subparsers.add_parser("heuristic", help=summary, description=summary)
    parser.add_argument("n", type=int, metavar="N", help="the length")
    _options.add_search_options(parser)
    _options.add_walk_options(parser, "stop at this energy, or with --psl at this level")
    add_device_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    names = ("objective", "skew", "periodic", "time_limit", "target", "seed", "threads", "progress")
    options = {name: getattr(args, name) for name in names}
    options |= {"device": args.device, "start": _inputs.start_of(args, args.n)}
    search = partial(heuristic_search, args.n, **options)
    if args.output is None:
        return _delivery.run_and_show(search, args.json)
    kind = Kind.of(args)

    def value(rows: Sequence[Spins]) -> int:
        return min(
            int(kind.value(row)) for row in rows if len(row) == args.n and kind.contains(row)
        )

    file = BestFile(args.output, value)
    return _delivery.run_and_show(partial(search, on_best=file.on_best), args.json, keep=file.save)
