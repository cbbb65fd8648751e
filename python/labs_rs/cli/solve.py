"""`labs-rs solve`: exact searches for one length or a range of them."""

import argparse
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any

from ..basics import optional_import
from ..problems import BOUNDS, Kind, Request, Result, States
from ..runs import NO_DEVICE_WITH_EXECUTOR, DaskClient, Driver, Resources, check_served
from . import _delivery, _inputs, _options

_CONNECT_SECONDS = 10


def register(subparsers: _options.Subparsers) -> None:
    summary = "find the optimal sequences, with proof"
    parser = subparsers.add_parser("solve", help=summary, description=summary)
    add = parser.add_argument
    add("lengths", metavar="N", help="a length, or a range such as 3-48")
    _options.add_search_options(parser)
    _options.add_exact_options(parser)
    add("--bound", choices=BOUNDS, default="combined", help="how the tree search prunes")
    add("--time-limit", type=float, metavar="SECONDS", help="for each length; default: none")
    add("--checkpoint", metavar="FILE", help="save the work there, and resume from it")
    add(
        "--shard",
        type=_shard,
        metavar="I/COUNT",
        help="do only slice I of COUNT, from 0; it needs a --checkpoint, for merge",
    )
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    _options.add_progress_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    requests = _requests(args)
    with _cluster(args.scheduler) as executor:
        return max(
            _delivery.run_and_show(
                partial(_solve, request, args, executor), args.json, args.checkpoint
            )
            for request in requests
        )


def _solve(
    request: Request, args: argparse.Namespace, executor: DaskClient | None
) -> Result | States:
    start = _inputs.start_of(args, request.n)
    names = ("threads", "time_limit", "progress", "checkpoint", "shard", "device")
    resources = Resources.checked(
        executor=executor, **{name: getattr(args, name) for name in names}
    )
    return Driver(request, start, resources, any_method=args.method == "auto").run()


def _requests(args: argparse.Namespace) -> list[Request]:
    """Check every length before the first is solved."""
    kind, names = Kind.of(args), ("max_energy", "method", "bound", "all_classes")
    options = {name: getattr(args, name) for name in names}
    requests = [Request.checked(kind, n, **options) for n in _lengths(args, kind)]
    if args.device is not None:
        if args.scheduler is not None:
            raise ValueError(NO_DEVICE_WITH_EXECUTOR)
        for request in requests:
            check_served(request)
    return requests


def _lengths(args: argparse.Namespace, kind: Kind) -> range:
    first, last = _options.length_range(args.lengths)
    if last is None:
        return range(first, first + 1)
    for name in ("checkpoint", "shard", "start"):
        if getattr(args, name) is not None:
            raise ValueError(f"--{name} needs a single length, not a range")
    lengths = kind.lengths(first, last)
    if not lengths:
        raise ValueError(f"the range {first}-{last} holds no odd length")
    return lengths


def _shard(text: str) -> tuple[int, int]:
    try:
        index, count = map(int, text.split("/"))
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a form like 3/100, not {text!r}") from None
    return index, count


def _cluster(address: str | None) -> AbstractContextManager[Any]:
    if address is None:
        return nullcontext()
    if not address.strip():
        raise ValueError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    distributed = optional_import("distributed", "dask")
    client: AbstractContextManager[Any] = distributed.Client(address, timeout=_CONNECT_SECONDS)
    return client
