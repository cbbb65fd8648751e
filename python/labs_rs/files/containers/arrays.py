"""NumPy's .npy arrays. Nothing in a file is ever unpickled."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .table import Table
from .trees import tree_table

NPY_MAGIC = b"\x93NUMPY"


def npy_tables(data: bytes) -> Iterator[Table]:
    """A table for each array that was saved to the file, with its rows numbered like lines."""
    stream, line = io.BytesIO(data), 1
    while stream.tell() < len(data):
        values = _next_array(stream)
        table = tree_table(values, "" if values.dtype.names else "sequence", line)
        for part in (table, *table.parts):
            part.lines = list(range(line, line + len(part.rows)))
        line += max(len(part.rows) for part in (table, *table.parts))
        yield table


def _next_array(stream: io.BytesIO) -> NDArray[Any]:
    """The next array of the file. One of shape (n, 1) is flattened, to be read as one sequence."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values: NDArray[Any] = np.lib.format.read_array(stream, max_header_size=1_000_000)
        for text in (f for f in _fields(values) if f.dtype.kind == "U" and f.nbytes):
            text.tobytes().decode("utf-32-be" if text.dtype.str[0] == ">" else "utf-32-le")
    except Exception as error:  # NumPy raises errors of many types for a damaged header.
        raise ValueError(f"the .npy array is damaged or holds Python objects: {error}") from None
    if values.ndim > 2 or values.nbytes == 0 or any(f.itemsize == 0 for f in _fields(values)):
        raise ValueError(f"expected a sequence or rows of them, not {values.shape} {values.dtype}")
    return values.ravel() if values.shape[1:] in ((), (1,)) else values


def _fields(values: NDArray[Any]) -> list[NDArray[Any]]:
    """The plain arrays that a structured one consists of, or else the array itself."""
    return [f for name in values.dtype.names or () for f in _fields(values[name])] or [values]
