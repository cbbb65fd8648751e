"""Step 1: from the bytes of a file to tables of labelled cells.

Nothing here knows what a sequence is. The content decides the kind of file; its name plays no part.
"""

from collections.abc import Iterator

from ...sequences import as_real
from .. import limits
from . import arrays, documents, markup, matlab, reports, solvers, source
from .decoding import decode
from .table import NO_LINE, Hooks, Table
from .text import text_tables
from .trees import tree_table


def tables_of(data: bytes, hooks: Hooks) -> Iterator[Table]:
    """The tables of a file, in its order."""
    limits.check(bytes=len(data))
    if data.startswith(arrays.NPY_MAGIC):
        yield from arrays.npy_tables(data)
        return
    if matlab.is_workspace(data):
        yield tree_table(matlab.variables_of(data), "", NO_LINE)
        return
    limits.check_text(text := decode(data))
    if markup.is_xml(text):
        yield markup.xml_table(text, hooks)
    elif reports.is_report(text):
        yield reports.report_table(text)
    else:
        for first, piece in source.parts(as_real(solvers.as_assignments(text)), hooks):
            parts = documents.parts(piece, first) if isinstance(piece, str) else [(first, piece)]
            for line, part in parts:
                hooks.advance(line)
                yield from [part] if isinstance(part, Table) else text_tables(part, line, hooks)
