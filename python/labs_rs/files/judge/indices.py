"""Where the sequences start in a table that has one spin a row."""

from collections.abc import Sequence
from itertools import pairwise

from ..containers.table import Cell, at_line
from .looks import counts_up


def sequence_starts(columns: Sequence[Sequence[Cell]], lines: list[int]) -> list[int] | None:
    """The rows at which an index among the other columns starts anew, or None without one."""
    restarts, columns = [], [list(map(str, column)) for column in columns]
    for column in columns:
        if counts_up(column[:2]):
            starts = [place for place, cell in enumerate(column) if cell == column[0]]
            spans = pairwise([*starts, len(column)])
            if all(counts_up(column[start:end]) for start, end in spans):
                restarts.append(starts)
            elif counts_up(column[:3]) or counts_up(sorted(column, key=lambda t: (len(t), t))):
                raise at_line(lines[0], "the index beside the values has gaps or is out of order")
    starts = max(restarts, key=len, default=[0])
    for column in columns if len(starts) == 1 else ():
        changes = [place for place in range(1, len(column)) if column[place] != column[place - 1]]
        if changes and len(changes) + 1 == len(set(column)) <= len(column) // 3:
            raise at_line(
                lines[changes[0]],
                "another column changes here, so the values may be one sequence or several; add "
                "an index that starts anew with each, or remove that column",
            )
    return starts if restarts else None
