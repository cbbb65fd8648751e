"""Figures that are stated apart from the sequences."""

from ..containers import Table
from ..vocabulary import Claim, Rank, Role, claim, stated_notation, words_of
from .claims import claims_of, figure_columns
from .cutting import first_cells
from .drafts import Note
from .figures import number
from .looks import is_evident

Notes = dict[str, Note]
"""Notes by the words of their labels."""


def notes_of(table: Table) -> Notes:
    """The figures of a record. A table of several rows has none."""
    if len(table.rows) != 1 or not table.labels:
        return {}
    claims = claims_of(table)
    places = [
        place for place in figure_columns(table, claims) if claims[place].role is not Role.COUNT
    ]
    cells = first_cells(table) if places else []
    # The figures of a search in progress are those of some earlier sequence.
    is_final = all(found.role is not Role.STEP for found in claims)
    notes = {}
    for label, value in (
        zip(table.labels, table.rows[0], strict=False) if not table.separator else ()
    ):
        if notation := stated_notation(label, value):
            notes["notation"] = Note(
                Claim(Role.SEQUENCE, notation=notation), "", table.lines[0], False
            )
    for place in places:
        found, label = claims[place], table.labels[place]
        is_one_of_several = table.labels[place + 1 : place + 2] in (["and"], ["or"], ["to"])
        for text in () if is_one_of_several else cells[place]:
            if found.role is Role.PERIODIC and isinstance(text, str) and text:
                notes["periodic"] = Note(found, text, table.lines[0], True)
            elif isinstance(text, str) and number(text) is not None and not is_evident(text):
                if found.role is Role.LENGTH:
                    is_firm = found.rank is Rank.PLAIN
                else:
                    is_firm = found.rank < Rank.DOUBTFUL or found == claim(label)
                note = Note(found, text, table.lines[0], is_firm and is_final)
                notes[" ".join(words_of(label))] = note
    return notes
