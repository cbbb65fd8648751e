"""From values to cells, and from the cells of a block to spins.

Without a name or `format`, a cell must be signs, bits or ±1, or else fit a stated length.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeGuard

import numpy as np

from .. import sequences
from ..basics import brief
from ..sequences import Spins, check_length, from_numbers, is_single_value, spins_of
from . import limits
from .blocks import Block, Cells, Options, Rows, at_line
from .figures import is_missing
from .names import Name, Role

_LONGEST_PLACEHOLDER = 3
_SEPARATOR = re.compile(r"[\s,;]")


def is_many(value: Any) -> bool:
    return isinstance(value, list | tuple | np.ndarray)


def is_data(value: Any) -> bool:
    """Whether a value may hold sequences itself: it is no number, and has no objects in it."""
    if isinstance(value, np.ndarray) and value.dtype != object:
        return True
    return isinstance(value, str) or (is_many(value) and dict not in map(type, value))


def cells_of(value: Any, are_runs: bool = False) -> Cells:
    """Numbers become spins at once, unless they are runs. All else becomes text."""
    if not (is_data(value) or value in (1, -1)):
        raise ValueError(f"a sequence must be text or a list, not {brief(value)}")
    value = value if is_many(value) else [value]
    if all(isinstance(item, str) for item in value):
        return list(map(str, value))
    with suppress(ValueError):  # The rows may differ in length.
        value = np.real_if_close(value)
    if isinstance(value, np.ndarray) and value.dtype.kind in "biuf" and value.ndim <= 2:
        rows = np.atleast_2d(value)
        limits.check(lines=len(rows), spins=rows.size)
        check_length(rows.shape[1])
        return list(map(_spelled, rows)) if are_runs else from_numbers(value).reshape(rows.shape)
    parts = [np.asarray(part) for part in value]
    if are_runs or any(part.dtype.kind not in "biuf" or part.ndim > 1 for part in parts):
        return list(map(_spelled, parts))
    # All rows are converted as one, since [1, 1] may be spins or bits.
    ends = np.cumsum([part.size for part in parts])
    return np.split(from_numbers(np.concatenate(parts, axis=None)), ends[:-1])


def _spelled(row: Any) -> str:
    return " ".join(value or "?" for value in row.astype(str).ravel())


def are_texts(cells: Cells | None) -> TypeGuard[list[str]]:
    return isinstance(cells, list) and bool(cells) and isinstance(cells[0], str)


def is_matrix(cells: Cells | None) -> bool:
    """Whether each spin is a value of its own, so that the columns might be the sequences."""
    return bool(_SEPARATOR.search(cells[0])) if are_texts(cells) else isinstance(cells, np.ndarray)


def notation_of(block: Block, options: Options) -> str | None:
    """What the option `format`, the block's name or a note says of the notation."""
    note = block.note(Role.FORMAT)
    noted = note.value if note and note.value in ("hex", "octal", "decimal") else None
    return options.format or block.name.unit or noted


def decoded(block: Block, options: Options, advance: Callable[[int], object] = bool) -> Rows:
    """A sequence for each cell. `advance` is told the line of each cell that takes long."""
    if not are_texts(cells := block.cells):
        return cells  # type: ignore[return-value]
    notation = notation_of(block, options)
    # Among rows of ±1, a 0 is no bit. One character is found far quicker than two.
    are_spins = is_matrix(cells) and any("-1" in cell for cell in cells if "-" in cell)
    plain = "spins" if are_spins else None
    rows: Any = sequences.decode_plain(cells, plain if notation in (None, "plain") else notation)
    if isinstance(rows, np.ndarray) and (rows.shape[1] > 1 or options.format):
        return rows
    rows, total = list(rows), 0
    for place, (cell, n) in enumerate(zip(cells, block.lengths(options.n), strict=True)):
        if rows[place] is None or len(rows[place]) <= _LONGEST_PLACEHOLDER:
            advance(line := block.lines[place])
            try:
                if notation in (None, "plain"):
                    _check_cell(cell, n, block, are_spins)
                rows[place] = _spins(cell, n, notation, options.format)
            except ValueError as error:
                raise at_line(line, error) from None
        limits.check(spins=(total := total + len(rows[place])))
    return rows  # type: ignore[no-any-return]


def _check_cell(cell: str, n: int | None, block: Block, are_spins: bool) -> None:
    """Refuse what would pass for a sequence, but is a figure or marks a run that failed."""
    is_alone = len(block.lines) == 1 and (cell[:1] in "+-" or block.note(Role.ENERGY))
    # Under a name such as `code` or `solution`, short numbers are as often statuses or energies.
    firsts = block.cells[:20] if are_texts(block.cells) else []
    is_weak = block.name == Name(Role.SEQUENCE, None, 3) and max(map(len, firsts)) <= 3
    most = 3 if is_weak and cell.strip("01") else 1
    is_short = is_missing(cell) or is_single_value(cell) or (cell.isdigit() and len(cell) <= most)
    if is_short and cell != "+" and not (is_alone or (n and cell.strip("-")) or len(cell) == n):
        raise ValueError(f"{brief(cell)} is hardly a sequence; delete the row, or give format")
    if are_spins and _SEPARATOR.search(cell) and re.search(r"(?<![\w.+-])0(?![\w.]*[1-9ij])", cell):
        raise ValueError("the rows mix 0 and -1; keep only spins, with no index or other column")


def _spins(cell: str, n: int | None, notation: str | None, format: str | None) -> Spins:
    text = cell.rstrip(",; \t") if cell.endswith((",,", ";")) else cell
    if format or notation in (None, "run-length"):
        return spins_of(text, n=n, format=notation)
    if notation == "hex":
        return sequences.parse_any_hex(text, n)
    if notation != "plain":
        raise ValueError(f"{notation} numbers are not read; write them as hex")
    if (spins := sequences.plain_spins(text, n)) is not None:
        return spins
    if "0x" in text.lower() or (n and re.search(r"\d[a-fA-F]|[a-fA-F]\d", text)):
        return spins_of(text, n=n)
    if n and re.fullmatch(r"[1-9\s,]+", text):
        return spins_of(text, n=n, format="run-length")
    cells = re.split(r"[\s,;|]+", text[:1000].strip(",; "))
    advice = "for runs or hex, give format (--format)"
    if strays := [cell for cell in cells if len(cells) > 1 and not is_single_value(cell)]:
        advice = f"see {brief(strays)}. For one of its cells, give column (--column); {advice}"
    raise ValueError(f"{brief(text)} is not signs, bits or ±1: {advice}")
