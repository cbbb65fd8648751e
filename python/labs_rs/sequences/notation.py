"""Sequences as text: `to_text` writes what `parse` reads."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..basics import choice
from .arguments import SequenceLike, as_spins
from .formats import LONGEST_COMPACT_RUN, RUN_DIGITS, Format
from .measures import energy
from .spins import Spins
from .symmetry import is_skew_symmetric


def to_text(s: SequenceLike, format: Format = "run-length") -> str:
    """A sequence of up to 20 million spins in one of the formats of `parse`.

    `parse(text, n=n, format=format)` gives it back, except that a run-length starts with +.

    >>> to_text("+++++--++-+-+"), to_text("311", "bits"), to_text("5221111", "hex")
    ('5221111', '00010', '0x00CA')
    """
    return _WRITERS[choice("format", format, _WRITERS)](as_spins(s))


def run_lengths(rows: Spins) -> list[str]:
    """`to_text` for each row of an array that is known to hold spins."""
    is_start = np.ones(rows.shape, bool)
    is_start[:, 1:] = rows[:, 1:] != rows[:, :-1]
    runs = np.diff(np.flatnonzero(is_start), append=rows.size)
    digits = np.frombuffer(f"{RUN_DIGITS}?".encode(), np.uint8)
    text = digits[np.minimum(runs, LONGEST_COMPACT_RUN + 1)].tobytes().decode()
    texts = [text[a:b] for a, b in pairwise([0, *np.cumsum(is_start.sum(axis=1)).tolist()])]
    return [_run_length(rows[i]) if "?" in text else text for i, text in enumerate(texts)]


def sign_texts(rows: Spins) -> list[str]:
    """The signs of each row of an array that is known to hold spins."""
    text, n = _characters(rows, "+", "-"), rows.shape[1]
    return [text[start : start + n] for start in range(0, len(text), n)]


def _characters(spins: Spins, plus: str, minus: str) -> str:
    return np.where(spins > 0, np.uint8(ord(plus)), np.uint8(ord(minus))).tobytes().decode()


def runs_of(spins: Spins) -> list[int]:
    """The length of each run of equal spins."""
    changes = np.flatnonzero(spins[1:] != spins[:-1]) + 1
    runs: list[int] = np.diff(changes, prepend=0, append=len(spins)).tolist()
    return runs


def _run_length(spins: Spins) -> str:
    runs = runs_of(spins)
    if max(runs) <= LONGEST_COMPACT_RUN:
        return "".join(RUN_DIGITS[run] for run in runs)
    if len(runs) > 1:
        return " ".join(map(str, runs))
    # "12345," is read as five runs and a stray comma. With a zero in it, it can only be one.
    return f"{runs[0]}," if runs[0] < 10_000 or "0" in str(runs[0]) else f"0{runs[0]},"


def _hex_right(spins: Spins) -> str:
    return np.packbits(spins < 0).tobytes().hex().upper()[: -(-len(spins) // 4)]


def _hex(spins: Spins) -> str:
    return "0x" + _hex_right(np.pad(spins, (-len(spins) % 4, 0), constant_values=1))


def _hex_skew(spins: Spins) -> str:
    if not is_skew_symmetric(spins):
        raise ValueError("hex-skew can only write a skew-symmetric sequence, and this is not one")
    return _hex(spins[: len(spins) // 2 + 1])


def _qoblib(spins: Spins) -> str:
    runs = "".join(map(str, runs_of(spins)))
    comments = [f"# Energy: {energy(spins)}", f"# Consecutive entries: {runs}"]
    return "\n".join([*comments, *_characters(spins, "0", "1")])


_WRITERS: dict[str, Callable[[Spins], str]] = {
    "signs": lambda spins: _characters(spins, "+", "-"),
    "spins": lambda spins: ",".join(_characters(spins, "1", "-")).replace("-", "-1"),
    "bits": lambda spins: _characters(spins, "0", "1"),
    "run-length": _run_length,
    "hex": _hex,
    "hex-right": _hex_right,
    "hex-skew": _hex_skew,
    "qoblib": _qoblib,
}
