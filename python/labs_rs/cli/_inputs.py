"""The arguments that name sequences: FILE_OR_SEQUENCE, and --start."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import NamedTuple

from ..basics import ProgressOption, brief, paths_of_pattern
from ..files import Contents, Options, read_contents
from ..problems import ENERGY, Kind
from ..sequences import FORMATS, AmbiguousError, Spins, is_single_value, spins_of
from ._output import tell

_LIKE_A_PATH = re.compile(r"[/\\]|\.[A-Za-z]\w{1,4}$")


class Source(NamedTuple):
    """What one argument holds: a file, standard input or a typed sequence."""

    name: str
    contents: Contents
    is_typed: bool = False

    def names(self) -> list[str]:
        """A name for each sequence: its file and line, or the argument as typed."""
        if self.is_typed or not any(self.contents.lines):
            return [self.name] * len(self.contents.lines)
        return [f"{self.name}:{line}" for line in self.contents.lines]

    def place(self, line: int) -> str:
        """`name:line`, or the name alone for line 0, which XML and .mat files give."""
        return f"{self.name}:{line}" if line else self.name

    def sequences(self) -> list[Spins]:
        """The sequences, or an error for a file that has none."""
        return list(self.contents.required_sequences(self.name))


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
        help="the column, key or variable with the sequences: its name, or its index from 0",
    )


def read_inputs(
    args: argparse.Namespace, progress: ProgressOption = None, kind: Kind = ENERGY
) -> list[Source]:
    """All the arguments. A wrong stated figure is reported on standard error."""
    if not args.inputs and (sys.stdin is None or sys.stdin.isatty()):
        raise ValueError("give a sequence or a file, or - to type into standard input")
    if len(args.inputs) > 1 and all(map(_is_lone_spin, args.inputs)):
        raise ValueError(
            "each argument is read as a whole sequence, but these are single spins; "
            "put quotes around a sequence that has spaces"
        )
    options = Options(args.n, args.format, args.column, kind)
    arguments = [name for argument in args.inputs or ["-"] for name in expanded(argument)]
    sources = [read_argument(argument, options, progress) for argument in arguments]
    for source in sources:
        for line, fault in source.contents.listed_faults():
            warn(source.place(line), fault)
        if source.contents.is_tall:
            count, n = len(source.contents.lines), len(source.contents.sequences[0])
            tell(
                f"labs-rs: note: {source.name}: read by rows, as {count:,} sequences of {n:,} "
                f"spins; if each column is a code, give --n {count}"
            )
    return sources


def start_of(args: argparse.Namespace, n: int) -> Spins | None:
    """The sequence of --start, or the best one in its files."""
    if args.start is None:
        return None
    kind = Kind.of(args)
    return min(starts(args, Options(n, args.format, None, kind)), key=kind.value)


def starts(args: argparse.Namespace, options: Options) -> list[Spins]:
    """All the sequences of --start."""
    try:
        sources = [read_argument(name, options) for name in expanded(args.start)]
        return [spins for source in sources for spins in source.sequences()]
    except (ValueError, FileNotFoundError) as error:
        raise ValueError(f"--start: {error}") from None


def warn(name: str, fault: str) -> None:
    tell(f"labs-rs: warning: {name}: {fault}")


def _is_lone_spin(argument: str) -> bool:
    value = argument.strip("[](), ")
    return (value in ("", "+", "-") or is_single_value(value)) and not Path(argument).is_file()


def expanded(argument: str) -> list[str]:
    """The files that a pattern names, or else the argument. `[1,-1]` is no pattern."""
    may_be_pattern = "*" in argument or "?" in argument or _LIKE_A_PATH.search(argument)
    if not may_be_pattern or os.path.exists(argument):  # noqa: PTH110
        return [argument]
    return paths_of_pattern(argument) or [argument]


def read_argument(argument: str, options: Options, progress: ProgressOption = None) -> Source:
    """One argument: a file, `-` for standard input, or a typed sequence."""
    if argument == "-":
        name = "standard input"
        if sys.stdin is None:
            raise OSError(f"{name} is closed")
        return Source(name, read_contents(sys.stdin.buffer, name, options, progress))
    if os.path.exists(argument):  # noqa: PTH110 (Path.exists raises on a very long sequence)
        with Path(argument).open("rb") as stream:
            return Source(argument, read_contents(stream, argument, options, progress))
    argument = argument.strip()
    name = argument if len(argument) <= 60 else f"{argument[:57]}..."
    return Source(name, Contents([_typed(argument, options)], [1], [None], [None]), True)


def _typed(argument: str, options: Options) -> Spins:
    try:
        return spins_of(argument, n=options.n, format=options.format)
    except AmbiguousError:
        raise
    except ValueError as error:
        if _LIKE_A_PATH.search(argument):
            raise FileNotFoundError(f"there is no file {argument}") from None
        if options.n is not None or options.format is not None:
            raise ValueError(f"{brief(argument)}: {error}") from None
        raise ValueError(f"{brief(argument)} is neither a file nor a sequence: {error}") from None
