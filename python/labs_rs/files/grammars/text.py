"""What the grammars of text share: comments, titles, rules, and figures such as `N = 13`."""

import re
from collections.abc import Iterator

from ...basics import brief
from ..blocks import Note, at_line
from ..figures import is_missing
from ..names import Name, Role, name_of

HEAD_SIZE, _HEAD_LINES, _LONGEST_TITLE = 300_000, 200, 1000

# A spreadsheet's #N/A or #VALUE! is a missing value, and no comment.
COMMENT = re.compile(r"[ \t\"]*(?:#(?!N/A|[A-Z/0]{3,6}[!?]|#{4,}[,;\t])|%|//)")
RULE = re.compile(r"[-=_*~`:|,;\"\s\u2500-\u257f]*")
"""A line with nothing in it but a rule or empty cells. Dashes alone may also be a sequence."""

_VALUE = r"(?:[-+]?[01](?:\.0*)?(?:e\+0+)?(?:[fFuUL]|_?[iu]8)?|(?i:true|false)|'[-+]')(?![\w.])"
SEQUENCE_LIKE = re.compile(
    rf"(?=[-+]{{0,99}}(?:\+-|-\+))[-+]{{5}}|(?<![\d.])(?!10+\b)[01]{{7,}}(?!\d)"
    rf"|(?<![\w.])(?:{_VALUE}[\s,;]+){{3}}{_VALUE}"
)
"""Too much for a word, a date or a round number: five signs, seven bits, or four values."""
FIGURE = re.compile(
    r"""(?P<label>[^\W\d](?:[^\W\d]|[ ](?![ ])){0,40}?(?:\(\w+\))?) (?:\s*[:=]\s*|\s+)
    (?P<value>[-+\u2212]?\d(?:[\d.]|[,']\d{1,9})*(?:e[-+]?\d+)?|true|false|yes|no)
    (?![\w.]|,\d|\s*(?:-|\u2013|,|to|and|or)\s*\d)""",
    re.IGNORECASE | re.VERBOSE,
)
_NOTATION = re.compile(r"\b(hex|octal)(?:adecimal)?\b")
_LENGTH = re.compile(r"\b(?:[nl]|length)[ :=]+(\d{1,7})\b|\b(\d{1,7})[- ](?:bit|chip|spin)")
_WORD = re.compile(r"(?<![^\W_])(?![a-f]+\b)[^\W\d_]+(?![^\W_])|^[^\W\d_]{3}", re.IGNORECASE)


def head_of(text: str) -> list[str]:
    """The first lines, which choose the grammar."""
    return text[:HEAD_SIZE].split("\n", _HEAD_LINES)[:_HEAD_LINES]


def has_words(line: str) -> bool:
    return bool(_WORD.search(line, 0, _LONGEST_TITLE)) and not is_missing(line.strip(',;"'))


def prose_error(line: str, number: int) -> ValueError:
    cause = "is no sequence, header or comment; logs and prose are not read, so keep only the rows"
    return at_line(number, f"{brief(line.strip())} {cause}, as with grep, or save a table")


def notes_in(line: str, number: int) -> Iterator[Note]:
    """The figures of a comment or a title. A title may not have a sequence, which would be lost."""
    if not COMMENT.match(line) and SEQUENCE_LIKE.search(line):
        raise prose_error(line, number)
    for figure in FIGURE.finditer(line, 0, _LONGEST_TITLE):
        if (name := name_of(figure["label"])).role not in (None, Role.SEQUENCE, Role.GROUP):
            yield Note(name, figure["value"], number)
    for role, pattern in (Role.FORMAT, _NOTATION), (Role.MENTION, _LENGTH):
        if match := pattern.search(line[:_LONGEST_TITLE].lower()):
            yield Note(Name(role), match[match.lastindex or 0], number)
