"""Check a finished proof by samples of your choice, and print what was checked."""

import argparse
import secrets
import sys
from collections.abc import Iterable
from pathlib import Path

import labs_rs
import numpy as np
from labs_rs.basics import checks as arguments
from labs_rs.cli import add_device_option
from labs_rs.problems import Kind, Request
from labs_rs.runs import Device, chosen_devices

from . import checks
from .kernel import Failure
from .searches import SEARCHES

_SHORTEST = 20
"""Below this length, searching again in full is quicker than an audit."""


def audit(
    paths: list[Path], minutes: float, seed: int, threads: int, devices: tuple[Device, ...]
) -> None:
    proof, path = labs_rs.merge(paths), " ".join(map(str, paths))
    kind, n, method = Kind.of(proof), proof.n, proof.method
    if method not in SEARCHES or n < _SHORTEST:
        raise ValueError(
            f"{path} is a search of N = {n} by the {method}; an audit takes one from "
            f"N = {_SHORTEST} on, by one of these methods: {', '.join(SEARCHES)}"
        )
    if isinstance(proof, labs_rs.States):
        threshold, goal = proof.max_energy, "states up to "
    elif proof.complete and not proof.all_classes:
        raise ValueError(f"{path} is a search for one class; an audit takes a list of all")
    else:
        threshold, goal = kind.value(proof.sequence), ""
    search = SEARCHES[method](Request.checked(kind, n, method=method), threshold, devices)
    print(f"{path}: N = {n}, {goal}{kind.name} {threshold}, by the {method}")
    print(f"labs-rs {labs_rs.__version__} on {labs_rs.backend()}, seed {seed}")
    for device in devices:
        print(f"with device {device}")

    # Each check has its own random numbers, so a faster machine only carries each further.
    first, second = map(np.random.default_rng, np.random.SeedSequence(seed).spawn(2))
    report("1. Coverage", checks.coverage(proof, search, threads))
    report("2. Second search", checks.second_search(search, 30 * minutes, first))
    report("3. Planting", checks.planting(search, 30 * minutes, second))


def report(title: str, lines: Iterable[str]) -> None:
    print(title, flush=True)
    for line in lines:
        print(f"   {line}", flush=True)


def main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="dev.py audit", description=__doc__)
    add = parser.add_argument
    add(
        "proof",
        type=Path,
        nargs="+",
        help="a checkpoint such as proofs/n70.json, or shards or their folder",
    )
    add("--minutes", type=float, default=5.0, help="for the samples, at least; default: 5")
    add("--seed", type=int, default=secrets.randbelow(10**9), help="default: a random one")
    add("--threads", type=int, help="for counting the supports; default: every core")
    add_device_option(parser)
    args = parser.parse_args(words)
    try:
        minutes = arguments.seconds("--minutes", args.minutes)
        seed = arguments.integer("--seed", args.seed, 0, 2**64 - 1)
        audit(
            args.proof,
            minutes,
            seed,
            arguments.thread_count(args.threads),
            chosen_devices(args.device),
        )
    except (ValueError, OSError) as error:
        parser.exit(2, f"error: {error}\n")
    except (Failure, RuntimeError) as failure:
        print(f"FAILED: {failure}")
        return 1
    except KeyboardInterrupt:
        print("Interrupted before the end.")
        return 130
    print("Passed.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
