"""The paper's three figures, drawn from our own runs."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..basics import optional_import, output_file
from .experiments import Experiments, growth

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_figures(experiments: Experiments, folder: Path) -> list[Path]:
    """Write the three figures as PNG files into a folder that exists, and return their paths."""
    paths = []
    for number, draw in enumerate((_times, _speed_ups, _energies), 1):
        figure = optional_import("matplotlib.figure", "plot").Figure((6, 4), layout="constrained")
        ax = figure.subplots()
        draw(experiments, ax)
        ax.set_xlabel("length $N$")
        ax.locator_params(axis="x", integer=True)
        ax.grid(alpha=0.25)
        paths.append(folder / f"figure-{number}.png")
        with output_file(paths[-1]) as file:
            figure.savefig(file, format="png", dpi=120)
    return paths


def _times(experiments: Experiments, ax: Axes) -> None:
    for bound, results in experiments.timings.items():
        label = f"bound {bound}: ${growth(results, 'seconds'):.2f}^N$"
        ax.semilogy([r.n for r in results], [r.seconds for r in results], "o-", ms=4, label=label)
    ax.set(ylabel="seconds", title="Time of the tree search on one thread")
    ax.legend()


def _speed_ups(experiments: Experiments, ax: Axes) -> None:
    for threads, factors in experiments.speed_ups.items():
        (line,) = ax.plot(list(factors), list(factors.values()), "o-", label=f"{threads} threads")
        ax.axhline(threads, color=line.get_color(), linestyle=":")
    ax.set(ylabel="speed-up", ylim=(0, None), title="Speed against one thread (dotted: ideal)")
    if experiments.speed_ups:
        ax.legend(loc="lower right")
    else:
        ax.text(0.5, 0.5, "needs two threads", ha="center", transform=ax.transAxes)


def _energies(experiments: Experiments, ax: Axes) -> None:
    lengths = list(experiments.ground_states)
    energies = [result.energy for result in experiments.ground_states.values()]
    fit = f"$aN^2 + bN + c$, with $1/2a = {1 / (2 * experiments.parabola[0]):.2f}$"
    ax.plot(lengths, energies, "o", ms=4, label="ground states")
    ax.plot(lengths, np.polyval(experiments.parabola, lengths), label=fit)
    ax.set(ylabel=r"$E_\mathrm{min}$", title="Ground-state energy")
    ax.legend()
