"""Stated figures: the number that a text means, and whether a sequence has it."""

import math
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...problems import ENERGY, PERIODIC_ENERGY, Kind
from ...sequences import Spins, by_length
from ..vocabulary import MEASURES, Claim, Role
from .drafts import Note, Reading
from .thresholds import FIGURE_TOLERANCE

NOT_STATED = {"", "-", "--", "---", "\u2013", "\u2014", "?", "na", "n/a", "nan", "none", "null"}

_YES = {"true", "yes", "1", "1.0"}

_LEAD = r"[\s=~\u2248*(\[]*"
_NUMBER = re.compile(
    rf"{_LEAD}([-+]?)(?=[.,]?\d)(\d{{0,40}})(?:[.,](\d{{0,40}}))?(?:e([-+]?\d{{1,3}}))?(?![\d/])"
)
_GROUPED = re.compile(
    rf"{_LEAD}([1-9]\d{{0,2}}(?:[,.'_\s\u2019]\d{{3}}){{1,9}})(?:[.,]0*)?(?![\d.,]|e[-+]?\d)"
)
_LONE = re.compile(r"[^\d]*\d[\d,.'_\s\u2019]*(?:e[-+]?\d+)?(?:[^\d]*|\s*[(\[^].*)")


class Measures(NamedTuple):
    n: int
    energy: int
    peak: int | None
    """None where it is not known, as for a row with no sequence."""
    kind: Kind = ENERGY


@lru_cache(maxsize=4096)
def _meanings(text: str) -> tuple[tuple[Fraction, Fraction], ...]:
    """Each way to read the number that starts a text, as its value and its precision.

    "14.08" is 14.08 to within 0.01. "1,234" has two meanings: 1234, and 1.234 with a decimal comma.
    """
    text = text[:100].lower().replace("\u2212", "-").replace("\u2013", "-")
    meanings = []
    if match := re.match(r"\s*(\d+)/([1-9]\d*)\s*$", text):
        meanings.append((Fraction(int(match[1]), int(match[2])), Fraction(0)))
    if match := _GROUPED.match(text):
        meanings.append((Fraction(re.sub(r"\D", "", match[1])), Fraction(1)))
    if match := _NUMBER.match(text):
        sign, whole, decimals, exponent = match.groups("")
        unit = Fraction(10) ** min(int(exponent or 0) - len(decimals), 100)
        value = int(sign + whole + decimals) * unit
        meanings.append((value, unit if len(whole + decimals) > 2 else min(unit, Fraction(1))))
    return tuple(meanings)


def number(text: str) -> Fraction | None:
    """The number that a text starts with, or None. Both 1,234 and 1.234 are 1234."""
    meanings = _meanings(text)
    if len(meanings) > 1 and re.match(r"\s*\d+\.000(?!\.)", text):
        return meanings[1][0]
    return meanings[0][0] if meanings else None


@lru_cache(maxsize=4096)
def plain_number(text: str) -> int | float | None:
    """Like `number`, in a type that JSON has."""
    value = number(text)
    if value is None:
        return None
    return int(value) if value.denominator == 1 else float(value)


@lru_cache(maxsize=4096)
def whole_number(text: str) -> int | None:
    """The one whole number that a text states, with or without a remark, or None.

    >>> [whole_number(text) for text in ("20*", "1,024", "5e+00", "13.000", "2.5", "5, 13")]
    [20, 1024, 5, 13, None, None]
    """
    if not _LONE.fullmatch(text[:100].lower()) or re.search(r"\d, |\d \d{1,2}\b", text[:100]):
        return None
    wholes = [int(value) for value, _ in _meanings(text) if value.denominator == 1]
    return (wholes[-1] if "." in text else wholes[0]) if wholes else None


@lru_cache(maxsize=65536)
def is_right(claim: Claim, text: str, actual: Measures) -> bool | None:
    """Whether a stated figure agrees to the digits shown, or None if the text states none."""
    meanings = _meanings(text)
    values = _true_values(claim, actual, [stated for stated, _ in meanings])
    if not meanings or not values:
        return None
    is_decibels = claim.notation == "dB" or (claim.role is Role.PEAK and meanings[0][0] < 0)
    for stated, unit in meanings:
        slack = float(abs(stated) + 10) * FIGURE_TOLERANCE * (stated.denominator > 1)
        for value in values:
            excess = abs(value) - abs(stated) if is_decibels else value - stated
            # Tables cut a merit factor off as often as they round it.
            is_cut = isinstance(value, float) and 0 <= excess < unit
            if is_cut or -unit <= 2 * excess <= unit or -slack <= excess <= slack:
                return True
    return False


