"""The text of a checkpoint, which docs/long-runs.md describes."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import CHECKPOINT_FORMAT, begins_a_checkpoint, checks, patiently
from ..problems import Origin, Ranges, Request, summed_origins
from ..sequences import sign_texts, slices
from .levels import Levels
from .state import State, checked_shard

VERSION = 4

# In ASCII '+', ',' and '-' are 43, 44 and 45. So 44 minus the code of a sign is its spin.
_COMMA = np.int8(ord(","))


def encode(state: State) -> Iterator[bytes]:
    """A JSON object with one field or sequence a line. The last part holds the checksum."""
    rows, _ = state.finds.rows()
    body = {
        "format": CHECKPOINT_FORMAT,
        "version": VERSION,
        "written_by": _core.__version__,
        "problem": state.request.to_fields(),
        "scheme": state.search.scheme,
        "units": state.search.units,
        "shard": state.shard,
        "ceiling": state.levels.ceiling,
        "finished": list(state.finished),
        "origins": [origin.to_dict() for origin in state.origins],
        "nodes": state.nodes,
        "cpu_seconds": round(state.cpu_seconds, 6),
        "wall_seconds": round(state.wall_seconds, 6),
        "threshold": _threshold(state.request, rows),
    }
    lines = [f' "{name}": {json.dumps(value)},\n' for name, value in body.items()]
    yield f'{{\n{"".join(lines)} "sequences": [\n  '.encode()
    before, after = _summed_text(body | {"sequences": []}).split(b'"sequences":[')
    checksum = hashlib.sha256(before + b'"sequences":[')
    for part in slices(rows):
        listing = '{}"{}"'.format("," if part.start else "", '","'.join(sign_texts(rows[part])))
        checksum.update(listing.encode())
        yield listing.replace(",", ",\n  ").encode()
    checksum.update(after)
    yield f'\n ],\n "sha256": "{checksum.hexdigest()}"\n}}\n'.encode()


def load(path: Path) -> State:
    """Read and verify a checkpoint. A ValueError names the file and what is wrong with it."""
    try:
        return _decode(_verified_body(_read(path)))
    except ValueError as error:
        raise ValueError(f"cannot use checkpoint {path}: {error}") from None


def _read(path: Path) -> bytes:
    if path.exists() and not path.is_file():
        raise ValueError("it is not a regular file")
    with patiently(lambda: path.open("rb")) as file:
        if not file.peek():
            raise ValueError("the file is empty; remove it to start afresh")
        if not begins_a_checkpoint(file):
            raise ValueError("it is not a labs-rs checkpoint")
        file.seek(0)
        return file.read()


def _verified_body(text: bytes) -> dict[str, Any]:
    try:
        body = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is truncated or damaged ({error})") from None
    if not isinstance(body, dict) or body.get("format") != CHECKPOINT_FORMAT:
        raise ValueError("it is not a labs-rs checkpoint")
    version = body.get("version")
    if isinstance(version, int) and version > VERSION:
        raise ValueError(f"it has the newer format version {version}; upgrade labs-rs to read it")
    if body.pop("sha256", None) != hashlib.sha256(_summed_text(body)).hexdigest():
        raise ValueError("it was altered or damaged: its checksum does not match")
    return body


def _decode(body: dict[str, Any]) -> State:
    try:
        state = State.fresh(Request.from_fields(body["problem"]), checked_shard(body["shard"]))
        _restore_units(state, body)
        _restore_finds(state, body)
        state.origins = summed_origins(_origins(state, body))
        state.nodes = checks.integer("nodes", body["nodes"], 0, 2**127)
        state.cpu_seconds = checks.seconds("cpu_seconds", body["cpu_seconds"])
        state.wall_seconds = checks.seconds("wall_seconds", body["wall_seconds"])
    except (KeyError, TypeError) as error:
        raise ValueError(f"a field is missing or malformed ({error})") from None
    return state


def _restore_units(state: State, body: dict[str, Any]) -> None:
    scheme, units = state.search.scheme, state.search.units
    if (body["scheme"], body["units"]) != (scheme, units):
        raise ValueError(
            f"it numbers its work by scheme {body['scheme']!r} ({body['units']} units), but this "
            f"labs-rs uses {scheme!r} ({units} units); it was written by {body['written_by']}"
        )
    state.finished = Ranges(
        (checks.integer("a unit", start, 0, units), checks.integer("a unit", stop, start, units))
        for start, stop in body["finished"]
    )
    ceiling = body.get("ceiling")  # Version 1 has none.
    state.levels = Levels(
        None if ceiling is None else checks.integer("the ceiling", ceiling, 1, state.request.n)
    )
    if state.finished - state.assigned():
        raise ValueError("it lists finished units outside its shard")


def _restore_finds(state: State, body: dict[str, Any]) -> None:
    rows = _from_signs(body["sequences"], state.request.n)
    state.finds.add(rows)
    threshold = state.finds.threshold
    if threshold is None or threshold != body["threshold"] or len(state.finds) != len(rows):
        raise ValueError("its sequences, evaluated again, do not agree with its threshold")


def _origins(state: State, body: dict[str, Any]) -> Iterator[Origin]:
    if body["version"] < 3:
        yield Origin(state.finished.size() + state.levels.passed() * state.assigned().size())
        return
    for fields in body["origins"]:
        origin = Origin(**fields)
        checks.integer("the units of an origin", origin.units, 0, 2**63)
        if not all(isinstance(fields[name], str | None) for name in fields.keys() - {"units"}):
            raise TypeError("an origin has a name that is not text")
        yield origin


def _threshold(request: Request, rows: NDArray[np.int8]) -> int | None:
    # Taken from the rows, since running threads may have lowered the live threshold since.
    return request.finds(rows[:1]).threshold


def _summed_text(body: dict[str, Any]) -> bytes:
    """The text that the checksum is taken of: compact JSON with sorted keys.

    So the file's own line ends, indentation and encoding do not matter.
    """
    return json.dumps(body, sort_keys=True, separators=(",", ":")).encode()


def _from_signs(signs: list[str], n: int) -> NDArray[np.int8]:
    text = "".join(signs).encode()
    if text.translate(None, b"+-") or any(len(row) != n for row in signs):
        raise ValueError(f"it holds a sequence that is not {n} signs")
    return (_COMMA - np.frombuffer(text, dtype=np.int8)).reshape(-1, n)
