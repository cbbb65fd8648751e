"""What our own search commands print without --json, perhaps within the log of a job."""

import re

from .table import Shape, Table, at_line

_PREFIX = r"(?:.{0,80}\s)?"  # A log may start each line with a time or the name of a task.
_HEADLINE = re.compile(rf"{_PREFIX}N = [0-9]+(, [-a-z]+)?: (energy|peak sidelobe|states up to) ")
_STATUS = re.compile(r"(?:un)?proven\b")
_CLASS = re.compile(rf"{_PREFIX}E = ([0-9]{{1,30}})\s+([-+]+)\s+[0-9a-z][0-9a-z ,]*")
_CODE = re.compile(rf"{_PREFIX}code [0-9]{{1,4}}\s+([-+]+)\s*")
_FIRST_LINES = 200


def is_report(text: str) -> bool:
    """Whether a text is the printed result of one of our searches, judged by its first lines.

    They must have a headline such as "N = 13: energy 6", and either a listed sequence or a line
    that starts with "proven" or "unproven".
    """
    lines = text[:1_000_000].split("\n")[:_FIRST_LINES]
    is_listed = any(_STATUS.match(line) or _CLASS.fullmatch(line) for line in lines)
    return is_listed and any(map(_HEADLINE.match, lines))


def report_table(text: str) -> Table:
    """The listed sequences, each marked as periodic if its headline is. Other lines are skipped."""
    table = Table(Shape.DATA, ["energy", "signs", "periodic"], [], [])
    is_periodic = False
    for number, line in enumerate(text.split("\n"), 1):
        if headline := _HEADLINE.match(line):
            is_periodic = headline[1] == ", periodic"
        elif match := _CLASS.fullmatch(line):
            table.rows.append([*match.groups(), str(is_periodic)])
            table.lines.append(number)
        elif match := _CODE.fullmatch(line):  # `design` prints no energy for each code.
            table.rows.append(["", match[1], str(is_periodic)])
            table.lines.append(number)
        elif line.lstrip().startswith("E = "):
            raise at_line(number, "expected an energy, signs and a run-length; is it cut short?")
    return table
