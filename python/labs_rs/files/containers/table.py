"""`Table`, which every container produces and the judge reads, whatever the kind of file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import NDArray

Cell: TypeAlias = str | list[Any] | NDArray[Any]

NO_LINE = 0
"""The line number for values from XML or a .mat file, whose parsers report no lines."""


class Number(str):
    """The text of a value that the file stores as a number, and so without leading zeros."""

    __slots__ = ()


class Shape(Enum):
    """Where a table comes from, which decides how far its labels can be trusted."""

    ROWS = auto()
    """Lines of text, perhaps under a header. They are cut into cells when those are needed."""
    WORDED = auto()
    """Lines with no header that mix words and values."""
    ASSIGNED = auto()
    """Lines with no header that are the value of `name`, as after `x =`."""
    DECLARED = auto()
    """The rows of the initialiser of `name` in source code."""
    LINE = auto()
    """The labelled values of a line of text."""
    COMMENT = auto()
    """The labelled values of a comment."""
    DATA = auto()
    """The fields of JSON, XML or a binary file."""


@dataclass(slots=True)
class Table:
    """Rows, each with the number of its line. A record is a table of one row.

    A row is a line of text if there is a `separator` or if there are no `labels`, and otherwise
    a list with a cell for each label.
    """

    shape: Shape
    labels: list[str]
    rows: list[Any]
    lines: list[int]
    name: str = ""
    separator: str | None = None
    header: str = ""
    parts: list["Table"] = field(default_factory=list)
    fault: str = ""
    """What is wrong with the rows, which matters only if they are taken for sequences."""

    def absorb(self, other: "Table") -> bool:
        """Add the rows of a table of the same form, or return False if it has another."""
        form = (self.shape, self.labels, self.separator, self.name)
        is_alike = form == (other.shape, other.labels, other.separator, other.name)
        if self.parts or other.parts or not is_alike:
            return False
        self.rows += other.rows
        self.lines += other.lines
        return True


class Hooks(NamedTuple):
    """What a container asks of its caller."""

    is_label: Callable[[str], bool]
    """Whether a text is a known label, which tells a header from a title."""
    advance: Callable[[int], None]
    """Receives the number of the line that has been reached."""


def at_line(line: int, cause: object) -> ValueError:
    """An error in the content of a file."""
    return ValueError(f"line {line}: {cause}" if line != NO_LINE else str(cause))
