"""What kind a line of text is, by itself and by the lines beside it."""

import re
from collections.abc import Callable

from ...sequences import COMMENT
from .cells import SPACED, is_value, split, without_markup

LONGEST_PROSE = 1_000_000

_LOOKAHEAD = 50
_LOOKED_AT = 10_000
_RULE = re.compile(r"[^\w\[\]]*|[\s_]*")
_SIGNS = re.compile(r"""[-+\u2010-\u2014\u2212\uff0d\s,;"'.\u2026]*""")
_DASHES = re.compile(r"\s*(?:- ?){3,}\s*")
_TOKEN = re.compile(r"[^\s,;:|&]+")
_SHORT_NUMBER = re.compile(r"\s*[-+]?[01](?:\.0*)?[\s,;]*")


def comment_in(line: str) -> str | None:
    """The text of a line that is a comment."""
    text = line.lstrip(' \t"')
    if text.startswith(("%", "//", "```")) or COMMENT.match(text):
        return text.lstrip("#%/` \t").rstrip('",;\t ')
    return None


def form_of(line: str) -> tuple[bool, ...]:
    """Flags that the rows of one table share, by which lines with words are grouped.

    The first five say which separators the line has. The last says whether it looks like data and
    not prose: it has a value other than a number of one or two digits, or it has a separator and no
    comma followed by a space.
    """
    marks = [mark in line for mark in "\t;,|&"]
    values = filter(is_value, _TOKEN.findall(line[:_LOOKED_AT]))
    is_long = any(len(value) > 2 or not value.isdigit() for value in values)
    return (*marks, is_long or (any(marks) and ", " not in line))


class Lines:
    """The lines of a text, by their index."""

    def __init__(self, texts: list[str], is_label: Callable[[str], bool]) -> None:
        self.texts, self._is_label = texts, is_label

    def next_content(self, start: int) -> str:
        """The next line that is no comment, no rule and not blank."""
        for line in self.texts[start : start + _LOOKAHEAD]:
            if comment_in(line) is None:
                line = without_markup(line[:LONGEST_PROSE])
                if re.search(r"[^\W_]", line) or ("+" in line and _SIGNS.fullmatch(line)):
                    return line
        return ""

    def has_words(self, line: str) -> bool:
        """Whether a line has words, and not only values.

        The letter in `2 2 b 4` is a run and `b22` alone on a line may be hex, so neither is a word.
        """
        tokens = _TOKEN.findall(line[:_LOOKED_AT])[: None if len(line) < _LOOKED_AT else -1]
        words = [token for token in tokens if not is_value(token)]
        if len(tokens) == 1 and words:
            word = words[0]
            if re.fullmatch(r"[a-p]\d{2,}", word):
                return False
            is_token = len(word) <= 2 or re.match(r"\W*[a-zA-Z]{1,2}\d[\da-zA-Z]*\W*$", word)
            return not is_token or self._is_label(word) or "=" in word or word.endswith(":")
        is_run = [len(word) == 1 and word.islower() for word in words]
        return bool(words) and not (all(is_run) and is_value(tokens[0]) and ":" not in line)

    def is_damaged_row(self, line: str, index: int, follows_row: bool) -> bool:
        """Whether a line with a word in it has the form of the rows of values beside it.

        An example is `1,x,-1` below `1,1,-1`. It is kept as a row, so that it gives an error and is
        not skipped as a remark.
        """
        tokens = _TOKEN.findall(line[:_LOOKED_AT])
        if re.search("[:=]", line) or not tokens or self._is_label(tokens[0]):
            return False
        above = self.texts[index - 1] if follows_row else ""
        below = "".join(self.texts[index + 1 : index + 2])
        if len(tokens) == 1:
            is_among_values = _SHORT_NUMBER.fullmatch(above) and _SHORT_NUMBER.fullmatch(below)
            return bool(is_among_values or (above and re.search(r"[-+\d]{5}", line)))
        for other in filter(None, (above, below)):
            separator = next((mark for mark in "\t;," if mark in other), SPACED)
            cells, others = ([c for c in split(text, separator) if c] for text in (line, other))
            is_alike = len(cells) == len(others) > 2 and sum(map(is_value, cells)) == len(cells) - 1
            if is_alike and not self.has_words(other):
                return True
        return False

    def is_underline(self, index: int) -> bool:
        """Whether a line of plus signs underlines a title, as in reStructuredText."""
        if not index or self.texts[index] != "+" * len(self.texts[index - 1].strip()):
            return False
        is_set_off = not "".join(self.texts[index + 1 : index + 2]) and self.next_content(index + 1)
        return bool(is_set_off) and self.has_words(self.texts[index - 1])

    def is_rule(self, line: str, index: int, follows_row: bool, is_in_table: bool) -> bool:
        """Whether a line is only decoration, such as `=====` or `|---|---|`.

        `-----` could also be a sequence of minus signs, so the lines around it decide. Under a
        title, for example, it is usually a rule.
        """
        if not _RULE.fullmatch(line):
            return False
        if is_in_table:
            return "+" not in line or ("---" in line and not re.search(r"\+\+|\+-\+|\+ ", line))
        if not _SIGNS.fullmatch(line) or not line.strip():
            return "+" not in line
        if not _DASHES.fullmatch(line):
            return False
        dashes, above = line.strip(), self.texts[index - 1].strip() if index else ""
        below = self.next_content(index + 1).strip()
        if " " in dashes and (" " in below or not below):
            return False
        if follows_row and len(above) == len(dashes):
            return False
        if "".join(self.texts[index + 1 : index + 2]).startswith("==="):
            return True
        if self.has_words(above) and comment_in(above) is not None:
            return bool(below) and len(dashes) != len(below)
        if self.has_words(above):
            return len(dashes) != len(below) or len(dashes) >= len(above)
        return self.has_words(below) and below == self.texts[index + 1].strip()
