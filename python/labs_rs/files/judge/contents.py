"""What the judge finds in a file: its sequences and its wrong figures, or its results alone."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ...problems import Kind
from ...sequences import Spins
from ..vocabulary import MEASURES, Rank, Role
from .drafts import Note, Reading
from .figures import Measures, fault, is_right, measures_of, plain_number, stated_kind, verdicts

_MOST_LISTED_FAULTS = 100


class Reported(NamedTuple):
    """An energy that a file states for a length, with no sequence."""

    line: int
    n: int
    energy: int | float
    kind: Kind


@dataclass
class Contents:
    """The sequences of a file, with an entry for each in `lines`, `counts` and `energies`."""

    sequences: list[Spins] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    counts: list[int | float | None] = field(default_factory=list)
    """How often each was sampled, where the file says."""
    energies: list[int | float | None] = field(default_factory=list)
    """The energy that the file states for each."""
    faults: list[tuple[int, str]] = field(default_factory=list)
    """The line and the message of each stated figure that is wrong."""
    reported: list[Reported] = field(default_factory=list)
    """The rows of a file that has lengths and energies alone."""

    def required_sequences(self, name: str) -> list[Spins]:
        """The sequences, or an error for a file of lengths and energies alone."""
        if not self.sequences:
            raise ValueError(
                f"{name}: there is no sequence in the file, only lengths and energies, which "
                "`labs-rs check` compares with the records; if there are sequences, say "
                "where or how with column (--column) or format (--format)"
            )
        return self.sequences

    def listed_faults(self) -> list[tuple[int, str]]:
        """The faults, with one entry for all but the first hundred."""
        listed, rest = self.faults[:_MOST_LISTED_FAULTS], self.faults[_MOST_LISTED_FAULTS:]
        more = f"from here on, {len(rest):,} more stated figures are wrong"
        return listed + [(line, more) for line, _ in rest[:1]]


def gathered(readings: list[tuple[Reading, list[Note]]], kind: Kind) -> Contents:
    """The contents of a file from the reading of each passage, with every figure checked."""
    contents = Contents()
    for reading, _ in readings:
        contents.sequences += reading.sequences
        contents.lines += reading.lines
        contents.counts += _numbers(reading, Role.COUNT)
        contents.energies += _numbers(reading, Role.ENERGY)
    if not any(notes or any(c.role in MEASURES for c, _ in r.figures) for r, notes in readings):
        return contents
    kinds = [stated_kind(text, kind) for passage in readings for text in _periodic_fields(*passage)]
    by_kind = {kind: measures_of(contents.sequences, kind) for kind in set(kinds)}
    measures = [by_kind[kind][place] for place, kind in enumerate(kinds)]
    scopes: dict[Note, list[range]] = {}
    start = 0
    for reading, notes in readings:
        rows = range(start, start := start + len(reading.sequences))
        for place, stated, text, verdict in verdicts(reading, measures[rows.start : rows.stop]):
            if not verdict:
                message = fault(stated, text, measures[rows[place]])
                contents.faults.append((reading.lines[place], message))
        for note in _binding(notes, reading) if rows else ():
            scopes.setdefault(note, []).append(rows)
    for note, scope in scopes.items():
        _check_note(note, [place for rows in scope for place in rows], measures, contents)
    contents.faults.sort(key=lambda fault: fault[0])
    return contents


def _periodic_fields(reading: Reading, notes: list[Note]) -> list[str]:
    """For each row, what its own column or else the nearest note says under `periodic`."""
    noted = next((note.text for note in notes if note.claim.role is Role.PERIODIC), "")
    columns = (texts for found, texts in reading.figures if found.role is Role.PERIODIC)
    return [text or noted for text in next(columns, [""] * len(reading.sequences))]


def _binding(notes: list[Note], reading: Reading) -> list[Note]:
    """The notes whose measures are checked, and give a warning if wrong: the firm ones.

    A doubtful label such as "optimal energy" is checked only if no plainer one states an energy.
    """
    firm = [note for note in notes if note.is_firm and note.claim.role in MEASURES]
    claims = [note.claim for note in firm] + [found for found, _ in reading.figures]
    surer = {found.role for found in claims if found.rank is not Rank.DOUBTFUL}
    return [n for n in firm if n.claim.rank is not Rank.DOUBTFUL or n.claim.role not in surer]


def _check_note(note: Note, places: list[int], measures: list[Measures], into: Contents) -> None:
    """A note is right if any of the sequences that it may speak of has its figure."""
    found = [is_right(note.claim, note.text, measures[place]) for place in places]
    place = places[found.index(True) if True in found else 0]
    if True not in found and False in found:
        into.faults.append((into.lines[place], fault(note.claim, note.text, measures[place])))
    if note.claim.role is Role.ENERGY and into.energies[place] is None:
        into.energies[place] = plain_number(note.text)


def _numbers(reading: Reading, role: Role) -> list[int | float | None]:
    for stated, texts in reading.figures:
        if stated.role is role:
            return list(map(plain_number, texts))
    return [None] * len(reading.sequences)
