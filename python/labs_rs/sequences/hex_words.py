"""A sequence as firmware stores it: in bytes or wider words, the most significant first."""

import re

import numpy as np

from .formats import DECODERS
from .spins import Spins, from_bits

LONGEST_WORD = 64
"""A code of up to so many spins fits a register, and is also printed and saved in hex."""

_WORD = re.compile("0[xX][0-9a-fA-F]+")


def hex_word_bits(words: list[str]) -> int:
    """The bits of the longest of some words such as 0xFE, in whole bytes. For other words, 0."""
    return (max(map(len, words)) - 1) // 2 * 8 if all(map(_WORD.fullmatch, words)) else 0


def from_hex_words(words: list[str], n: int | None, format: str | None) -> Spins:
    """The n bits of the words together.

    >>> from_hex_words(["0x1", "0x02"], 9, None).tolist()
    [-1, 1, 1, 1, 1, 1, 1, -1, 1]
    """
    width = hex_word_bits(words)
    if n in (None, len(words)) and {int(word, 16) for word in set(words)} == {0, 1}:
        return from_bits(np.array([word[-1] == "1" for word in words]))
    if n is None or format not in (None, "hex", "hex-right"):
        raise ValueError("hex words do not show their length; give n (--n), and no other format")
    if not 0 <= (spare := width * len(words) - n) < width:
        raise ValueError(f"{len(words)} words of {width} bits do not make one of n = {n}")
    if spare and format is None and int(words[-1], 16) % 2**spare == 0:
        raise ValueError(
            f"the {spare} spare bits may be the first or the last; "
            "give format (--format) as hex or hex-right"
        )
    return DECODERS[format or "hex"]([word[2:].zfill(width // 4) for word in words], n)
