"""What `design` returns."""

from dataclasses import dataclass
from typing import Any

from ..basics import format_duration
from ..sequences import LONGEST_WORD, FamilyFigures, Matrix, setting_words, sign_texts, to_text
from .frozen import WIDENING, Frozen, stored_rows
from .kinds import Objective
from .results import MISSED

_PRINTED_CODES = 20


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Codes(Frozen):
    """A family of codes that meets a specification. Its figures cover the counted lags only.

    Attributes:
        n: The length of a code.
        objective: ``"peak_sidelobe"`` or ``"energy"``.
        periodic: Whether the correlations are those around the ring.
        lags: The lags that count, or None for all.
        peak_sidelobe: The greatest |C| of a code with itself.
        peak_cross_correlation: The greatest |C| of a pair, or None for one code.
        energy: The sum of the squares of all those correlations, with each pair once.
        sequences: A read-only int64 array of ±1 with a code a row, as found and not canonical.
        complete: False if a signal stopped the search.
        seconds: Wall time.
        history: The ``(seconds, value)`` of the objective at each improvement.
        reached: Whether the objective is at most the `target`, or None without one.
        odd: Whether the odd correlations count as well.
        preamble: The signs that are sent before each code, or None.
    """

    __module__ = "labs_rs"

    n: int
    objective: Objective
    periodic: bool
    lags: tuple[int, ...] | None
    peak_sidelobe: int
    peak_cross_correlation: int | None
    energy: int
    sequences: Matrix = WIDENING
    complete: bool
    seconds: float
    history: tuple[tuple[float, int], ...]
    reached: bool | None = None
    odd: bool = False
    preamble: str | None = None

    @property
    def peak(self) -> int:
        """The greater of the two peaks, which is what the objective ``"peak_sidelobe"`` lowers."""
        return FamilyFigures(self.peak_sidelobe, self.peak_cross_correlation, self.energy).peak

    def __repr__(self) -> str:
        return self.describe(_PRINTED_CODES)

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON."""
        return self._stored() | {
            "lags": None if self.lags is None else list(self.lags),
            "sequences": stored_rows(self).tolist(),
            "history": list(map(list, self.history)),
        }

    def describe(self, most: int | None = None) -> str:
        """A summary for people, with at most `most` of the codes."""
        rows, cross = stored_rows(self), self.peak_cross_correlation
        count = len(rows)
        scope = [f"{count} {'code' if count == 1 else 'codes'}"]
        scope += setting_words(self.n, self.odd, self.preamble)
        last = self.n - 1 if self.preamble is None else len(self.preamble)
        scope += [] if self.lags is None else [f"{len(self.lags)} of {last} lags counted"]
        figures = [f"peak sidelobe {self.peak_sidelobe}", f"energy {self.energy}"]
        figures[1:1] = [] if cross is None else [f"peak cross-correlation {cross}"]
        status = "unproven" if self.complete else "unproven: stopped early"
        status += MISSED if self.reached is False else ""
        texts = sign_texts(rows[:most])
        if self.n <= LONGEST_WORD:
            texts = [
                f"{to_text(row, 'hex')}  {text}" for row, text in zip(rows, texts, strict=False)
            ]
        lines = [
            f"N = {self.n}{', periodic' if self.periodic else ''}: {', '.join(figures)}",
            f"{status} ({', '.join(scope)}, {format_duration(self.seconds)})",
            *(f"  code {row:<{len(str(count - 1))}}  {text}" for row, text in enumerate(texts)),
        ]
        if most is not None and count > most:
            lines.append(f"  and {count - most:,} more in .sequences")
        return "\n".join(lines)
