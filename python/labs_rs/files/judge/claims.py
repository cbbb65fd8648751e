"""What each column of a table claims, and which columns describe its sequences."""

import re
from itertools import repeat

from ..containers.table import Cell, Shape, Table
from ..vocabulary import FIGURES, Claim, Rank, Role, claim, claim_of_number, words_of
from .looks import is_evident, is_small_number

FREE = (Role.UNKNOWN, Role.VARIABLE)
"""The roles of labels that do not say what their column holds, so that it may be the sequence."""

_BEFORE_TAG = re.compile(r" |(?<=[a-z])(?=[\dA-Z])")


def claims_of(table: Table) -> list[Claim]:
    """What each label claims. In a line of text that depends on the value too."""
    if table.shape not in (Shape.LINE, Shape.COMMENT):
        cells = table.rows[0] if table.shape is Shape.DATA and table.rows else repeat("")
        return list(map(_claim_of_field, table.labels, cells))
    return list(map(_claim_in_a_line, table.labels, table.rows[0]))


def _claim_of_field(label: str, cell: Cell) -> Claim:
    found = claim(label)
    if found.role in FIGURES and not isinstance(cell, str):
        return Claim(Role.UNKNOWN)  # An array is no figure, though its name be "best_F".
    # A key such as "seed=3" is the name of a run. Its value is not a seed, and may be a sequence.
    return Claim(Role.UNKNOWN) if found.role is Role.OTHER and label[-1:].isdigit() else found


def _claim_in_a_line(label: str, value: str) -> Claim:
    found = claim(label)
    if re.search(r" \d+$", label) and found.role not in (Role.SEQUENCE, Role.VARIABLE):
        return Claim(Role.UNKNOWN)  # In "length 13: 5221111", the value is no length.
    if found.role in (*FIGURES, Role.COUNT) and re.fullmatch(r"[01]{10,}|[-+]{3,}", value):
        return Claim(Role.UNKNOWN)  # In "lowest energy: +++-+", the value is no energy.
    if found.role is Role.SEQUENCE and not is_small_number(value) and " of " not in label:
        return found
    if claim_of_number(label) != found and not is_evident(value):
        found = claim_of_number(label)
    if found.role is Role.SEQUENCE and not found.notation and is_small_number(value):
        return Claim(Role.OTHER)  # As in "solution 2".
    return found


def claims_beside(table: Table, place: int) -> list[Claim]:
    """What each label claims, if column `place` is the sequence.

    A table may have several codes a row, as under "Hex_A", "MF_A", "Hex_B" and "MF_B". If the
    sequence is "Hex_A", then "MF_B" describes another code, and gets `Role.OTHER`.
    """
    halves = [_BEFORE_TAG.sub("_", label).rpartition("_")[::2] for label in table.labels]
    (stem, tag), known = halves[place], set(halves)
    return [
        Claim(Role.OTHER) if s != stem and t != tag and {(s, tag), (stem, t)} <= known else found
        for (s, t), found in zip(halves, claims_of(table), strict=True)
    ]


def figure_columns(table: Table, claims: list[Claim]) -> list[int]:
    """The columns whose figures, counts or periodic flags describe the sequence of their row.

    Of several with one role, those of the lowest `Rank` count: "energy" before "best energy".
    Several doubtful ones are all dropped. Only one column of lengths is kept.
    """
    alike: dict[tuple[Role, str | None], list[int]] = {}
    for place, found in enumerate(claims):
        if found.role in (*FIGURES, Role.COUNT, Role.PERIODIC):
            alike.setdefault((found.role, found.notation), []).append(place)
    # If another label says "aperiodic", then "periodic" heads a figure too. It is not the flag that
    # makes the row's figures periodic.
    if (Role.PERIODIC, None) in alike and any("aperiodic" in words_of(s) for s in table.labels):
        del alike[Role.PERIODIC, None]
    chosen: list[int] = []
    for (role, _), places in alike.items():
        rank = min(claims[place].rank for place in places)
        best = [place for place in places if claims[place].rank is rank]
        if rank is Rank.DOUBTFUL and len(best) > 1:
            continue
        if role is Role.LENGTH:
            # Beside N or "length", L is something else.
            best = [min(best, key=lambda place: table.labels[place].lower() == "l")]
        chosen += best
    return chosen
