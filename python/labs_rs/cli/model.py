"""`labs-rs model`: an LP or MPS file, for integer and quadratic solvers."""

import argparse
from pathlib import Path

from ..benchmark.models import FORMS, write_model
from ._options import Subparsers
from ._output import tell


def register(subparsers: Subparsers) -> None:
    summary = "write the problem as an LP or MPS file, for integer and quadratic solvers"
    parser = subparsers.add_parser("model", help=summary, description=summary)
    limits = ", ".join(f"{program.longest} ({form})" for form, program in FORMS.items())
    add = parser.add_argument
    add("n", type=int, help=f"the length, up to {limits}")
    endings = "a file that ends in .lp, or for the linear form also in .mps"
    add("-o", "--output", type=Path, metavar="FILE", required=True, help=endings)
    add("--form", choices=FORMS, default="linear", help="of the model (default: linear)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    write_model(args.n, args.output, form=args.form)
    tell(f"wrote {args.output}")
    return 0
