"""How a solver's work grows with the length: what `time_to_solution` returns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar, get_args

from ..basics import checks, printable
from .fit import CONFIDENCE, Fit, exponential_fit
from .rows import Point, Row, point_of
from .scores import Score

Statistic = Literal["mean", "median"]
STATISTICS = get_args(Statistic)

# From so many hits on, the error of a length's figure is small beside the differences between
# lengths, and more hits earn it no more weight.
_ENOUGH_HITS = 20
_WIDTHS = {"target": 7, "runs": 6, "optimal share": 14}

_Row = TypeVar("_Row", bound=Row | Score, covariant=True)


@dataclass(frozen=True, repr=False, kw_only=True)
class Scaling(Generic[_Row]):
    """A solver's work at several lengths, and the fit `factor * base**n` to it.

    For a sampler, make one of its scores: ``Scaling(rows=[score(shots), ...])``. The work is then
    the shots to the first optimal one, whose mean is 1 / `optimal_share`.

    The fit weighs each length by its hits, up to 20. `dataclasses.replace` with other `rows` or
    another `statistic` fits again.

    Attributes:
        rows: A `Row` for each length, or a `Score` for each, ascending.
        statistic: The figure of a row that is fitted: ``"mean"`` or ``"median"``.
        solver: The solver's name.
        seed, max_evaluations: As given, but a seed that was None is the one that was drawn.
        complete: False if the runs were stopped early.
    """

    __module__ = "labs_rs.benchmark"

    rows: Sequence[_Row]
    statistic: Statistic = "mean"
    solver: str = "solver"
    seed: int | None = None
    max_evaluations: int | None = None
    complete: bool = True

    def __post_init__(self) -> None:
        checks.choice("statistic", self.statistic, STATISTICS)
        vars(self)["rows"] = rows = tuple(sorted(self.rows, key=lambda row: point_of(row).n))
        if len({row.n for row in rows}) < len(rows) or len(set(map(type, rows))) > 1:
            raise ValueError("rows must be all Rows or all Scores, and have each length once")

    @property
    def unit(self) -> str:
        """What the work is counted in: ``"evaluations"``, or for scores ``"shots"``."""
        return "shots" if any(isinstance(row, Score) for row in self.rows) else "evaluations"

    @property
    def fitted(self) -> dict[int, float]:
        """The statistic at each length where it is finite. Only those lengths enter the fit."""
        return {point.n: getattr(point, self.statistic) for point in self._fitted_points()}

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
        points = self._fitted_points()
        values = [getattr(point, self.statistic) for point in points]
        return exponential_fit([point.n for point in points], values, list(map(_weight, points)))

    def _fitted_points(self) -> list[Point]:
        points = map(point_of, self.rows)
        return [point for point in points if math.isfinite(getattr(point, self.statistic))]

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON. `fitted` is a list of the lengths."""
        lists = {"rows": [row.to_dict() for row in self.rows], "fitted": list(self.fitted)}
        return vars(self) | lists | self._fit()._asdict()

    def __repr__(self) -> str:
        budget = f", at most {self.max_evaluations:,} a run" if self.max_evaluations else ""
        seed = "" if self.seed is None else f", seed {self.seed}"
        points = list(map(point_of, self.rows))
        weights = {point.n: _weight(point) for point in self._fitted_points()}
        lines = [f"{printable(self.solver)}: {self.unit} to the first hit{budget}{seed}"]
        lines += [_line("N", {name: name for name in point.cells}) for point in points[:1]]
        lines += [*(_line(point.n, point.cells) for point in points), self.describe_fit()]
        if light := [str(n) for n, weight in weights.items() if weight < max(weights.values())]:
            lines.append(f"N = {', '.join(light)} had fewer hits, and so less weight in the fit")
        if not self.complete:
            lines.append("stopped early: the last rows lack runs, or have some that were cut short")
        return "\n".join(lines)

    def describe_fit(self) -> str:
        """The fit with its statistic and range, and a second line if it leaves out some lengths."""
        lines = [self._fit_line()]
        if left_out := sorted({row.n for row in self.rows} - {*self.fitted}):
            lines.append(
                f"too few hits for a {self.statistic} at N = {', '.join(map(str, left_out))}; "
                "a fit without those lengths may be too low"
            )
        return "\n".join(lines)

    def _fit_line(self) -> str:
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


def _weight(point: Point) -> float:
    return min(point.hits, _ENOUGH_HITS)


def _line(n: object, cells: dict[str, object]) -> str:
    return f"{n:>4}" + "".join(f" {cell:>{_WIDTHS.get(name, 10)}}" for name, cell in cells.items())
