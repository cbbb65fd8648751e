"""What the readers of all kinds of file have in common."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..sequences import COMMENT, Spins


class Line(NamedTuple):
    """A line of a file that is not blank, with its number from 1."""

    number: int
    text: str

    @property
    def is_comment(self) -> bool:
        text = self.text.lstrip(' \t"')
        return text.startswith(("%", "//", "```")) or bool(COMMENT.match(text))


class Entry(NamedTuple):
    """A sequence, the line or array row where it starts, and the energy stated for it."""

    spins: Spins
    line: int
    stated_energy: int | None = None


class Options(NamedTuple):
    """The keywords of `read`."""

    n: int | None
    format: str | None
    column: str | int | None


@contextmanager
def at_line(number: int) -> Iterator[None]:
    """Put the line number before the message of an error in the content of a file."""
    try:
        yield
    except (ValueError, TypeError) as error:
        raise ValueError(f"line {number}: {error}") from None


def agreed_length(stated: int | None, asked: int | None) -> int | None:
    """The length that the file states or the caller asks for. They must not differ."""
    if None not in (stated, asked) and stated != asked:
        raise ValueError(f"the stated length is {stated}, but n is {asked}")
    return asked if stated is None else stated
