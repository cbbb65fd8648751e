"""Whether one table holds sequences, and how sure that is."""

import re
from dataclasses import dataclass, field, replace

from ..containers.table import Shape, Table, at_line
from ..vocabulary import Role, claim, is_foreign, same_label, words_of
from .candidates import candidates
from .claims import FREE
from .columns import Columns
from .drafts import Certainty, Context, Draft, Note, Reading
from .labelled import read_labelled
from .looks import DASHES, are_values, family, is_evident, spelling, words_in
from .thresholds import PROBE
from .unlabelled import find_span, read_rows
from .variables import Solution


@dataclass
class Passage:
    """A table or a solution that holds sequences."""

    source: Table | Solution
    certainty: Certainty
    columns: list[Columns] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    def read(self, context: Context) -> Reading:
        if isinstance(self.source, Solution):
            return self.source.read(context)
        if self.source.fault:
            raise at_line(self.source.lines[0], self.source.fault)
        if self.source.labels:
            return read_labelled(self.source, self.columns, context)
        column = context.column if isinstance(context.column, int) else None
        return read_rows(_draft(self.source), replace(context, column=column))

    def respells(self, other: "Passage") -> bool:
        """Whether this line may repeat the sequence of the line above, under another label.

        An example is `run length: 311` below `bits: 00010`. The caller compares the spins.
        """
        ours, theirs = self.source, other.source
        if not (isinstance(ours, Table) and isinstance(theirs, Table)):
            return False
        if not (ours.shape is theirs.shape is Shape.LINE and ours.lines == [theirs.lines[0] + 1]):
            return False
        (place, *_), (above, *_) = self.columns[0], other.columns[0]
        if words_of(ours.labels[place]) == words_of(theirs.labels[above]):
            return False
        cell, cell_above = ours.rows[0][place], theirs.rows[0][above]
        return bool(cell == cell_above) or spelling([cell]) != spelling([cell_above])

    def absorb(self, other: "Passage") -> bool:
        """Add the rows of a passage of the same form, so that all are judged together."""
        ours, theirs = self.source, other.source
        if not (isinstance(ours, Table) and isinstance(theirs, Table) and ours.labels):
            return False
        is_alike = (self.columns, self.notes) == (other.columns, other.notes)
        return is_alike and len(self.columns) == 1 and ours.absorb(theirs)


def passage_of(table: Table, context: Context) -> Passage | None:
    """The passage of a table's own rows, whatever its parts hold."""
    if table.labels:
        certainty, columns = candidates(table, context)
    else:
        certainty, columns = _certainty_of_rows(table, context), []
    return Passage(replace(table, parts=[]), certainty, columns) if certainty else None


def is_of_other_things(table: Table) -> bool:
    """Whether the name of a table, such as "initial" or "acf =", rules out its rows and parts."""
    if table.shape is Shape.DECLARED and "-1" in table.rows[0] and is_evident(table.rows[0]):
        return False  # Evident spins count, even under a name such as "ref_code" or "barker_len13".
    if table.shape in (Shape.ASSIGNED, Shape.DECLARED):
        return claim(table.name).role not in (Role.SEQUENCE, *FREE)
    return is_foreign(table.name)


def _draft(table: Table) -> Draft:
    named = claim(table.name)
    return Draft(table.rows, table.lines, named.notation if named.role is Role.SEQUENCE else None)


def _certainty_of_rows(table: Table, context: Context) -> Certainty:
    head = table.rows[:PROBE]
    if not head or table.shape is Shape.DATA:
        return Certainty.NONE
    if isinstance(context.column, str):
        return Certainty.NAMED if same_label(table.name, context.column) else Certainty.NONE
    if table.shape is Shape.WORDED:
        return _certainty_among_words(table, context)
    if claim(table.name).role is Role.SEQUENCE:
        return Certainty.NAMED
    if table.shape is Shape.DECLARED:
        # Source code is full of addresses and masks in hex.
        is_sure = any(map(is_evident, head)) and not head[0].startswith("0x")
        is_sure |= bool(table.fault) and "-1" in head[0]
        if not (is_sure or context.format or "x" in head[0]) and re.search("[2-9]", head[0]):
            return Certainty.NONE  # Other numbers, as in `int pins[] = {2, 3, 4}`
    elif table.shape is Shape.ASSIGNED:
        is_sure = any(map(is_evident, head)) or (len(head) > 1 and are_values(head))
        # The correlations C of a Barker code look like bits.
        is_sure &= words_of(table.name) not in (["c"], ["ck"], ["c", "k"])
    else:
        is_sure = not all(map(DASHES.fullmatch, head))
    return Certainty.EVIDENT if is_sure else Certainty.LAST_RESORT


def _certainty_among_words(table: Table, context: Context) -> Certainty:
    words = words_in(table.rows[:PROBE])
    if context.column is not None:
        is_sure = len(table.rows) > 1 or any(family(word) for word in words)
        return Certainty.EVIDENT if is_sure else Certainty.LAST_RESORT
    try:
        is_sure = any(map(is_evident, words)) or find_span(_draft(table), context) is not None
    except ValueError:
        is_sure = True
    return Certainty.EVIDENT if is_sure else Certainty.NONE
