"""Reads sequences from files, and writes them.

One of the `grammars` turns a file into `blocks` of cells. Where values have labels, `columns` picks
the sequences by the list of `names`. Then `cells` and `shapes` make spins of each block, and
`contents` checks the stated `figures`. Every row is read, or the file is refused with its line.
"""

import os
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..basics import ProgressOption, Reporter, brief, integer, warn
from ..sequences import Format, Vector, checked_options, widened
from . import limits
from .blocks import Options, at_line
from .contents import Contents, contents_of
from .grammars import blocks_of
from .writers import ENDINGS, HasSequences, check_destination, write

__all__ = [
    "ENDINGS",
    "Contents",
    "HasSequences",
    "Options",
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

    It reads lines of text, tables, solvers' solutions, JSON, printed dictionaries, XML, source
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
    is_batch = isinstance(sequences, np.ndarray)
    return list(widened(np.asarray(sequences)) if is_batch else map(widened, sequences))


def read_contents(
    stream: BinaryIO, name: str, options: Options, progress: ProgressOption = None
) -> Contents:
    """Like `read`, but from an open file, and with all that the file states."""
    column = options.column
    if not (column is None or isinstance(column, str)):
        column = integer("column", column, 0, 100_000)
    options = Options(*checked_options(options.n, options.format), column, options.kind)
    data = stream.read(limits.MOST["bytes"] + 1)
    lines = data.count(b"\n") + 1
    with Reporter(progress, "reading") as reporter:
        try:
            blocks = blocks_of(data, options)
            contents = contents_of(blocks, options, lambda at: reporter.update(min(at / lines, 1)))
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        except RecursionError:
            raise ValueError(f"{name}: the data is nested too deeply") from None
        reporter.update(1.0, final=True)
    return contents
