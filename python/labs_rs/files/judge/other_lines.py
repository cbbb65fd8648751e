"""Lines among bare rows that are no sequences: rules, and a length or an energy by itself."""

import re
from dataclasses import replace

from ...basics import brief
from ...sequences import parse_plain
from ..containers.table import at_line
from ..vocabulary import Claim, Role
from .drafts import Context, Draft
from .figures import Measures, is_right, measures_of
from .looks import DASHES, are_values, family, is_evident
from .notations import decode
from .thresholds import PROBE, SHORTEST_CONFIRMED

_FIGURE_LINE = re.compile(r"(?:[1-9]\d{0,3}|0)(?:[\s,;]+[1-9][\d.]{0,9}){0,2}[\s,;]*")


def without_other_lines(draft: Draft, context: Context) -> Draft:
    """The rows of a table with no header, less its rules and its lines of figures."""
    cells = [cell.strip(" \t\"',;") for cell in draft.cells if isinstance(cell, str)]
    if len(cells) < 2 or len(cells) < len(draft.cells):
        return draft
    if are_values(cells[1 : PROBE + 1]) and len(cells) > 3:
        # pandas heads a column with 0, and programs write the number of values first.
        is_header = cells[0] == "0" and "0" not in cells[1:] and any(c[:2] == "-1" for c in cells)
        is_length = cells[0] == str(len(cells) - 1) and context.format != "run-length"
        return draft.rows(range(1, len(cells))) if is_header or is_length else draft
    if len(set(map(len, cells))) == 1 and "-" * len(cells[0]) not in cells:
        return draft
    odd = [place for place, cell in enumerate(cells) if _may_be_other(cell)]
    if not odd or len(odd) == len(cells):
        return draft
    others = sorted(set(range(len(cells))) - set(odd))
    lines = _OtherLines(draft, cells, others, context)
    dropped = {place for place in odd if lines.is_other(place)}
    return draft.rows([place for place in range(len(cells)) if place not in dropped])


def _may_be_other(cell: str) -> bool:
    if DASHES.fullmatch(cell):
        return True
    if len(cell) > 30 or not _FIGURE_LINE.fullmatch(cell) or is_evident(cell):
        return False
    words = re.split(r"[\s,;]+", cell)
    return len(words) == 1 or not are_values(words)


class _OtherLines:
    """Judges a short line of numbers, or one of dashes, by the rows around it."""

    def __init__(self, draft: Draft, cells: list[str], rows: list[int], context: Context) -> None:
        self._draft, self._cells, self._context = draft, cells, context
        self._count = len(rows)
        self._lengths = {len(cells[row]) for row in rows}
        sample = [cells[row] for row in rows[:PROBE]]
        self._are_signs = any(family(cell) == "signs" for cell in sample)
        self._are_spelled = all(spins is not None for spins in parse_plain(sample))
        self._are_bits = self._are_spelled and any(cell.isdigit() for cell in sample)

    def is_other(self, place: int) -> bool:
        cell, line = self._cells[place], self._draft.lines[place]
        if cell[0] == "-":
            if self._are_signs and not (len(cell) in self._lengths or self._context.format):
                if self._context.n is None:
                    raise at_line(
                        line,
                        f"{brief(cell)} may be a rule or a sequence; start it with # "
                        "if it is a rule, and otherwise give format (--format)",
                    )
                return len(cell) != self._context.n
            return not self._are_signs and self._context.format != "signs"
        if place == 0 and cell == "0" and min(self._lengths) > 2:
            return True
        if self._are_figures(place):
            if self._are_spelled or self._context.n is not None or len(cell.split()) > 1:
                return True
        elif (
            not self._are_spelled
            or self._context.n
            or self._context.format
            or (len(cell) > 2 and len(cell.split()) != 2)
            or (self._are_bits and not cell.strip("01"))
        ):
            return False
        if self._context.format == "run-length":
            return False
        raise at_line(
            line,
            f"{brief(cell)} may be a run-length, or a figure such as a length; start it with # if "
            "it is a figure, and otherwise give n (--n) or format (--format)",
        )

    def _are_figures(self, place: int) -> bool:
        """Whether each number of a line is a measure of the row beside it, or counts the rows."""
        numbers = re.split(r"[\s,;]+", self._cells[place].strip(",; \t"))
        # If the rows are run-lengths, a short number may well be one too. So the test is stricter
        # there: only the adjacent rows count, and a single digit only as their length.
        steps = (1, -1, 2) if self._are_spelled else (1, -1)
        beside = [m for step in steps if (m := self._measures(place + step))]
        claims = [Claim(Role.LENGTH), Claim(Role.ENERGY), Claim(Role.MERIT)]
        if not self._are_spelled and len(self._cells[place]) == 1:
            claims = claims[:1]
        return all(
            (place == 0 and self._are_spelled and text == str(self._count) and numbers != ["1"])
            or any(
                is_right(claim, text, actual)
                for claim in (claims if "." in text else claims[:2])
                for actual in beside
            )
            for text in numbers
        )

    def _measures(self, place: int) -> Measures | None:
        if not 0 <= place < len(self._cells):
            return None
        try:
            (spins,) = decode(self._draft.rows([place]), replace(self._context, notes=[])).sequences
        except ValueError:
            return None
        return measures_of([spins])[0] if len(spins) >= SHORTEST_CONFIRMED else None
