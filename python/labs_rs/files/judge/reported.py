"""A file with no sequence: the energies that it states, or else why nothing was found."""

from collections.abc import Iterator

from ...basics import brief
from ...sequences import MAX_LENGTH
from ..containers import Shape, Table, at_line
from ..vocabulary import Role, claim
from .claims import claims_of, figure_columns
from .contents import Contents, Reported
from .cutting import cut_rows
from .drafts import Options
from .figures import NOT_STATED, Measures, is_right, plain_number, stated_kind, whole_number
from .notes import notes_of


def without_sequences(tables: list[Table], options: Options) -> Contents:
    """The lengths and energies of a file with no sequences. With none of those either, an error."""
    if options.column is not None:
        raise ValueError(f"the file has no sequence in a column {options.column!r}")
    contents = Contents()
    tables = [inner for table in tables for inner in _flattened(table)]
    kind = options.kind
    for table in tables:
        # A field with no energy beside it speaks of what follows, as in a comment or outer object.
        notes = {note.claim.role: note for note in notes_of(table).values()}
        if (note := notes.get(Role.PERIODIC)) and Role.ENERGY not in notes:
            kind = stated_kind(note.text, options.kind)
        _add_reported(table, options._replace(kind=kind), contents)
    if contents.reported:
        return contents
    for table in tables:
        free = [label for label in table.labels if label and claim(label).role is Role.UNKNOWN]
        if free and table.rows and table.shape in (Shape.ROWS, Shape.DATA):
            raise at_line(
                table.lines[0] - (table.shape is Shape.ROWS),
                f"there is no sequence under a known label; if one of {brief(free)} has the "
                "sequences, name it with column (--column)",
            )
    for table in tables:
        if table.shape is Shape.WORDED:
            raise at_line(
                table.lines[0],
                f"no sequence stands out in {brief(table.rows[0])} or elsewhere; if a column has "
                "the sequences, give its index with column (--column)",
            )
    raise ValueError("there is no sequence in the file")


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
        if len(energies) == 1 and energy is not None:
            actual = Measures(length, round(energy), None, kind)
            for place in merits:
                if is_right(claims[place], str(row[place]), actual) is False:
                    contents.faults.append((line, _merit_fault(str(row[place]), actual)))


def _merit_fault(text: str, actual: Measures) -> str:
    n, energy, _, kind = actual
    merit = kind.merit_factor(n, energy)
    return f"the stated merit factor is {text}, but N = {n} and E = {energy} give {merit:.6g}"
