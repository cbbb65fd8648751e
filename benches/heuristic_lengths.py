"""What the heuristic reaches at lengths where no optimum is known, on all cores but for `chirps`.

python benches/heuristic_lengths.py chirps    the median merit factors after 10 s on one thread
python benches/heuristic_lengths.py merit     the median time to some merit factors
python benches/heuristic_lengths.py peak      the same for peak sidelobe levels
python benches/heuristic_lengths.py levels    the levels of N = 110 to 300, and the published ones
python benches/heuristic_lengths.py plot      draws docs/images/heuristic.png
"""

import argparse
import math
import statistics
from pathlib import Path

import labs_rs
from labs_rs.problems import Kind
from labs_rs.records import lengths_on_record
from labs_rs.records.stated import best_stated

SEEDS = range(1, 6)
LIMIT = 60
MERIT_FACTORS = {1000: 6.35, 10**4: 6.33, 10**6: 6.33}
CHIRP_LENGTHS = (151, 201, 301, 451, 551)
LEVELS = {2047: 34, 16383: 100, 65535: 205}
PLOT_SECONDS = 5
MERIT_LENGTHS = (*range(100, 601, 50), 1000, 3000, 10**4, 10**5, 10**6)
PEAK_LENGTHS = (100, 200, 300, 1000, *(2**k - 1 for k in (11, 12, 14, 16, 18, 20)))


def search(
    n: int, objective: str, seconds: float, seed: int = 1, target: int = 0
) -> tuple[int, float]:
    """The value reached, and when."""
    options = {"time_limit": seconds, "seed": seed, "target": target, "progress": False}
    when, value = labs_rs.heuristic_search(n, objective=objective, **options).history[-1]
    return value, when


def report_times(n: int, objective: str, target: int, goal: float) -> None:
    runs = [search(n, objective, LIMIT, seed, target) for seed in SEEDS]
    times = sorted(when if value <= target else math.inf for value, when in runs)
    listed = ", ".join(f"{when:.2f}" for when in times)
    print(f"N = {n}: {goal} in a median of {statistics.median(times):.2f} s ({listed})", flush=True)


def chirps() -> None:
    for n in CHIRP_LENGTHS:
        options = {"time_limit": 10, "threads": 1, "progress": False}
        runs = [labs_rs.heuristic_search(n, seed=seed, **options) for seed in range(1, 7)]
        merits = sorted(run.merit_factor for run in runs)
        listed = ", ".join(f"{merit:.2f}" for merit in merits)
        print(f"N = {n}: a median of {statistics.median(merits):.2f} ({listed})", flush=True)


def merit() -> None:
    for n, goal in MERIT_FACTORS.items():
        report_times(n, "energy", math.floor(n * n / (2 * goal)), goal)


def peak() -> None:
    for n, level in LEVELS.items():
        report_times(n, "peak_sidelobe", level, level)


def levels() -> None:
    for n in range(110, 301, 10):
        published = labs_rs.best_known(n, objective="peak_sidelobe").peak_sidelobe
        level, when = search(n, "peak_sidelobe", 10, target=published)
        print(f"N = {n}: {level} after {when:.2f} s; published {published}", flush=True)


def plot() -> None:
    from matplotlib.figure import Figure

    figure = Figure((9, 3.6), layout="constrained")
    panels = (
        ("energy", MERIT_LENGTHS, "merit factor $F$", lambda n, e: n * n / (2 * e)),
        ("peak_sidelobe", PEAK_LENGTHS, r"peak sidelobe / $\sqrt{N}$", lambda n, p: p / n**0.5),
    )
    for ax, (objective, lengths, label, scaled) in zip(figure.subplots(1, 2), panels, strict=True):
        tabled = (n for n in lengths_on_record(Kind.from_flags(objective)) if n >= lengths[0])
        known = {n: getattr(labs_rs.best_known(n, objective=objective), objective) for n in tabled}
        kind = Kind.from_flags(objective)
        beyond = {n: best_stated(n, kind) for n in {*range(601, 1000), *lengths} - {*known}}
        series = (
            (known, ".", "C1", "in the tables"),
            ({n: s.at_most for n, s in beyond.items() if s}, "x", "C3", "stated"),
            ({n: search(n, objective, PLOT_SECONDS)[0] for n in lengths}, "o-", "C0", "ours"),
        )
        for values, style, colour, name in series:
            points = [scaled(n, value) for n, value in values.items()]
            ax.plot(list(values), points, style, color=colour, markersize=3.5, label=name)
        ax.set(xscale="log", xlabel="length $N$", ylabel=label)
        ax.grid(alpha=0.25)
        ax.legend()
    figure.savefig(Path(__file__).parents[1] / "docs/images/heuristic.png", dpi=110)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (chirps, merit, peak, levels, plot)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
