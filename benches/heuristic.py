"""The heuristic's mean time to a known value, beside that of a peer.

    python benches/heuristic.py 44 57
    python benches/heuristic.py 85 109 --skew
    python benches/heuristic.py 78 86 --level 5
    python benches/heuristic.py 57 66 --device gpu
    python benches/heuristic.py 44 48 --lmats PATH
    python benches/heuristic.py 85 91 --skew --lssorel PATH

One length can mislead tenfold, so the last line has the geometric mean over the lengths. The peers
are in the archive github.com/borkob/git_labs.
"""

import argparse
import statistics
import subprocess
import time
from collections.abc import Callable

import labs_rs
from labs_rs.cli import add_device_option

LIMIT = 3600


def ours(args: argparse.Namespace, n: int, target: int, seed: int) -> None:
    result = labs_rs.heuristic_search(
        n,
        objective="peak_sidelobe" if args.level else "energy",
        skew=args.skew,
        time_limit=LIMIT,
        target=target,
        seed=seed,
        threads=args.threads,
        progress=False,
        device=args.device,
    )
    assert (result.peak_sidelobe if args.level else result.energy) <= target


def peer(args: argparse.Namespace, n: int, target: int, seed: int) -> None:
    if args.lmats:
        command = [args.lmats, n, seed, LIMIT, 1, target]
    else:
        seeds = f"{seed},{7 * seed},{13 * seed}"
        command = [args.lssorel, n, "-seed", seeds, "-valueTarget", target, "-runtimeLmt", LIMIT]
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, check=False)


def mean_seconds(search: Callable[..., None], args: argparse.Namespace, n: int) -> float:
    target = args.level or labs_rs.best_known(n, skew=args.skew).energy
    started = time.perf_counter()
    for seed in range(1, args.seeds + 1):
        search(args, n, target, seed)
    return (time.perf_counter() - started) / args.seeds


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int)
    parser.add_argument("--skew", action="store_true")
    parser.add_argument("--level", type=int, help="aim for this peak sidelobe level")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--lmats", help="the path of lMAts")
    parser.add_argument("--lssorel", help="the path of lssOrel")
    add_device_option(parser)
    args = parser.parse_args()
    searches = [ours, peer] if args.lmats or args.lssorel else [ours]

    print("N", *(search.__name__ for search in searches), sep="\t")
    rows = []
    for n in range(args.first, args.last + 1, 2 if args.skew else 1):
        rows.append([mean_seconds(search, args, n) for search in searches])
        print(n, *(f"{seconds:.3g} s" for seconds in rows[-1]), sep="\t", flush=True)
    means = map(statistics.geometric_mean, zip(*rows, strict=True))
    print("mean", *(f"{seconds:.3g} s" for seconds in means), sep="\t")


if __name__ == "__main__":
    main()
