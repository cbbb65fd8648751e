"""Step 1: from the bytes of a file to tables of labelled cells.

Nothing here knows what a sequence is. The content decides the kind of file; its name plays no part.
"""

from collections.abc import Iterator

from . import arrays, documents, markup, reports
from .cells import ALIGNED, SEPARATORS, SPACED, is_numbering, is_value, split
from .decoding import decode
from .table import Cell, Hooks, Number, Shape, Table, at_line
from .text import text_tables

__all__ = [
    "ALIGNED",
    "SEPARATORS",
    "SPACED",
    "Cell",
    "Hooks",
    "Number",
    "Shape",
    "Table",
    "at_line",
    "is_numbering",
    "is_value",
    "split",
    "tables_of",
]


def tables_of(data: bytes, hooks: Hooks) -> Iterator[Table]:
    """The tables of a file, in its order."""
    if data.startswith(arrays.NPY_MAGIC):
        yield arrays.npy_table(data)
        return
    if arrays.is_mat(data):
        yield arrays.mat_table(data)
        return
    text = decode(data)
    if markup.is_xml(text):
        yield markup.xml_table(text)
    elif reports.is_report(text):
        yield reports.report_table(text)
    else:
        for line, part in documents.parts(text):
            hooks.advance(line)
            yield from [part] if isinstance(part, Table) else text_tables(part, line, hooks)
