"""The report on all the sequences as one family of codes."""

from typing import Any

import numpy as np

from ...basics import brief
from ...sequences import Counting, family_figures, longest_runs, setting_words
from .._inputs import Source
from .reports import labelled

# The work grows as the pairs times the length. This much takes a few minutes.
_MOST_WORK = 10**10


def report(sources: list[Source], counting: Counting) -> dict[str, Any]:
    sequences = [spins for source in sources for spins in source.sequences()]
    count, (n, *other_lengths) = len(sequences), sorted(set(map(len, sequences)))
    if other_lengths:
        raise ValueError(f"--family needs codes of one length, not {brief([n, *other_lengths])}")
    reach = counting.reach(n)
    if (pairs := count * (count - 1) // 2) * reach > _MOST_WORK:
        raise ValueError(
            f"--family compares at most {_MOST_WORK // reach:,} pairs of length {n:,}, "
            f"but {count:,} codes make {pairs:,}"
        )
    rows = np.array(sequences)
    return {
        "n": n,
        "count": count,
        **counting.options(),
        **family_figures(rows, counting)._asdict(),
        "max_imbalance": int(np.abs(rows.sum(axis=1)).max()),
        "longest_run": int(longest_runs(rows, counting.periodic).max()),
    }


def describe(family: dict[str, Any]) -> str:
    count, cross = family["count"], family["peak_cross_correlation"]
    rows = {
        "peak sidelobe": family["peak_sidelobe"],
        "peak cross-corr.": "none: one code has no pair" if cross is None else cross,
        "energy": family["energy"],
        "greatest imbalance": family["max_imbalance"],
        "longest run": family["longest_run"],
    }
    title = f"family of {count:,} code{'s' * (count > 1)}, N = {family['n']}"
    lines = (labelled(label, value) for label, value in rows.items())
    return "\n".join([title + setting(family), *lines])


def setting(report: dict[str, Any]) -> str:
    """Which correlations count, as words to add to a title."""
    words = setting_words(report["n"], report["odd"], report["preamble"])
    return "".join(f", {word}" for word in ["periodic"] * report["periodic"] + words)
