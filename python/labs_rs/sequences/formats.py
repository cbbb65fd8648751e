"""Decodes tokens in one named format. Choosing the format is the job of `parsing`."""

import re
import string
from collections.abc import Callable
from typing import Literal

import numpy as np

from ..basics import brief
from .spins import MAX_LENGTH, Spins, check_length, from_bits

Format = Literal["signs", "spins", "bits", "run-length", "hex", "hex-right", "hex-skew", "qoblib"]

RUN_DIGITS = string.digits + string.ascii_lowercase
LONGEST_COMPACT_RUN = len(RUN_DIGITS) - 1

_NUMBER = re.compile(r"[-+]?[01](?:\.0*)?(?:e[-+]0+)?")
_WORDS = {"+": 1, "-": -1, "true": 1, "false": 0}


def value_of(token: str) -> int | None:
    """The -1, 0 or 1 that a token such as `+`, `-1`, `1.0` or `false` stands for."""
    return int(float(token)) if _NUMBER.fullmatch(token) else _WORDS.get(token)


def _characters(text: str, allowed: str, what: str) -> bytes:
    if stray := re.search(f"[^{allowed}]", text):
        raise ValueError(f"{what}, but character {stray.start() + 1} is {stray[0]!r}")
    return text.encode("ascii")


def _values(tokens: list[str], allowed: tuple[int, int], what: str) -> Spins:
    values = {token: value_of(token) for token in set(tokens)}
    if any(values[token] is not None for token in values.keys() - {"+", "-"}):
        # Among numbers, a bare sign is a slip or a missing value.
        values |= dict.fromkeys(values.keys() & {"+", "-"})
    if strays := {token for token, value in values.items() if value not in allowed}:
        place = next(place for place, token in enumerate(tokens) if token in strays)
        raise ValueError(f"{what}, but value {place + 1} is {brief(tokens[place])}")
    return np.fromiter(map(values.get, tokens), np.int8, len(tokens))


def _signs(tokens: list[str], n: int | None) -> Spins:
    signs = _characters("".join(tokens), r"+\-", "signs must be + or -")
    return from_bits(np.frombuffer(signs, np.uint8) == ord("-"))


def _spins(tokens: list[str], n: int | None) -> Spins:
    return _values(tokens, (-1, 1), "spins must be +1 or -1")


def _bits(tokens: list[str], n: int | None) -> Spins:
    text = "".join(tokens)
    if not text.isdigit() and (len(tokens) > 1 or value_of(text) is not None):
        return from_bits(_values(tokens, (0, 1), "bits must be 0 or 1"))
    bits = _characters(text.removeprefix("0b"), "01", "bits must be 0 or 1")
    return from_bits(np.frombuffer(bits, np.uint8) == ord("1"))


def _run_length(tokens: list[str], n: int | None) -> Spins:
    if len(tokens) > 1:
        runs = {token: _spaced_run(token) for token in dict.fromkeys(tokens)}
        return from_runs(list(map(runs.__getitem__, tokens)))
    check_length(len(tokens[0]))
    digits = _characters(tokens[0], "1-9a-z", "a run-length has the digits 1-9 and a-z")
    codes = np.frombuffer(digits, np.uint8)
    return from_runs((codes - np.where(codes <= ord("9"), ord("0"), ord("a") - 10)).tolist())


def _spaced_run(token: str) -> int:
    if re.fullmatch("[a-z]", token):
        return RUN_DIGITS.index(token)
    if not re.fullmatch("[1-9][0-9]*", token):
        raise ValueError(f"a run must be a positive whole number, not {brief(token)}")
    if len(token) > len(str(MAX_LENGTH)):
        raise ValueError(f"the run {brief(token)} is over the limit of {MAX_LENGTH:,} spins")
    return int(token)


def from_runs(runs: list[int]) -> Spins:
    """The sequence that starts with + and has runs of these lengths."""
    check_length(sum(runs))
    return np.repeat(from_bits(np.arange(len(runs)) % 2), runs)


def _hex_bits(tokens: list[str]) -> Spins:
    text = "".join(tokens).removeprefix("0x")
    check_length(len(text))
    digits = _characters(text, "0-9a-f", "hex has the digits 0-9 and a-f").decode()
    octets = np.frombuffer(bytes.fromhex(digits + "0" * (len(digits) % 2)), np.uint8)
    return np.unpackbits(octets, count=4 * len(digits)).view(np.int8)


def _needed(n: int | None) -> int:
    if n is None:
        raise ValueError("hex does not show its length; give n (--n)")
    return n


def _hex(tokens: list[str], n: int | None) -> Spins:
    bits, n = _hex_bits(tokens), _needed(n)
    if bits[:-n].any():
        width = len(bits) - int(np.argmax(bits))
        raise ValueError(f"the hex number has {width} bits, which is more than {n}")
    return from_bits(np.pad(bits[-n:], (max(n - len(bits), 0), 0)))


def _hex_right(tokens: list[str], n: int | None) -> Spins:
    bits, n = _hex_bits(tokens), _needed(n)
    if len(bits) < n:
        raise ValueError(f"the hex digits hold {len(bits)} bits, which is fewer than n = {n}")
    if bits[n:].any():
        raise ValueError(f"the padding after the first {n} bits of hex-right is not zero")
    return from_bits(bits[:n])


def _hex_skew(tokens: list[str], n: int | None) -> Spins:
    n = _needed(n)
    if n % 2 == 0:
        raise ValueError(f"hex-skew needs an odd n, not {n}")
    half = _hex(tokens, (n + 1) // 2)
    mirrored = half[-2::-1].copy()
    mirrored[::2] *= -1
    return np.concatenate([half, mirrored])


DECODERS: dict[str, Callable[[list[str], int | None], Spins]] = {
    "signs": _signs,
    "spins": _spins,
    "bits": _bits,
    "run-length": _run_length,
    "hex": _hex,
    "hex-right": _hex_right,
    "hex-skew": _hex_skew,
    "qoblib": _bits,
}
