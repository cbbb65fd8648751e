"""Source code in C, C++, Rust, Verilog or Python: its initialisers, and its comments.

Nothing tells Python from a log. So where there is no typed declaration, only the assignments that
need a grammar are taken here, and all else is passed on as text.
"""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from .. import limits
from .initialisers import STRING, literal, rows_of
from .table import Hooks, Shape, Table

_DECLARATION = re.compile(
    r"""^[ \t]*(?: (?:\#\ *|`)define\ \w+\ +["({\d] | \w[\w ]{0,80}\[\w*\][^\n=:]{0,80}=\s*'?\{
      | (?:const|constexpr|static|pub|let|(?:un)?signed|int|char|bool|float|double|\w+_t|std::\w+)
        [ \t<*\[][^\n={]{0,200}[={](?:.*[;,"(\[{]|\ *$)
      | [^\n=]{0,200}=[\s{']*\d*'s?[bodhBODH][\dA-F] )""",
    re.MULTILINE | re.VERBOSE,
)
_ASSIGNMENT = re.compile(r"""^[ \t]*[\w.]+(?::[^\n=]{1,80})? *= *[\w.]*[\[("'_]""", re.MULTILINE)
_NEEDS_GRAMMAR = re.compile(r"""\n|0[xb]\w*[,_]|\\x|["'][\s+]+b?["']|\]\)\.""")
_CODE_LINE = re.compile(r"^\s|^[#`]|[;{}]|[(),=]\s*$")
_COMMENT = re.compile(
    rf"({STRING})|\\\n|(?://|#(?! *(?:define|if|el|end)|[(\[]))[^\n]*|(?<!\w)/\*(?s:.*?)(?:\*/|\Z)"
)
_NAME = re.compile(
    rf"""{STRING} | (?P<macro>[#`]\ *define\ +)? \b(?P<name>[^\W\d]\w*) (?(macro)[ \t]+|
    (?P<sizes>(?:\ ?\[[^\[\]\n]*\]){{0,4}}) (?P<type>\ ?:(?!:)[^\n=]{{1,80}})?
    (?:\ (?:__|PROGMEM)[\w() ]{{0,80}})? \s*(?: =(?!=)\s* | (?=\(?\{{\s*[-+\d{{]) ))""",
    re.VERBOSE,
)
_MARK = re.compile(rf"""(?:{STRING})(?:\s*(?="(?!"")))?|([\[({{])[-\d, ]*|([])}}])|([;,\n]|\Z)""")
_MEANT_AS_VALUES = re.compile(r"[^:;]{0,40}?[\[{][-+\s]*\d[^:;,]*,[^:;]*|\d+'\w[\da-fA-F_]+\s*")
# A cleared register, a mask, a buffer such as {0}, a word, and a signed or fractional number
_NO_CODE = re.compile(r"0*|1*|\[[^,]*\]|[^-+\d\[]*|[-+]\d+|[-+]?\d+[.e][-+\de]*")


def parts(text: str, hooks: Hooks) -> Iterator[tuple[int, Table | str]]:
    """Each initialiser as a table, and the text between them, each with its first line."""
    is_typed = any(mark in text for mark in (";", "{", "define ")) and _DECLARATION.search(text)
    may_be_python = "=" in text and len(text) < 1_000_000 and _ASSIGNMENT.search(text)
    lines, tables = _split(text, bool(is_typed), hooks) if is_typed or may_be_python else ([], [])
    cuts = [0, *(table.lines[0] for table in tables)]
    for (start, end), table in zip(pairwise(cuts), tables, strict=True):
        yield start + 1, "\n".join(lines[start:end])
        yield end, table
    yield cuts[-1] + 1, "\n".join(lines[cuts[-1] :]) if tables else text


