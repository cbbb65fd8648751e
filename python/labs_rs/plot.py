"""Pictures, drawn with matplotlib, which the extra `plot` installs.

Each function draws on `ax`, or on a new pyplot figure if that is None, and returns the axes.
It keeps the labels, ticks, limits and scales that the caller has set on `ax`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from .basics import brief, flag, optional_import, real
from .benchmark import Row, Scaling, Score
from .benchmark.rows import point_of
from .problems import Kind
from .records import best_record, lengths_on_record
from .sequences import SequenceLike, Spins, as_spins, doppler, measures, spectrum

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from numpy.typing import ArrayLike

__all__ = [
    "ambiguity",
    "autocorrelation",
    "density_of_states",
    "energies",
    "merit_factors",
    "scaling",
    "sequence",
]

MAX_PLOT_LENGTH = 2**20

_LONGEST_WITH_STEMS = 200
# The cells of an ambiguity plot on each side of its centre: few enough that each gets a pixel.
_DOPPLER_CELLS = 60
_LAG_CELLS = 150
# By whether a record is proven, and whether a better figure is stated.
_MARKS = {
    (True, False): ("proven optimal", "C0", "full"),
    (False, False): ("best known", "C1", "none"),
    (False, True): ("a better figure is stated", "C7", "none"),
}


def sequence(s: SequenceLike, *, ax: Axes | None = None) -> Axes:
    """The spins against their index, for up to 2**20 spins."""
    spins = _drawable(s)
    ax = _axes(ax, "index $i$", "$s_i$")
    if not ax.has_data() and _has_default_ticks(ax.yaxis) and ax.get_autoscaley_on():
        ax.set(yticks=[-1, 1], ylim=(-1.3, 1.3))
    edges = np.arange(len(spins) + 1) - 0.5
    levels = np.append(spins, spins[-1])
    if len(spins) <= 10 * _LONGEST_WITH_STEMS:
        ax.fill_between(edges, levels, step="post", alpha=0.3, linewidth=0)
    ax.step(edges, levels, where="post", linewidth=1)
    return ax


def autocorrelation(
    s: SequenceLike, *, db: bool = False, periodic: bool = False, ax: Axes | None = None
) -> Axes:
    """C_k for positive and negative lags, for up to 2**20 spins.

    With `db` it draws 20 log10(|C_k| / n), and a lag with C_k = 0 lies on the lower edge.
    """
    spins, db = _drawable(s), flag("db", db)
    n = len(spins)
    lags = np.arange(1 - n, n)
    values = measures.autocorrelation(spins, periodic=periodic)[np.abs(lags)].astype(float)
    base = 0.0
    ax = _axes(ax, "lag $k$", "$|C_k| / N$ (dB)" if db else "$C_k$")
    if db:
        base = 20 * np.log10(0.5 / n)
        values = 20 * np.log10(np.maximum(np.abs(values), 0.5) / n)
    if n <= _LONGEST_WITH_STEMS:
        ax.vlines(lags, base, values, linewidth=1)
        ax.plot(lags, values, "o", markersize=2.5)
    else:
        ax.plot(lags, values, linewidth=0.6)
    if db:
        # Automatic limits then reach down to the base, with no margin below it.
        ax.update_datalim([(0, base)])
        ax.lines[-1].sticky_edges.y.append(base)
    return ax


def ambiguity(s: SequenceLike, *, max_doppler: float = 6.0, ax: Axes | None = None) -> Axes:
    """20 log10(|χ| / n) of `labs_rs.ambiguity` in colour, for up to 2**20 spins.

    The Doppler shifts reach `max_doppler` cycles over the whole code, in both directions. Above
    151 spins a cell shows the greatest of several lags, so that no peak is lost.
    """
    spins, max_doppler = _drawable(s), real("max_doppler", max_doppler)
    if not 0 < max_doppler < np.inf:
        raise ValueError(f"max_doppler must be positive and finite, not {max_doppler:g}")
    ax = _axes(ax, "lag $k$", "Doppler shift (cycles over the code)")
    n = len(spins)
    # An odd number of lags a cell, so that lag 0 is in the middle of its own.
    width = -(-(2 * n - 1) // (2 * _LAG_CELLS + 1)) | 1
    starts = np.r_[0, np.arange(width // 2 + 1, n, width)]
    shifts = np.linspace(0, max_doppler, _DOPPLER_CELLS + 1)
    # |χ| is even in the lag and in the shift, so one quarter gives the whole.
    quarter = [np.maximum.reduceat(doppler.ambiguity(spins, f)[n - 1 :], starts) for f in shifts]
    whole = np.pad(quarter, ((len(shifts) - 1, 0), (len(starts) - 1, 0)), mode="reflect")
    floor = 0.1 / np.sqrt(n)  # 20 dB below the sidelobes of a random code
    levels = 20 * np.log10(np.maximum(whole / n, floor))
    lags = width * np.arange(1 - len(starts), len(starts))
    edges = np.append(lags, lags[-1] + width) - width / 2
    rows = (np.arange(-_DOPPLER_CELLS, _DOPPLER_CELLS + 2) - 0.5) * shifts[1]
    ax.grid(False)
    mesh = ax.pcolormesh(edges, rows, levels, vmin=20 * np.log10(floor), vmax=0, rasterized=True)
    ax.figure.colorbar(mesh, ax=ax, label=r"$|\chi| / N$ (dB)", extend="min")
    return ax


def energies(
    lengths: Iterable[int] | None = None, *, skew: bool = False, ax: Axes | None = None
) -> Axes:
    """The best known energy of each of `lengths`, by default of all in the tables.

    Proven values are filled circles, and the others are open, and grey if a better one is stated.
    """
    return _records("energy", "energy $E$", lengths, Kind.from_flags(skew=skew), ax)


def merit_factors(
    lengths: Iterable[int] | None = None, *, skew: bool = False, ax: Axes | None = None
) -> Axes:
    """The best known merit factors, drawn like `energies`."""
    return _records("merit_factor", "merit factor $F$", lengths, Kind.from_flags(skew=skew), ax)


def density_of_states(states: int | tuple[ArrayLike, ArrayLike], *, ax: Axes | None = None) -> Axes:
    """The number of sequences with each energy. Empty axes are made logarithmic.

    `states` is a length for `labs_rs.density_of_states`, or the pair which that returned.
    """
    optional_import("matplotlib", "plot")
    levels, counts = states if isinstance(states, tuple) else spectrum.density_of_states(states)
    ax = _axes(ax, "energy $E$", "sequences")
    if not ax.has_data():
        if _has_default_ticks(ax.xaxis) and np.min(np.asarray(levels)) > 0:
            ax.set_xscale("log")
        if _has_default_ticks(ax.yaxis):
            ax.set_yscale("log")
    ax.plot(levels, counts, "o", markersize=2)
    return ax


def scaling(
    result: Scaling[Row | Score] | Sequence[Score],
    *,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The fitted statistic of a `Scaling`, or of a `Score` for each length, and the fit.

    A length with exhausted runs has an open circle, or a triangle at the cost of all its runs if
    it has too few hits. Draw several solvers on one `ax` to compare them, each with its `label`.
    """
    if isinstance(result, list | tuple) and result:
        result = Scaling(rows=result, solver="sampler")
    if not isinstance(result, Scaling):
        raise TypeError(f"expected the result of time_to_solution, or scores, not {brief(result)}")
    ax = _axes(ax, "length $N$", f"{result.unit} to the first hit ({result.statistic})")
    if not ax.has_data() and _has_default_ticks(ax.yaxis):
        ax.set_yscale("log")
    values, factor, base = result.fitted, result.factor, result.base
    ends = {n: factor * base**n for n in (min(values), max(values))} if factor and base else {}
    name = str(result.solver if label is None else label).replace("$", r"\$")
    (line,) = ax.plot(list(ends), list(ends.values()), linewidth=1)
    # The legend would leave out a label that begins with an underscore.
    line.set_label(" " + "\n ".join([name, *result.describe_fit().split(": ")]))
    for point in map(point_of, result.rows):
        marker = "o" if point.n in values else "^"
        fill = "none" if point.has_exhausted_runs else "full"
        height = values.get(point.n, point.spent)
        ax.plot(point.n, height, marker, color=line.get_color(), fillstyle=fill, ms=5)
    ax.legend(fontsize="small", loc="best")
    return ax


