"""The figures by which papers judge a sampler, from the energies of its shots."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..problems import ENERGY, Kind
from ..records import Record, best_record
from ..sequences import checked_options, orbit
from .samples import Samples, counted_energies

# `shots_to_solution` leaves this chance that every shot misses.
_RISK = 0.01


@dataclass(frozen=True, repr=False, kw_only=True)
class Score:
    """How good some samples are. Every mean and share weighs them by their counts.

    E_opt is the energy of `best_known(n)`. At a length that the tables lack, the figures that
    need it are None.

    Attributes:
        n: The length of a sample.
        proven: Whether E_opt is proven optimal. If not, it is only the best in the tables.
        shots: The sum of the counts, which is about 1 if they are probabilities.
        optimal_share: The share p of the shots with an energy of E_opt or less.
        mean_energy: The mean of E.
        mean_merit_factor: The mean of N²/2E, and not that of the mean E. Infinite at N = 1.
        approximation_ratio: The mean of E_opt/E. It may exceed 1 unless `proven`.
        shots_to_solution: ln 0.01 / ln(1 - p), the shots that give a hit with a chance of 99%.
            It is not rounded, is at least 1, and is infinite if p is 0.
        random_share: The chance that a uniform guess is optimal. It is None unless the tables
            are known to hold all the optimal classes.
    """

    __module__ = "labs_rs.benchmark"

    n: int
    proven: bool
    shots: int | float
    optimal_share: float | None = None
    mean_energy: float
    mean_merit_factor: float
    approximation_ratio: float | None = None
    shots_to_solution: float | None = None
    random_share: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON, with None for an infinite one."""
        return {name: None if value == math.inf else value for name, value in asdict(self).items()}

    def __repr__(self) -> str:
        figures = asdict(self)
        n, proven, shots = map(figures.pop, ("n", "proven", "shots"))
        if self.optimal_share is None:
            standard = "with no record of this length to compare with"
        elif proven:
            standard = "against the proven optimum"
        else:
            standard = "against the best in the tables, which is not proven optimal"
        samples = f"{shots:,.10g} shot{'s' * (shots != 1)}"
        if isinstance(shots, float) and math.isclose(shots, 1, rel_tol=1e-6):
            samples = "probabilities"
        title = f"N = {n}: {samples}, {standard}"
        lines = (f"  {name:<21}{value:.6g}" for name, value in figures.items() if value is not None)
        return "\n".join([title, *lines])


def score(samples: Samples, *, n: int | None = None) -> Score:
    """The `Score` of samples of one length.

    A sample with a count of 0 is left out. It is an error if there are no shots, or if a count is
    negative, NaN or infinite, so clip quasi-probabilities first. So is a file in which only some
    rows have a count.

    Args:
        samples: An array of ±1 or 0/1 with a sample a row, even if there is only one. Or a list of
            strings: bits, signs, registers, hex with ``0x``, or what else `parse` reads. Or a
            mapping to counts or probabilities, whose keys are bits, signs, registers, hex with
            ``0x``, integers or tuples. Or the path of a file that `read` takes, with its counts.
            One string is always a path. Or the probabilities of all 2^n sequences as a flat array,
            in the order of `energy_table`.
        n: The length, against which all samples are checked. Hex, integers, registers and samples
            of one spin need it, as do probabilities that are all 0 or 1. Of registers such as
            ``"00010 00000"``, it picks all together, or the one of that size that is not always 0.

    >>> score({"00010": 3, "00000": 1})
    N = 5: 4 shots, against the proven optimum
      optimal_share        0.75
      mean_energy          9
      mean_merit_factor    4.79167
      approximation_ratio  0.766667
      shots_to_solution    3.32193
      random_share         0.125
    """
    n, energies, counts = counted_energies(samples, checked_options(n, None)[0])
    record = None
    with suppress(LookupError):
        record = best_record(ENERGY, n)
    return score_energies(ENERGY, n, energies, counts, record)


def score_energies(
    kind: Kind, n: int, energies: NDArray[Any], counts: list[int | float], record: Record | None
) -> Score:
    """The score of samples with these energies. No count is negative, and not all are 0.

    The counts are Python's numbers, which add up exactly however large a whole one is.
    """
    shots = sum(counts)
    # Scaling by a power of two rounds nothing, and keeps the weighted sums from overflowing.
    weights = np.ldexp(np.array(counts, float), -math.frexp(shots)[1])
    levels, level_of_sample = np.unique(energies[weights > 0], return_inverse=True)
    level_weights = np.bincount(level_of_sample, weights[weights > 0])

    def mean(of_energy: Callable[[int], float]) -> float:
        return float(np.average(list(map(of_energy, levels.tolist())), weights=level_weights))

    plain = Score(
        n=n,
        proven=False,
        shots=shots,
        mean_energy=mean(float),
        mean_merit_factor=mean(partial(kind.merit_factor, n)),
    )
    if record is None:
        return plain
    optimum = record.energy
    share = sum(compress(counts, (energies <= optimum).tolist())) / shots
    return replace(
        plain,
        proven=record.proven,
        optimal_share=share,
        approximation_ratio=mean(lambda energy: optimum / energy if energy else 1.0),
        shots_to_solution=shots_for(share, _RISK),
        random_share=_random_share(kind, record),
    )


def shots_for(share: float, risk: float) -> float:
    """The shots, at least 1, that all miss with the chance `risk`, if a `share` of shots hit."""
    if share >= 1 - risk:
        return 1.0
    return math.log(risk) / math.log1p(-share) if share else math.inf


def _random_share(kind: Kind, record: Record) -> float | None:
    # Where one sequence can prove the optimum, as for rings, the tables may lack other classes.
    if not record.proven or kind.may_keep_to_one:
        return None
    return math.ldexp(sum(len(orbit(spins)) for spins in record.sequences), -record.n)
