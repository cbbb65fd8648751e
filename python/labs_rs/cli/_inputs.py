"""The FILE_OR_SEQUENCE arguments of check, convert and plot."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .._checks import brief
from ..files import Entry, energy_fault, read_entries
from ..parsing import FORMATS, parse


class Input(NamedTuple):
    """A sequence, and a name for it: its file and line, or the argument as typed."""

    name: str
    entry: Entry


def add_inputs(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that `read_inputs` reads."""
    parser.add_argument(
        "inputs",
        nargs="*",
        metavar="FILE_OR_SEQUENCE",
        help="such as +++-+, 311 or records.csv; - or nothing reads standard input",
    )
    parser.add_argument("-n", "--n", type=int, help="the length, which hex needs")
    parser.add_argument("--format", choices=FORMATS, help="of the input (default: detect it)")
    parser.add_argument(
        "--column",
        type=lambda text: int(text) if text.isdecimal() else text,
        help="the table column with the sequences: its name, or its index from 0",
    )


def read_inputs(args: argparse.Namespace) -> list[Input]:
    """All the sequences given. A wrong stated energy is reported on standard error."""
    if not args.inputs and (sys.stdin is None or sys.stdin.isatty()):
        raise ValueError("give a sequence or a file, or - to type into standard input")
    inputs = [item for argument in args.inputs or ["-"] for item in _read(argument, args)]
    for name, entry in inputs:
        if fault := energy_fault(entry):
            print(f"labs-rs: warning: {name}: {fault}", file=sys.stderr)
    return inputs


def _read(argument: str, args: argparse.Namespace) -> Iterator[Input]:
    options = {"n": args.n, "format": args.format, "column": args.column}
    if argument == "-":
        argument = "standard input"
        entries = read_entries(sys.stdin.buffer, argument, **options)
    elif os.path.exists(argument):  # noqa: PTH110 (Path.exists raises on a very long sequence)
        with Path(argument).open("rb") as stream:
            entries = read_entries(stream, argument, **options)
    else:
        argument = argument.strip()
        name = argument if len(argument) <= 60 else f"{argument[:57]}..."
        yield Input(name, _typed(argument, args))
        return
    for entry in entries:
        yield Input(f"{argument}:{entry.line}", entry)


def _typed(argument: str, args: argparse.Namespace) -> Entry:
    try:
        return Entry(parse(argument, n=args.n, format=args.format), 1)
    except ValueError as error:
        if re.search(r"[/\\]|\.[A-Za-z]\w{1,4}$", argument):
            raise FileNotFoundError(f"there is no file {argument}") from None
        raise ValueError(f"{brief(argument)} is neither a file nor a sequence: {error}") from None
