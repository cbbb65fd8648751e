"""Step 3: which reading of a file fits all of its rows and all of its stated figures.

These words recur:

- A *figure* is a length, energy, merit factor or peak sidelobe that the file states. The last three
  are *measures*.
- A *record* is a table of one row, such as a JSON object or the line `N = 13, E = 6`.
- *Bare rows* have no header.
- A *passage* is a table, or a solver's solution, that holds sequences.
- A *note* is a figure that stands apart from the sequences, as in `# N = 13`. It is *firm* if it
  surely describes them, and otherwise only a *hint*.
- A *draft* is a choice of the cells to read as sequences. A *reading* is the spins that result.
- A cell is *evident* if it can hardly be anything but a sequence, as `+++-+` is.

| modules | decide |
| --- | --- |
| `survey`, on `layouts`, `passages`, `notes` and `skipped` | which tables hold sequences |
| `labelled`, on `candidates`, `columns`, `claims` and `cutting` | which columns, under labels |
| `unlabelled`, on `spans` and `other_lines` | which cells of bare rows |
| `variables` | which variables of a solver |
| `shapes`, on `indices` and `doubts` | whether a row is a sequence, a value, a piece or none |
| `notations`, `looks` | the spins of a cell; whether it looks like a sequence |
| `figures`, `contents` | whether a stated figure is right, and so which of two readings is |
| `thresholds` | the numbers that all these go by |
| `reported` | what a file without sequences holds |
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import repeat

from ...sequences import MAX_LENGTH
from .. import limits
from ..containers.table import Table, at_line
from ..vocabulary import Role
from .contents import Contents, Reported, gathered
from .drafts import Context, Note, Options, Reading
from .figures import are_alike, may_have_lost_zeros, whole_number
from .passages import Passage
from .reported import without_sequences
from .skipped import check_halves, check_skipped
from .survey import survey

__all__ = ["Contents", "Options", "Reported", "judge"]


def judge(tables: Iterable[Table], options: Options, advance: Callable[[int], None]) -> Contents:
    """All that the tables of a file hold. `advance` receives the line that has been reached."""
    context = Context(options.n, options.format, options.column, notes=[], advance=advance)
    passages, others = survey(tables, context)
    check_skipped(passages, others)
    readings: list[tuple[Reading, list[Note]]] = []
    previous, sequences, spins = None, 0, 0
    for passage in passages:
        try:
            reading = _read(passage, replace(context, notes=passage.notes))
        except ValueError as error:
            way_on = "If that is other text, keep only the part that holds the sequences"
            is_code = isinstance(passage.source, Table) and passage.source.fault
            raise (error if is_code else ValueError(f"{error}. {way_on}")) from None
        if previous and passage.respells(previous) and are_alike(reading, readings[-1][0]):
            readings[-1][1].extend(passage.notes)
            continue
        readings.append((reading, passage.notes))
        previous = passage
        sequences += len(reading.sequences)
        spins += sum(map(len, reading.sequences))
        limits.check(lines=sequences, spins=spins)
    if not sequences:
        return without_sequences(others, options)
    contents = gathered(readings, options.kind)
    if not (options.format or any(reading.states_lengths for reading, _ in readings)):
        check_halves(contents)
    return contents


def _read(passage: Passage, context: Context) -> Reading:
    """Read a passage, with the help of a note that states its length, such as `# N = 13`.

    It is first read without the note. If that fails or gives other lengths, it is read again at the
    stated length. If that fails, the first reading stands, unless the note contradicts it.
    """
    notes = [note for note in context.notes if note.claim.role is Role.LENGTH]
    note = min(notes, key=lambda note: not note.is_firm, default=None)
    n = None if note is None else whole_number(note.text)
    if note is None or not n or n > MAX_LENGTH or n == context.n:
        return passage.read(context)
    plain, error = None, None
    try:
        plain = passage.read(context)
    except ValueError as caught:
        error = caught
    if plain is not None and (plain.states_lengths or {n} == set(map(len, plain.sequences))):
        return plain
    try:
        if context.n is not None:
            raise at_line(note.line, f"the stated length is {n}, but n is {context.n}")
        return passage.read(replace(context, n=n))
    except ValueError as caught:
        if plain is not None and not _contradicts(plain, note, n):
            return plain
        if note.is_firm or error is None:
            raise ValueError(f"{caught} ({at_line(note.line, 'the length is stated')})") from None
        raise error from None


def _contradicts(reading: Reading, note: Note, n: int) -> bool:
    """Whether a note that states the length `n` rules out a reading with other lengths.

    A firm note does if a sequence before the first gap in the lines has another length. The
    exception is a reading of `n` sequences, since the note may count them. A hint does only if the
    sequences seem to have lost leading zeros.
    """
    if not note.is_firm:
        return may_have_lost_zeros(reading, repeat(note.text))
    rows = enumerate(zip(reading.lines, reading.sequences, strict=True))
    lengths = {len(spins) for place, (line, spins) in rows if line - reading.lines[0] <= place}
    return bool(lengths - {n}) and n != len(reading.sequences)
