"""Arrays as consoles print them: in brackets over several lines, or in blocks of columns."""

import re
from collections.abc import Iterator

from .. import limits
from .table import at_line

_INNERMOST = re.compile(r"\[[^\[\]]*\]")
_AROUND_ROWS = re.compile(r"(?:np\.)?(?:array|tensor)\(|dtype=[\w.]+|[\[\]),;\s]")
_COLUMNS = re.compile(r"\s*(?:Columns? |\[,)(\d+)(?: (?:through|to|and) \d+|\][\[\],\d\s]*)?:?\s*")
_NUMBERS = re.compile(r"\s*(?:\[\d+,\]\s*)?([-\d][-+\d.e\s]*)")
_R_LINE = re.compile(r"\s*\[(\d+)\] +(\S.*)")


def bracketed(lines: list[str], start: int) -> tuple[str, int]:
    """The text from line `start` until its brackets close, and the index of the next line."""
    depth = 0
    for index in range(start, len(lines)):
        depth += sum(map(lines[index].count, "[(")) - sum(map(lines[index].count, "])"))
        if depth <= 0:
            return "\n".join(lines[start : index + 1]), index + 1
    return "\n".join(lines[start:]), len(lines)


def array_rows(text: str, line: int) -> Iterator[tuple[int, str]]:
    """Each row of a printed array with its line. What is not a 2-D array is one row."""
    has_rows = re.match(r"[^\[;]*\[[\s;]*[^\s;]+\s+[^\s;]", text)
    limits.check(lines=text.count("[") - 1 + (text.count(";") if has_rows else 0))
    if text.rstrip().endswith(";"):
        # MATLAB continues a line with three dots, and MiniZinc may number the values.
        text = re.sub(r"\.\.\. *\n|(?<=[\[ ])\d+: ", " ", text)
    if has_rows and text.count("[") == 1 and text.count("]") == 1:
        rows = text[text.index("[") + 1 : text.index("]")].strip("; \n").split(";")
        if len(rows) > 1 and all(len(row.split()) > 1 for row in rows):
            yield from ((line, f"[{row}]") for row in rows)
            return
    if "[" not in text or _AROUND_ROWS.sub("", _INNERMOST.sub("", text)):
        yield line, text
        return
    position = 0
    for match in _INNERMOST.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        yield line, match[0]


def unwrap(lines: list[str], start: int, line: int) -> tuple[list[str], int] | None:
    """The rows of an array that MATLAB, Octave or R broke to fit the screen, if one starts here.

    The index of the line after it comes with them.
    """
    if (match := _COLUMNS.fullmatch(lines[start])) and match[1] == "1":
        return _joined_blocks(lines, start, line)
    values: list[str] = []
    end = start
    while end < len(lines) and (match := _R_LINE.fullmatch(lines[end])):
        if int(match[1]) != len(values) + 1:
            break
        values += match[2].split()
        end += 1
    return ([" ".join(values)], end) if values else None


def _joined_blocks(lines: list[str], start: int, line: int) -> tuple[list[str], int]:
    blocks: list[list[list[str]]] = []
    width, end = 0, start
    for end in range(start, len(lines) + 1):
        text = lines[end] if end < len(lines) else "end"
        if (match := _COLUMNS.fullmatch(text)) and (match[1] != "1" or not blocks):
            width += len(blocks[-1][0]) if blocks and blocks[-1] else 0
            if int(match[1]) != width + 1:
                raise at_line(line + end - start, f"column {width + 1} is missing")
            blocks.append([])
        elif match := _NUMBERS.fullmatch(text):
            blocks[-1].append(match[1].split())
        elif text.strip():
            break
    if len(set(map(len, blocks))) > 1:
        raise at_line(line, "the blocks of columns differ in their number of rows")
    pieces = zip(*blocks, strict=True)
    return [" ".join(value for piece in row for value in piece) for row in pieces], end
