"""Chooses among the columns of a labelled table when several may hold its sequences."""

from dataclasses import replace

from ...basics import brief
from ..containers.table import Shape, Table, at_line
from ..vocabulary import Role
from .claims import FREE, claims_of
from .columns import Columns, read_columns
from .cutting import first_cells
from .drafts import Context, Reading
from .figures import are_alike, confirmed, support
from .looks import is_evident, is_small_number, spelling
from .thresholds import MOST_COLUMNS, PROBE

_Readings = dict[Columns, Reading]
_Errors = dict[Columns, ValueError]


def read_labelled(table: Table, rivals: list[Columns], context: Context) -> Reading:
    """The reading of the one candidate that is left when all are tried on the first rows."""
    if len(rivals) == 1:
        return read_columns(table, rivals[0], context)
    labels = [table.labels[columns[0]].lower() for columns in rivals]
    if table.shape is Shape.ROWS and len(set(labels)) < len(labels):
        raise _doubt(table, rivals)
    others = sorted(set(range(len(table.labels))).difference(*rivals))
    is_wide = len(rivals) > MOST_COLUMNS
    if is_wide and (table.separator or len(others) > MOST_COLUMNS):
        raise _doubt(table, rivals)
    readings: _Readings = {}
    errors: _Errors = {}
    for columns in rivals:
        tried = _narrowed(table, columns, others) if is_wide else (table, columns)
        try:
            readings[columns] = read_columns(*tried, context, PROBE)
        except ValueError as error:
            errors[columns] = error
    if table.rows and not errors and _are_named_sequences(table, readings):
        sequences = [spins for reading in readings.values() for spins in reading.sequences]
        return Reading(sequences, table.lines * len(sequences))
    if (best := _best(table, readings, errors, context)) is not None:
        return read_columns(table, best, context)
    raise _doubt(table, list(readings))


def _narrowed(table: Table, columns: Columns, others: list[int]) -> tuple[Table, Columns]:
    """The table cut down to one candidate and the columns `others`, and the candidate's new place.

    Trying each of many candidates on the full table would take quadratic time.
    """
    labels, *rows = ([row[i] for i in (*columns, *others)] for row in [table.labels, *table.rows])
    return replace(table, labels=labels, rows=rows), tuple(range(len(columns)))


def _doubt(table: Table, rivals: list[Columns]) -> ValueError:
    names = brief([table.labels[columns[0]] for columns in rivals])
    return at_line(table.lines[0], f"{names} may each hold the sequences; give column (--column)")


def _best(table: Table, readings: _Readings, errors: _Errors, context: Context) -> Columns | None:
    cells = first_cells(table)
    if not cells[0]:
        return [*readings, *errors][0]
    evident = [c for c in (*readings, *errors) if any(map(is_evident, cells[c[0]]))]
    is_supported = any(support(reading, context.notes) > 0 for reading in readings.values())
    if not readings or (evident and evident[0] in errors and not is_supported):
        raise errors[evident[0]] if evident else next(iter(errors.values()))
    first = next(iter(readings))
    if _are_respellings(table, readings):
        return first
    best = confirmed(readings.values(), context.notes)
    if best and sum(are_alike(best, other) for other in readings.values()) == 1:
        return next(columns for columns in readings if readings[columns] is best)
    # Under "bits" or "code", a small number is a length or an index.
    others = [columns for columns in readings if not is_small_number(cells[columns[0]][0])]
    return others[0] if len(others) == 1 and others == evident else None


def _are_respellings(table: Table, readings: _Readings) -> bool:
    """Whether all the candidates give the same sequences, so that any of them will do.

    They must be in different notations, such as bits and hex. Only the fields of a labelled line or
    of nested data may also repeat the very same text.
    """
    first, *others = readings.values()
    cells = first_cells(table)
    texts = {str(cells[columns[0]]): spelling(cells[columns[0]]) for columns in readings}
    count = len(readings) if table.shape is Shape.ROWS else len(texts)
    return len(set(texts.values())) == count and all(are_alike(first, other) for other in others)


def _are_named_sequences(table: Table, readings: _Readings) -> bool:
    """Whether a record gives each of its sequences a name, such as "barker13" or "code 2"."""
    labels = [table.labels[columns[0]] for columns in readings]
    first = next(iter(readings.values()))
    if len(table.rows) > 1 or table.shape is Shape.ROWS:
        return False
    if any(found.role is not Role.LENGTH for found, _ in first.figures):
        return False
    claims = claims_of(table)
    are_unknown = all(claims[columns[0]].role in FREE for columns in readings)
    are_distinct = not _are_respellings(table, readings)
    return all(label[-1:].isdigit() for label in labels) or (are_unknown and are_distinct)