def _split(text: str, is_typed: bool, hooks: Hooks) -> tuple[list[str], list[Table]]:
    """The lines, of which code keeps only its comments, and the initialisers."""
    limits.check(pieces=text.count(","))
    code = _COMMENT.sub(lambda match: match[1] or " " * len(match[0]), text)
    starts = [0, *(match.end() for match in re.finditer("\n", text))]
    notes, tables, constants = [""] * len(starts), [], dict[str, str]()
    for match in (match for match in _COMMENT.finditer(text) if not match[1]):
        for index, note in enumerate(match[0].split("\n"), bisect(starts, match.start()) - 1):
            notes[index] = f"# {note.strip('#/*! ')}"
    lines = text.split("\n")
    for index, (start, line) in enumerate(zip(starts, lines, strict=True)):
        if is_typed and _CODE_LINE.search(code[start : start + len(line)]):
            lines[index] = notes[index]
    for head, match, source in _statements(code):
        name, end = match["name"], match.end() + len(source)
        first, last = bisect(starts, match.start()) - 1, bisect(starts, end)
        is_ours = is_typed or (
            head.rpartition("\n")[2].strip() in ("", "self.")
            and (_NEEDS_GRAMMAR.search(text, match.end(), end) or "[" in (match["type"] or ""))
            and not re.search(r"""\{|["']\s*,""", source)  # These are documents.
        )
        if number := re.fullmatch(r"[(\s]*(\d{1,9})[uUlL]*[)\s]*", source):
            constants[name] = number[1]
        elif is_ours and ("'d" not in source or hooks.is_label(name)):  # 8'd100 is a number.
            rows = _rows(head, match, source, constants)
            if rows[1:] or (rows and not _NO_CODE.fullmatch(rows[0][1])):
                places, texts, faults = zip(*rows, strict=True)
                at = [bisect(starts, match.end() + place) for place in places]
                shape = Shape.DECLARED if is_typed else Shape.ASSIGNED
                tables.append(Table(shape, [], [*texts], at, name, fault=max(faults)))
                lines[first:last] = notes[first:last]
    return lines, tables


def _statements(code: str) -> Iterator[tuple[str, re.Match[str], str]]:
    """For each name that is given a value: what stands before it, the name, and the value."""
    end = 0
    while match := _NAME.search(code, end):
        head, end, depth = code[end : match.start()], match.end(), 0
        for mark in _MARK.finditer(code, end) if match["name"] else ():
            depth += bool(mark[1]) - bool(mark[2])
            if depth < 0 or (mark[3] and not depth) or not mark[0]:
                end = mark.start()
                yield re.split(r"(?<!\w)\n|\(", head)[-1], match, code[match.end() : end]
                break


def _rows(
    head: str, match: re.Match[str], source: str, constants: dict[str, str]
) -> list[tuple[int, str, str]]:
    """The rows of an initialiser, as `rows_of` gives them."""
    typed = head + (match["type"] or "")
    # With no type before it, a[3] is an element. Verilog, Rust and C++ have sizes in their types.
    own = match["sizes"] if re.search(r"\b(?!assign|begin|initial|else)[A-Za-z]", head) else None
    sizes = re.findall(r"[\[*]([^\[\]*]*)", own or "") + re.findall(r"\[([^][:]*:[^][]*)\]", head)
    sizes += re.findall(r"(?:[;,] *|bitset<)(\w+) *(?=[]>])", typed)[::-1]
    bits = re.search(r"(?:int|\b[ui])(8|16|32|64)", typed)
    try:
        value = literal(source, int(bits[1]) if bits else 0)
    except ValueError as error:
        return [(0, source.strip(), str(error))] if _MEANT_AS_VALUES.fullmatch(source) else []
    return list(rows_of(value, [_size(text, constants) for text in sizes]))


def _size(text: str, constants: dict[str, str]) -> int | None:
    """What 13, `N + 1` or the range `N-1:0` comes to, if its names are known."""
    text = re.sub(r"\w+|[ `]", lambda word: constants.get(word[0], word[0].strip(" `")), text)
    if not re.fullmatch(r"\d{1,9}(?:[-+:]\d{1,9})*", text):
        return None
    ends = [sum(map(int, re.findall(r"-?\d+", end))) for end in text.split(":")]
    return abs(ends[0] - ends[-1]) + 1 if ends[1:] else ends[0]
