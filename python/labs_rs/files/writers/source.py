"""Sequences as source code: headers for C and C++, and for Verilog."""

import re
import zlib

from ...sequences import LONGEST_WORD, Spins, to_text
from .data import have_one_length, signed

_SPINS_A_LINE = 16
# A longer code is a concatenation, since Icarus Verilog takes no literal of 16,384 characters.
_BITS_A_LITERAL = 64
_LONGEST_STEM = 64
# Firmware includes names in which these words of the file's name have "my" before them.
_MARKED_WORD = re.compile(
    "average|avg|bound|cutoff|decimal|delta|density|diff|dual|error|exit|expected|gap|goal|hex|"
    "hexadecimal|init|initial|integrated|known|limit|mean|median|normali[sz]ed|oct|octal|offset|"
    "old|outcome|per|periodic|prev|previous|ratio|record|ref|relative|return|rle?|runlengths?|"
    "start|starting|std|target|threshold|worst"
)
# So do these, unless one follows a word for the codes, as in "codes_for_gps".
_LINK = re.compile("above|after|and|at|below|by|for|from|in|is|of|on|to|under|up|with")
_LINKED_CODES = re.compile(
    rf"_(?:(?:bit|code|seq|sequence|sign|solution|spin)s?|binary)[\d_]+(?:{_LINK.pattern})(?![a-z])"
)


def c_header(rows: list[Spins], stem: str) -> bytes:
    """One array with a code a row, or an array for each code if the lengths differ.

    Short codes also stand packed, as integers.
    """
    name = _prefix(stem)
    macro = name.upper()
    lines = [f"#define {macro}_COUNT {len(rows)}"]
    if have_one_length(rows):
        lines += [
            f"#define {macro}_LENGTH {len(rows[0])}",
            f"static const int8_t {name}_codes[{macro}_COUNT][{macro}_LENGTH] = {{",
            *(f"    {_c_values(row)}," for row in rows),
            "};",
        ]
    else:
        for index, row in enumerate(rows):
            lines.append(f"static const int8_t {name}_code_{index}[{len(row)}] =")
            lines.append(f"    {_c_values(row)};")
    if (longest := max(map(len, rows))) <= LONGEST_WORD:
        width = max(8, 1 << (longest - 1).bit_length())
        lines += [
            "/* Each code in the low bits, its first spin highest. A clear bit is plus.",
            "   This is a copy of the spins above, and labs-rs reads only those. */",
            f"static const uint{width}_t {name}_packed[{macro}_COUNT] = {{",
            *(f"    {to_text(row, 'hex')}u," for row in rows),
            "};",
        ]
    body = "\n".join(lines)
    # The include guard has a checksum of the contents. Otherwise the compiler would silently skip a
    # second header with the same file name and other codes.
    guard = f"{macro}_H_{zlib.crc32(body.encode()):08X}"
    return (
        "/* Written by labs-rs. Element i of a code is its spin i, plus or minus one. */\n"
        f"#ifndef {guard}\n#define {guard}\n\n#include <stdint.h>\n\n{body}\n\n#endif\n"
    ).encode()


def verilog_header(rows: list[Spins], stem: str) -> bytes:
    """A constant for each code. It has no guard, since each module must include it anew."""
    name = _prefix(stem).upper()
    lines = [
        "// Written by labs-rs. Include it inside a module.",
        "// The most significant bit is the first spin. A clear bit is plus, a set bit minus.",
        f"localparam {name}_COUNT = {len(rows)};",
    ]
    if have_one_length(rows):
        lines.append(f"localparam {name}_LENGTH = {len(rows[0])};")
    for index, row in enumerate(rows):
        lines.append(f"localparam [{len(row) - 1}:0] {name}_CODE_{index} = {_verilog_bits(row)};")
    return "".join(f"{line}\n" for line in lines).encode()


def _prefix(stem: str) -> str:
    """The start of each name: the words of the file's name, in ASCII letters and digits.

    >>> _prefix("Gold-10"), _prefix("2 target codes"), _prefix("码")
    ('labs_gold_10', 'labs_2_mytarget_codes', 'labs_u7801')
    >>> _prefix("gold for gps"), _prefix("codes for gps")
    ('labs_gold_myfor_gps', 'labs_codes_for_gps')
    """
    text = stem.encode("ascii", "backslashreplace").decode().lower()[:_LONGEST_STEM]
    prefix = "labs"
    for gap, word in re.findall("([^a-z0-9]*)([a-z]+|[0-9]+)", f" {text}"):
        prefix += "_" if gap else ""
        is_link = _LINK.fullmatch(word) and not _LINKED_CODES.search(prefix + word)
        prefix += f"my{word}" if is_link or _MARKED_WORD.fullmatch(word) else word
    return prefix


def _c_values(spins: Spins) -> str:
    starts = range(0, len(spins), _SPINS_A_LINE)
    return "{" + ",\n     ".join(signed(spins[i : i + _SPINS_A_LINE], ", ") for i in starts) + "}"


def _verilog_bits(spins: Spins) -> str:
    parts = re.findall(f".{{1,{_BITS_A_LITERAL}}}", to_text(spins, "bits"))
    literals = [f"{len(part)}'b{part}" for part in parts]
    return literals[0] if len(parts) == 1 else "{\n    " + ",\n    ".join(literals) + "\n}"
