"""From the bytes of a file to blocks of cells.

A file has one grammar. Its first bytes or lines choose it, and its name plays no part.
"""

from collections.abc import Iterable

from .. import limits
from ..blocks import Block, Options
from . import arrays, documents, lines, markup, matlab, reports, solutions, source, tables
from .decoding import decode

# Each gives None for a text that is not of its kind. Any other text is read as `lines`.
_GRAMMARS = (markup, reports, documents, source, solutions, tables)


def blocks_of(data: bytes, options: Options) -> Iterable[Block]:
    """The blocks of a file, in its order."""
    limits.check(bytes=len(data))
    if data.startswith(arrays.NPY_MAGIC):
        return arrays.npy_blocks(data, options)
    if matlab.is_workspace(data):
        return arrays.workspace_blocks(matlab.variables_of(data), options)
    limits.check_text(text := decode(data))
    for grammar in _GRAMMARS:
        if (blocks := grammar.blocks(text, options)) is not None:
            return blocks  # type: ignore[no-any-return]
    return lines.blocks(text, options)
