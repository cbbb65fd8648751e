"""Reads sequences from files. The content decides the kind of file; the name plays no part."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

from ..basics import brief, integer
from ..sequences import Spins, checked_options, energy
from .decoding import lines_of
from .entry import Entry, Options
from .layout import find_layout
from .plain import read_plain
from .reports import is_report, read_report
from .solvers import is_solution, read_solution
from .structured import NPY_MAGIC, is_json, read_json, read_npy
from .tables import read_table

__all__ = ["Entry", "energy_fault", "read", "read_entries"]

MAX_BYTES = 100_000_000
MAX_LINES = 2_000_000
MAX_TOTAL_SPINS = 200_000_000


def read(
    path: str | os.PathLike[str],
    *,
    n: int | None = None,
    format: str | None = None,
    column: str | int | None = None,
) -> list[Spins]:
    """The sequences in a file of up to 100 MB, 2 million lines and 200 million spins.

    It reads a sequence or a value a line, tables, QOBLIB and MIP solutions, .npy arrays, JSON
    and printed results. `n` and `format` are as for `parse`. `column` is the name, or the index
    from 0, of the table column with the sequences. A stated energy that is wrong gives a
    `UserWarning`, and content that is faulty or ambiguous a `ValueError` with the line.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a Path, not {brief(path)}")
    with Path(path).open("rb") as stream:
        entries = read_entries(stream, os.fspath(path), n=n, format=format, column=column)
    for entry in entries:
        if fault := energy_fault(entry):
            warnings.warn(f"{os.fspath(path)}: line {entry.line}: {fault}", stacklevel=2)
    return [entry.spins for entry in entries]


def read_entries(
    stream: BinaryIO, name: str, *, n: int | None, format: str | None, column: str | int | None
) -> list[Entry]:
    """Like `read`, but from an open file, and with each sequence's line and stated energy."""
    if not (column is None or isinstance(column, str)):
        column = integer("column", column, 0, 100_000)
    options = Options(*checked_options(n, format), column)
    try:
        return _collected(_entries(stream.read(MAX_BYTES + 1), options))
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name}: {error}") from None


def energy_fault(entry: Entry) -> str | None:
    """What is wrong with the energy that is stated for a sequence, if anything."""
    if entry.stated_energy is None or (actual := energy(entry.spins)) == entry.stated_energy:
        return None
    return (
        f"the stated energy is {entry.stated_energy}, "
        f"but these {len(entry.spins)} spins have energy {actual}"
    )


def _entries(data: bytes, options: Options) -> Iterable[Entry]:
    if len(data) > MAX_BYTES:
        raise ValueError(f"a file may have {MAX_BYTES:,} bytes at most")
    if data.startswith(NPY_MAGIC):
        return read_npy(data, options)
    lines = lines_of(data, MAX_LINES)
    if not lines:
        return []
    if is_json(lines):
        return read_json(lines, options)
    if is_report(lines):
        return read_report(lines, options)
    table = find_layout(lines, options.column)
    if (table is None or table[0].names[0] == "solution") and is_solution(lines):
        return [read_solution(lines, options)]
    if table:
        return read_table(lines[table[1] :], table[0], options)
    return read_plain(lines, options)


def _collected(entries: Iterable[Entry]) -> list[Entry]:
    collected: list[Entry] = []
    spins = 0
    for entry in entries:
        collected.append(entry)
        spins += len(entry.spins)
        if spins > MAX_TOTAL_SPINS or len(collected) > MAX_LINES:
            raise ValueError(
                f"a file may have {MAX_LINES:,} sequences and {MAX_TOTAL_SPINS:,} spins at most"
            )
    if not collected:
        raise ValueError("there is no sequence in the file")
    return collected
