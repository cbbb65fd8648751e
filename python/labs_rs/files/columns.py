"""Which of some labelled values are the sequences, and which are their figures.

A table, a JSON object and a workspace all come here as labels, each with a column or a value.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..basics import brief
from ..sequences import is_single_value
from .blocks import Block, Cells, Note, Options, at_line
from .cells import are_texts, cells_of, decoded, is_data, is_many
from .figures import Measures, is_right, number, numbers, stated_kind
from .names import ANY_NOTATION, PLAIN, VARIABLES, Name, Role, is_column, name_of, numbered
from .shapes import with_values_joined

# A column of another name is tried on so many rows. If it serves, all its rows must be read.
_ROWS_TRIED, _COLUMNS_TRIED = 20, 200


class Fields(NamedTuple):
    labels: list[str]
    values: list[Any]
    lines: Sequence[int]
    """Those of a table's rows, or the one line of an object."""
    notes: list[Note]


def figures_of(fields: Fields, suffix: str = "") -> list[tuple[Name, Any]]:
    """The values under the names of figures. Of several with one role, the plainest count."""
    names = (name_of(label.removesuffix(suffix)) for label in fields.labels)
    found = [
        (name, value.tolist() if isinstance(value, np.ndarray) else value)
        for name, value in zip(names, fields.values, strict=True)
        if name.role not in (None, Role.SEQUENCE, Role.GROUP) and not isinstance(value, dict)
    ]
    if "aperiodic" in map(str.lower, fields.labels):  # Then `periodic` heads a figure too.
        found = [(name, value) for name, value in found if name.role is not Role.PERIODIC]
    least = {name[:2]: name.rank for name, _ in sorted(found, key=lambda pair: -pair[0].rank)}
    return [(name, value) for name, value in found if name.rank == least[name[:2]]]


def _block(cells: Cells | None, count: int, name: Name, fields: Fields, suffix: str = "") -> Block:
    """So many rows with their figures. A single figure beside several rows is a note."""
    lines = fields.lines if len(fields.lines) == count else [fields.lines[0]] * count
    block = Block(cells, lines, name, [], fields.notes)
    for figure, value in figures_of(fields, suffix):
        column = value if is_many(value) else [value]
        if not is_many(value) and (count > 1 or figure.role is Role.FORMAT):
            block.notes = [*block.notes, Note(figure, value, fields.lines[0])]
        elif len(column) == count and not {list, dict, tuple} & set(map(type, column)):
            block.figures.append((figure, column))
    return block


def named_block(fields: Fields, options: Options) -> Block | None:
    """The sequences under `column`, under a known name, or under numbered names such as x1, x2."""
    ranks = {}
    for place, (label, value) in enumerate(zip(fields.labels, fields.values, strict=True)):
        name = name_of(label)
        if options.column is not None:
            if is_data(value) and (options.column == place or is_column(label, options.column)):
                ranks[place] = 0
        # A number under a name such as `code` or `spins` is a status or a size.
        elif name.role is Role.SEQUENCE and (is_data(value) or name.rank < 2 * np.isscalar(value)):
            ranks[place] = name.rank
    least = min(ranks.values(), default=0)
    places = [place for place, rank in ranks.items() if rank == least]
    return _only(places, fields, options) or _numbered_block(fields, options)


def fitting_block(fields: Fields, options: Options) -> Block | None:
    """The sequences under another name, which must have the stated length or energy."""
    places = []
    for place, label in enumerate(fields.labels[:_COLUMNS_TRIED]):
        with suppress(ValueError):
            is_other = name_of(label).role in (None, Role.FORMAT) and is_data(fields.values[place])
            if is_other and fits(_column_block(fields, place, options), options):
                places.append(place)
    return _only(places, fields, options)


def energies_block(fields: Fields, options: Options) -> Block | None:
    """Rows with no sequence, if they state energies and a length."""
    values = [value for name, value in figures_of(fields) if name.role is Role.ENERGY]
    block = _block(None, len(values[0]) if values and is_many(values[0]) else 1, PLAIN, fields)
    has_energies = set(numbers(block.column(Role.ENERGY) or [])) - {None}
    return block if has_energies and any(block.lengths(options.n)) else None


