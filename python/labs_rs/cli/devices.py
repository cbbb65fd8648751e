"""`labs-rs devices`: the OpenCL devices, and a test of each against the processor."""

import argparse
import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from ..basics import format_duration
from ..problems import Estimate
from ..runs import HOW_TO_GET_ONE, Device, devices
from ..searches import estimate, low_energy_states
from . import _options
from ._output import tell

_FAULTY = 2
# A length of each parity, with an energy that has some hundred classes below it.
_WHOLE_SEARCHES = ((41, 140), (42, 145))
# The first open lengths, with their best known energies.
_TIMED_SEARCHES = ((73, 308), (74, 341))


def register(subparsers: _options.Subparsers) -> None:
    summary = "list the GPUs and other OpenCL devices"
    parser = subparsers.add_parser("devices", help=summary, description=summary)
    parser.add_argument(
        "--test",
        action="store_true",
        help="check each against the processor and time both, in under two minutes a device",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if not (known := devices()):
        tell(f"There is no OpenCL device here. {HOW_TO_GET_ONE}.")
        return _FAULTY if args.test else 0
    status = 0
    for device in known:
        print(device, flush=True)
        try:
            for line in _test(device) if args.test else ():
                print(f"   {line}", flush=True)
        except RuntimeError as error:
            print(f"   FAILED: {error}", flush=True)
            status = _FAULTY
    return status


def _test(device: Device) -> Iterator[str]:
    for n, energy in _WHOLE_SEARCHES:
        found = low_energy_states(n, energy, device=device.index, progress=False).sequences
        if not np.array_equal(found, low_energy_states(n, energy, progress=False).sequences):
            raise RuntimeError(f"at N = {n} it finds other classes than the processor")
        yield f"N = {n}: the same {len(found)} classes up to energy {energy} as the processor"
    for n, energy in _TIMED_SEARCHES:
        own, core = estimate(n, max_energy=energy, device=device.index), _on_one_core(n, energy)
        line = f"N = {n}: a proof would take {_duration(own)}, and {_duration(core)} on one core"
        is_timed = math.isfinite(own.high + core.high)
        yield f"{line}: {core.seconds / own.seconds:.3g} times as fast" if is_timed else line


@cache
def _on_one_core(n: int, energy: int) -> Estimate:
    return estimate(n, max_energy=energy, threads=1)


def _duration(guess: Estimate) -> str:
    return ("more than " if math.isinf(guess.high) else "") + format_duration(guess.seconds)
