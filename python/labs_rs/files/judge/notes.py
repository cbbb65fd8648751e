"""Figures that are stated apart from the sequences."""

from ..containers.table import Table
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
    places = [i for i in figure_columns(table, claims) if claims[i].role is not Role.COUNT]
    cells = first_cells(table) if places else []
    # The figures of a search in progress are those of some earlier sequence.
    is_final = all(found.role is not Role.STEP for found in claims)
    notes, line = {}, table.lines[0]
    for label, value in () if table.separator else zip(table.labels, table.rows[0], strict=False):
        if notation := stated_notation(label, value):
            notes["notation"] = Note(Claim(Role.SEQUENCE, notation=notation), "", line, False)
    for place in places:
        found, label = claims[place], table.labels[place]
        is_one_of_several = table.labels[place + 1 : place + 2] in (["and"], ["or"], ["to"])
        for text in () if is_one_of_several else cells[place]:
            if found.role is Role.PERIODIC and isinstance(text, str) and text:
                notes["periodic"] = Note(found, text, line, True)
            elif isinstance(text, str) and number(text) is not None and not is_evident(text):
                if found.role is Role.LENGTH:
                    is_firm = found.rank is Rank.PLAIN
                else:
                    is_firm = found.rank < Rank.DOUBTFUL or found == claim(label)
                    # A small f is as often a frequency as a merit factor.
                    is_firm &= label.split()[-1] != "f"
                notes[" ".join(words_of(label))] = Note(found, text, line, is_firm and is_final)
    return notes
