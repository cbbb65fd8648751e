"""`labs-rs merge`: one answer from the checkpoints of shards."""

import argparse

from ..runs import merge
from . import _delivery, _options


def register(subparsers: _options.Subparsers) -> None:
    summary = "join the checkpoints of shards"
    parser = subparsers.add_parser("merge", help=summary, description=summary)
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="checkpoints of one problem, or a folder of them"
    )
    _options.add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    return _delivery.run_and_show(lambda: merge(args.files), args.json)
