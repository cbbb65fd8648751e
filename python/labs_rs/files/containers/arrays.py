"""NumPy's .npy arrays and MATLAB's .mat workspaces. Nothing is ever unpickled."""

import io
import math
import tokenize
import warnings

import numpy as np

from ...basics import optional_import
from .. import limits
from .table import Table
from .trees import tree_table

NPY_MAGIC = b"\x93NUMPY"


def npy_table(data: bytes) -> Table:
    """The rows of an array, each numbered as if it were a line. A single column is one row."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            values = np.load(io.BytesIO(data), allow_pickle=False)
        if values.dtype.kind == "U":
            values.tobytes().decode("utf-32-be" if values.dtype.str[0] == ">" else "utf-32-le")
    except (ValueError, EOFError, MemoryError, SyntaxError, tokenize.TokenError) as error:
        raise ValueError(f"the .npy array is damaged or holds Python objects: {error}") from None
    if values.ndim > 2 or values.size == 0:
        raise ValueError(f"expected a sequence or rows of them, not the shape {values.shape}")
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim == 2 or values.dtype.kind in "USV":
        limits.check_totals(len(values), 0)
    table = tree_table(values, "" if values.dtype.names else "sequence", 1)
    for part in (table, *table.parts):
        part.lines = list(range(1, len(part.rows) + 1))
    return table


def is_mat(data: bytes) -> bool:
    return data.startswith(b"MATLAB ") and data[126:128] in (b"IM", b"MI")


def mat_table(data: bytes) -> Table:
    """The variables of a workspace, labelled by their names."""
    advice = "in MATLAB, save(file, '-v7') or writematrix gives a file that can be read"
    try:
        scipy_io = optional_import("scipy.io", "mat")
    except ImportError as error:
        raise ValueError(f"the file is a MATLAB workspace: {error}") from None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # The variables are compressed, so their size is looked up before they are unpacked.
            size = sum(math.prod(shape) for _, shape, _ in scipy_io.whosmat(io.BytesIO(data)))
            if size > limits.MAX_TOTAL_SPINS:
                raise ValueError(f"it may have {limits.MAX_TOTAL_SPINS:,} values at most")
            variables = scipy_io.loadmat(io.BytesIO(data), simplify_cells=True)
    except Exception as error:  # SciPy raises errors of many types for a damaged file.
        raise ValueError(f"the MATLAB workspace cannot be read ({error}); {advice}") from None
    return tree_table({key: v for key, v in variables.items() if key[:2] != "__"}, "", 1)
