"""The tables of the manual that a program makes.

Each stands between the lines `<!-- table: NAME -->` and `<!-- end -->` of its page.
"""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

Rows = Iterable[Sequence[object]]
"""The header, and then the body."""


def markdown(rows: Rows) -> str:
    header, *body = rows
    lines = [header, ["---"] * len(header), *body]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def with_table(page: str, name: str, table: str) -> str:
    """The text of a page, with `table` in place of the one of that name."""
    start, end = f"<!-- table: {name} -->", "<!-- end -->"
    filled = f"{start}\n\n{table}\n{end}"
    text, count = re.subn(f"{start}.*?{end}", lambda _: filled, page, flags=re.DOTALL)
    if count != 1:
        raise LookupError(f"the page has {count} places for the table {name!r}")
    return text
