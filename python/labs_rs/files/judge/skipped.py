"""Two last checks: that no sequence was skipped, and that no half of one was read as whole."""

from ...basics import brief
from ...sequences import is_skew_symmetric
from ..containers.table import Cell, Shape, Table, at_line
from .claims import FREE, claims_of
from .contents import Contents
from .drafts import Certainty
from .looks import family, is_evident, words_in
from .passages import Passage, is_of_other_things
from .thresholds import PROBE, SHORTEST_CONFIRMED


def check_skipped(passages: list[Passage], others: list[Table]) -> None:
    """Refuse a file in which a skipped word looks like the unlabelled sequences that were taken.

    If `00010` and `0001101` were taken for their look alone, the `0101` in a line `tabu 0101` may
    be a sequence too. To drop it in silence would be a misreading.
    """
    evident = [passage.source for passage in passages if passage.certainty is Certainty.EVIDENT]
    taken = [table for table in evident if isinstance(table, Table)]
    if not taken:
        return
    families = {family(cell) for table in taken[:PROBE] for cell in _free_cells(table)} - {None}
    # Lines above the first rows are not checked, since a title may have any number in it.
    first_line = taken[0].lines[0] if taken[0].shape is Shape.ROWS else 0
    records = [t for t in taken[:PROBE] if t.shape is Shape.DATA and len(t.rows) == 1]
    for table in (t for t in (*others, *records) if t.lines and t.lines[0] >= first_line):
        for cell in _free_cells(table):
            if family(cell) in families and not (is_evident(cell) and table.shape is Shape.DATA):
                raise at_line(
                    table.lines[0],
                    f"{brief(cell)} may be a sequence like the others, but nothing says so; "
                    "label it 'sequence' or remove it, or name the column (--column)",
                )


def check_halves(contents: Contents) -> None:
    """Refuse the log of a skew-symmetric search, which prints the free half beside the whole."""
    lengths = sorted(set(map(len, contents.sequences)))
    if len(lengths) != 2 or lengths[1] != 2 * lengths[0] - 1 or lengths[0] < SHORTEST_CONFIRMED:
        return
    wholes = (s for s in contents.sequences if len(s) == lengths[1] and is_skew_symmetric(s))
    halves = {(sign * spins[: lengths[0]]).tobytes() for spins in wholes for sign in (1, -1)}
    for spins, line in zip(contents.sequences, contents.lines, strict=True):
        if spins.tobytes() in halves:
            raise at_line(
                line,
                f"these {len(spins)} spins are the first half of a skew-symmetric sequence in the "
                "file; keep only the whole sequence, or give format (--format) to read both",
            )


def _free_cells(table: Table) -> list[Cell]:
    """The first cells of a record or of bare rows that no label explains."""
    if not table.rows or table.shape is Shape.COMMENT or is_of_other_things(table):
        return []
    if table.shape in (Shape.LINE, Shape.DATA):
        free = [place for place, found in enumerate(claims_of(table)) if found.role in FREE]
        return [row[place] for row in table.rows[:PROBE] for place in free]
    return [] if table.labels else [*words_in(table.rows[:PROBE])]
