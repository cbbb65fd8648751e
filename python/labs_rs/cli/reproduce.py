"""`labs-rs reproduce`: the paper's table, figures and claims, computed afresh."""

import argparse
import json
from pathlib import Path

from ..basics import optional_import
from ..paper.claims import claims
from ..paper.experiments import PAPER_LENGTH, SHORTEST_RUN, Experiments
from ..paper.figures import draw_figures
from ._options import Subparsers, add_json_option
from ._output import tell

_ROW = "{:<33}{:<36}{:<43}{}"
_VERDICTS = {True: "agrees", False: "DIFFERS", None: "measured"}


def register(subparsers: Subparsers) -> None:
    summary = "recompute the table, figures and claims of Mertens' paper of 1996"
    parser = subparsers.add_parser("reproduce", help=summary, description=summary)
    parser.add_argument(
        "--max-n",
        type=int,
        default=PAPER_LENGTH,
        help=f"the longest length, from {SHORTEST_RUN} to the paper's %(default)s (the default)",
    )
    parser.add_argument("--threads", type=int, help="default: all cores")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path("figures"),
        help="the folder for the three figures (default: %(default)s)",
    )
    add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    experiments = Experiments(args.max_n, args.threads)
    draws = _can_draw()
    if draws:
        args.output.mkdir(parents=True, exist_ok=True)
    if not args.json:
        print(_ROW.format("claim", "paper", "computed", "verdict"), flush=True)
    differences = 0
    for claim in claims(experiments):
        differences += claim.agrees is False
        row = _ROW.format(claim.claim, claim.paper, claim.computed, _VERDICTS[claim.agrees])
        print(json.dumps(claim._asdict()) if args.json else row, flush=True)
    for path in draw_figures(experiments, args.output) if draws else []:
        tell(f"wrote {path}")
    return 1 if differences else 0


def _can_draw() -> bool:
    try:
        optional_import("matplotlib", "plot")
    except ImportError as error:
        tell(f"labs-rs: warning: the figures are left out: {error}")
        return False
    return True
