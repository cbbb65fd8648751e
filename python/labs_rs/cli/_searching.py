"""The options and the output that the search commands share."""

import argparse
import json
from collections.abc import Callable
from typing import TypeAlias

from .._problem import METHODS
from .._stopping import Terminated
from ..parsing import FORMATS, parse
from ..results import Estimate, Interrupted, Result, States
from ..sequences import Spins

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

STOPPED_EARLY = 3


def add_search_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--skew", action="store_true", help="only skew-symmetric sequences, of odd length")
    add(
        "--psl",
        dest="objective",
        action="store_const",
        const="peak_sidelobe",
        default="energy",
        help="minimise the peak sidelobe level instead of the energy",
    )
    add("--start", metavar="SEQUENCE", help="a good sequence to begin from, in any notation")
    add("--format", choices=FORMATS, help="the notation of --start, where it is ambiguous")
    add("--threads", type=int, help="default: all cores")
    add_json_option(parser)


def add_exact_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--max-energy", type=int, metavar="E", help="list all states with an energy up to E")
    add("--method", choices=METHODS, default="auto", help="default: the faster one")


def add_progress_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show a bar during a long search; default: only on a terminal",
    )


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def start_of(args: argparse.Namespace, n: int) -> Spins | None:
    if args.start is None:
        return None
    try:
        return parse(args.start, n=n, format=args.format)
    except ValueError as error:
        raise ValueError(f"--start: {error}") from None


def show(result: Result | States | Estimate, as_json: bool) -> None:
    if as_json:
        text = json.dumps(result.to_dict(), allow_nan=False)
    else:
        text = str(result) if isinstance(result, Estimate) else result.describe()
    print(text, flush=True)


def run_and_show(search: Callable[[], Result | States], as_json: bool) -> int:
    """Print what a search finds, even if a signal stops it, and return the exit status."""
    try:
        result = search()
    except (Interrupted, Terminated) as stop:
        show(stop.result, as_json)
        raise
    show(result, as_json)
    return 0 if result.complete else STOPPED_EARLY
