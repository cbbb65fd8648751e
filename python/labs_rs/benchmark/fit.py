"""Fits `factor * base**n` to the work at several lengths."""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

CONFIDENCE = 0.95


class Fit(NamedTuple):
    """The factor and the base need two lengths, and the interval of the base needs three."""

    factor: float | None = None
    base: float | None = None
    low: float | None = None
    high: float | None = None


def exponential_fit(lengths: Sequence[int], work: Sequence[float], weights: Sequence[float]) -> Fit:
    """Weighted least squares on the logarithm, with an interval from the scatter about the line."""
    if len(lengths) < 2:
        return Fit()
    line = partial(np.polyfit, lengths, np.log(work), 1, w=np.sqrt(weights))
    slope, intercept = line()
    logarithms = [intercept, slope]
    if freedom := len(lengths) - 2:
        variance = line(cov=True)[1][0, 0]
        margin = student_quantile(freedom) * np.sqrt(variance)
        logarithms += [slope - margin, slope + margin]
    return Fit(*np.exp(logarithms).tolist())


@cache
def student_quantile(freedom: int) -> float:
    """The t for which Student's distribution has the share `CONFIDENCE` between -t and t.

    With t = √freedom · tan θ, the density of θ is proportional to cos^(freedom - 1) θ.

    >>> round(student_quantile(10), 3)
    2.228
    """
    edges = np.linspace(0, np.pi / 2, 100_001)
    mass = np.cumsum(np.cos((edges[:-1] + edges[1:]) / 2) ** (freedom - 1))
    return float(np.sqrt(freedom) * np.tan(np.interp(CONFIDENCE * mass[-1], mass, edges[1:])))
