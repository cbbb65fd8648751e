"""Measure what estimates, checkpoints, shards and clusters cost. Use a quiet machine.

    python benches/long_runs.py shards --n 58
    python benches/long_runs.py estimate --problems fold:56 skew:85

The searches start from the best known sequence, so that luck in the heuristic plays no part.
"""

import argparse
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import labs_rs
from labs_rs import _core, best_known
from labs_rs.basics import wait_for
from labs_rs.problems import ENERGY, Kind, Request
from labs_rs.runs import executor as tasks
from labs_rs.runs.checkpoint_format import encode
from labs_rs.runs.state import State

PROBLEMS = ["fold:60", "fold:57", "tree:45", "skew:87", "psl:54"]
KINDS: dict[str, dict[str, Any]] = {
    "fold": {"method": "fold"},
    "tree": {"method": "tree"},
    "skew": {"skew": True},
    "psl": {"objective": "peak_sidelobe"},
}


def timed(search: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    result = search()
    return time.perf_counter() - began, result


def solve(n: int, **options: Any) -> labs_rs.Result:
    return labs_rs.ground_state(n, start=best_known(n).sequence, progress=False, **options)


def seconds_to_prove(n: int, **options: Any) -> float:
    seconds, result = timed(partial(solve, n, **options))
    assert result.proven
    assert result.energy == best_known(n).energy
    return seconds


def compare(repeats: int, **variants: Callable[[], float]) -> None:
    """Time two variants in turns, and print the ratio of their best times."""
    rounds = [[variant() for variant in variants.values()] for _ in range(repeats)]
    times = dict(zip(variants, zip(*rounds, strict=True), strict=True))
    for name, seconds in times.items():
        print(f"{name}: best {min(seconds):.3f} s, worst {max(seconds):.3f} s")
    base, other = map(min, times.values())
    print(f"ratio {other / base:.3f}")


@contextmanager
def dask_client(workers: int) -> Iterator[Any]:
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=workers, **options) as cluster, Client(cluster) as client:
        seconds_to_prove(40, executor=client)  # The workers import the package.
        yield client


def estimate(args: argparse.Namespace) -> None:
    """estimates against the real times"""
    for problem in args.problems:
        kind, length = problem.split(":")
        n, options = int(length), KINDS[kind]
        objective, skew = options.get("objective", "energy"), options.get("skew", False)
        start = None if args.cold else best_known(n, objective=objective, skew=skew).sequence
        common = {"start": start, "threads": args.threads}
        delay, guess = timed(partial(labs_rs.estimate, n, **options, **common))
        search = partial(labs_rs.ground_state, **options)
        if kind == "psl":
            search = partial(labs_rs.minimize_peak_sidelobe)
        seconds, result = timed(partial(search, n, progress=False, **common))
        assert result.proven
        print(
            f"{problem}: real {seconds:.1f} s, estimate {guess.seconds:.1f} s "
            f"({guess.low:.1f} to {guess.high:.1f}) given in {delay:.1f} s, "
            f"ratio {guess.seconds / seconds:.2f}",
            flush=True,
        )


def supports(args: argparse.Namespace) -> None:
    """the fold's CPU time at a peak sidelobe level, from single supports of random units"""
    request = Request.checked(Kind.from_flags("peak_sidelobe"), args.n, method="fold")
    search, samples = request.search(), []

    def run(unit: int, focus: list[int]) -> tuple[float, list[int]]:
        finds, began = (
            _core.Finds.with_probe(request.problem, args.level, focus),
            time.process_time(),
        )
        wait_for(_core.Sweep(search, finds, [(unit, unit + 1)], 1), lambda: False)
        return time.process_time() - began, finds.take_probed()[0].tolist()

    deadline = time.process_time() + args.seconds
    while time.process_time() < deadline:
        unit = random.randrange(search.units)
        listing, own = run(unit, [])
        chosen = random.sample(own, min(len(own), args.count))
        samples.append((run(unit, chosen)[0] - listing) * len(own) / max(1, len(chosen)))
    hours = statistics.mean(samples) * search.units / 3600
    error = 2 * statistics.stdev(samples) / len(samples) ** 0.5 * search.units / 3600
    print(f"N = {args.n}, level {args.level}: {hours:.3g} ± {error:.2g} core hours")


def checkpoint(args: argparse.Namespace) -> None:
    """a search with a checkpoint against one without"""
    plain = partial(seconds_to_prove, args.n, threads=args.threads)

    def saving() -> float:
        with tempfile.TemporaryDirectory() as folder:
            return plain(checkpoint=Path(folder, "run.json"))

    compare(args.repeats, plain=plain, checkpoint=saving)


