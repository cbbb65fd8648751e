"""`labs-rs design`: codes to a specification."""

import argparse
import itertools
import re
from collections.abc import Iterable
from functools import partial

import numpy as np

from ..basics import brief
from ..files import Options
from ..problems import ENERGY, PERIODIC_ENERGY, Specification
from ..searches import design
from ..sequences import FORMATS
from . import _delivery, _inputs, _options
from ._best_file import BestFile

_COUNTING = ("periodic", "odd", "preamble", "lags")
_SPECIFYING = ("count", "objective", "fixed", "max_imbalance", "max_run", *_COUNTING)
_PASSED_ON = (*_SPECIFYING, "target", "time_limit", "seed", "threads", "progress")


def register(subparsers: _options.Subparsers) -> None:
    summary = "find codes that meet a specification, without proof"
    parser = subparsers.add_parser("design", help=summary, description=summary)
    add = parser.add_argument
    add("n", type=int, metavar="N", help="the length")
    add("--count", type=int, default=1, help="the codes, with low cross-correlations; default: 1")
    add(
        "--objective",
        choices=("peak_sidelobe", "energy"),
        default="peak_sidelobe",
        help="the greatest correlation, which is the default, or the sum of their squares",
    )
    add("--periodic", action="store_true", help="correlations and runs go around the ring")
    _options.add_receiver_options(parser)
    add("--fixed", metavar="PATTERN", help="the first spins, such as '1110??01', +++- or 0xEB90")
    add("--max-imbalance", type=int, metavar="SUM", help="the greatest size of a code's sum")
    add("--max-run", type=int, metavar="LENGTH", help="the most equal spins in a row")
    add("--lags", type=_lags, help="only these count, such as 1-20 or 1-5,64")
    add("--start", metavar="SEQUENCE", help="a code to begin from, or a file with all the codes")
    add("--format", choices=FORMATS, help="the notation of --start, where it is ambiguous")
    add("--threads", type=int, help="default: all cores")
    _options.add_walk_options(parser, "stop at this value of the objective")
    _options.add_json_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    options = {name: getattr(args, name) for name in _PASSED_ON}
    specification = Specification.checked(args.n, **{name: options[name] for name in _SPECIFYING})
    options["lags"] = specification.counting.lags  # The option's iterator is used up.
    if args.start is not None:
        kind = PERIODIC_ENERGY if args.periodic else ENERGY
        options["start"] = np.array(_inputs.starts(args, Options(args.n, args.format, None, kind)))
    search = partial(design, args.n, **options)
    if args.output is None:
        return _delivery.run_and_show(search, args.json)
    file = BestFile(args.output, specification.value, args.count)
    return _delivery.run_and_show(partial(search, on_best=file.on_best), args.json, keep=file.save)


def _lags(text: str) -> Iterable[int]:
    ranges = []
    for part in text.split(","):
        ends = re.fullmatch(r"([0-9]+)(?:-([0-9]+))?", part.strip())
        if not ends or not (lags := range(int(ends[1]), int(ends[2] or ends[1]) + 1)):
            raise argparse.ArgumentTypeError(f"{brief(part)} is no lag, and no range such as 1-20")
        ranges.append(lags)
    return itertools.chain(*ranges)
