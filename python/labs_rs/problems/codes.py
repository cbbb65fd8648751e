"""What `design` returns."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics import format_duration
from ..sequences import sign_texts

_PRINTED_CODES = 20


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Codes:
    """A family of codes that meets a specification. Its figures cover the counted lags only.

    Attributes:
        n: The length of a code.
        objective: ``"peak_sidelobe"`` or ``"energy"``.
        periodic: Whether the correlations are those around the ring.
        lags: The lags that count, or None for all.
        peak_sidelobe: The greatest |C| of a code with itself.
        peak_cross_correlation: The greatest |C| of a pair, or None for one code. The objective
            ``"peak_sidelobe"`` is the greater of the two peaks.
        energy: The sum of the squares of all those correlations, with each pair once.
        sequences: A read-only int64 array of ±1 with a code a row, as found and not canonical.
        complete: False if a signal stopped the search.
        seconds: Wall time.
        history: The ``(seconds, value)`` of the objective at each improvement.
    """

    n: int
    objective: str
    periodic: bool
    lags: tuple[int, ...] | None
    peak_sidelobe: int
    peak_cross_correlation: int | None
    energy: int
    sequences: NDArray[np.int64]
    complete: bool
    seconds: float
    history: tuple[tuple[float, int], ...]

    def __post_init__(self) -> None:
        self.sequences.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickling does not keep an array read-only.
        vars(self).update(state)
        self.__post_init__()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Codes) and self.to_dict() == other.to_dict()

    def __repr__(self) -> str:
        return self.describe(_PRINTED_CODES)

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON."""
        return {field.name: getattr(self, field.name) for field in fields(self)} | {
            "lags": None if self.lags is None else list(self.lags),
            "sequences": self.sequences.tolist(),
            "history": list(map(list, self.history)),
        }

    def describe(self, most: int | None = None) -> str:
        """A summary for people, with at most `most` of the codes."""
        count, cross = len(self.sequences), self.peak_cross_correlation
        scope = [f"{count} {'code' if count == 1 else 'codes'}"]
        scope += [] if self.lags is None else [f"{len(self.lags)} of {self.n - 1} lags counted"]
        figures = [f"peak sidelobe {self.peak_sidelobe}", f"energy {self.energy}"]
        figures[1:1] = [] if cross is None else [f"peak cross-correlation {cross}"]
        status = "unproven" if self.complete else "unproven: stopped early"
        texts = sign_texts(self.sequences[:most].astype(np.int8))
        lines = [
            f"N = {self.n}{', periodic' if self.periodic else ''}: {', '.join(figures)}",
            f"{status} ({', '.join(scope)}, {format_duration(self.seconds)})",
            *(f"  code {row:<{len(str(count - 1))}}  {text}" for row, text in enumerate(texts)),
        ]
        if most is not None and count > most:
            lines.append(f"  and {count - most:,} more in .sequences")
        return "\n".join(lines)
