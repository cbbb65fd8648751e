"""The options and the output that the search commands share."""

import argparse
import re
import sys
from collections.abc import Callable
from typing import TypeAlias

from ..files import Options
from ..problems import METHODS, Estimate, Interrupted, Kind, Result, States
from ..runs import Terminated
from ..sequences import FORMATS, Spins
from ._inputs import expanded, read_argument
from ._output import json_line

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

STOPPED_EARLY = 3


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


def add_progress_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show a bar during long work; default: only on a terminal",
    )


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def start_of(args: argparse.Namespace, n: int) -> Spins | None:
    """The sequence of --start, or the best one in its files."""
    if args.start is None:
        return None
    kind = Kind.of(args)
    try:
        options = Options(n, args.format, None, kind)
        sources = [read_argument(name, options) for name in expanded(args.start)]
        sequences = [spins for source in sources for spins in source.sequences()]
    except (ValueError, FileNotFoundError) as error:
        raise ValueError(f"--start: {error}") from None
    return min(sequences, key=kind.value)


def length_range(text: str) -> tuple[int, int | None]:
    """The ends of a range such as 3-48, or a single length and None."""
    match = re.fullmatch(r"(-?[0-9]+)(?:-([0-9]+))?", text.strip())
    if not match:
        raise ValueError(f"N must be a whole number or a range such as 3-48, not {text!r}")
    first, last = int(match[1]), int(match[2]) if match[2] else None
    if last is not None and first > last:
        raise ValueError(f"the range {match[0]} holds no length")
    return first, last


def show(result: Result | States | Estimate, as_json: bool) -> None:
    if isinstance(result, Estimate):
        sys.stdout.writelines(json_line(result.to_dict()) if as_json else [f"{result}\n"])
    elif as_json:
        sys.stdout.writelines(json_line(result.json_fields()))
    else:
        sys.stdout.writelines(result.describe_in_parts())
        print()
    sys.stdout.flush()


def run_and_show(
    search: Callable[[], Result | States], as_json: bool, checkpoint: str | None = None
) -> int:
    """Print what a search finds, even if a signal stops it, and return the exit status."""
    try:
        result = search()
    except (Interrupted, Terminated) as stop:
        show(stop.result, as_json)
        raise
    show(result, as_json)
    if result.unsaved and checkpoint is not None:
        raise OSError(f"the latest work is not saved in {checkpoint}")
    return 0 if result.complete else STOPPED_EARLY
