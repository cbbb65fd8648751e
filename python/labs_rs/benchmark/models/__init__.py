"""Model files for integer and quadratic solvers.

Each form (`linear`, `quadratic`, `qubo`) states a `Program`, and each format (`lp`, `mps`) spells
one as lines of text.
"""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from ...basics import brief, choice, integer, output_file
from . import lp, mps
from .linear import Linear
from .program import LinearProgram, Program
from .quadratic import Quadratic
from .qubo import Qubo

__all__ = ["FORMS", "write_model"]

Form = Literal["linear", "quadratic", "qubo"]
FORMS: dict[str, type[Program]] = {"linear": Linear, "quadratic": Quadratic, "qubo": Qubo}


def write_model(n: int, path: str | os.PathLike[str], *, form: Form = "linear") -> None:
    """Write a model for other solvers, whose objective is the energy of `n` spins.

    `form` is "linear" (n up to 500), "quadratic" (2000) or "qubo" (300). The path ends in .lp, or
    for the linear form also in .mps. The file is written whole or not at all, and `read` finds
    the sequence in a solver's solution of it.
    """
    program_of = FORMS[choice("form", form, FORMS)]
    program = program_of(integer(f"n of the {form} form", n, 1, program_of.longest))
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be a string or a Path, not {brief(path)}")
    path = Path(path)
    lines = _lines(program, form, path)
    with output_file(path) as file:
        file.writelines(f"{line}\n".encode() for line in lines)


def _lines(program: Program, form: str, path: Path) -> Iterator[str]:
    title = f"Low-autocorrelation binary sequences, N = {program.n}, {form} form, from labs-rs"
    if choice(f"the ending of {brief(path.name)}", path.suffix.lower(), (".lp", ".mps")) == ".lp":
        return lp.lines(program, title)
    if isinstance(program, LinearProgram):
        return mps.lines(program, title)
    raise ValueError(f"only the linear form is written as .mps; end the {form} form's file in .lp")
