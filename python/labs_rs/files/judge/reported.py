"""A file with no sequence: the energies that it states, or else why nothing was found."""

import re
from collections.abc import Iterator
from typing import Any

from ...basics import brief
from ...sequences import MAX_LENGTH, is_single_value
from ..containers.table import Shape, Table, at_line
from ..vocabulary import Role, claim
from .claims import claims_of, figure_columns
from .contents import Contents, Reported
from .cutting import cut_rows
from .drafts import Options
from .figures import NOT_STATED, Measures, is_right, plain_number, stated_kind, whole_number
from .notes import notes_of
from .thresholds import FEWEST_VARIABLES


def without_sequences(tables: list[Table], options: Options) -> Contents:
    """The lengths and energies of a file with no sequences. With none of those either, an error."""
    if options.column is not None:
        raise ValueError(f"the file has no sequence in a column {options.column!r}")
    contents = Contents()
    tables = [inner for table in tables for inner in _flattened(table)]
    notes = [{note.claim.role: note for note in notes_of(table).values()} for table in tables]
    lengths = {whole_number(n.text) for by in notes if (n := by.get(Role.LENGTH)) and n.is_firm}
    stated = options._replace(n=options.n or lengths.pop()) if len(lengths) == 1 else options
    skipped = []
    for table, own in zip(tables, notes, strict=True):
        # A field `periodic` with no energy beside it, as in a comment or an outer object, applies
        # to the tables that follow.
        if (note := own.get(Role.PERIODIC)) and Role.ENERGY not in own:
            stated = stated._replace(kind=stated_kind(note.text, options.kind))
        before = len(contents.reported)
        _add_reported(table, stated, contents)
        skipped += table.rows if len(contents.reported) == before else []
    if contents.reported:
        _check_overlooked(skipped, contents)
        return contents
    for table in tables:
        free = [label for label in table.labels if label and claim(label).role is Role.UNKNOWN]
        if free and table.rows and table.shape in (Shape.ROWS, Shape.DATA):
            raise at_line(
                table.lines[0] - (table.shape is Shape.ROWS),
                f"there is no sequence in the file under a known label; if one of {brief(free)} "
                "has the sequences, name it with column (--column)",
            )
    for table in (table for table in tables if table.shape is Shape.WORDED):
        cause = f"no sequence stands out in {brief(table.rows[0])} or elsewhere"
        raise at_line(table.lines[0], f"{cause}; if a column has them, give its index (--column)")
    raise ValueError("there is no sequence in the file")


def _check_overlooked(rows: list[Any], contents: Contents) -> None:
    """Add a fault if the file seems to be a solver's solution whose variables were not found.

    The sign of that is a single length and energy, with many spins or bits in the skipped `rows`.
    """
    line, n, *_ = contents.reported[0]
    is_one = len({(row.n, row.energy) for row in contents.reported}) == 1
    words = (word for row in rows for word in re.findall(r"[-+\w.]+", str(row)))
    # A solver may leave out the zeros, and a good sequence has about half of its bits set.
    if is_one and 3 * sum(map(is_single_value, words)) >= max(n, 3 * FEWEST_VARIABLES):
        fault = "the file seems to have the spins of this energy, but they were not found"
        contents.faults.append((line, f"{fault}; keep only them, or name them with --column"))


def _flattened(table: Table) -> Iterator[Table]:
    yield table
    for part in table.parts:
        yield from _flattened(part)


def _add_reported(table: Table, options: Options, contents: Contents) -> None:
    if not table.rows or not table.labels or table.shape is Shape.COMMENT:
        return
    claims = claims_of(table)
    places = figure_columns(table, claims)
    lengths, energies, merits, periodic = (
        [place for place in places if claims[place].role is role]
        for role in (Role.LENGTH, Role.ENERGY, Role.MERIT, Role.PERIODIC)
    )
    energies = energies or [i for i, found in enumerate(claims) if found.role is Role.ENERGY]
    if not energies or not (lengths or options.n):
        return
    for line, row in zip(table.lines, cut_rows(table, 0, False), strict=True):
        text = str(row[lengths[0]]) if lengths else str(options.n)
        if text.lower() in NOT_STATED or claim(str(row[0])).role is Role.TOTAL:
            continue
        length = whole_number(text)
        if length is None or not 0 < length <= MAX_LENGTH:
            raise at_line(line, f"there is no sequence, and {brief(text)} is no length")
        kind = stated_kind(row[periodic[0]], options.kind) if periodic else options.kind
        for place in energies:
            if (energy := plain_number(str(row[place]))) is not None:
                contents.reported.append(Reported(line, length, energy, kind))
        actual = Measures(length, round(energy or 0), None, kind)
        for place in merits if len(energies) == 1 else ():
            if is_right(claims[place], text := str(row[place]), actual) is False:
                truth = f"E = {actual.energy} give {kind.merit_factor(length, actual.energy):.6g}"
                fault = f"the stated merit factor is {text}, but N = {length} and {truth}"
                contents.faults.append((line, fault))
