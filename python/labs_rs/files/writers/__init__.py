"""Writes sequences for other programs, in forms that `read` takes with no options."""

import os
from collections.abc import Callable, Sized
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from ...basics import brief, check_writable, choice, optional_import, output_file
from ...problems import stored_rows
from ...sequences import (
    SequenceLike,
    Spins,
    as_spins_or_batch,
    check_length,
    from_numbers,
    spins_of,
    without_column,
)
from . import data, source

# Each takes the sequences and the name of the file without its ending.
_WRITERS: dict[str, Callable[[list[Spins], str], bytes]] = {
    ".txt": lambda rows, _: data.table(rows, " "),
    ".csv": lambda rows, _: data.table(rows, ","),
    ".json": lambda rows, _: data.json_object(rows),
    ".npy": lambda rows, _: data.numpy_array(rows),
    ".mat": lambda rows, _: data.matlab_workspace(rows),
    ".sol": lambda rows, _: data.qoblib_solution(rows),
    ".h": source.c_header,
    ".vh": source.verilog_header,
}
ENDINGS = tuple(_WRITERS)


class HasSequences(Protocol):
    """A result of a search, or a record."""

    @property
    def sequences(self) -> SequenceLike: ...


class HasSequence(Protocol):
    """The run of a solver."""

    @property
    def sequence(self) -> SequenceLike: ...


def write(
    path: str | os.PathLike[str], sequences: SequenceLike | HasSequences | HasSequence
) -> None:
    """Save sequences in the format of the path's ending, so that `read` gives them back.

    The endings are .txt, .csv, .json, .npy, .mat (which needs SciPy), .sol for one solution of
    QOBLIB, .h for C and C++, and .vh for Verilog. `sequences` is one sequence, a batch, or anything
    with `.sequences` or `.sequence`, such as a `Result` or a `Run`. Their lengths may differ,
    except in .npy. The file is written whole or not at all, and never over a checkpoint.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a Path, not {brief(path)}")
    path = Path(path)
    rows = _rows(stored_rows(sequences))
    check_destination(path, len(rows))
    if not rows:
        raise ValueError("there is no sequence to write")
    content = _WRITERS[path.suffix.lower()](rows, path.stem)
    with output_file(path) as file:
        file.write(content)


def check_destination(path: Path, count: int = 1) -> None:
    """Raise what `write` would for so many sequences, so that a long search need not run first."""
    ending = choice(f"the ending of {brief(path.name)}", path.suffix.lower(), ENDINGS)
    if ending == ".sol" and count > 1:
        raise ValueError(f"a .sol file holds one sequence, not {count:,}; choose another ending")
    if ending == ".mat":
        optional_import("scipy.io", "mat")
    check_writable(path)


def _rows(sequences: Any) -> list[Spins]:
    try:
        spins = as_spins_or_batch(sequences)
        return list(np.atleast_2d(without_column(spins) if hasattr(sequences, "shape") else spins))
    except ValueError:
        is_list = isinstance(sequences, list | tuple) and len(sequences) > 1
        if not (is_list and all(isinstance(row, Sized) for row in sequences)):
            raise
    # The lengths differ. All rows are converted as one, since [1, 1] may be spins or bits.
    rows = [spins_of(row) if isinstance(row, str) else np.asarray(row) for row in sequences]
    for row in rows:
        if row.ndim != 1:
            raise ValueError(f"expected one sequence a row, not an array of shape {row.shape}")
        check_length(len(row))
    return np.split(from_numbers(np.concatenate(rows)), np.cumsum(list(map(len, rows)))[:-1])
