"""Tells the header of a table from a title, by its labels and by the row below it."""

import re
from collections.abc import Callable
from typing import NamedTuple

from .cells import ALIGNED, SEPARATORS, SPACED, is_numbering, is_value, split

_LONGEST_HEADER = 1_000_000
_ONE_LABEL = re.compile(
    r"\b(?:merit factor|run length|peak sidelobe(?: level)?|bit string|(?:best|min) \w+)\b"
    r"(?: \(\w+\))?|\b\w+ \(\w+\)",
    re.IGNORECASE,
)
_PROSE = re.compile(
    r"[,;|:=>]|\b(?:of|the|for|with|and|from|by|in|as)\b|^\s*(?:low|lowest|optimal|minimum|ground)\b",
    re.IGNORECASE,
)
_PAIR = re.compile(r"(?!Unnamed)[^(]*[:=]\s*\S.*|.*\w \S*[-+\d.]{3}\S*")
_SMALL_NUMBER = re.compile(r"[-+]?[01](?:\.0*)?")


class Header(NamedTuple):
    labels: list[str]
    separator: str
    text: str


def header_of(
    line: str, row: str, is_label: Callable[[str], bool], least_known: int = 0
) -> Header | None:
    """The line as a header of two or more columns, if the `row` below fits it."""
    if len(line) > _LONGEST_HEADER:
        return None
    unfitted = None
    for separator, labels in _cuts(line):
        known = sum(map(is_label, labels))
        if not (len(labels) > 1 or (known and separator in ",;\t")):
            continue
        if known < least_known or not _are_labels(labels, is_label):
            continue
        if separator == SPACED and known < 2 and is_label(line):
            continue  # "Best codes" is one label.
        cells = _trimmed(split(row, separator), len(labels))
        if separator in (ALIGNED, "\t") and len(cells) < len(labels):
            cells = max(cells, split(row, SPACED), key=len)
        # R and pandas print the column of row names with no label.
        if len(cells) == len(labels) + 1 and cells[0] in ("0", "1") and line[0] in ' "':
            labels = ["", *labels]
        has_values = any(is_value(word) for cell in cells for word in cell.split()[:1])
        if has_values and len(cells) == len(labels):
            return Header(labels, separator, line)
        are_words = len(labels) > 1 and not any(" " in label for label in labels)
        is_terse = separator != SPACED and known and are_words
        is_known = known >= (max(2, len(labels) - 1) if separator == SPACED else 2)
        if (is_known or (is_terse and ", " not in line)) and len(cells) > 1 and has_values:
            unfitted = unfitted or Header(labels, separator, line)
    return unfitted


def numbered_header(line: str, row: str) -> Header | None:
    """The line as the header 0, 1, 2, ... that pandas gives to columns with no names."""
    for separator in SEPARATORS:
        if separator in line and len(line) < _LONGEST_HEADER:
            labels, cells = split(line, separator), split(row, separator)
            if line[0] == " " and len(cells) == len(labels) + 1:
                labels = ["", *labels]
            numbers = labels[labels[0] == "" :]
            if len(cells) != len(labels) or not is_numbering(numbers):
                continue
            # The line may be data: 0,1 as two bits, or 1,2,3 as three runs. So a header from 1
            # needs spins or bits below it, and the header 0,1 needs something else below it.
            are_small = all(map(_SMALL_NUMBER.fullmatch, cells))
            is_sure = are_small if numbers[0] == "1" else len(numbers) > 2 or not are_small
            if len(labels) > 1 and (is_sure or labels[0] == ""):
                return Header(labels, separator, line)
    return None


def _cuts(line: str) -> list[tuple[str, list[str]]]:
    cuts = [(s, split(line, s)) for s in SEPARATORS[:-1] if s in line.strip(" ")]
    if not _PROSE.search(line):
        joined = _ONE_LABEL.sub(lambda match: match[0].replace(" ", "_"), line)
        cuts += [(SPACED, split(text, SPACED)) for text in (joined, line)]
    return [(separator, _trimmed(labels, 0)) for separator, labels in cuts]


def _trimmed(cells: list[str], width: int) -> list[str]:
    while len(cells) > width and not cells[-1]:
        cells.pop()
    return cells


def _are_labels(cells: list[str], is_label: Callable[[str], bool]) -> bool:
    values = [cell for cell in cells if cell and is_value(cell) and not is_label(cell)]
    if values and not (len(values) > 1 and is_numbering(values)):
        return False
    if any(map(_PAIR.fullmatch, cells)):
        return False
    numbered = [cell.rpartition(" ") for cell in cells if re.search(r" \d+$", cell)]
    return not any(is_label(name) for name, _, _ in numbered)
