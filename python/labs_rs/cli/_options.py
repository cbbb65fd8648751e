"""The options that several commands share."""

import argparse
import re
from pathlib import Path
from typing import TypeAlias

from ..files import ENDINGS
from ..problems import METHODS
from ..sequences import FORMATS
from ._devices import add_device_option

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_search_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--skew", action="store_true", help="only skew-symmetric sequences, of odd length")
    add("--periodic", action="store_true", help="the periodic problem: the sequence is a ring")
    add_psl_option(parser, "minimise the peak sidelobe level instead of the energy")
    add("--start", metavar="SEQUENCE", help="a good sequence to begin from, or a file with one")
    add("--format", choices=FORMATS, help="the notation of --start, where it is ambiguous")
    add("--threads", type=int, help="default: all cores")
    add_json_option(parser)


def add_psl_option(parser: argparse.ArgumentParser, help: str) -> None:
    parser.add_argument(
        "--psl",
        dest="objective",
        action="store_const",
        const="peak_sidelobe",
        default="energy",
        help=help,
    )


def add_exact_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--max-energy", type=int, metavar="E", help="list all states with an energy up to E")
    add(
        "--one",
        dest="all_classes",
        action="store_false",
        help="with --psl or --periodic: prove the least value, and give one sequence of it",
    )
    add("--method", choices=METHODS, default="auto", help="default: the fastest")
    add_device_option(parser)


def add_walk_options(parser: argparse.ArgumentParser, target_help: str) -> None:
    add = parser.add_argument
    add("--time-limit", type=float, default=10.0, metavar="SECONDS", help="default: 10; or inf")
    add("--target", type=int, help=f"{target_help}; the status is 3 if it is missed")
    add("--seed", type=int, help="makes a one-thread run that ends at --target repeatable")
    add_progress_option(parser)
    add_output_option(parser, "keep the best so far in")


def add_progress_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show a bar during long work; default: only on a terminal",
    )


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_output_option(
    parser: argparse.ArgumentParser, action: str = "write the sequences to"
) -> None:
    help = f"{action} a file that ends in {', '.join(ENDINGS)}"
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help=help)


def length_range(text: str) -> tuple[int, int | None]:
    """The ends of a range such as 3-48, or a single length and None."""
    match = re.fullmatch(r"(-?[0-9]+)(?:-([0-9]+))?", text.strip())
    if not match:
        raise ValueError(f"N must be a whole number or a range such as 3-48, not {text!r}")
    first, last = int(match[1]), int(match[2]) if match[2] else None
    if last is not None and first > last:
        raise ValueError(f"the range {match[0]} holds no length")
    return first, last


def add_receiver_options(parser: argparse.ArgumentParser) -> None:
    """Those of `design` and `check` that change what a sidelobe is."""
    add = parser.add_argument
    add("--odd", action="store_true", help="with --periodic, the odd correlations count as well")
    add("--preamble", metavar="PATTERN", help="the spins sent before each code, such as 0xAAAAAAAA")
