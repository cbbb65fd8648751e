"""From nested mappings, lists and arrays to tables, for JSON, XML and the binary files alike."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...sequences import value_of
from .. import limits
from .cells import is_numbering
from .table import Cell, Number, Shape, Table

_DATA_KEY = re.compile(r"[-+\d][-+\d\s]*|0x[0-9a-fA-F]+|0b[01]+|\|[01]+>|[\[(][-+\d,.\s]+[\])]")
_OUTCOME = re.compile(r"[01]{5,}|[-+]{5,}")
_FIGURE = re.compile(r"-?(?:0|[1-9]\d{0,3})(?:\.\d+)?")
_LONGEST_ROW = 8
_NESTED = (dict, list, tuple, np.ndarray)


def tree_table(value: Any, name: str, line: int) -> Table:
    """The table of a nested value, such as a JSON document.

    A mapping gives one row, of its scalars and flat lists. Each field that nests deeper becomes a
    table in `parts`.
    """
    if isinstance(value, np.ndarray) and value.dtype.names:
        value = {field: value[field] for field in value.dtype.names}
        if len(value) > 2 and all(_is_cell(field) and field.ndim for field in value.values()):
            limits.check(pieces=sum(map(len, value.values())))
            return _columns(value, name, line)
    if isinstance(value, dict):
        return _mapping_table(value, name, line)
    if _is_cell(value):
        return Table(Shape.DATA, [name], [[_cell(value)]], [line], name)
    if _is_row(value):
        return _rows([value], name, line)
    if _are_cells(value):
        return _columns({name: value}, name, line)
    if all(map(_is_quoted_row, value)):
        return _rows(value, name, line)
    return _of_parts((tree_table(item, name, line) for item in value), name)


def _of_parts(parts: Iterable[Table], name: str) -> Table:
    """A table with no rows of its own. Adjacent parts of one form become one."""
    table = Table(Shape.DATA, [], [], [], name)
    for part in parts:
        if not (table.parts and table.parts[-1].absorb(part)):
            table.parts.append(part)
    return table


def _mapping_table(mapping: Mapping[Any, Any], name: str, line: int) -> Table:
    fields = _unpacked({str(key).strip(): value for key, value in mapping.items()})
    # A result of `design`. Its energy and peak sidelobe are those of the whole family of codes, so
    # they must not be checked against one code.
    if "peak_cross_correlation" in fields:
        fields = {key: fields[key] for key in fields if key not in ("energy", "peak_sidelobe")}
    if fields and all(map(_DATA_KEY.fullmatch, fields)):
        return _keyed_table(fields, name, line)
    cells = {key: _cell(value) for key, value in fields.items() if _is_cell(value)}
    table = Table(Shape.DATA, list(cells), [list(cells.values())], [line], name)
    if len(cells) == len(fields):
        return table
    # Lists of one length are the columns of a table, as "sequences" and "energies" are.
    columns: dict[int, dict[str, Any]] = defaultdict(dict)
    for key, value in fields.items():
        if _is_column(value):
            columns[len(value)][key] = value
        elif key not in cells:
            table.parts.append(tree_table(value, key, line))
    for group in columns.values():
        if nested := [key for key in group if key not in cells]:
            table.parts.append(_columns(group, nested[0] if len(nested) == 1 else "", line))
    return table


def _unpacked(fields: dict[str, Any]) -> dict[str, Any]:
    """The fields, with a list for each column if they are a data frame that pandas saved."""
    names, data = fields.get("columns"), fields.get("data")
    if isinstance(names, list) and isinstance(data, list):
        rows = [row for row in data if isinstance(row, list) and len(row) == len(names)]
        if len(rows) == len(data):
            return {str(name): [row[i] for row in rows] for i, name in enumerate(names)}
    first = next(iter(fields.values()), None)
    if len(fields) < 2 or not isinstance(first, dict) or not is_numbering(list(map(str, first))):
        return fields
    if not all(isinstance(v, dict) and v.keys() == first.keys() for v in fields.values()):
        return fields
    columns = {key: [value[row] for row in first] for key, value in fields.items()}
    # With numbers alone, as in {"a": {"0": 1, "1": -1}, "b": ...}, this is no data frame. Each
    # inner mapping is a sample, whose keys number its spins.
    has_text = any(isinstance(cell, str | list) for cells in columns.values() for cell in cells)
    return columns if has_text else fields


def _keyed_table(fields: dict[str, Any], name: str, line: int) -> Table:
    """The table of a mapping whose keys are data and not labels.

    The keys are sampled sequences, as in {"00010": 512}, or indices, as in {"0": 1, "1": -1, ...}.
    """
    keys, values = list(fields), list(fields.values())
    if not all(map(_is_cell, values)):
        parts = [tree_table(value, name, line) for value in values]
        for key, part in zip(keys, parts, strict=True):
            if len(part.rows) == 1 and part.labels and _OUTCOME.fullmatch(key):
                part.labels.append("outcome")
                part.rows[0].append(key)
        return _of_parts(parts, name)
    # Beside keys that look like sequences, a string or a null is still a count. A list never is: it
    # is the sequence, and its key only names it.
    are_outcomes = all(map(_OUTCOME.fullmatch, keys))
    counts = (int, float, str, type(None)) if are_outcomes else (int, float)
    if not all(isinstance(value, counts) for value in values):
        return _columns({"key": keys, name: values}, name, line)
    if all(re.fullmatch("0|[1-9][0-9]{0,8}", key) for key in keys):
        ordered = sorted(keys, key=int)
        if len(keys) > 2 and is_numbering(ordered):
            return tree_table([fields[key] for key in ordered], name or "sample", line)
    outcomes = [key.strip("|>").removeprefix("0b") for key in keys]
    return _columns({"outcome": outcomes, "": values}, name, line)


def _columns(columns: Mapping[str, Any], name: str, line: int) -> Table:
    rows = [list(map(_cell, row)) for row in zip(*columns.values(), strict=True)]
    return Table(Shape.DATA, list(columns), rows, [line] * len(rows), name)


def _rows(rows: Any, name: str, line: int) -> Table:
    texts = ["\t".join(map(_text, row)) for row in rows]
    return Table(Shape.WORDED, [], texts, [line] * len(texts), name)


def _is_cell(value: Any) -> bool:
    """Whether a value is a scalar, or a flat list of numbers, quoted or not."""
    if isinstance(value, np.ndarray):
        is_numeric = value.dtype.kind not in "OUSV"
        return value.ndim == 0 or (value.ndim == 1 and (is_numeric or _is_quoted(value)))
    if isinstance(value, list | tuple):
        is_numeric = not any(isinstance(item, (str, *_NESTED)) for item in value[:4])
        return bool(value) and (is_numeric or _is_quoted(value))
    return not isinstance(value, dict)


def _is_quoted(items: Any) -> bool:
    """Whether a list holds quoted spins or digits, as ["+", "-"] does."""
    if len(items) < 2 or not isinstance(items[0], str | bytes):
        return False
    tokens = map(_token, items[:4])
    return all(value_of(token) is not None or re.fullmatch("[2-9]", token) for token in tokens)


def _token(item: Any) -> str:
    """An item of a quoted list. A blank one keeps its place, so that the parser refuses it."""
    return _text(item).strip().lower() or "?"


def _text(item: Any) -> str:
    return item.decode("latin-1") if isinstance(item, bytes) else str(item)


def _are_cells(rows: Any) -> bool:
    limits.check(lines=len(rows), spins=getattr(rows, "size", 0))
    return all(map(_is_cell, rows))


def _is_column(value: Any) -> bool:
    if isinstance(value, np.ndarray) and (value.ndim == 0 or value.dtype.names):
        return False
    is_list = isinstance(value, list | tuple | np.ndarray)
    return is_list and (_is_cell(value) or (not _is_row(value) and _are_cells(value)))


def _is_row(value: Any) -> bool:
    """Whether a value is a short list of numbers and other things, such as ["0110", 12]."""
    if not isinstance(value, list | tuple) or len(value) > _LONGEST_ROW or _is_cell(value):
        return False
    return all(map(_is_cell, value)) and any(isinstance(item, int | float) for item in value)


def _is_quoted_row(value: Any) -> bool:
    """Whether a value is a row whose numbers are text, as numpy makes of ("0110101", 23)."""
    if not isinstance(value, list | tuple | np.ndarray) or _is_cell(value):
        return False
    if len(value) > _LONGEST_ROW or not all(isinstance(item, str | bytes) for item in value):
        return False
    return {bool(_FIGURE.fullmatch(_text(item))) for item in value} == {True, False}


def _cell(value: Any) -> Cell:
    if isinstance(value, np.ndarray | complex):
        value = np.real_if_close(value)
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple | np.ndarray):
        if _is_quoted(value):
            return " ".join(map(_token, value))
        return list(value) if isinstance(value, tuple) else value
    return _text(value) if isinstance(value, bytes) else "" if value is None else Number(value)
