"""Printing and saving what a search has found, also when a signal stops it."""

import errno
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from ..files import HasSequences, write
from ..problems import Codes, Estimate, Interrupted, Result, States
from ..runs import Terminated
from ..sequences import SequenceLike
from ._output import json_line, tell

_SHORT_OF_THE_GOAL = 3

_Found = TypeVar("_Found", bound=Result | States | Codes)
_Outcome = TypeVar("_Outcome")


def save(output: Path | None, sequences: SequenceLike | HasSequences) -> None:
    """Write the file of -o, if there is one."""
    if output is not None:
        write(output, sequences)
        tell(f"wrote {output}")


def show(result: Result | States | Codes | Estimate, as_json: bool) -> None:
    if isinstance(result, Estimate | Codes):
        text = result.describe() if isinstance(result, Codes) else str(result)
        sys.stdout.writelines(json_line(result.to_dict()) if as_json else [text, "\n"])
    elif as_json:
        sys.stdout.writelines(json_line(result.json_fields()))
    else:
        sys.stdout.writelines(result.describe_in_parts())
        print()
    sys.stdout.flush()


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
    search: Callable[[], _Found],
    as_json: bool,
    checkpoint: str | None = None,
    keep: Callable[[_Found], None] | None = None,
) -> int:
    """Print what a search finds, hand it to `keep`, and return the exit status."""

    def deliver(found: _Found) -> None:
        try:
            show(found, as_json)
        finally:  # Save even if printing fails, as into a pipe that `head` has closed.
            if keep is not None:
                keep(found)

    result = search_and_deliver(search, deliver)
    if getattr(result, "unsaved", False):
        raise OSError(f"the latest work is not saved in {checkpoint}")
    has_missed = getattr(result, "reached", None) is False
    return 0 if result.complete and not has_missed else _SHORT_OF_THE_GOAL
