"""Declarations in source code: a name, then `=`, `:=` or `#define`, then literals alone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...basics import brief
from ..blocks import NO_LINE, Block, Note, Options, at_line
from ..columns import no_name_error
from ..names import ANY_NOTATION, MEASURES, PLAIN, Name, Role, is_column, name_of
from .literals import Token, cells_in, tokens_of
from .text import HEAD_SIZE, SEQUENCE_LIKE, prose_error

_IS_SOURCE = re.compile(
    r"""^[ \t]*(?: [#`]define[ \t]
    | [A-Za-z_][\w.:<>*&'= ]{0,100} (?:(?:[\[#]|(?<=\w),[ ]\d+>|\([\w-]+[ ]downto)[^=\n]{0,100})?
      (?:=|<-)[\s\\]{0,99}(?:[-~&]?[\[{("']|[\w.!]{1,40}[(\["]|\d+'|0[xb]) )""",
    re.MULTILINE | re.VERBOSE | re.IGNORECASE,
)
# The name may have sizes, an attribute such as PROGMEM or a type after it.
_NAME = re.compile(r"(\w+)(?:(?:\[\w*\])+ [A-Z]+|(?: ?\[[^\]]*\])*)(?: ?(?<!:):(?![:\d])[^=]*)?$")
_BARE_SEQUENCE = re.compile(r"(?<!\S)(?:[-+]{5,}|[01]{7,})(?!\S)")
# The number of spins in a row: `code[13]`, `[i8; 13]`, `[12:0]` and `(12 downto 0)`.
_SIZE = re.compile(r"(?i)\w [*&]?\w\S*\[(\w+)][^\[]*$|[;,] ?(\w+)[]>]|[(\[](\d+)(?::| downto )0")
_CODE_NAME = re.compile(
    r"(?:^|_|(?<=[a-z])(?=[A-Z]))(?i:codes?|seq|sequences?|chips|spins|barker|gold|pr?n|sync|"
    r"sync_?word|preamble|pilot)(?:_?[nN]?\d{1,9}){0,2}(?:_[A-Za-z])?$"
)
_BUFFER = re.compile(r"[\s\[\]{}(),0.]*|\d+'[bhd]0+")
_SIZED = re.compile(r"(?:[5-9]|\d\d)'[bh]|\b[xb]\"[\da-f]", re.IGNORECASE)
_HEX = re.compile(r"\b0[xXbB]\w")
# Under the name of a code: three values, a sized literal, hex, or a string of digits or signs.
_SHORT_CODE = re.compile(
    rf"""(?:[-+]?1[,;\s]+){{2}}[-+]?1\b|[1-9]\d'|[3-9]'|{_HEX.pattern}|["'][-+\da-fA-F]{{3,}}["']"""
)
_NEXT_SOLUTION = "\n----------\n"  # MiniZinc prints this after each.
_OPENING, _CLOSING = ("(", "[", "{", "'{"), (")", "]", "}")


class _Declaration(NamedTuple):
    name: str
    head: str
    """What stands before the `=`."""
    value: list[Token]
    line: int


def blocks(text: str, options: Options) -> Iterator[Block] | None:
    is_source = any(mark in text for mark in "=#`<") and _IS_SOURCE.search(text, 0, HEAD_SIZE)
    return _blocks(list(_declarations(tokens_of(text))), text, options) if is_source else None


def _declarations(tokens: list[Token]) -> Iterator[_Declaration]:
    """Those that stand as statements. An argument of a call, as in `f(taps=[1, 0])`, is none."""
    head, depth, place = "", 0, 0
    while place < len(tokens):
        kind, text, line, _ = token = tokens[place]
        place += 1
        if kind == "define" or (kind == "assign" and (depth <= 0 or "parameter" in head)):
            head = text if kind == "define" else head[-300:]
            end = _end_of_value(tokens, place)
            if name := _NAME.search(head):
                yield _Declaration(name[1], head, tokens[place:end], line)
            head, place = "", end
        elif text == "\n" and depth <= 0 and _BARE_SEQUENCE.search(head):
            raise prose_error(head, line)
        elif text in ("\n", "{", "}") or (text == ";" and head.count("[") == head.count("]")):
            head, depth = "", 0 if text == ";" else depth
        else:
            head += " " * token.is_spaced + text[:100]
            depth += (text == "(") - (text == ")")


def _end_of_value(tokens: list[Token], start: int) -> int:
    """A value ends with its statement. If another `=` comes first, it ends at the last comma."""
    depth, comma = 0, start
    for place in range(start, len(tokens)):
        kind, text, *_ = tokens[place]
        depth += (text in _OPENING) - (text in _CLOSING)
        if depth == 0 and kind in ("assign", "define"):
            return comma
        # A statement goes on past a line end after an operator, and between two strings.
        kinds = {token.kind for token in tokens[place - 1 : place + 2 : 2]}
        goes_on = tokens[place - 1].text in ("=", ":=", "+", "&") or kinds == {"string"}
        if depth < 0 or (depth == 0 and (text == ";" or (text == "\n" and not goes_on))):
            return place
        comma = place if depth == 0 and text == "," else comma
    return len(tokens)


def _blocks(declarations: list[_Declaration], text: str, options: Options) -> Iterator[Block]:
    ranks = [_rank(declaration, options) for declaration in declarations]
    if not (best := max(ranks, default=0)):
        raise no_name_error([declaration.name for declaration in declarations], NO_LINE, options)
    chosen = [d for d, rank in zip(declarations, ranks, strict=True) if rank == best]
    names = list(dict.fromkeys(declaration.name for declaration in chosen))
    if len(names) > 1 and not all(map(_CODE_NAME.search, names)):
        cause = f"{brief(names)} may each be the sequence; name one with column (--column)"
        raise at_line(chosen[0].line, cause)
    if len({d.head.strip() for d in chosen}) < len(chosen) and _NEXT_SOLUTION not in text:
        raise at_line(chosen[-1].line, f"{names[-1]} is set more than once; keep one")
    numbers = [d for d in declarations if [token.kind for token in d.value] == ["number"]]
    # Other numbers mean nothing, but for a figure right below a sequence, as MiniZinc prints it.
    below = [d for d in numbers if d.line == chosen[-1].value[-1].line + 1 and len(d.name) > 1]
    notes = [Note(name_of(d.name), d.value[0].text, d.line) for d in below]
    notes = [note for note in notes if note.name.role in MEASURES and note.value != "0"]
    sizes = {d.name: d.value[0].text for d in numbers}
    return (_block(declaration, sizes, notes, options) for declaration in chosen)


def _rank(declaration: _Declaration, options: Options) -> int:
    """2 for what may be a sequence, 1 for what is one only if nothing else is, and otherwise 0."""
    name, _, value, _ = declaration
    text = "".join(" " * token.is_spaced + token.text[:1000] for token in value[:1000]).strip()
    if options.column is not None:
        return 2 * bool(value and is_column(name, options.column))
    is_named = bool(_CODE_NAME.search(name))
    if name.lower().startswith("labs_"):  # `write` chose the name.
        return 2 * bool(value and is_named)
    if _BUFFER.fullmatch(text):
        return 0
    if SEQUENCE_LIKE.search(text) or _SIZED.search(text) or (is_named and _SHORT_CODE.search(text)):
        return 2
    return int(bool(_HEX.search(text)))


def _block(found: _Declaration, sizes: dict[str, str], notes: list[Note], given: Options) -> Block:
    name, head, value, line = found
    try:
        cells, lines = cells_in(value, given.n)
    except ValueError as error:
        raise at_line(line, f"{name} must be literals alone, but {error}") from None
    match = _SIZE.search(head)
    size = match[match.lastindex or 0] if match else ""
    if match and cells and (digits := re.match(r"\(?(\d{1,9})", sizes.get(size, size))):
        declared, kinds = int(digits[1]) + (match.lastindex == 3), {token.kind for token in value}
        values = cells[0].replace(",", " ").split()
        is_word = len(values) == 1 and bool(kinds & {"string", "sized"})
        count = len(cells[0] if is_word else values)
        # The size may also count the rows, and a string may leave room for its final zero.
        is_text = is_word and "string" in kinds and match.lastindex == 1
        if declared not in (count, count + is_text, len(cells)):
            raise at_line(line, f"the declared size is {declared}, but {name} has {count} values")
        rows = "".join(sizes.get(size, size) for size in re.findall(r"\[(\w+)\]\[", head))
        if rows.isdecimal() and int(rows) != len(cells):
            raise at_line(line, f"{name} has {len(cells)} rows, not as many as it declares")
        if declared == count and not is_text and not cells[0].startswith("0x"):
            notes = [*notes, Note(Name(Role.LENGTH), declared, line)]
    return Block(cells, lines, PLAIN if given.column is None else ANY_NOTATION, notes=notes)
