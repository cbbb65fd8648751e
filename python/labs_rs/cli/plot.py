"""`labs-rs plot`: a picture of a sequence, of the records or of the density of states."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from .. import plot
from ..problems import Kind
from ._inputs import add_inputs, read_inputs
from ._options import Subparsers
from ._pictures import new_figure, save_figure
from .best import records_in

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def register(subparsers: Subparsers) -> None:
    summary = "draw a sequence with its sidelobes, the records or the density of states"
    parser = subparsers.add_parser("plot", help=summary, description=summary)
    add_inputs(parser)
    add = parser.add_argument
    add("--db", action="store_true", help="draw the autocorrelation in decibels")
    add("--periodic", action="store_true", help="draw the periodic autocorrelation")
    instead = parser.add_mutually_exclusive_group().add_argument
    instead(
        "--records",
        nargs="?",
        const="2-170",
        metavar="RANGE",
        help="draw the best known energies and merit factors instead; default: %(const)s",
    )
    instead("--density", type=int, metavar="N", help="draw the density of states instead")
    add("--skew", action="store_true", help="with --records: those of skew-symmetric sequences")
    add("-o", "--output", type=Path, default="plot.png", help="default: plot.png; or .svg or .pdf")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    _check(args)
    figure = new_figure(args.output, "--output")
    if args.records is not None:
        _records(figure, args)
    elif args.density is not None:
        ax = plot.density_of_states(args.density, ax=figure.subplots())
        ax.set_title(f"Density of states, $N$ = {args.density}")
    else:
        _sequence(figure, args)
    save_figure(figure, args.output)
    return 0


def _check(args: argparse.Namespace) -> None:
    draws_sequence = args.records is None and args.density is None
    if not draws_sequence and (args.inputs or args.db or args.periodic):
        raise ValueError("--records and --density take no sequence, --db or --periodic")
    if args.skew and args.records is None:
        raise ValueError("--skew needs --records")


def _records(figure: Figure, args: argparse.Namespace) -> None:
    lengths = [record.n for record in records_in(args.records, Kind.of(args))]
    upper, lower = figure.subplots(2, sharex=True)
    plot.energies(lengths, skew=args.skew, ax=upper).set_xlabel("")
    plot.merit_factors(lengths, skew=args.skew, ax=lower)


def _sequence(figure: Figure, args: argparse.Namespace) -> None:
    kind = Kind.of(args)
    inputs = [spins for source in read_inputs(args, kind=kind) for spins in source.sequences()]
    if len(inputs) > 1:
        raise ValueError(f"plot draws one sequence, but there are {len(inputs)}")
    spins = inputs[0]
    n, energy = len(spins), kind.energy(spins)
    upper, lower = figure.subplots(2, height_ratios=(1, 3))
    plot.sequence(spins, ax=upper).set_title(
        f"{kind.title(n).replace('N', '$N$', 1)}: energy {energy}, "
        f"merit factor {kind.merit_factor(n, energy):.2f}, "
        f"peak sidelobe {kind.peak_sidelobe(spins)}"
    )
    plot.autocorrelation(spins, db=args.db, periodic=args.periodic, ax=lower)
