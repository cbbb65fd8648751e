"""`labs-rs convert`: sequences from one notation to another."""

import argparse
import json

from ..sequences import FORMATS, canonical, to_text
from ._inputs import add_inputs, read_inputs
from ._searching import Subparsers, add_json_option


def register(subparsers: Subparsers) -> None:
    summary = "write sequences in another notation"
    parser = subparsers.add_parser("convert", help=summary, description=summary)
    add_inputs(parser)
    parser.add_argument(
        "--to", choices=FORMATS, default="run-length", help="of the output (default: %(default)s)"
    )
    parser.add_argument(
        "--canonical", action="store_true", help="write the canonical member of each class"
    )
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    sources = read_inputs(args)
    sequences = [spins for source in sources for spins in source.sequences()]
    names = [name for source in sources for name in source.names()]
    for name, given in zip(names, sequences, strict=True):
        spins = canonical(given) if args.canonical else given
        try:
            text = to_text(spins, args.to)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        if args.json:
            fields = {"n": len(spins), "format": args.to, "text": text, "sequence": spins.tolist()}
            text = json.dumps(fields)
        print(text)
    return 0
