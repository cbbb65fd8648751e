"""Finds the passages of a file, and gives each the notes that describe it.

In text, a note such as `# E = 6` describes the sequences after it. But if its label comes after the
last passage and not before the first, each note with that label describes the sequences before it.
In nested data, a note describes all that is beside it or nested within its object.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...basics import brief
from ..containers.table import Shape, Table
from ..vocabulary import Role, claim, same_label
from .drafts import Certainty, Context, Note
from .layouts import records_in, variables_in
from .notes import Notes, notes_of
from .passages import Passage, is_of_other_things, passage_of
from .variables import Solution


def survey(tables: Iterable[Table], context: Context) -> tuple[list[Passage], list[Table]]:
    """The passages of a file with their notes, and its other tables."""
    sorter = _Sorter(context)
    for table in tables:
        for record in records_in(table, context):
            sorter.add(record)
    passages = _with_notes(_surest(sorter.items, context))
    return passages, sorter.others if passages else sorter.others + sorter.variables


class _Sorter:
    """Sorts tables in their order into passages, and the notes in the gaps between those."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._gap: Notes = {}
        self.items: list[Passage | Notes] = [self._gap]
        self.others: list[Table] = []
        self.variables: list[Table] = []
        self._solution: Solution | None = None
        self._noted: set[str] = set()
        self._is_interrupted = False

    def add(self, table: Table) -> None:
        if variables := variables_in(table):
            self._add_variables(variables, table.lines[0])
            self._gap |= notes_of(table)
            self.variables.append(table)
            return
        passages = self._passages(table)
        for passage in passages:
            previous = self.items[-2] if len(self.items) > 1 and not self._gap else None
            if not (isinstance(previous, Passage) and previous.absorb(passage)):
                self._add_passage(passage)
        if all(passage.certainty is Certainty.LAST_RESORT for passage in passages):
            self._add_notes(notes_of(table))
            if passages or not (self.others and self.others[-1].absorb(table)):
                self.others.append(table)

    def _add_passage(self, passage: Passage) -> None:
        self._gap = {}
        self.items += [passage, self._gap]

    def _add_notes(self, notes: Notes) -> None:
        """Add notes to the gap after the latest passage.

        A label that comes again, such as a second objective value, ends a solver's solution. The
        variables after it start a new one.
        """
        self._gap |= notes
        self._is_interrupted |= bool(notes)
        if self._noted & notes.keys():
            self._solution = None
        self._noted |= notes.keys()

    def _add_variables(self, variables: list[tuple[str, str]], line: int) -> None:
        if self._solution is None or (self._is_interrupted and self._solution.has(variables[0][0])):
            self._solution, self._is_interrupted = Solution(), False
            self._add_passage(Passage(self._solution, Certainty.NONE))
        for label, text in variables:
            self._solution.add(label, text, line)

    def _passages(self, table: Table) -> list[Passage]:
        """The passages in a table: either its own rows, or those of its nested parts.

        The highest `Certainty` wins, and the table's own rows win a tie. But unless `column` is
        given, a part named "sequences" that holds any always wins.
        """
        column = self._context.column
        if table.shape is Shape.COMMENT:
            return []
        if is_of_other_things(table) and not same_label(table.name, column):
            return []
        own = passage_of(table, self._context)
        lists = [part for part in table.parts if _lists_all_classes(part) and not column]
        is_named = own is not None and own.certainty is Certainty.NAMED
        parts = lists or ([] if is_named else table.parts)
        found = {id(part): self._passages_of_part(part) for part in parts}
        inner = [passage for passages in found.values() for passage in passages]
        surest = max((passage.certainty for passage in inner), default=Certainty.NONE)
        if own is not None and own.certainty >= surest and not (lists and inner):
            passages, notes = [own], []
        else:
            passages = [passage for passage in inner if passage.certainty is surest]
            notes = list(notes_of(table).values())
        barren = [part for part in table.parts if not found.get(id(part))]
        if passages and table.rows and barren:
            stated = {claim(label).role for label in table.labels}
            beside = (note for part in barren for note in _notes_within(part))
            notes += [note for note in beside if note.claim.role not in stated]
        if surest is Certainty.EVIDENT:
            self.others += barren
        for passage in passages:
            passage.notes += notes
        return passages

    def _passages_of_part(self, part: Table) -> list[Passage]:
        records = list(records_in(part, self._context))
        if len(records) == 1 and records[0] is part and not variables_in(part):
            return self._passages(part)
        return survey([part], self._context)[0]


def _lists_all_classes(part: Table) -> bool:
    """Whether a part is named "sequences".

    A result of labs-rs lists all its classes there, and repeats the first under "sequence".
    """
    return "sequences" in map(str.lower, [part.name] if part.name else part.labels)


def _notes_within(part: Table) -> Iterator[Note]:
    if part.rows and not is_of_other_things(part):
        yield from map(_as_hint_of_length, notes_of(part).values())
        for inner in part.parts:
            yield from _notes_within(inner)


def _surest(items: list[Passage | Notes], context: Context) -> list[Passage | Notes]:
    """The items without the passages of last resort, unless there are no others."""
    passages = [item for item in items if isinstance(item, Passage)]
    for passage in passages:
        if isinstance(passage.source, Solution):
            names, is_sure = passage.source.names(context.column)
            if names:
                passage.certainty = Certainty.NAMED if is_sure else Certainty.LAST_RESORT
    is_any_sure = any(passage.certainty >= Certainty.EVIDENT for passage in passages)
    tables = [p.source for p in passages if isinstance(p.source, Table) and p.certainty]
    declared = [table.name for table in tables if table.shape is Shape.DECLARED]
    if len(declared) > 1 and not is_any_sure:
        raise ValueError(f"each of {brief(declared)} may be the sequence; give column (--column)")
    least = Certainty.EVIDENT if is_any_sure else Certainty.LAST_RESORT
    return [item for item in items if isinstance(item, dict) or item.certainty >= least]


def _with_notes(items: list[Passage | Notes]) -> list[Passage]:
    """The passages, each with the notes that speak of it."""
    passages: list[Passage] = []
    gaps: list[Notes] = [{}]
    for item in items:
        if isinstance(item, Passage):
            passages.append(item)
            gaps.append({})
        else:
            gaps[-1] |= item
    trailing = gaps[-1].keys() - gaps[0].keys()
    _hand_on(passages, [{k: note for k, note in gap.items() if k not in trailing} for gap in gaps])
    _hand_on(passages[::-1], [{k: gap[k] for k in trailing if k in gap} for gap in gaps[::-1]])
    for passage in passages[-1:]:
        passage.notes += [note for key, note in gaps[-1].items() if key not in trailing]
    return passages


def _hand_on(passages: list[Passage], gaps: list[Notes]) -> None:
    """Give each passage the latest note of each label. `gaps[i]` comes just before `passages[i]`.

    A stated length is firm only for the passage next to it. For later ones it is a hint, since they
    may have other lengths.
    """
    in_force: Notes = {}
    for passage, gap in zip(passages, gaps, strict=False):
        passage.notes += (in_force | gap).values()
        in_force |= {key: _as_hint_of_length(note) for key, note in gap.items()}


def _as_hint_of_length(note: Note) -> Note:
    return replace(note, is_firm=False) if note.claim.role is Role.LENGTH else note
