"""Makes sure that no sequence is skipped for want of a label."""

from ...basics import brief
from ..containers import Cell, Shape, Table, at_line
from .claims import FREE, claims_of
from .drafts import PROBE, Certainty
from .looks import family, is_evident, words_in
from .passages import Passage, is_of_other_things


def check_skipped(passages: list[Passage], others: list[Table]) -> None:
    """Refuse a file that has a word like those that were taken for their look alone."""
    evident = [passage.source for passage in passages if passage.certainty is Certainty.EVIDENT]
    taken = [table for table in evident if isinstance(table, Table)]
    if not taken:
        return
    families = {family(cell) for table in taken[:PROBE] for cell in _free_cells(table)} - {None}
    # A title may have any number in it.
    first_line = taken[0].lines[0] if taken[0].shape is Shape.ROWS else 0
    records = [
        table for table in taken[:PROBE] if table.shape is Shape.DATA and len(table.rows) == 1
    ]
    for table in (*others, *records):
        if table.lines and table.lines[0] >= first_line:
            for cell in _free_cells(table):
                if family(cell) in families and not (
                    is_evident(cell) and table.shape is Shape.DATA
                ):
                    raise at_line(
                        table.lines[0],
                        f"{brief(cell)} may be a sequence like the others, but nothing says so; "
                        "label it 'sequence' or remove it, or name the column (--column)",
                    )


def _free_cells(table: Table) -> list[Cell]:
    """The first cells of a record or of bare rows that no label explains."""
    if not table.rows or table.shape is Shape.COMMENT or is_of_other_things(table):
        return []
    if table.shape in (Shape.LINE, Shape.DATA):
        free = [place for place, found in enumerate(claims_of(table)) if found.role in FREE]
        return [row[place] for row in table.rows[:PROBE] for place in free]
    return [] if table.labels else [*words_in(table.rows[:PROBE])]