def _records(
    measure: str, label: str, lengths: Iterable[int] | None, kind: Kind, ax: Axes | None
) -> Axes:
    known = lengths_on_record(kind)
    if lengths is not None:
        if isinstance(lengths, str) or not isinstance(lengths, Iterable):
            raise TypeError(f"lengths must be a range or a list, not {brief(lengths)}")
        wanted = lengths if isinstance(lengths, range) else set(lengths)
        known = [n for n in known if n in wanted]
    if not known:
        raise LookupError("the tables have no record for any of these lengths")
    records = [best_record(kind, n) for n in known]
    ax = _axes(ax, "length $N$", label)
    for status, (name, colour, fill) in _MARKS.items():
        points = [
            (r.n, getattr(r, measure)) for r in records if (r.proven, bool(r.stated)) == status
        ]
        if points:
            ax.plot(*np.transpose(points), "o", ms=3.5, color=colour, fillstyle=fill, label=name)
    ax.legend(title=kind.adjective or None)
    return ax


def _drawable(s: SequenceLike) -> Spins:
    spins = as_spins(s)
    if len(spins) > MAX_PLOT_LENGTH:
        raise ValueError(f"a plot may have {MAX_PLOT_LENGTH:,} spins at most, not {len(spins):,}")
    return spins


def _axes(ax: Axes | None, xlabel: str, ylabel: str) -> Axes:
    if ax is None:
        ax = optional_import("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    ax.set(xlabel=ax.get_xlabel() or xlabel, ylabel=ax.get_ylabel() or ylabel)
    if not ax.has_data():
        ax.grid(alpha=0.25)
        if _has_default_ticks(ax.xaxis):
            ax.locator_params(axis="x", integer=True)
    return ax


def _has_default_ticks(axis: Axis) -> bool:
    """Whether nobody has chosen a scale or a tick locator for this axis."""
    default = optional_import("matplotlib.ticker", "plot").AutoLocator
    return axis.get_scale() == "linear" and type(axis.get_major_locator()) is default
