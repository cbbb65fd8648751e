"""NumPy's .npy arrays, which are never unpickled, and the variables of a MATLAB workspace."""

import io
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..blocks import NO_LINE, Block, Note, Options
from ..columns import Fields, table_block
from ..names import Name, Role, name_of
from .trees import Node, tree_blocks

NPY_MAGIC = b"\x93NUMPY"


def npy_blocks(data: bytes, options: Options) -> Iterator[Block]:
    """All the arrays that were saved to the file, with their rows numbered like lines."""
    stream, arrays, line = io.BytesIO(data), [], 1
    while stream.tell() < len(data):
        arrays.append(_next_array(stream))
    notes = []
    last = arrays[-1].dtype.names or ()
    if len(arrays) > 1 and arrays[-1].shape == (1,) and "n" in last and "sequence" not in last:
        # `write` states the length of a tall array in a second one.
        notes = [Note(Name(Role.LENGTH), arrays.pop()["n"].tolist()[0], NO_LINE)]
    for array in arrays:
        if labels := list(array.dtype.names or ()):
            lines = range(line, line + len(array))
            fields = Fields(labels, [array[label] for label in labels], lines, notes)
        else:
            fields = Fields(["bits"], [array], [line], notes)
        block = table_block(fields, options, NO_LINE)
        block.lines = range(line, line := line + len(block.lines))
        yield block


def workspace_blocks(variables: dict[str, Any], options: Options) -> Iterator[Block]:
    """As in source code, a variable of any name serves if it is the only array."""
    variables.pop("f", None)  # In a program, that is more often a frequency than a merit factor.
    arrays = [key for key, value in variables.items() if isinstance(value, np.ndarray)]
    is_named = options.column or any(name_of(key).role is Role.SEQUENCE for key in variables)
    if len(arrays) == 1 and not is_named:
        variables["sequences"] = variables.pop(arrays[0])
    return tree_blocks([Node(variables, NO_LINE)], options)


def _next_array(stream: io.BytesIO) -> NDArray[Any]:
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
    return np.atleast_1d(values)


def _fields(values: NDArray[Any]) -> list[NDArray[Any]]:
    """The plain arrays that a structured one consists of, or else the array itself."""
    return [f for name in values.dtype.names or () for f in _fields(values[name])] or [values]
