"""What all results with arrays share: they are read-only, comparable and picklable."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..sequences import Matrix, widened


class _Widening:
    def __get__(self, holder: object, owner: type) -> Matrix:
        if holder is None:
            raise AttributeError("sequences")  # So `dataclass` gives the field no default.
        rows: Matrix = vars(holder)["sequences"]
        if rows.dtype != np.int64:
            rows = vars(holder)["sequences"] = widened(rows)
            rows.flags.writeable = False
        return rows

    def __set__(self, holder: object, rows: NDArray[np.integer]) -> None:
        vars(holder)["sequences"] = rows


WIDENING: Any = _Widening()
"""For a field `sequences`: it may be given bytes, and keeps those until a user reads it."""


@dataclass(frozen=True, eq=False, repr=False)
class Frozen:
    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickling does not keep an array read-only.
        vars(self).update(state)
        self.__post_init__()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frozen) or type(other) is not type(self):
            return False
        mine, theirs = self._stored(), other._stored()
        compared = (field.name for field in fields(self) if field.compare)
        return all(np.array_equal(mine[name], theirs[name]) for name in compared)

    def _stored(self) -> dict[str, Any]:
        """The fields, with none widened. One that a pickle lacks has its default."""
        return {field.name: vars(self).get(field.name, field.default) for field in fields(self)}


def stored_rows(holder: Any) -> Any:
    """An object's `sequences`, not widened, or else its `sequence`, or else the object itself."""
    if isinstance(holder, Frozen) and "sequences" in vars(holder):
        return vars(holder)["sequences"]
    return getattr(holder, "sequences", getattr(holder, "sequence", holder))