def _true_values(claim: Claim, actual: Measures, stated: list[Fraction]) -> list[int | float]:
    n, total, peak, kind = actual
    if claim.role is Role.LENGTH:
        return [n]
    if claim.role is Role.ENERGY:
        return [] if claim.notation else [total]
    if claim.role is Role.MERIT and total > 0:
        merit = kind.merit_factor(n, total)
        return [10 * math.log10(merit) if claim.notation else merit]
    if claim.role is not Role.PEAK or not peak:
        return []
    if claim.notation or any(value < 0 for value in stated):
        return [20 * math.log10(peak / n), 20 * math.log10(peak), 10 * math.log10(peak / n)]
    if stated and stated[-1].denominator > 1:
        return [peak, peak / n, -20 * math.log10(peak / n)]
    return [peak]


def fault(claim: Claim, text: str, actual: Measures) -> str:
    """The message for a figure that is wrong."""
    value = _true_values(claim, actual, [stated for stated, _ in _meanings(text)])[0]
    name, shown = claim.role.value, f"{value:.6g}" if isinstance(value, float) else value
    stated = re.split(r"\s+(?=\D)", text.strip()[:40])[0]
    return f"the stated {name} is {stated}, but these {actual.n} spins have {name} {shown}"


def stated_kind(periodic: object, otherwise: Kind) -> Kind:
    """The problem of a row whose field `periodic` has this value."""
    return PERIODIC_ENERGY if str(periodic).strip().lower() in _YES else otherwise


def measures_of(sequences: list[Spins], kind: Kind = ENERGY) -> list[Measures]:
    measures = [Measures(0, 0, 0)] * len(sequences)
    for places, rows in by_length(sequences):
        columns = kind.energies_and_peaks(rows)
        values = zip(*(column.tolist() for column in columns), strict=True)
        for place, (total, peak) in zip(places.tolist(), values, strict=True):
            measures[place] = Measures(rows.shape[1], total, peak, kind)
    return measures


def verdicts(reading: Reading, measures: list[Measures]) -> Iterator[tuple[int, Claim, str, bool]]:
    """The row, claim and text of each measure that a reading states, and whether it is right."""
    for claim, texts in reading.figures:
        for place, text in enumerate(texts if claim.role in MEASURES else ()):
            if (verdict := is_right(claim, text, measures[place])) is not None:
                yield place, claim, text, verdict


def support(reading: Reading, notes: list[Note]) -> int:
    """How many stated measures a reading has right, less those that it has wrong."""
    notes = [note for note in notes if note.claim.role in MEASURES]
    if not notes and not reading.figures:
        return 0
    measures = measures_of(reading.sequences)
    score = sum(2 * verdict - 1 for *_, verdict in verdicts(reading, measures))
    for note in notes:
        found = {is_right(note.claim, note.text, actual) for actual in measures}
        score += 1 if True in found else -(note.is_firm and False in found)
    return score


def confirmed(readings: Iterable[Reading], notes: list[Note]) -> Reading | None:
    """The reading that the stated measures support, if they support one above all others."""
    scored = [(support(reading, notes), reading) for reading in readings]
    most = max((score for score, _ in scored), default=0)
    best = [reading for score, reading in scored if score == most > 0]
    return best[0] if best and all(are_alike(best[0], other) for other in best[1:]) else None


def role_of(
    texts: list[str], measures: list[Measures], telling: list[bool]
) -> tuple[Role | None, int]:
    """Which figure an unlabelled column holds, if any, and in how many rows it is right.

    Only the rows marked in `telling` count, since a short sequence may match a number by chance.
    The length, energy or merit factor must be right in at least half of them.
    """
    rows = [(text, m) for text, m, tells in zip(texts, measures, telling, strict=True) if tells]
    fractions = [row for row in rows if re.search(r"[.,]\d*[1-9]", row[0])]
    for role, tried in ((Role.LENGTH, rows), (Role.ENERGY, rows), (Role.MERIT, fractions)):
        found = sum(is_right(Claim(role), text, actual) is True for text, actual in tried)
        if found and 2 * found >= len(rows):
            return role, found
    return None, 0


def may_have_lost_zeros(reading: Reading, lengths: Iterable[str] | None) -> bool:
    """Whether the sequences of the wrong length all look like bits that lost leading zeros.

    Such a sequence is shorter than stated and starts with bit 1, as when a spreadsheet turns 00010
    into 10. It is False if no length is wrong.
    """
    pairs = zip(reading.sequences, map(whole_number, lengths or ()), strict=False)
    odd = [len(spins) < n and spins[0] == -1 for spins, n in pairs if n and len(spins) != n]
    return bool(odd) and all(odd)


def are_alike(first: Reading, second: Reading) -> bool:
    """Whether two readings have the same sequences, but for the sign that a run-length loses."""
    return len(first.sequences) == len(second.sequences) and all(
        len(a) == len(b) and (a * a[0] == b * b[0]).all()
        for a, b in zip(first.sequences, second.sequences, strict=True)
    )
