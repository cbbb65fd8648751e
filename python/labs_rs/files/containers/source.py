"""Source code in C, C++, Rust, Verilog or Python: its initialisers, and its comments.

A typed declaration, such as `const int8_t code[13] = {`, shows that a file is source code. Python
has none, and its `code = [1, -1]` could as well be a line of a log. So in a file with no typed
declaration, only the assignments that need a parser are taken here, such as those that span lines.
The rest is passed on as text.
"""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from .. import limits
from .initialisers import STRING, literal, rows_of
from .table import Hooks, Shape, Table

# A line that shows a file to be in a typed language. The four alternatives match, in order:
#   a macro with a value, in C or Verilog:  #define N 13
#   an array of any type:                   sample code[13] = {
#   a declaration with a known first word:  const int n = 13;
#   a Verilog literal that is assigned:     code = 13'h1F35
_DECLARATION = re.compile(
    r"""^[ \t]*(?: (?:\#\ *|`)define\ \w+\ +["({\d] | \w[\w ]{0,80}\[\w*\][^\n=:]{0,80}=\s*'?\{
      | (?:const|constexpr|static|pub|let|(?:un)?signed|int|char|bool|float|double|\w+_t|std::\w+)
        [ \t<*\[][^\n={]{0,200}[={](?:.*[;,"(\[{]|\ *$)
      | [^\n=]{0,200}=[\s{']*\d*'s?[bodhBODH][\dA-F] )""",
    re.MULTILINE | re.VERBOSE,
)
# A line that may be a Python assignment of a list, a call, a string or a number with underscores:
# `code = [`, `code: list[int] = [`, `code = np.array(`, `code = "` or `code = 0b1111_`.
_ASSIGNMENT = re.compile(r"""^[ \t]*[\w.]+(?::[^\n=]{1,80})? *= *[\w.]*[\[("'_]""", re.MULTILINE)
# What the reader of plain text cannot follow in a Python value: a line break, `0x1A, 0xCF`,
# `0b1111_1001`, `b"\x1a"`, joined strings such as `"01" + "10"`, or a method that is called on an
# array, as in `np.array([1, -1]).astype(int)`.
_NEEDS_GRAMMAR = re.compile(r"""\n|0[xb]\w*[,_]|\\x|["'][\s+]+b?["']|\]\)\.""")
# A line of code, as against a row of data such as `00010`. It is indented, starts with # or a
# backtick, has a semicolon or a brace, or ends in one of `( ) , =`, as `f(a,` does.
_CODE_LINE = re.compile(r"^\s|^[#`]|[;{}]|[(),=]\s*$")
# A comment (`// ...`, `# ...` or `/* ... */`), or a backslash that continues a line. `#define`,
# `#if`, `#else`, `#endif`, Rust's `#[` and Verilog's `#(` are not comments. Group 1 matches a
# string instead, so that the slashes in "a//b" start no comment.
_COMMENT = re.compile(
    rf"({STRING})|\\\n|(?://|#(?! *(?:define|(?:el)?if(?:n?def)?|else|endif)\b|[(\[]))[^\n]*"
    r"|(?<!\w)/\*(?s:.*?)(?:\*/|\Z)"
)
# A name that is given a value, up to where the value starts. A string matches too, with no `name`,
# so that the search skips its contents. The named groups are:
#   macro:  `#define ` in `#define CODE 0x1F35`
#   name:   `code` in `code = 1`, `code[13] PROGMEM = {` or `code{1, -1}`
#   sizes:  `[2][13]` in `int code[2][13] = {`
#   type:   `: [i8; 13]` in `const CODE: [i8; 13] = [`
_NAME = re.compile(
    rf"""{STRING} | (?P<macro>[#`]\ *define\ +)? \b(?P<name>[^\W\d]\w*) (?(macro)[ \t]+|
    (?P<sizes>(?:\ ?\[[^\[\]\n]*\]){{0,4}}) (?P<type>\ ?:(?!:)[^\n=]{{1,80}})?
    (?:\ (?:__|PROGMEM)[\w() ]{{0,80}})? \s*(?: =(?!=)\s* | (?=\(?\{{\s*[-+\d{{]) ))""",
    re.VERBOSE,
)
# The marks by which the end of a value such as `{1, -1};` is found. Group 1 is an opening bracket,
# group 2 a closing one, and group 3 a semicolon, comma or line end, which ends the value outside
# brackets. A string matches with no group, so that the marks within it are skipped.
_MARK = re.compile(rf"""(?:{STRING})(?:\s*(?="(?!"")))?|([\[({{])[-\d, ]*|([])}}])|([;,\n]|\Z)""")
# A value that was clearly meant as data, though it cannot be parsed: a list that starts with a
# number, as in `{1, -1, X}`, or a sized Verilog literal, as in `5'h1F35`. Its fault is kept for the
# judge. Other values that cannot be parsed, such as `f(x)`, are skipped.
_MEANT_AS_VALUES = re.compile(r"[^:;]{0,40}?[\[{][-+\s]*\d[^:;,]*,[^:;]*|\d+'\w[\da-fA-F_]+\s*")
# An initialiser of one row that is not a sequence: a cleared register (`0000`), a mask (`1111`), a
# buffer (`[0]`), text with no digits or signs (`hello`), a signed number (`-1`) or a float (`0.5`).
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
    """The lines that are left to be read as text, and a table for each initialiser.

    A line of an initialiser is replaced by its comment, written as `# ...`, or else left blank. If
    `is_typed`, so is every other line of code.
    """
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
            # A dictionary or a list of strings is left to `documents`.
            and not re.search(r"""\{|["']\s*,""", source)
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
    # Brackets after the name are sizes only if a type stands before it: `a[3] = 1` sets an element.
    # A size may also be in the type, as in `reg [12:0]`, `[i8; 13]` or `array<int, 13>`.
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
    """The number of elements for a size such as `13`, `N + 1` or Verilog's range `N-1:0`.

    It is None if the size has a name that is not in `constants`, or other arithmetic.
    """
    text = re.sub(r"\w+|[ `]", lambda word: constants.get(word[0], word[0].strip(" `")), text)
    if not re.fullmatch(r"\d{1,9}(?:[-+:]\d{1,9})*", text):
        return None
    ends = [sum(map(int, re.findall(r"-?\d+", end))) for end in text.split(":")]
    return abs(ends[0] - ends[-1]) + 1 if ends[1:] else ends[0]
