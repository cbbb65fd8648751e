"""The FILE_OR_SEQUENCE arguments of check, convert and plot."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..basics import brief
from ..files import Entry, energy_fault, read_entries
from ..files.entry import Options
from ..sequences import FORMATS, AmbiguousError, is_single_value, parse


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
    if len(args.inputs) > 1 and all(map(_is_lone_spin, args.inputs)):
        raise ValueError(
            "each argument is read as a whole sequence, but these are single spins; "
            "put quotes around a sequence that has spaces"
        )
    options = Options(args.n, args.format, args.column)
    inputs = [
        item for argument in args.inputs or ["-"] for item in read_argument(argument, options)
    ]
    for name, entry in inputs:
        if fault := energy_fault(entry):
            print(f"labs-rs: warning: {name}: {fault}", file=sys.stderr)
    return inputs


def _is_lone_spin(argument: str) -> bool:
    value = argument.strip("[](), ")
    return (value in ("", "+", "-") or is_single_value(value)) and not Path(argument).is_file()


def read_argument(argument: str, options: Options) -> Iterator[Input]:
    """The sequences of one argument: a file, `-` for standard input, or a typed sequence."""
    if argument == "-":
        argument = "standard input"
        entries = read_entries(sys.stdin.buffer, argument, **options._asdict())
    elif os.path.exists(argument):  # noqa: PTH110 (Path.exists raises on a very long sequence)
        with Path(argument).open("rb") as stream:
            entries = read_entries(stream, argument, **options._asdict())
    else:
        argument = argument.strip()
        name = argument if len(argument) <= 60 else f"{argument[:57]}..."
        yield Input(name, _typed(argument, options))
        return
    for entry in entries:
        yield Input(f"{argument}:{entry.line}", entry)


def _typed(argument: str, options: Options) -> Entry:
    try:
        return Entry(parse(argument, n=options.n, format=options.format), 1)
    except AmbiguousError:
        raise
    except ValueError as error:
        if re.search(r"[/\\]|\.[A-Za-z]\w{1,4}$", argument):
            raise FileNotFoundError(f"there is no file {argument}") from None
        if options.n is not None or options.format is not None:
            raise ValueError(f"{brief(argument)}: {error}") from None
        raise ValueError(f"{brief(argument)} is neither a file nor a sequence: {error}") from None
