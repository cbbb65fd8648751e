"""`labs-rs heuristic`: good sequences without proof."""

import argparse
from functools import partial

from ..searches import heuristic_search
from . import _searching


def register(subparsers: _searching.Subparsers) -> None:
    summary = "find a good sequence, without proof"
    parser = subparsers.add_parser("heuristic", help=summary, description=summary)
    add = parser.add_argument
    add("n", type=int, metavar="N", help="the length")
    _searching.add_search_options(parser)
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="default: 10; or inf")
    add("--target", type=int, help="stop at this energy, or with --psl at this level")
    add("--seed", type=int, help="makes a one-thread run that ends at --target repeatable")
    _searching.add_progress_option(parser)
    _searching.add_output_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    names = ("objective", "skew", "periodic", "time_limit", "target", "seed", "threads", "progress")
    options = {name: getattr(args, name) for name in names}
    search = partial(heuristic_search, args.n, start=_searching.start_of(args, args.n), **options)
    return _searching.run_and_show(search, args.json, output=args.output)
