"""`labs-rs estimate`: the cost of `solve` on this machine."""

import argparse

from ..searches import estimate
from . import _delivery, _inputs, _options


def register(subparsers: _options.Subparsers) -> None:
    summary = "predict how long solve would take here"
    parser = subparsers.add_parser("estimate", help=summary, description=summary)
    parser.add_argument("n", type=int, metavar="N", help="the length")
    _options.add_search_options(parser)
    _options.add_exact_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    names = (
        "objective",
        "skew",
        "periodic",
        "method",
        "max_energy",
        "threads",
        "all_classes",
        "device",
    )
    options = {name: getattr(args, name) for name in names}
    _delivery.show(estimate(args.n, start=_inputs.start_of(args, args.n), **options), args.json)
    return 0
