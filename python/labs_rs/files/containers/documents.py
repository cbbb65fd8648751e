"""JSON, and the dictionaries that Python and CUDA-Q print, alone or among lines of text."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from .. import limits
from .table import Table, at_line
from .trees import tree_table

# The start of a line, up to the bracket that opens a document: a mapping, or a list that starts
# with a mapping or a string. A name or a constructor may come first, as in `counts = Counter({`.
_START = re.compile(
    r"""^[ \t]*(?:\w{1,20}\((?=\w+=))? (?:(?P<name>[^\W\d][\w ]{0,40}?)[ ]?[:=][ ]*)?
    (?:\w{1,20}\((?:<[\w' ]+>,[ ])?)?
    (?= (?:\[\s*)?\{\s*(?:["'(]|np\.|[\w-]+\s*:) | \[\s*(?:[\[(]\s*)?["'] | \{\s*\}[ \t]*$ )""",
    re.MULTILINE | re.VERBOSE,
)
_BRACKET = re.compile(r"""[\[\]{}]|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?""")
_NUMPY = re.compile(r"np\.\w{1,12}\(([^()]{1,200})\)|\barray\((\[[^()]*\])(?:,\s*dtype=\w+)?\)")
_BARE_KEY = re.compile(r"\b(\w+)\s*:")
_MISSING_COMMA = re.compile(r'(?<=[\d}])\s+(?=")')
_REMARK = re.compile(r"\['[^\n{\d]*', \d+ [a-z][^\n\]]*\]")
_DECODER = json.JSONDecoder()
_COMMENT_LINE = re.compile(r"^[ \t]*(?:#|//).*", re.MULTILINE)


def parts(text: str, line: int) -> Iterator[tuple[int, Table | str]]:
    """The documents of a text as tables, and the text between them, each with its first line."""
    position = 0
    may_have_any = "{" in text or ("[" in text and ('"' in text or "'" in text))
    while may_have_any and (match := _START.search(text, position)):
        if text[position : match.start()].strip(") \t\n,;"):
            yield line, text[position : match.start()].lstrip("),;")
        line += text.count("\n", position, match.start())
        start = match.end()
        while start == match.end() or text.startswith("{", start):
            try:
                value, end = _decoded(text, start, line, position == 0)
                yield line, tree_table(value, match["name"] or "", line)
            except ValueError:
                # dimod ends a printed sample set with ['SPIN', 2 rows, ...], which only looks like
                # a list. Skip such a line, unless it starts the text.
                if start == 0 or not (remark := _REMARK.match(text, start)):
                    raise
                end = remark.end()
            line += text.count("\n", start, end)
            position = end
            start = end + text.startswith(" ", end)
    if position == 0 or text[position:].strip(") \t\n,;"):
        yield line, text[position:].lstrip("),;") if position else text


def _decoded(text: str, start: int, line: int, is_first: bool) -> tuple[Any, int]:
    """The value that starts at an index, and the index after it."""
    # A JSONDecodeError counts the lines before it, which is slow far into a long text. So each
    # document after the first is tried on a short slice.
    with suppress(json.JSONDecodeError):
        value, size = _DECODER.raw_decode(text[start : None if is_first else start + 10_000])
        return value, start + size
    end = _end_of(text, start)
    source = _NUMPY.sub(lambda match: match[1] or match[2], text[start:end])
    if '"' not in source and "'" not in source:
        source = _MISSING_COMMA.sub(",", _BARE_KEY.sub(r'"\1":', source))
    source = _COMMENT_LINE.sub("", source)
    try:
        return json.loads(source if '"' in source else source.replace("'", '"')), end
    except json.JSONDecodeError as error:
        fault = at_line(line + error.lineno - 1, f"broken JSON: {error.msg}")
    # Not JSON, so try Python's parser, which knows True, None and tuples. It needs much more
    # memory, so each character counts as two pieces against the limit.
    if len(source) > (most := limits.MOST["pieces"] // 2):
        raise ValueError(f"{fault}; a printed Python value may have {most:,} characters at most")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return ast.literal_eval(source), end
    except (ValueError, SyntaxError, TypeError, MemoryError):
        raise fault from None


def _end_of(text: str, start: int) -> int:
    depth = 0
    for match in _BRACKET.finditer(text, start):
        depth += (match[0] in "[{") - (match[0] in "]}")
        if depth == 0:
            return match.end()
    return len(text.rstrip())
