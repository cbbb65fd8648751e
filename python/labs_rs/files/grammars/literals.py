"""The tokens of C, C++, Rust, Verilog, VHDL, Python and MATLAB, and the rows of their literals."""

import re
from typing import NamedTuple

from ...basics import brief
from ...sequences import hex_word_bits
from .. import limits

_TYPE = r"(?:(?:const|unsigned|signed)\ )*(?:u?int\d*(?:_t)?|char|short|long|float|double)"
_TOKEN = re.compile(
    rf"""[ \t]*(?:
    (?P<row>\{{[-+0-9, \t\n]+\}}|\[[-+0-9, \t]+\])  # Most of a long table is matched here at once.
    |(?P<define>[#`][ ]*define[ \t]+\w+)
    |(?P<skipped>/\*[\s\S]*?(?:\*/|\Z)|\"\"\"[\s\S]*?(?:\"\"\"|\Z)|%\{{[\s\S]*?(?:%\}}|\Z)
        |\\\n|\.\.\.[ \t]*(?:%.*)?\n|__attribute__\ ?\(\(.*\)\)|\.astype\([\w.'"]+\)|new\ \w+\[\]
        |(?://|%|(?<![^\s;])--|\#(?![(\[]|(?:if|ifn?def|else|elif|endif)\b)).*
        |\({_TYPE}\)|,?\s*dtype\s*=\s*[\w.'"]+|(?<=[\])])\.?'|(?<=array1d\()1\.\.\d+,)
    |(?P<sized>\d+'[sS]?[bBoOdDhH][0-9a-fA-F_]+|[xX]"[0-9a-fA-F_]+"|B"[01_]+")
    |(?P<string>"(?:[^"\\\n]|\\.)*"|(?<![\w&])'(?!\{{)(?:[^'\\\n]|\\.)*')
    |(?P<number>\([-+]?\d[\w.]*\)(?![ ]*\()|[-+]?\d[\w.]*(?:(?<=e)[-+]\d+)?|(?i:true|false)\b)
    |(?P<word>[A-Za-z_][\w.]*!?)
    |(?P<mark>[-*/<>=!|&^~]=|=>|'\{{)
    |(?P<assign>[:+]?=|<-)
    |(?P<other>[\s\S]))""",
    re.VERBOSE,
)
_WRAPPER = re.compile(
    r"(?:\w+\.)?(?:(?:as|byte)?array(?:1d)?|tensor|bytes|vec!|c|(?:u?int|float)\d*)"
)
_SUFFIX = re.compile(r"(?<=[\d.])(?:_?[iuf](?:8|16|32|64|size)|[fuUlLF]+)$|(?<=\w)[uUlL]+$")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    is_spaced: bool


def tokens_of(text: str) -> list[Token]:
    """The tokens that are no comments, casts or continuations of a line."""
    if len(text) > 2 * limits.MOST["pieces"]:
        limits.check(pieces=text.count(","))
    tokens, line = [], 1
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        if kind != "skipped":
            tokens.append(Token(kind, match[kind], line, match.start(kind) > match.start()))
            limits.check(pieces=len(tokens))
        line += match[kind].count("\n")
    return tokens


def cells_in(value: list[Token], n: int | None) -> tuple[list[str], list[int]]:
    """The cells of a literal, and their lines."""
    found = [(cell, row[0].line) for row in _rows(value) for cell in _cells(row, n)]
    return [cell for cell, _ in found], [line for _, line in found]


def _rows(value: list[Token]) -> list[list[Token]]:
    """The literals of each innermost pair of brackets, or between MATLAB's semicolons."""
    rows: list[list[Token]] = [[]]
    previous, depth = "(", 0
    is_matlab = any(token.text == "[" for token in value) and "," not in (t.text for t in value)
    for token in value:
        kind, text, *_ = token
        is_after_value = previous not in ("(", ",", "\n")
        if kind == "string" and previous in ("string", "+") and rows[-1]:
            rows[-1][-1] = rows[-1][-1]._replace(text=rows[-1][-1].text[:-1] + text[1:])
        elif kind in ("number", "string", "sized"):
            if is_after_value and not (is_matlab and token.is_spaced and depth):
                raise ValueError(f"there is no comma before {brief(text)}")
            rows[-1].append(token)
        elif (kind == "row" or text in ("(", "[", "{")) and not (is_after_value or rows[-1]):
            rows += [[token], []] if kind == "row" else []
            depth, kind = depth + (kind != "row"), kind if kind == "row" else "("
        elif text in (")", "]", "}", ";") or (text == "\n" and is_matlab and previous == "number"):
            rows.append([])
            depth, kind = depth - (text in ")]}"), ")" if text in ")]}" else ","
        elif text == "," or (text in "+&" and previous == "string") or text + previous == "&sized":
            kind = "+" if text != "," and previous == "string" else ","
        elif text == "\n" or (not is_after_value and (text == "&" or _WRAPPER.fullmatch(text))):
            continue
        else:
            raise ValueError(f"it has {brief(text)}; write the values out")
        previous = kind
    if depth:
        raise ValueError("it is cut short")
    return [row for row in rows if row]


def _cells(row: list[Token], n: int | None) -> list[str]:
    """The cell of a row, or a cell for each of its strings or of its words that hold n bits."""
    kind, texts = row[0].kind, [token.text for token in row]
    if any(token.kind != kind for token in row) or re.search(r"\n(?<=\d\n)\s*[-+\d]", texts[0]):
        raise ValueError("it mixes literals of several kinds, or lacks a comma")
    if kind == "row":
        return [texts[0][1:-1].replace("\n", " ").strip()]
    if kind == "sized":
        return ["".join(map(_bits, texts))]
    words = [text[1:-1] if kind == "string" else _plain_number(text) for text in texts]
    if words[0].startswith("0x"):
        is_each = n is not None and hex_word_bits(words) >= n > len(words)
        return words if is_each else [" ".join(words)]
    return words if kind == "string" and max(map(len, words)) > 2 else [",".join(words)]


def _plain_number(text: str) -> str:
    text = text.strip("()").lower()
    if text.startswith("0x"):
        return re.sub(r"_|[ul]+$|[iu](?:8|16|32|64)$", "", text)
    text = _SUFFIX.sub("", text).replace("_", "")
    return f"0x{int(text, 2):0{(len(text) + 1) // 4}x}" if text.startswith("0b") else text


def _bits(literal: str) -> str:
    """The bits of Verilog's 13'h1F35 or of VHDL's x"1F35"."""
    text = literal.lower().replace("_", "").replace("'s", "'")
    if text[0] in "xb":
        text = f"{(len(text) - 3) * (4 if text[0] == 'x' else 1)}'{text[0]}{text[2:-1]}"
    width, _, digits = text.partition("'")
    limits.check(spins=int(width[:18]))
    if (number := int(digits[1:], _BASES[digits[0]])).bit_length() > int(width):
        raise ValueError(f"the digits of {brief(literal)} do not make {width} bits")
    return f"{number:0{int(width)}b}"
