"""`labs-rs convert`: sequences from one notation to another."""

import argparse
import json

from ..problems import ENERGY
from ..sequences import FORMATS, Format, to_text
from ._delivery import save
from ._inputs import add_inputs, read_inputs
from ._options import Subparsers, add_json_option, add_output_option


def register(subparsers: Subparsers) -> None:
    summary = "write sequences in another notation"
    parser = subparsers.add_parser("convert", help=summary, description=summary)
    add_inputs(parser)
    parser.add_argument("--to", choices=FORMATS, help="of the printed output (default: run-length)")
    parser.add_argument(
        "--canonical", action="store_true", help="write the canonical member of each class"
    )
    add_json_option(parser)
    add_output_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if args.output is not None and (args.to or args.json):
        raise ValueError("-o takes its format from the file's ending, and so no --to or --json")
    sources = read_inputs(args)
    sequences = [spins for source in sources for spins in source.sequences()]
    if args.canonical:
        sequences = [ENERGY.representatives(spins[None])[0] for spins in sequences]
    if args.output is not None:
        save(args.output, sequences)
        return 0
    format: Format = args.to or "run-length"
    names = [name for source in sources for name in source.names()]
    for name, spins in zip(names, sequences, strict=True):
        try:
            text = to_text(spins, format)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        if args.json:
            fields = {"n": len(spins), "format": format, "text": text, "sequence": spins.tolist()}
            text = json.dumps(fields)
        print(text)
    return 0
