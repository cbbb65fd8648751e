"""What our own commands print without --json, perhaps within the log of a job."""

import re

from ..blocks import Block, Options, at_line
from ..names import PLAIN, Name, Role
from .text import head_of

_PREFIX = r"(?:.{0,80}\s)?"  # A log may start each line with a time or the name of a task.
_HEADLINE = re.compile(rf"{_PREFIX}N = [0-9]+(, [-a-z]+)?: (energy|peak sidelobe|states up to) ")
_STATUS = re.compile(r"(?:un)?proven\b")
_CLASS = re.compile(rf"{_PREFIX}E = ([0-9]{{1,30}})\s+([-+]+)\s+[0-9a-z][0-9a-z ,]*")
_CODE = re.compile(rf"{_PREFIX}code [0-9]{{1,4}}\s+(?:0x[0-9A-F]+\s+)?()([-+]+)\s*")
_FIGURES = (Name(Role.ENERGY), Name(Role.PERIODIC))
# `check` gives the run-length of each sequence, and in a summary that of the best.
_CHECKED = (re.compile(r"  run-length {12}(.+)"), re.compile(r"  best energy {11}\d+ \((.+)\)"))


def blocks(text: str, options: Options) -> list[Block] | None:
    """A search prints a headline such as "N = 13: energy 6", and then a status or a sequence."""
    head = head_of(text)
    is_listed = any(_STATUS.match(line) or _CLASS.fullmatch(line) for line in head)
    if is_listed and any(map(_HEADLINE.match, head)):
        return [_found(text)]
    for pattern in (pattern for pattern in _CHECKED if any(map(pattern.fullmatch, head))):
        matches = enumerate(map(pattern.fullmatch, text.split("\n")), 1)
        cells = {number: match[1] for number, match in matches if match}
        return [Block([*cells.values()], [*cells], Name(Role.SEQUENCE, "run-length"))]
    return None


def _found(text: str) -> Block:
    rows, is_periodic = [], False
    for number, line in enumerate(text.split("\n"), 1):
        if headline := _HEADLINE.match(line):
            is_periodic = headline[1] == ", periodic"
        elif match := _CLASS.fullmatch(line) or _CODE.fullmatch(line):
            rows.append((match[2], number, match[1], is_periodic))
        elif line.lstrip().startswith("E = "):
            raise at_line(number, "expected an energy, signs and a run-length; is it cut short?")
    cells, lines, *figures = zip(*rows, strict=True) if rows else [()] * 4
    return Block(list(cells), lines, PLAIN, [*zip(_FIGURES, figures, strict=True)])
