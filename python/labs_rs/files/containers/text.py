"""Text: rows under a header or under none, labelled lines, comments, rules and titles."""

import re
from collections.abc import Iterator

from ...sequences import COMMENT
from .. import limits
from . import printed
from .cells import ALIGNED, SPACED, is_value, split, without_markup
from .headers import Header, header_of, numbered_header
from .lines import LONGEST_PROSE, Lines, comment_in, form_of
from .pairs import labelled_values
from .table import Hooks, Shape, Table, at_line

_PLAIN = str.maketrans("", "", "0123456789+-.,; \t")
_BLANK = re.compile(r'[\s,;"\x1a]*')
_BORDER = re.compile(r"^\+[-=:]{3}[-=+:]*\+$|^-{3,}(?:\+-{3,})+$", re.MULTILINE)
_ARRAY = re.compile(r"\s*(?:([^\W\d][\w. ]{0,60}?) ?= ?)?((?:np\.)?(?:array|tensor)\()?(?=[\[(])")
_CONSTRUCTOR = re.compile(r"\b(?:c(?=\()|(?:U?Int\d+|Float\d+|Bool)(?=\[))")
_ARRAY_END = re.compile(r"[\])][\s,;]*\Z")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"')
_REMARK = re.compile(r"\W*[^\W\d][\w .]*(?:: | ?= ?)")
_COUNTED = re.compile(r"^(\d{1,4})[ -]([a-z]+)")


def text_tables(text: str, first_line: int, hooks: Hooks) -> Iterator[Table]:
    """The tables of a text.

    For speed, lines of nothing but digits, signs and separators become rows in bulk. Only the other
    lines are looked at one by one.
    """
    if " | " in text:
        text = _BORDER.sub("", text)
    lines = text.split("\n")
    residues = text.translate(_PLAIN).split("\n")
    notable = [
        index
        for index, (line, residue) in enumerate(zip(lines, residues, strict=True))
        if (residue and (residue != "[]" or line[-1] != "]")) or not line.strip("-,; \t")
    ]
    scanner = _Scanner(lines, first_line, hooks)
    for index in [*notable, len(lines)]:
        if index >= scanner.at:
            scanner.take_plain(index)
            if index < len(lines):
                hooks.advance(first_line + index)
                scanner.take_line()
            yield from scanner.drain()
    scanner.close()
    yield from scanner.drain()


