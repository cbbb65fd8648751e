"""`labs-rs merge`: one answer from the checkpoints of shards."""

import argparse

from ..problems import Result, States
from ..runs import merge
from . import _delivery, _options
from ._output import tell


def register(subparsers: _options.Subparsers) -> None:
    summary = "join the checkpoints of shards"
    parser = subparsers.add_parser("merge", help=summary, description=summary)
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="checkpoints of one problem, or a folder of them"
    )
    _options.add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    return _delivery.run_and_show(lambda: _merged(args), args.json)


def _merged(args: argparse.Namespace) -> Result | States:
    answer = merge(args.files)
    # "shards owed: 0 of 3" lists their numbers, and could be taken for a count.
    if not args.json and (owed := answer.owed_shards) and owed[0][1] > 1:
        index, count = owed[0]
        tell(f"unfinished shards: {len(owed):,}, of which the first is --shard {index}/{count}")
    return answer
