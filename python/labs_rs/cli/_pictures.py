"""The file that a command draws into."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..basics import check_writable, choice, optional_import, output_file
from ._output import tell

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def new_figure(path: Path, option: str) -> Figure:
    """An empty figure. Its `path` is checked now, so that a bad one wastes no long computation."""
    figure: Figure = optional_import("matplotlib.figure", "plot").Figure(
        (7, 5), layout="constrained"
    )
    kinds = figure.canvas.get_supported_filetypes()
    choice(f"the extension of {option}", path.suffix[1:].lower(), kinds)
    if not path.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {path.parent}")
    check_writable(path)
    return figure


def save_figure(figure: Figure, path: Path) -> None:
    with output_file(path) as file:
        figure.savefig(file, format=path.suffix[1:].lower(), dpi=120)
    tell(f"wrote {path}")