PICKS = (named_block, fitting_block, energies_block)
"""The first that finds anything in a file counts. With the option `column`, only the first."""


def table_block(fields: Fields, options: Options, line: int) -> Block:
    """The block of a table whose header is on some line."""
    for pick in PICKS if options.column is None else PICKS[:1]:
        if block := pick(fields, options):
            return block
    raise no_name_error(fields.labels, line, options)


def no_name_error(labels: list[str], line: int, options: Options) -> ValueError:
    wanted = "a known name" if options.column is None else f"the column {options.column!r}"
    advice = f"; if one of {brief(labels)} has the sequences, name it with column (--column)"
    return at_line(line, f"there is no sequence under {wanted}{advice * any(labels)}")


def fits(block: Block, options: Options) -> bool:
    """Whether most of the first rows have the stated energy, or else the stated length."""
    if not (block.column(Role.ENERGY) or block.note(Role.ENERGY) or block.length(options.n)):
        return False
    block = replace(with_values_joined(block, options), name=ANY_NOTATION)
    rows = [block.part(place, place + 1) for place in range(min(len(block.lines), _ROWS_TRIED))]
    return 2 * sum(_row_fits(row, options) for row in rows) > len(rows)


def _row_fits(row: Block, options: Options) -> bool:
    (energy,) = row.stated(Role.ENERGY)
    try:
        n, (spins,) = row.length(options.n), decoded(row, options)
    except ValueError:
        return False
    # Any short number is a sequence of some length, and any number is hex of any greater length.
    text = row.cells[0] if are_texts(row.cells) else "+++"
    if len(text) < 3 or len(spins) < 3:
        return False
    if len(spins) == n and not re.search("[2-9]|0x", text):
        return True
    if number(energy) is None:
        return bool(re.fullmatch("[1-9 ]+", text)) and sum(map(int, text.replace(" ", ""))) == n
    kind = stated_kind(row.stated(Role.PERIODIC)[0], options.kind)
    actual = Measures(len(spins), int(kind.energy(spins)), None, kind)
    return bool(is_right(Name(Role.ENERGY), energy, actual))


def _only(places: list[int], fields: Fields, options: Options) -> Block | None:
    if len(places) > 1:
        labels = brief([fields.labels[place] for place in places])
        cause = f"{labels} may each hold the sequences; name one with column (--column)"
        raise at_line(fields.lines[0], cause)
    return _column_block(fields, places[0], options) if places else None


def _column_block(fields: Fields, place: int, options: Options) -> Block:
    """Beside a column such as `Hex_A`, its figures may be named `MF_A` and so on."""
    label = fields.labels[place]
    suffix = "" if name_of(label).role else "".join(label.rpartition("_")[1:])
    name = name_of(label.removesuffix(suffix))
    name, suffix = (name, suffix) if name.role is Role.SEQUENCE else (ANY_NOTATION, "")
    try:
        cells = cells_of(fields.values[place], "run-length" in (name.unit, options.format))
    except ValueError as error:
        raise at_line(fields.lines[0], error) from None
    return _block(cells, len(cells), name, fields, suffix)


def _numbered_block(fields: Fields, options: Options) -> Block | None:
    groups: dict[str, list[tuple[int, list[Any]]]] = {}
    for label, value in zip(fields.labels, fields.values, strict=True):
        column = value if is_many(value) else [value]
        if (key := numbered(label)) and len(column) == len(fields.lines):
            groups.setdefault(key[0], []).append((key[1], column))
    wanted = VARIABLES if options.column is None else [str(options.column).lower()]
    group = next((groups[stem] for stem in wanted if len(groups.get(stem, ())) > 1), [])
    if 2 * sum(is_single_value(str(column[0])) for _, column in group) <= len(group):
        return None
    found, columns = zip(*sorted(group, key=lambda pair: pair[0]), strict=True)
    if found[0] > 1 or found != tuple(range(found[0], found[0] + len(found))):
        raise at_line(fields.lines[0], f"the spins must count up from 0 or 1, not {brief(found)}")
    texts = (c if type(c[0]) is str and all(c) else [str(v) or "?" for v in c] for c in columns)
    cells = list(map(",".join, zip(*texts, strict=True)))
    return _block(cells, len(cells), PLAIN, fields)
