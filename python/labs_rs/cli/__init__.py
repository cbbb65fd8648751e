"""The `labs-rs` command. Each subcommand is a module with `register(subparsers)`."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .._core import COMMIT, __version__, is_any_opening
from ..basics import printable
from ..problems import build_name
from ..runs import sigterm_exits
from . import (
    benchmark,
    best,
    check,
    convert,
    design,
    devices,
    estimate,
    hamiltonian,
    heuristic,
    merge,
    model,
    plot,
    reproduce,
    solve,
)
from ._devices import add_device_option
from ._output import standard_error, standard_output, tell

__all__ = ["add_device_option", "main", "program"]

_COMMANDS = (
    solve,
    heuristic,
    design,
    estimate,
    merge,
    devices,
    check,
    convert,
    best,
    plot,
    benchmark,
    model,
    hamiltonian,
    reproduce,
)

_FAILED = 2
_INTERRUPTED = 130
_BROKEN_PIPE = 141

# A thread that cannot start, or a device that fails, is a RuntimeError.
_FAULTS = (ValueError, TypeError, LookupError, OSError, ImportError, MemoryError, RuntimeError)

_EXIT_STATUSES = (
    "exit status: 0 done, 1 a stated or published figure is wrong, 2 bad input, a faulty device, "
    "or no memory, threads or disk space, 3 an exact search stopped before its proof or a target "
    "was missed, 129 hung up, 130 interrupted, 143 terminated"
)
_SEQUENCE_WITH_A_MINUS = re.compile(r"-[-+?\d.,;\s]+[\])]?")


def program() -> NoReturn:
    """The `labs-rs` process."""
    try:
        status = main()
    except SystemExit as stop:
        status = int(stop.code or 0)
    if is_any_opening():
        os._exit(status)  # All is printed and saved, and an orderly exit would wait for a compiler.
    sys.exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit status."""
    try:
        with sigterm_exits(), warnings.catch_warnings(), standard_error(), standard_output():
            args = _parser().parse_args(map(_shielded, sys.argv[1:] if argv is None else argv))
            warnings.showwarning = _show_warning
            status: int = args.run(args)
    except BrokenPipeError:
        return _BROKEN_PIPE
    except _FAULTS as error:
        tell(f"labs-rs: error: {_message(error)}")
        return _FAILED
    except KeyboardInterrupt:
        tell("labs-rs: interrupted")
        return _INTERRUPTED
    return status


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))  # It may quote an argument as it was typed.


def _parser() -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = _Parser(
        prog="labs-rs",
        description="Find low-autocorrelation binary sequences and prove them optimal.",
        epilog=_EXIT_STATUSES,
    )
    parser.add_argument("--version", action="version", version=build_name(__version__, COMMIT))
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in _COMMANDS:
        command.register(subparsers)
    return parser


def _shielded(argument: str) -> str:
    """Keep argparse from taking `-++-+` or `-1,1,1` for an option. Readers ignore the space."""
    if argument != "--" and _SEQUENCE_WITH_A_MINUS.fullmatch(argument):
        return f" {argument}"
    return argument


def _message(error: Exception) -> str:
    if isinstance(error, MemoryError) and "memory" not in str(error):
        return f"there is not enough memory: {error}".removesuffix(": ")
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"
    return str(error)


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    tell(f"labs-rs: warning: {message}")
