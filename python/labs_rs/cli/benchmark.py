"""`labs-rs benchmark`: how the work of a published search grows with the length."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

from .. import plot
from ..benchmark import Row, Scaling, memetic_tabu, tabu, time_to_solution
from ..benchmark.scaling import STATISTICS
from . import _delivery, _options
from ._pictures import new_figure, save_figure

_SOLVERS = {"memetic_tabu": memetic_tabu, "tabu": tabu}
_PASSED_ON = ("runs", "seed", "max_evaluations", "threads", "progress")


def register(subparsers: _options.Subparsers) -> None:
    summary = "count the evaluations that a published search needs, and fit their growth"
    parser = subparsers.add_parser("benchmark", help=summary, description=summary)
    add = parser.add_argument
    add("lengths", metavar="N", help="a length, or a range such as 24-36")
    add("--solver", choices=_SOLVERS, default="memetic_tabu", help="default: %(default)s")
    add("--runs", type=int, default=100, help="at each length; default: %(default)s")
    add("--seed", type=int, help="makes the counts repeatable")
    add("--max-evaluations", type=int, metavar="COUNT", help="the budget of each run")
    add("--target", type=int, nargs="+", metavar="E", help="an energy for each length to reach")
    add("--statistic", choices=STATISTICS, default="mean", help="what to fit; default: mean")
    add("--plot", type=Path, metavar="FILE", help="draw the result in a .png, .svg or .pdf")
    add("--threads", type=int, help="default: all cores")
    _options.add_progress_option(parser)
    _options.add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    first, last = _options.length_range(args.lengths)
    lengths = range(first, (first if last is None else last) + 1)
    options = {name: getattr(args, name) for name in _PASSED_ON}
    if args.target is not None:
        if len(args.target) != (count := lengths.stop - first):
            raise ValueError(f"--target needs one energy for each length, {count} in all")
        options["target"] = dict(zip(lengths, args.target, strict=True))
    figure = None if args.plot is None else new_figure(args.plot, "--plot")

    def deliver(result: Scaling[Row]) -> None:
        scaling = replace(result, statistic=args.statistic)
        try:
            print(json.dumps(scaling.to_dict()) if args.json else scaling, flush=True)
        finally:  # Draw even if printing fails, as into a pipe that `head` has closed.
            if figure is not None:
                plot.scaling(scaling, ax=figure.subplots())
                save_figure(figure, args.plot)

    solver = _SOLVERS[args.solver]
    _delivery.search_and_deliver(lambda: time_to_solution(solver, lengths, **options), deliver)
    return 0