class _Scanner:
    """Goes through the lines once, and collects them into tables.

    A header, or a name such as `x =`, applies to the rows below it until another replaces it.
    """

    def __init__(self, lines: list[str], first_line: int, hooks: Hooks) -> None:
        self.at = 0
        self._lines, self._first_line, self._is_label = lines, first_line, hooks.is_label
        self._text = Lines(lines, hooks.is_label)
        self._done: list[Table] = []
        self._open: Table | None = None
        self._header: Header | None = None
        self._name, self._shape = "", Shape.ROWS
        self._last_row = -2

    def drain(self) -> list[Table]:
        done, self._done = self._done, []
        return done

    def close(self) -> None:
        if self._open is not None:
            self._done.append(self._open)
        self._open = None

    def take_plain(self, end: int) -> None:
        """Take the lines of plain numbers up to the index `end`."""
        if self.at == end:
            return
        start, self.at = self.at, end
        first = self._lines[start]
        if self._open is None and self._text.is_underline(start):
            start += 1
        if self._open is None and self._header is not None and self._last_row >= 0:
            self._header = self._header if self._fits(first) else None
        if self._open is None and self._header is None:
            self._header = numbered_header(first, self._text.next_content(start + 1))
            start += self._header is not None
        self._add(self._lines[start:end], range(start, end))

    def take_line(self) -> None:
        index = self.at
        line = self._lines[index]
        self.at += 1
        limits.check(pieces=line.count("="))
        if _BLANK.fullmatch(line):
            return
        if (comment := comment_in(line)) is not None:
            self._take_comment(comment, index)
        elif len(line) > LONGEST_PROSE and self._header is None and line.count("=") < 2:
            self._take_long(line, index)
        else:
            line, follows_row = without_markup(line), self._last_row == index - 1
            if not self._text.is_rule(line, index, follows_row, self._header is not None):
                self._take_content(line, index)

    def _take_long(self, line: str, index: int) -> None:
        """Take a line that is too long to cut into words: values, perhaps after a label."""
        if match := _REMARK.match(line[:100]):
            self._start(name=match[0].rstrip(":= "), assigned=True)
        for place, row in printed.array_rows(line[match.end() :] if match else line, index):
            self._add([row], [place])
        if match:
            self._start()

    def _take_comment(self, text: str, index: int) -> None:
        row = self._text.next_content(index + 1)
        if self._open is None and row and (header := header_of(text, row, self._is_label, 2)):
            self._start(header=header)
        elif record := self._record(text, index, Shape.COMMENT):
            self.close()
            self._done.append(record)
        elif self._open is None:
            self._take_title(text, index)

    def _take_title(self, text: str, index: int) -> None:
        """Keep a title such as "Codes in hex", since it may name the notation of what follows.

        It becomes a table with the title as its label and an empty cell.
        """
        if self._is_label(text):
            self._done.append(Table(Shape.COMMENT, [text], [[""]], [self._first_line + index]))

    def _take_content(self, line: str, index: int) -> None:
        if self._header is not None and self._take_row(line, index):
            return
        if line.count("|") == 2 and line.strip()[0] == line.strip()[-1] == "|":
            line = line.strip()[1:-1].strip()
        remark = COMMENT.search(line) if "#" in line else None
        line = line[: remark.start()] if remark else line
        if self._take_array(line, index):
            return
        if not self._text.has_words(line):
            self._add([line], [index])
            if remark and len(line.strip()) > 2:
                self._attach(remark[0], index)
        elif header := header_of(line, self._text.next_content(self.at), self._is_label):
            self._start(header=header)
        elif self._text.is_damaged_row(line, index, self._last_row == index - 1):
            self._add([line], [index])
        else:
            self._take_words(line, index)

    def _take_row(self, line: str, index: int) -> bool:
        """Take a line that belongs to the table under the header, or repeats the header."""
        assert self._header is not None
        if line.strip().lower() == self._header.text.strip().lower():
            return True
        line = self._with_quoted_lines(line, index)
        if not self._fits(line):
            return False
        cells = split(line, self._header.separator)
        if not any(is_value(word) for cell in cells for word in cell.split()[:2]):
            if header_of(line, self._text.next_content(self.at), self._is_label, 2):
                return False
            labels, separator, _ = self._header
            if separator in (SPACED, ALIGNED) or len(cells) != len(labels):
                return False
        self._add([line], [index])
        return True

    def _fits(self, line: str) -> bool:
        """Whether a line has the look of a row of the table."""
        assert self._header is not None
        labels, separator, _ = self._header
        if _REMARK.match(line) and self._open and not _REMARK.match(self._open.rows[0]):
            return False
        if separator in line and separator not in (SPACED, ALIGNED):
            return True
        words = line.split()
        follows = self._open is not None and self._last_row == self.at - 2
        if _REMARK.match(line) or not words or (separator.strip() and self._text.has_words(line)):
            return False
        is_continued = (follows or line[0] == " ") and not self._text.has_words(line)
        return len(words) >= len(labels) or is_continued

    def _with_quoted_lines(self, line: str, index: int) -> str:
        """The line, joined to the next ones if a quoted cell holds a line break."""
        parts = [line]
        is_open = line.count('"') % 2 == 1 and bool(_OPEN_QUOTE.search(line))
        while is_open:
            if self.at == len(self._lines):
                raise at_line(self._first_line + index, "a quote is never closed")
            parts.append(self._lines[self.at])
            is_open = parts[-1].count('"') % 2 == 0
            self.at += 1
        return " ".join(parts)

    def _take_array(self, line: str, index: int) -> bool:
        if wrapped := printed.unwrap(self._lines, index, self._first_line + index):
            rows, self.at = wrapped
            self._header = None
            self._add(rows, [index] * len(rows))
            return True
        line = _CONSTRUCTOR.sub("", line.replace("<-", "=", 1))
        match = _ARRAY.match(line)
        if not match or self._text.has_words(re.sub(r"[)\]].*", "", line[match.end() :])):
            return False
        self._lines[index] = line[match.start(2) if match[2] else match.end() :]
        text, end = printed.bracketed(self._lines, index)
        if end == index + 1 and not _ARRAY_END.search(text):
            return False
        self.at, self._header = end, None
        if match[1]:
            self._start(name=match[1], assigned=True)
        for place, row in printed.array_rows(text, index):
            self._add([row], [place])
        if match[1]:
            self._start()
        return True

    def _take_words(self, line: str, index: int) -> None:
        """Take a labelled line, a row with words in it, a name for what follows, or prose."""
        record = self._record(line, index, Shape.LINE, any_label=True)
        text = line.strip(' \t,;"|')
        if text.endswith("=") and not record:
            self._start(name=text.rstrip("= "), assigned=True)
        elif not record:
            is_name = self._is_label(text) and (text.endswith(":") or len(text.split()) < 4)
            if is_name or self._header is None:
                self._start(name=text.rstrip(":") if is_name else "")
            self.close()
            self._take_title(text, index)
        elif re.search("[:=]", line) or (
            any(map(self._is_label, record.labels)) and not any(self._worded_form(line)[:-1])
        ):
            self.close()
            self._done.append(record)
            if len(record.labels) == 1 and not is_value(text.split()[-1]):
                self._take_title(text, index)
            self._name = self._name if self._shape is Shape.ASSIGNED and self._last_row < 0 else ""
        elif not (self._shape is Shape.ASSIGNED and self._last_row < 0):
            self._add_worded(line, index)

    def _add_worded(self, line: str, index: int) -> None:
        table = self._open
        if table is None or not self._worded_form(line):
            self.close()
            table = self._open = Table(Shape.WORDED, [], [], [])
        table.rows.append(line)
        table.lines.append(self._first_line + index)

    def _worded_form(self, line: str) -> tuple[bool, ...]:
        """The `form_of` a line, if it matches the last row of an open WORDED table. Else ()."""
        table, form = self._open, form_of(line)
        is_worded = table and table.shape is Shape.WORDED and form_of(table.rows[-1]) == form
        return form if is_worded else ()

    def _start(self, header: Header | None = None, name: str = "", assigned: bool = False) -> None:
        self.close()
        shape = Shape.ASSIGNED if assigned else Shape.ROWS
        self._header, self._name, self._shape, self._last_row = header, name, shape, -2

    def _add(self, rows: list[str], indices: list[int] | range) -> None:
        if not rows:
            return
        if self._open is None or self._open.shape is Shape.WORDED:
            self.close()
            labels, separator, text = self._header or ([], None, "")
            self._open = Table(self._shape, labels, [], [], self._name, separator, text)
        self._open.rows += rows
        self._open.lines += [self._first_line + index for index in indices]
        self._last_row = indices[-1]

    def _attach(self, comment: str, index: int) -> None:
        """Tie a comment with labelled values to the row that it ends, as in `00010  # E = 2`.

        The row moves to a table of its own, so that the figures apply to no other row.
        """
        table = self._open
        if table and (record := self._record(comment.lstrip("#"), index, Shape.COMMENT)):
            own = Table(table.shape, [], [table.rows.pop()], [table.lines.pop()], table.name)
            own.parts.append(record)
            self._done += [table, own] if table.rows else [own]
            self._open = None

    def _record(self, text: str, index: int, shape: Shape, any_label: bool = False) -> Table | None:
        if shape is Shape.COMMENT:
            # Reword "48 bits" as "number of bits 48", and "length-48" as "length 48".
            text = re.sub(r"(?<=[a-z]{3})-(?=\d)", " ", _COUNTED.sub(r"number of \2 \1", text))
        labels, values = labelled_values(text)
        if labels and (any_label or any(map(self._is_label, labels))):
            return Table(shape, labels, [values], [self._first_line + index])
        return None
