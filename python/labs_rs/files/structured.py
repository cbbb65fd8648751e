"""NumPy's .npy arrays, and JSON such as our commands write."""

import io
import json
import re
import tokenize
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..basics import brief, integer
from ..sequences import as_spins, as_spins_or_batch, parse, with_length
from .entry import Entry, Line, Options, agreed_length, at_line

NPY_MAGIC = b"\x93NUMPY"

_JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*"|\s*\[\s*"')
_SPACE = re.compile(r"\s*")


def read_npy(data: bytes, options: Options) -> Iterator[Entry]:
    """The rows of an array. A single column is one sequence. Nothing is ever unpickled."""
    try:
        values = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, SyntaxError, tokenize.TokenError) as error:
        raise ValueError(f"the .npy array is damaged or holds Python objects: {error}") from None
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    for number, spins in enumerate(np.atleast_2d(as_spins_or_batch(values)), 1):
        yield Entry(with_length(spins, options.n, "an array"), number)


def is_json(lines: list[Line]) -> bool:
    """Whether the file starts with an object, or a list of objects or strings."""
    start = [line.text[:100] for line in lines[:100] if not line.is_comment]
    return bool(_JSON_START.match(" ".join(start[:3])))


def read_json(lines: list[Line], options: Options) -> Iterator[Entry]:
    """The sequences of each JSON object, whether it takes one line or many."""
    for number, document in _documents([line for line in lines if not line.is_comment]):
        with at_line(number):
            items = document if isinstance(document, list) else [document]
            entries = [entry for item in items for entry in _entries(item, number, options)]
        yield from entries


def _documents(lines: list[Line]) -> Iterator[tuple[int, Any]]:
    text = "\n".join(line.text for line in lines).strip()
    decoder = json.JSONDecoder()
    start = row = 0
    while start < len(text):
        try:
            document, end = decoder.raw_decode(text, start)
        except json.JSONDecodeError as error:
            number = lines[error.lineno - 1].number
            raise ValueError(f"line {number}: broken JSON: {error.msg}") from None
        except RecursionError:
            raise ValueError(f"line {lines[row].number}: the JSON is nested too deeply") from None
        yield lines[row].number, document
        end = space.end() if (space := _SPACE.match(text, end)) else end
        row += text.count("\n", start, end)
        start = end


def _entries(item: Any, number: int, options: Options) -> Iterator[Entry]:
    fields = item if isinstance(item, dict) else {"sequence": item}
    fields = {key.strip().lower(): value for key, value in fields.items()}
    n = agreed_length(_stated("n", fields.get("n")), options.n)
    for sequence, energy in _sequences(fields, options.column):
        if isinstance(sequence, str):
            spins = parse(sequence, n=n, format=options.format)
        else:
            spins = with_length(as_spins(sequence), n, "a list")
        yield Entry(spins, number, _stated("energy", energy))


def _sequences(fields: dict[str, Any], column: str | int | None) -> list[tuple[Any, Any]]:
    """Each sequence of an object, with the energy stated for it or None."""
    keys = ("sequences", "sequence", "run_length") if column is None else (str(column).lower(),)
    key = next((key for key in keys if key in fields), None)
    if key is None and column is None and _are_counts(fields):
        return [(bits, None) for bits in fields]
    if key is None:
        raise ValueError(
            f"no key {' or '.join(map(repr, keys))} among {brief(list(fields))}; "
            "name the right one with column (--column)"
        )
    if key != "sequences":
        return [(fields[key], fields.get("energy"))]
    rows = list(fields[key])
    energies = fields.get("energies", [None] * len(rows))
    if len(energies) != len(rows):
        raise ValueError(f"there are {len(rows)} sequences but {len(energies)} energies")
    return list(zip(rows, energies, strict=True))


def _are_counts(fields: dict[str, Any]) -> bool:
    """Whether the object maps bit strings of one length to numbers, as a sampler's counts do."""
    return len(set(map(len, fields))) == 1 and all(
        re.fullmatch("[01]{2,}", key) and isinstance(value, int | float)
        for key, value in fields.items()
    )


def _stated(name: str, value: Any) -> int | None:
    if isinstance(value, float | str) and re.fullmatch(r"[0-9]+(\.0)?", str(value)):
        value = int(str(value).removesuffix(".0"))
    return None if value is None else integer(name, value, 0, 2**80)
