"""The heuristic's median time to a known value, beside that of a peer.

    python benches/heuristic.py 48 --lmats PATH
    python benches/heuristic.py 101 --skew --lssorel PATH
    python benches/heuristic.py 100 --level 5 --threads 2

The peers are in the archive github.com/borkob/git_labs.
"""

import argparse
import statistics
import subprocess
import time
from collections.abc import Callable

import labs_rs

LIMIT = 3600


def report(name: str, seeds: int, search: Callable[[int], object]) -> float:
    times = []
    for seed in range(1, seeds + 1):
        started = time.perf_counter()
        search(seed)
        times.append(time.perf_counter() - started)
    median, mean = statistics.median(times), statistics.mean(times)
    print(f"{name}: median {median:.3f} s, mean {mean:.3f} s over {seeds} seeds", flush=True)
    return median


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("n", type=int)
    parser.add_argument("--skew", action="store_true")
    parser.add_argument("--level", type=int, help="aim for this peak sidelobe level")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--peer-seeds", type=int, default=20)
    parser.add_argument("--lmats", help="the path of lMAts")
    parser.add_argument("--lssorel", help="the path of lssOrel")
    args = parser.parse_args()
    n, target = args.n, args.level or labs_rs.best_known(args.n, skew=args.skew).energy

    def ours(seed: int) -> None:
        result = labs_rs.heuristic_search(
            n,
            objective="peak_sidelobe" if args.level else "energy",
            skew=args.skew,
            time_limit=LIMIT,
            target=target,
            seed=seed,
            threads=args.threads,
            progress=False,
        )
        assert (result.peak_sidelobe if args.level else result.energy) <= target

    def peer(seed: int) -> None:
        if args.lmats:
            command = [args.lmats, n, seed, LIMIT, 1, target]
        else:
            seeds = f"{seed},{7 * seed},{13 * seed}"
            command = [args.lssorel, n, "-seed", seeds, "-valueTarget", target]
            command += ["-runtimeLmt", LIMIT]
        subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, check=False)

    median = report("labs-rs", args.seeds, ours)
    if args.lmats or args.lssorel:
        print(f"ratio of the medians: {report('peer', args.peer_seeds, peer) / median:.1f}")


if __name__ == "__main__":
    main()
