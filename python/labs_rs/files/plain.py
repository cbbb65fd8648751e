"""Files with one sequence a line, or one value a line as in QOBLIB's solutions."""

import re
from collections import Counter
from collections.abc import Iterator

from ..basics import brief
from ..sequences import COMMENT, AmbiguousError, is_single_value, parse
from .entry import Entry, Line, Options, at_line

_STATED_ENERGY = re.compile(r'[\s"]*#\s*energy\s*[:=]\s*([0-9]{1,30})(?:\.0*)?[\s,;"]*', re.I)
_WORD = re.compile(r"\b[^\W\d_]{3,}\b")
_SEQUENCE_LIKE = re.compile(
    r"[-+\u2212\d]{5}|0x|[-+\u2212]1\b|\[|#|^[01][,;\t]|\b([01]\.0+|true|false|nan|inf|infinity)\b",
    re.I,
)
_INNERMOST = re.compile(r"\[[^\[\]]*\]")
_AROUND_ROWS = re.compile(r"(?:np\.)?array\(|dtype=\w+|[\[\]),\s]")


def read_plain(lines: list[Line], options: Options) -> Iterator[Entry]:
    """The sequences of a file with no header. Each `# Energy:` comment starts a new block."""
    for rows, stated_energy in _blocks(lines):
        rows = _without_title(rows)
        if is_one_sequence(rows, options):
            yield read_values(rows, options)._replace(stated_energy=stated_energy)
            continue
        for number, text in _array_rows(rows):
            with at_line(number):
                spins = parse(text, n=options.n, format=options.format)
            yield Entry(spins, number, stated_energy)
            stated_energy = None


def is_one_sequence(rows: list[Line], options: Options) -> bool:
    """Whether the lines are the values, or the runs, of a single sequence."""
    if len(rows) < 2 or (options.format or "").startswith("hex"):
        return False
    texts = Counter(row.text.strip() for row in rows)
    if texts.keys() <= set("123456789") and (
        texts.keys() != {"1"} or options.format == "run-length"
    ):
        return _are_runs(rows, options.n)
    values = sum(count for text, count in texts.items() if is_single_value(text))
    return 2 * values > len(rows) and options.n != 1 and "[" not in rows[0].text


def _are_runs(rows: list[Line], n: int | None) -> bool:
    if n is None:
        raise AmbiguousError(
            f"line {rows[0].number}: one digit a line may be the runs of one sequence, "
            "or one constant sequence each; give n (--n)"
        )
    return sum(int(row.text) for row in rows) == n


def read_values(rows: list[Line], options: Options) -> Entry:
    """The one sequence that has a value on each line."""
    texts = [row.text.strip(" \t\xa0,;\"'") for row in rows]
    strays = {text for text in set(texts) if not is_single_value(text)}
    if strays and not (options.n and all(map(str.isdigit, texts))):
        row = next(row for row, text in zip(rows, texts, strict=True) if text in strays)
        raise ValueError(f"line {row.number}: {brief(row.text)} is not a spin or a bit")
    with at_line(rows[0].number):
        return Entry(parse(" ".join(texts), n=options.n, format=options.format), rows[0].number)


def _blocks(lines: list[Line]) -> Iterator[tuple[list[Line], int | None]]:
    """The lines without comments, in groups with the energy that is stated for each."""
    rows: list[Line] = []
    stated = None
    for line in lines:
        if not line.is_comment:
            rows.append(Line(line.number, COMMENT.sub("", line.text)) if "#" in line.text else line)
        elif match := _STATED_ENERGY.fullmatch(line.text):
            if rows:
                yield rows, stated
            rows, stated = [], int(match[1])
    if rows:
        yield rows, stated


def _without_title(rows: list[Line]) -> list[Line]:
    """Drop leading prose, unless it could be the header of a table."""
    start = next((i for i, row in enumerate(rows) if not _is_prose(row.text)), 0)
    if start == 0:
        return rows
    title, first = rows[start - 1], rows[start]
    width = _width(title.text)
    if width > 1 and width == _width(first.text):
        raise ValueError(
            f"line {title.number}: no column of {brief(title.text)} has a known name for "
            "sequences; name it with column (--column), or start the line with # if it is a title"
        )
    return rows[start:]


def _is_prose(text: str) -> bool:
    return bool(_WORD.search(text[:1000])) and not _SEQUENCE_LIKE.search(text)


def _width(text: str) -> int:
    text = text.strip(" \t,;")
    return len(re.split(r"[,;\t]", text) if re.search(r"[,;\t]", text) else text.split())


def _array_rows(rows: list[Line]) -> Iterator[Line]:
    """The lines, but with a printed array that spans lines as one item for each of its rows."""
    held: list[Line] = []
    depth = 0
    for row in rows:
        held.append(row)
        depth += sum(map(row.text.count, "[(")) - sum(map(row.text.count, "])"))
        if depth <= 0 or row is rows[-1]:
            yield from _inner_rows(held[0].number, "\n".join(line.text for line in held))
            held, depth = [], 0


def _inner_rows(number: int, text: str) -> Iterator[Line]:
    if text.count("[") < 2 or _AROUND_ROWS.sub("", _INNERMOST.sub("", text)):
        yield Line(number, text)
        return
    position = 0
    for match in _INNERMOST.finditer(text):
        number += text.count("\n", position, match.start())
        position = match.start()
        yield Line(number, match[0])
