"""`labs-rs merge`: one answer from the checkpoints of shards."""

import argparse

from ..runs import merge
from . import _searching


def register(subparsers: _searching.Subparsers) -> None:
    summary = "join the checkpoints of shards"
    parser = subparsers.add_parser("merge", help=summary, description=summary)
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="checkpoints of one problem, or a folder of them"
    )
    _searching.add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    return _searching.run_and_show(lambda: merge(args.files), args.json)
