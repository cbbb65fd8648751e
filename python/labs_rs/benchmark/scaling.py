"""What `time_to_solution` returns."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..basics import checks, format_duration, printable
from .fit import CONFIDENCE, Fit, exponential_fit

STATISTICS = ("mean", "median")

_LINE = "{:>4} {:>7} {:>6} {:>10} {:>10} {:>10} {:>10}"


@dataclass(frozen=True, kw_only=True)
class Row:
    """The runs at one length.

    Attributes:
        n, target: The length, and the energy to reach.
        evaluations, hits: For each run, its evaluations and whether it reached the target.
        total_seconds: The wall times of the runs, added up.
    """

    n: int
    target: int
    evaluations: tuple[int, ...]
    hits: tuple[bool, ...]
    total_seconds: float

    @property
    def runs(self) -> int:
        """The number of runs."""
        return len(self.hits)

    @property
    def exhausted(self) -> int:
        """The number of runs that ended short of the target."""
        return self.runs - sum(self.hits)

    @property
    def mean(self) -> float:
        """The evaluations of all runs, divided by the hits. Infinite if there is no hit."""
        return self._per_hit(sum(self.evaluations))

    @property
    def median(self) -> float:
        """The median evaluations, where those of an exhausted run are infinite."""
        return float(np.median(np.where(self.hits, np.array(self.evaluations, float), np.inf)))

    @property
    def seconds(self) -> float:
        """The time of all runs, divided by the hits."""
        return self._per_hit(self.total_seconds)

    def _per_hit(self, total: float) -> float:
        return total / sum(self.hits) if any(self.hits) else math.inf

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON, with None for infinity."""
        names = ("n", "target", "runs", "exhausted", "mean", "median", "seconds", "total_seconds")
        figures = {name: getattr(self, name) for name in names}
        lists = {"evaluations": list(self.evaluations), "hits": list(self.hits)}
        return {name: None if x == math.inf else x for name, x in figures.items()} | lists


@dataclass(frozen=True, repr=False, kw_only=True)
class Scaling:
    """A solver's evaluations at several lengths, and the fit `factor * base**n` to them.

    `dataclasses.replace` with other `rows` or another `statistic` fits again.

    Attributes:
        rows: A `Row` for each length, ascending.
        statistic: The figure of a row that is fitted: ``"mean"`` or ``"median"``.
        solver: The solver's name.
        seed, max_evaluations: As given, but a seed that was None is the one that was drawn.
        complete: False if the runs were stopped early.
    """

    rows: tuple[Row, ...]
    statistic: str = "mean"
    solver: str = "solver"
    seed: int | None = None
    max_evaluations: int | None = None
    complete: bool = True

    def __post_init__(self) -> None:
        checks.choice("statistic", self.statistic, STATISTICS)

    @property
    def fitted(self) -> dict[int, float]:
        """The statistic at each length where it is finite. Only those lengths enter the fit."""
        values = {row.n: getattr(row, self.statistic) for row in self.rows}
        return {n: value for n, value in values.items() if math.isfinite(value)}

    @property
    def factor(self) -> float | None:
        """The constant of the fit. None with fewer than two fitted lengths."""
        return self._fit().factor

    @property
    def base(self) -> float | None:
        """By how much the work grows with each spin. None with fewer than two fitted lengths."""
        return self._fit().base

    @property
    def low(self) -> float | None:
        """The lower end of the base's 95% interval. None with fewer than three fitted lengths."""
        return self._fit().low

    @property
    def high(self) -> float | None:
        """The upper end of that interval."""
        return self._fit().high

    def _fit(self) -> Fit:
        return exponential_fit(list(self.fitted), list(self.fitted.values()))

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON. `fitted` is a list of the lengths."""
        lists = {"rows": [row.to_dict() for row in self.rows], "fitted": list(self.fitted)}
        return vars(self) | lists | self._fit()._asdict()

    def __repr__(self) -> str:
        budget = f", at most {self.max_evaluations:,} a run" if self.max_evaluations else ""
        seed = "" if self.seed is None else f", seed {self.seed}"
        lines = [
            f"{printable(self.solver)}: evaluations to the first hit{budget}{seed}",
            _LINE.format("N", "target", "runs", "exhausted", "mean", "median", "time a hit"),
        ]
        for row in self.rows:
            time = format_duration(row.seconds) if any(row.hits) else "inf"
            figures = f"{row.mean:.3e}", f"{row.median:.3e}", time
            lines.append(_LINE.format(row.n, row.target, row.runs, row.exhausted, *figures))
        lines.append(self.describe_fit())
        if left_out := sorted({row.n for row in self.rows} - self.fitted.keys()):
            lines.append(
                f"too few hits for a {self.statistic} at N = {', '.join(map(str, left_out))}; "
                "a fit without those lengths may be too low"
            )
        if not self.complete:
            lines.append("stopped early: the last rows lack runs, or have some that were cut short")
        return "\n".join(lines)

    def describe_fit(self) -> str:
        """The fit in one line, with its statistic and its range."""
        fit, lengths = self._fit(), list(self.fitted)
        if fit.base is None:
            return f"no fit: it needs the {self.statistic} at two lengths"
        interval = "no interval from two lengths"
        if fit.low is not None:
            interval = f"{CONFIDENCE:.0%} interval {fit.low:.3f} to {fit.high:.3f}"
        return (
            f"fit of the {self.statistic} at {len(lengths)} lengths, N = {min(lengths)} to "
            f"{max(lengths)}: base {fit.base:.3f} ({interval})"
        )
