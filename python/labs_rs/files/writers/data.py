"""Sequences as data: tables of text, JSON, and the arrays of NumPy and MATLAB."""

import io
from itertools import groupby

import numpy as np

from ...basics import optional_import
from ...sequences import Spins, to_text


def signed(spins: Spins, separator: str) -> str:
    """The spins as +1 and -1. Without its signs, a row of ones could be bits or runs."""
    text = spins.tobytes().replace(b"\x01", b"+1,").replace(b"\xff", b"-1,")
    return text[:-1].decode().replace(",", separator)


def have_one_length(rows: list[Spins]) -> bool:
    return len(set(map(len, rows))) == 1


def _lengths(rows: list[Spins]) -> int | list[int]:
    """The length of all rows, or else that of each."""
    return len(rows[0]) if have_one_length(rows) else list(map(len, rows))


def _is_tall(rows: list[Spins]) -> bool:
    """Whether the rows form a matrix with more rows than columns.

    The file must then state the length, or `read` might take the columns for the sequences.
    """
    return have_one_length(rows) and len(rows) > len(rows[0])


def table(rows: list[Spins], separator: str) -> bytes:
    """A sequence a line. A comment gives the length if the lines might be columns or wrapped."""
    is_plain = have_one_length(rows) and not _is_tall(rows)
    lines = []
    for n, group in groupby(rows, len):
        lines += [] if is_plain else [f"# N = {n}\n"]
        lines += [f"{signed(row, separator)}\n" for row in group]
    return "".join(lines).encode()


def json_object(rows: list[Spins]) -> bytes:
    lines = ",\n".join(f"  {row.tolist()}" for row in rows)
    return f'{{"n": {_lengths(rows)}, "sequences": [\n{lines}\n]}}\n'.encode()


def qoblib_solution(rows: list[Spins]) -> bytes:
    return f"{to_text(rows[0], 'qoblib')}\n".encode()


def numpy_array(rows: list[Spins]) -> bytes:
    """A sequence a row, as int64, which does not overflow in `np.correlate`."""
    if not have_one_length(rows):
        raise ValueError("a .npy file needs sequences of one length; any other ending takes these")
    np.save(buffer := io.BytesIO(), np.array(rows, np.int64))
    if _is_tall(rows):
        # A second array states the length for `read`; `np.load` stops after the first.
        np.save(buffer, np.array([(len(rows[0]),)], [("n", np.int64)]))
    return buffer.getvalue()


def matlab_workspace(rows: list[Spins]) -> bytes:
    """`n`, and `sequences`: a matrix of doubles, or a cell array if the lengths differ."""
    if have_one_length(rows):
        values = np.array(rows, np.float64)
    else:
        values = np.empty((len(rows), 1), object)
        for index, row in enumerate(rows):
            values[index, 0] = row.astype(np.float64)
    savemat = optional_import("scipy.io", "mat").savemat
    savemat(
        buffer := io.BytesIO(), {"sequences": values, "n": np.array(_lengths(rows), np.float64)}
    )
    return buffer.getvalue()
