"""The options and the output that the search commands share."""

import argparse
import errno
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeAlias, TypeVar

from ..files import ENDINGS, HasSequences, Options, check_destination, write
from ..problems import METHODS, Estimate, Interrupted, Kind, Result, States
from ..runs import Terminated
from ..searches import OnBest
from ..sequences import FORMATS, SequenceLike, Spins
from ._devices import add_device_option
from ._inputs import expanded, read_argument
from ._output import json_line, tell

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

STOPPED_EARLY = 3

_Found = TypeVar("_Found", bound=HasSequences)
_Outcome = TypeVar("_Outcome")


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
    add("--target", type=int, help=target_help)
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


def save(output: Path | None, sequences: SequenceLike | HasSequences) -> None:
    """Write the file of -o, if there is one."""
    if output is not None:
        write(output, sequences)
        tell(f"wrote {output}")


def keeping(output: Path | None) -> OnBest:
    """An `on_best` that keeps the file of -o up to date. A pipe gets only the final result."""
    if output is None or (output.exists() and not output.is_file()):
        return None
    return partial(write, output)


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


def search_and_save(
    search: Callable[[], _Found], display: Callable[[_Found], None], output: Path | None
) -> _Found:
    """Display what a search finds and write it to the file of -o, even if a signal stops it.

    A file that cannot be written is refused before the search.
    """

    def deliver(result: _Found) -> None:
        try:
            display(result)
        finally:  # Save even if printing fails, as into a pipe that `head` has closed.
            save(output, result)

    if output is not None:
        check_destination(output)
    return search_and_deliver(search, deliver)


def search_and_deliver(
    search: Callable[[], _Outcome], deliver: Callable[[_Outcome], None]
) -> _Outcome:
    """Deliver the result of a search, or what it has when a signal stops it."""
    try:
        result = search()
    except (Interrupted, Terminated) as stop:
        try:
            deliver(stop.result)
        except OSError as error:
            if error.errno != errno.EIO:  # That is from printing on a terminal that has closed.
                raise
        raise
    deliver(result)
    return result


def run_and_show(
    search: Callable[[], Result | States],
    as_json: bool,
    checkpoint: str | None = None,
    output: Path | None = None,
) -> int:
    """Run `solve`, `heuristic` or `merge` by `search_and_save`, and return the exit status."""
    result = search_and_save(search, lambda found: show(found, as_json), output)
    if result.unsaved and checkpoint is not None:
        raise OSError(f"the latest work is not saved in {checkpoint}")
    return 0 if result.complete else STOPPED_EARLY
