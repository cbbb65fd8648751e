"""What the search commands print without --json, saved to a file."""

import re
from collections.abc import Iterator

from ..sequences import parse
from .entry import Entry, Line, Options, at_line

_HEADLINE = re.compile(r"N = [0-9]+(, skew-symmetric)?: (energy|peak sidelobe|states up to) ")
_CLASS = re.compile(r"\s*E = ([0-9]{1,30})\s+([-+]+)\s+[0-9a-z][0-9a-z ,]*")


def is_report(lines: list[Line]) -> bool:
    """Whether the headline of a result is among the first lines."""
    return any(_HEADLINE.match(line.text) for line in lines[:50])


def read_report(lines: list[Line], options: Options) -> Iterator[Entry]:
    """The listed classes. Other lines, such as those of a job's log, are skipped."""
    for number, text in lines:
        if not text.lstrip().startswith("E = "):
            continue
        with at_line(number):
            if not (match := _CLASS.fullmatch(text)):
                raise ValueError("expected an energy, signs and a run-length; is it cut short?")
            spins = parse(match[2], n=options.n, format="signs")
        yield Entry(spins, number, int(match[1]))
