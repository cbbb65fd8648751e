"""Decodes the outcomes of a sampler in bulk: bit strings, registers, hex, integers and tuples."""

import numbers
import re
from typing import Any

import numpy as np

from ..basics import brief
from .arguments import as_spins_or_batch
from .batches import concatenated, decode_plain
from .spins import Spins

_HEX = re.compile("0x[0-9a-fA-F]+")
# Qiskit puts a space between registers. Spaced single bits are one sequence, so they don't match.
_REGISTERS = re.compile("(?=.*[01]{2})[01]+(?: [01]+)+")


def decode_keys(keys: list[Any], n: int | None) -> Spins:
    """A row for each key of a mapping of counts."""
    types = set(map(type, keys))
    if all(issubclass(key_type, numbers.Integral) for key_type in types):
        return _from_integers(keys, n)
    if all(issubclass(key_type, tuple) for key_type in types):
        return as_spins_or_batch(keys)
    if not all(issubclass(key_type, str) for key_type in types):
        names = " and ".join(sorted(key_type.__name__ for key_type in types))
        raise TypeError(f"the keys must be all strings, all integers or all tuples, not {names}")
    # Other notations are refused: the key "14" may be a decimal number, hex or a run-length.
    if (rows := decode_texts(keys, n)) is None:
        stray = next(key for key, row in zip(keys, decode_plain(keys), strict=True) if row is None)
        raise ValueError(
            "the keys must be all bits or signs, all registers of bits, or all hex with 0x, "
            f"but one is {brief(stray)}"
        )
    return rows


def decode_texts(texts: list[str], n: int | None) -> Spins | None:
    """A row for each text, or None unless all are bits or signs, all hex or all registers."""
    if all(map(_HEX.fullmatch, texts)):
        return _from_integers([int(text, 16) for text in texts], n)
    if all(map(_REGISTERS.fullmatch, texts)):
        return _from_registers(texts, n)
    rows = decode_plain(texts)
    if isinstance(rows, np.ndarray):
        return rows
    plain = [row for row in rows if row is not None]
    return stacked(plain) if len(plain) == len(texts) else None


def stacked(sequences: Spins | list[Spins]) -> Spins:
    """Sequences of one length as the rows of an array."""
    if isinstance(rows := concatenated([sequences]), np.ndarray):
        return rows
    lengths = sorted(set(map(len, rows)))
    raise ValueError(f"the samples must have one length, but they have {brief(lengths)}")


def _from_integers(outcomes: list[int], n: int | None) -> Spins:
    if n is None:
        raise ValueError("integers and hex do not show the length of a sample; give n")
    for outcome in (int(min(outcomes)), int(max(outcomes))):
        if outcome < 0 or outcome.bit_length() > n:
            raise ValueError(f"the outcome {brief(outcome)} is no number of n = {n} bits")
    return np.asarray(decode_plain([f"{outcome:0{n}b}" for outcome in outcomes]))


def _from_registers(texts: list[str], n: int | None) -> Spins:
    layout = re.compile(re.sub("[01]", "[01]", texts[0]))
    if not all(map(layout.fullmatch, texts)):
        raise ValueError(f"all the outcomes must have the same registers as {brief(texts[0])}")
    return np.asarray(decode_plain([text.replace(" ", "") for text in _one_register(texts, n)]))


def _one_register(outcomes: list[str], n: int | None) -> list[str]:
    """The bits that count, where Qiskit has put a space between the registers of a circuit.

    They are all the registers together if those have n bits, or else the used one that has n bits.
    A register that was never measured holds only 0. Outcomes of mixed layouts stay as they are.
    """
    rows = [outcome.split() for outcome in outcomes]
    widths = list(map(len, rows[0]))
    if n == sum(widths) or any(list(map(len, row)) != widths for row in rows):
        return outcomes
    used = [place for place in range(len(widths)) if any("1" in row[place] for row in rows)]
    fitting = [place for place in used or [0] if widths[place] == n]
    if len(fitting) != 1:
        raise ValueError(
            f"the outcomes have registers of {' and '.join(map(str, widths))} bits; give n (--n) "
            "as the size of the one that was used or of all together, or save the counts of one "
            "register, as qiskit.result.marginal_counts gives them"
        )
    return [row[fitting[0]] for row in rows]
