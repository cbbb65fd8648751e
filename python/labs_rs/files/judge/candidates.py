"""The columns of a labelled table that may hold its sequences."""

import re
from collections import defaultdict
from itertools import groupby

from ...basics import brief
from ..containers.cells import is_value
from ..containers.table import Cell, Number, Shape, Table, at_line
from ..vocabulary import FIGURES, Claim, Rank, Role, same_label
from .claims import FREE, claims_of
from .columns import Columns, read_columns
from .cutting import first_cells
from .drafts import Certainty, Context
from .figures import NOT_STATED, support
from .looks import are_values, family, is_evident
from .thresholds import FEWEST_BITS, MOST_COLUMNS, PROBE

_PREFERRED_NAMES = ("x", "s")
_PLAIN_LABEL = re.compile(r"\d*|values?|[a-z](?:_?[ijk])?|sample", re.IGNORECASE)


def candidates(table: Table, context: Context) -> tuple[Certainty, list[Columns]]:
    """The columns, or groups of columns with a spin each, that may hold the sequences."""
    claims = claims_of(table)
    if context.column is not None:
        named = _asked_for(table, claims, context.column)
        return (Certainty.NAMED if named else Certainty.NONE), named
    if table.shape is Shape.DATA and table.labels == [""]:
        return Certainty.NAMED, [(0,)]
    named = [(place,) for place, found in enumerate(claims) if found.role is Role.SEQUENCE]
    if len(named) == 1 and claims[named[0][0]] == Claim(Role.SEQUENCE):
        return Certainty.NAMED, named
    free = [place for place, found in enumerate(claims) if found.role in FREE]
    if not named and not free:
        return Certainty.NONE, []
    columns = first_cells(table)
    if filled := [places for places in named if _may_hold(columns[places[0]], claims[places[0]])]:
        plain = [places for places in filled if claims[places[0]].rank is Rank.PLAIN]
        return Certainty.NAMED, plain if len(plain) == 1 else filled
    if numbered := _numbered(table, claims, columns):
        return Certainty.NAMED, numbered
    if unnamed := _unnamed(table, claims, free, columns, context):
        return Certainty.EVIDENT, unnamed
    return (Certainty.LAST_RESORT if named else Certainty.NONE), named


def _asked_for(table: Table, claims: list[Claim], column: str | int) -> list[Columns]:
    wanted = str(column) if table.shape is Shape.DATA else column
    if named := [i for i, label in enumerate(table.labels) if same_label(label, wanted)]:
        return [(named[0],)]
    if isinstance(column, int):
        return [(column,)] if table.shape is Shape.ROWS and column < len(claims) else []
    if table.labels[:1] == ["outcome"] and same_label(table.name, column):
        return [(0,)]
    group = _variables(table, claims).get(column.lower())
    return [group] if group else []


def _may_hold(cells: list[Cell], found: Claim) -> bool:
    """Whether a column whose label claims sequences may really hold them.

    It does not if "code" heads words such as "Barker", or "bits" heads stored numbers such as 13.
    """
    if cells and all(isinstance(cell, Number) for cell in cells):
        return bool(found.notation) or (len(cells) > 1 and are_values(cells))
    words = [cell.split()[0] if isinstance(cell, str) and cell.split() else "0" for cell in cells]
    return not cells or bool(found.notation) or any(is_value(w) or family(w) for w in words)


def _variables(table: Table, claims: list[Claim]) -> dict[str, Columns]:
    """The columns of each numbered variable, in the order of their numbers."""
    groups: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for place, (label, found) in enumerate(zip(table.labels, claims, strict=True)):
        if found.role is Role.VARIABLE:
            groups[found.variable[0]].append((found.variable[1], place))
        elif label.isascii() and label.isdigit() and len(label) < 10:
            groups[""].append((int(label), place))
    return {name: tuple(place for _, place in sorted(group)) for name, group in groups.items()}


def _numbered(table: Table, claims: list[Claim], columns: list[list[Cell]]) -> list[Columns]:
    groups = {
        name: group
        for name, group in _variables(table, claims).items()
        if len(group) > 1
        and 2 * sum(are_values(columns[place][:1]) for place in group) > len(group)
    }
    preferred = [groups[name] for name in _PREFERRED_NAMES if name in groups]
    chosen = preferred[:1] or list(groups.values())
    for group in chosen:
        numbers = [int(re.findall(r"\d+", table.labels[place])[-1]) for place in group]
        if numbers[0] > 1 or numbers != list(range(numbers[0], numbers[0] + len(group))):
            labels = brief([table.labels[place] for place in group])
            raise at_line(table.lines[0], f"the columns {labels} do not count up from 0 or 1")
    return chosen


def _unnamed(
    table: Table, claims: list[Claim], free: list[int], columns: list[list[Cell]], context: Context
) -> list[Columns]:
    """Columns with unknown labels that are evidently sequences, or that fit the stated figures."""
    if evident := [place for place in free if _is_evident_column(columns[place], table.shape)]:
        return [(place,) for place in evident]
    if table.shape is not Shape.LINE and (values := _value_columns(table, free, columns)):
        return [values]
    if not any(found.role in FIGURES for found in claims):
        return []
    worded = [place for place in free if _are_long_words(columns[place])][:MOST_COLUMNS]
    return [(place,) for place in worded if _fits_figures(table, place, context)]


def _value_columns(table: Table, free: list[int], columns: list[list[Cell]]) -> Columns:
    """Adjacent columns that hold one spin or bit each, and together make a sequence. Else ().

    A few columns of 0 and 1 may be unrelated flags. They count only if the table has little else,
    and they have plain labels such as "value", or a value of -1.
    """
    singles = [place for place in free if columns[place] and are_values(columns[place])]
    runs = groupby(enumerate(singles), lambda pair: pair[1] - pair[0])
    longest = max((tuple(place for _, place in run) for _, run in runs), key=len, default=())
    values = {str(cell) for place in longest for cell in columns[place]}
    if len(values) < 2 or any(map(str.isalpha, values)):
        return ()
    if table.shape is Shape.DATA and len(table.rows) < 3:
        return ()
    is_plain = all(_PLAIN_LABEL.fullmatch(table.labels[place]) for place in longest)
    is_alone = len(table.labels) <= len(longest) + 2 and len(longest) * len(table.rows) > 2
    has_minus = any(value.startswith("-") for value in values)
    return longest if len(longest) >= FEWEST_BITS or (is_alone and (is_plain or has_minus)) else ()


def _is_evident_column(cells: list[Cell], shape: Shape) -> bool:
    if shape is Shape.LINE:
        cells = [max((cell, *str(cell).split()[:4]), key=is_evident) for cell in cells]
    evident = sum(map(is_evident, cells))
    stated = [cell for cell in cells if not (isinstance(cell, str) and cell.lower() in NOT_STATED)]
    are_spelled = not any(isinstance(cell, str) and re.search(r"[2-9a-z]", cell) for cell in stated)
    return evident > 0 and (2 * evident >= len(stated) or are_spelled)


def _are_long_words(cells: list[Cell]) -> bool:
    return 2 * sum(type(cell) is str and len(cell) > 2 for cell in cells) >= len(cells)


def _fits_figures(table: Table, place: int, context: Context) -> bool:
    """Whether a column has the stated lengths and measures, and not by chance."""
    try:
        reading = read_columns(table, (place,), context, PROBE)
    except ValueError:
        return False
    has_lengths = reading.states_lengths or context.n is not None
    return support(reading, []) + has_lengths * len(reading.sequences) > 1
