"""Source code in C, C++, Rust, Verilog or Python. Only its initialisers and comments are read."""

import re
from bisect import bisect
from collections.abc import Iterator

from .. import limits
from .initialisers import STRING, literal, rows_of
from .table import Hooks, Shape, Table

# What a log does not have. Python with none of it is read like a log, as arrays are printed.
_DECLARATION = re.compile(
    r"""^[ \t]*(?: [#`](?:define\ \w|include\ ?[<"]) | \w[\w ]{0,80}\[\w*\][^\n=:]{0,80}=\s*'?\{
      | (?:const|constexpr|static|pub|let|(?:un)?signed|int|char|bool|float|double|\w+_t|std::\w+)
        [ \t<*\[][^\n={]{0,200}[={](?:.*[;,"(\[{]|\ *$) | [^\n=]{0,200}=[\s{']*\d+'\w
      | \w+(?::\ (?:list|tuple|List|Final|np\.|NDArray)[^\n=]{0,80}=|\ =\ (?: b["'y] | [\[(]\s*0[xb]
        | \(\s*["'][^\n,]*$ | ["'].*\\$ | \w+\.(?!array)\w+\(\[ | [\w.(]*\[[-+\d\s,.\[\]]*\#))
    )""",
    re.MULTILINE | re.VERBOSE,
)
_COMMENT = re.compile(rf"({STRING})|\\\n|(?://|#(?![a-z(\[]))[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_NAME = re.compile(
    rf"""{STRING} | (?P<macro>[#`]define\ +)? \b(?P<name>[^\W\d]\w*) (?(macro)[ \t]+|
    (?P<sizes>(?:\ ?\[[^\[\]\n]*\]){{0,4}}) (?P<type>\ ?:(?!:)[^\n=]{{1,80}})?
    \s*(?: =(?!=)\s* | (?=\{{\s*[-+\d{{]) ))""",
    re.VERBOSE,
)
_MARK = re.compile(rf"""(?:{STRING})(?:\s*(?="(?!"")))?|([\[({{])|([\])}}])|([;,\n]|\Z)""")
_MEANT_AS_VALUES = re.compile(r"[^:;]{0,40}?[\[{][^:;,]*,[^:;]*|\d+'\w[\da-fA-F_]+\s*")
_BLANK_VALUE = re.compile(r"0*|1*|\[[^,]*\]")  # A cleared register, a mask, or a buffer like {0}


def parts(text: str, hooks: Hooks) -> Iterator[tuple[int, Table | str]]:
    """Each initialiser as a table, after the comments before it. Other text is passed on whole."""
    may_declare = any(mark in text for mark in ("=", "};", "define ")) and _DECLARATION.search(text)
    notes, tables = _declarations(text, hooks) if may_declare else ([], [])
    start = 0
    for table in tables:
        yield start + 1, "\n".join(notes[start : (start := table.lines[0])])
        yield start, table
    yield start + 1, "\n".join(notes[start:]) if tables else text


def _declarations(text: str, hooks: Hooks) -> tuple[list[str], list[Table]]:
    """The comment on each line, and the initialisers. A named number goes with the comments."""
    limits.check(pieces=text.count(","))
    starts = [0, *(match.end() for match in re.finditer("\n", text))]
    notes, tables, constants = [""] * len(starts), [], dict[str, str]()
    for match in (match for match in _COMMENT.finditer(text) if not match[1]):
        for index, note in enumerate(match[0].split("\n"), bisect(starts, match.start()) - 1):
            notes[index] = f"# {note.strip('#/*! ')}"
    for head, match, source in _statements(_COMMENT.sub(lambda m: m[1] or " " * len(m[0]), text)):
        name, index = match["name"], bisect(starts, match.start()) - 1
        if number := re.fullmatch(r"[(\s]*(\d{1,9}(?:\.\d+)?)[uUlLfF]*[)\s]*", source):
            constants[name] = number[1]
            notes[index] += f"# const {name} = {number[1]} "
        elif re.match(r"""\{\s*(?:["'][^\n:]*|\w+):""", source):
            notes[index] = f"{name} = {' '.join(source.split())}"  # A dictionary is a document.
        elif "'d" not in source or hooks.is_label(name):  # Verilog's 8'd100 is mostly a number.
            rows = _rows(head, match, source, constants)
            if rows[1:] or (rows and not _BLANK_VALUE.fullmatch(rows[0][1])):
                places, texts, faults = zip(*rows, strict=True)
                lines = [bisect(starts, match.end() + place) for place in places]
                tables.append(Table(Shape.DECLARED, [], [*texts], lines, name, fault=max(faults)))
    return notes, tables


def _statements(code: str) -> Iterator[tuple[str, re.Match[str], str]]:
    """For each name that is given a value: what stands before it, the name, and the value."""
    end = 0
    while match := _NAME.search(code, end):
        head, end, depth = code[end : match.start()], match.end(), 0
        for mark in _MARK.finditer(code, end) if match["name"] else ():
            depth += bool(mark[1]) - bool(mark[2])
            if depth < 0 or (mark[3] and not depth) or not mark[0]:
                end = mark.start()
                yield re.split("[\n(]", head)[-1], match, code[match.end() : end]
                break


def _rows(
    head: str, match: re.Match[str], source: str, constants: dict[str, str]
) -> list[tuple[int, str, str]]:
    """The rows of an initialiser, as `rows_of` gives them."""
    typed = head + (match["type"] or "")
    # With no type before it, a[3] is an element. Verilog, Rust and C++ have sizes in their types.
    own = match["sizes"] if re.search(r"\b(?!assign|begin|initial|else)[a-z]", head) else None
    sizes = re.findall(r"\[([^\[\]]*)\]", own or "") + re.findall(r"\[([^\[\]:]*:[^\[\]]*)\]", head)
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
