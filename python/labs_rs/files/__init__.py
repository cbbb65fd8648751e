"""Reads sequences from files, in three steps.

1. `containers` turns the bytes into tables of labelled cells.
2. `vocabulary` says what each label claims.
3. `judge` keeps the readings that fit the whole file, and takes the one that is left.

`writers` goes the other way, and is no part of the reader.
"""

import os
from functools import partial
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..basics import ProgressOption, Reporter, brief, integer, warn
from ..sequences import Format, Vector, checked_options, widened
from . import limits
from .containers import tables_of
from .containers.table import Hooks, at_line
from .judge import Contents, Options, Reported, judge
from .vocabulary import is_label, same_label
from .writers import ENDINGS, HasSequences, check_destination, write

__all__ = [
    "ENDINGS",
    "Contents",
    "HasSequences",
    "Options",
    "Reported",
    "check_destination",
    "read",
    "read_contents",
    "write",
]


def read(
    path: str | os.PathLike[str],
    *,
    n: int | None = None,
    format: Format | None = None,
    column: str | int | None = None,
    progress: ProgressOption = None,
) -> list[Vector]:
    """The sequences in a file of up to 100 MB, 2 million lines and 200 million spins.

    It reads text, tables, logs, solvers' solutions, JSON, printed dictionaries, XML, source
    code, .npy and .mat. `n` and `format` are as for `parse`. `column` is the label, or the index
    from 0, of the column with the sequences. `progress` is as for `ground_state`.

    A stated energy, merit factor or peak sidelobe that is wrong gives a `UserWarning`. Content
    that is faulty, or has two readings, gives a `ValueError` with the line.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a Path, not {brief(path)}")
    name = os.fspath(path)
    with Path(path).open("rb") as stream:
        contents = read_contents(stream, name, Options(n, format, column), progress)
    sequences = contents.required_sequences(name)
    for line, fault in contents.listed_faults():
        warn(f"{name}: {at_line(line, fault)}", UserWarning, stacklevel=2)
    if len(set(map(len, sequences))) > 1:
        return list(map(widened, sequences))
    # For many short rows, this takes less than half as long.
    spins = np.frombuffer(b"".join(row.tobytes() for row in sequences), np.int8)
    return list(widened(spins).reshape(len(sequences), -1))


def read_contents(
    stream: BinaryIO, name: str, options: Options, progress: ProgressOption = None
) -> Contents:
    """Like `read`, but from an open file, and with all that the file states."""
    column = options.column
    if not (column is None or isinstance(column, str)):
        column = integer("column", column, 0, 100_000)
    options = Options(*checked_options(options.n, options.format), column, options.kind)
    data = stream.read(limits.MOST["bytes"] + 1)
    lines, reached = data.count(b"\n") + 1, 0.0

    def advance(step: int, line: int) -> None:
        # The judge may go over some lines again, to try another reading.
        nonlocal reached
        reached = max(reached, (step + min(line / lines, 1)) / 2)
        reporter.update(reached)

    hooks = Hooks(lambda text: is_label(text) or same_label(text, column), partial(advance, 0))
    with Reporter(progress, "reading") as reporter:
        try:
            contents = judge(tables_of(data, hooks), options, partial(advance, 1))
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        except RecursionError:
            raise ValueError(f"{name}: the data is nested too deeply") from None
        reporter.update(1.0, final=True)
    return contents
