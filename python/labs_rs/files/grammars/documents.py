"""JSON, JSON lines, and the dictionaries and arrays that Python, NumPy and CUDA-Q print."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ...basics import brief
from .. import limits
from ..blocks import Block, Options, at_line
from .text import notes_in
from .trees import Node, tree_blocks

_COMMENTS = r"(?:\s*(?:#|//|```)[^\n]*(?:\n|\Z))*\s*"
# What may stand before a document: a name and a constructor, as in `counts = Counter(`.
_BEFORE = r"(?:[^\W\d][\w ]{0,40}[:=] *(?=\w*\(?\{))?(?:\w{1,20}\((?:<[\w' ]+>, )?)?"
_MAPPING = r"""\{\s*(?:["'(}]|np\.|[-+\w]+\s*:)"""
# A list of texts, a list of lists, or one over several lines. Any other is a line of values.
_LIST = r"""\[(?:[\[(\s]{0,99}["']|\s*\[|[^\]\n]*\n)"""
_START = re.compile(rf"({_COMMENTS}){_BEFORE}(?=[\[(\s]{{0,99}}{_MAPPING}|{_LIST})")
_BETWEEN = re.compile(rf"(?:[\s),;]|dtype=\w+)*{_COMMENTS}{_BEFORE}")
_BRACKET = re.compile(r"""[\[\]{}]|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?""")
_NUMPY = re.compile(r"np\.\w{1,12}\(([^()]{1,200})\)|\barray\((\[[^()]*\])(?:,\s*dtype=\w+)?\)")
_CUDA_Q = re.compile(r"\{\s+[01]+:[\d\s:]+\}")


def _mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """`json` would keep only the last value of a key that stands twice."""
    if len(mapping := dict(pairs)) < len(pairs):
        key = next(key for key, _ in pairs if mapping.pop(key, pairs) is pairs)
        raise ValueError(f"the key {brief(key)} stands twice in one object; keep one")
    return mapping


_DECODER = json.JSONDecoder(object_pairs_hook=_mapping)


def blocks(text: str, options: Options) -> Iterator[Block] | None:
    if not (match := _START.match(text)):
        return None
    comments = enumerate(match[1].split("\n"), 1)
    notes = [note for number, comment in comments for note in notes_in(comment, number)]
    documents: list[Node] = []
    line, position, start = 1, 0, match.end()
    while start < len(text):
        line += text.count("\n", position, start)
        value, end = _decoded(text, start, line, not documents)
        documents.append(Node(value, line, "", notes))
        position, start = start, _BETWEEN.match(text, end).end()  # type: ignore[union-attr]
    return tree_blocks(documents, options)


def _decoded(text: str, start: int, line: int, is_first: bool) -> tuple[Any, int]:
    """The value that starts at an index, and the index after it."""
    # A JSONDecodeError counts the lines before it, which is slow far into a long text. So each
    # document after the first is tried on a short slice.
    with suppress(json.JSONDecodeError):
        value, size = _DECODER.raw_decode(text[start : None if is_first else start + 10_000])
        return value, start + size
    end = _end_of(text, start)
    source = _NUMPY.sub(lambda match: match[1] or match[2], text[start:end])
    if _CUDA_Q.fullmatch(source):
        source = re.sub(r"([01]+):(\d+)", r'"\1":\2,', source).rpartition(",")[0] + "}"
    elif not re.search("[,{]", source):  # NumPy prints no commas.
        source = re.sub(r"(?<=[\w.\]])(?=\s+[-\w\[])", ",", source)
    try:
        return _DECODER.decode(source if '"' in source else source.replace("'", '"')), end
    except json.JSONDecodeError as error:
        fault = at_line(line + error.lineno - 1, f"broken JSON: {error.msg}")
    # Python's parser knows True, None and tuples. It needs much more memory, so each character
    # counts as two pieces against the limit.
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