def size(args: argparse.Namespace) -> None:
    """the checkpoint's size and the command's peak memory, some way into a search (Unix only)"""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.json")
        command = [sys.executable, "-m", "labs_rs", "solve", str(args.n), f"--checkpoint={path}"]
        command += [f"--time-limit={args.seconds}", f"--threads={args.threads}"]
        command += [f"--start={best_known(args.n).run_length}", "--format=run-length"]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        *_, usage = os.wait4(process.pid, 0)
        saved = json.loads(path.read_bytes())
        share = sum(stop - start for start, stop in saved["finished"]) / saved["units"]
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
        print(f"{share:.2%} done: {path.stat().st_size} bytes, peak memory {megabytes:.0f} MB")


def dask(args: argparse.Namespace) -> None:
    """one-thread Dask workers against as many local threads"""
    local = partial(seconds_to_prove, args.n, threads=args.threads)
    with dask_client(args.threads) as client:
        compare(args.repeats, threads=local, dask=partial(local, executor=client))


def shards(args: argparse.Namespace) -> None:
    """the slowest shard against the mean, each on one thread and at its best time"""

    def search(index: int) -> None:
        with tempfile.TemporaryDirectory() as folder:
            solve(args.n, shard=(index, args.count), threads=1, checkpoint=Path(folder, "shard"))

    searches = [partial(search, index) for index in range(args.count)]
    rounds = [[timed(search)[0] for search in searches] for _ in range(args.repeats)]
    times = [min(seconds) for seconds in zip(*rounds, strict=True)]
    mean = statistics.mean(times)
    print(f"mean {mean:.3f} s, slowest {max(times):.3f} s, ratio {max(times) / mean:.2f}")


def merge(args: argparse.Namespace) -> None:
    """merging the checkpoints of shards that all ran out of time"""
    request = Request.checked(ENERGY, args.n)
    with tempfile.TemporaryDirectory() as folder:
        for index in range(args.count):
            state = State.fresh(request, (index, args.count))
            state.finds.add(best_known(args.n).sequences.astype("int8"))
            state.finished = state.assigned().first(state.assigned().size() // 2)
            Path(folder, f"{index}.json").write_bytes(b"".join(encode(state)))
        seconds, merged = timed(partial(labs_rs.merge, folder))
    assert len(merged.owed_shards) == args.count
    print(f"{args.count:,} files: {seconds:.2f} s, {1000 * seconds / args.count:.2f} ms each")


class Counting(Executor):
    """Passes tasks on to another executor, and counts them."""

    def __init__(self, inner: Executor) -> None:
        self.inner = inner
        self.tasks = 0

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        self.tasks += 1
        return self.inner.submit(fn, *args, **kwargs)


def rate(args: argparse.Namespace) -> None:
    """tasks a second through the driver and an executor, when each task is one tiny unit"""
    tasks._Pace.size = lambda *_: 1
    tasks._SMALLEST_WINDOW = 64
    longest = tasks._LONGEST_TASK_SECONDS

    def measure(name: str, executor: Executor) -> None:
        counting = Counting(executor)
        seconds, _ = timed(partial(solve, args.n, executor=counting, time_limit=args.seconds))
        per_second = counting.tasks / seconds
        print(
            f"{name}: {per_second:.0f} tasks a second ({counting.tasks} tasks), enough for "
            f"{per_second * longest:.0f} cores at {longest:.0f} s a task"
        )

    with ProcessPoolExecutor(args.threads) as pool:
        measure("process pool", pool)
    with dask_client(args.threads) as client:
        measure("Dask", client.get_executor(pure=False))


FIGURES: dict[Callable[[argparse.Namespace], None], dict[str, Any]] = {
    estimate: {"threads": 1},
    supports: {"n": 73, "level": 4, "count": 4, "seconds": 30.0},
    checkpoint: {"n": 56, "threads": 1, "repeats": 5},
    size: {"n": 70, "threads": 2, "seconds": 300.0},
    dask: {"n": 58, "threads": 2, "repeats": 3},
    shards: {"n": 58, "count": 100, "repeats": 2},
    merge: {"n": 70, "count": 50_000},
    rate: {"n": 44, "threads": 2, "seconds": 5.0},
}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    subparsers = parser.add_subparsers(required=True, metavar="FIGURE")
    for figure, defaults in FIGURES.items():
        sub = subparsers.add_parser(figure.__name__, help=figure.__doc__)
        sub.set_defaults(figure=figure)
        for name, value in defaults.items():
            sub.add_argument(f"--{name}", type=type(value), default=value, help=f"default: {value}")
        if figure is estimate:
            sub.add_argument("--problems", nargs="+", default=PROBLEMS, metavar="KIND:N")
            sub.add_argument("--cold", action="store_true", help="give no start")
    args = parser.parse_args()
    print(f"labs-rs {labs_rs.__version__}, {labs_rs.backend()}: {args.figure.__doc__}")
    args.figure(args)


if __name__ == "__main__":
    main()
