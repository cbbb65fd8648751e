"""Taking times, and writing them with no more digits than a shared machine allows."""

import time
import timeit
from collections.abc import Callable
from typing import TypeVar

_Answer = TypeVar("_Answer")


def timed(work: Callable[[], _Answer]) -> tuple[float, _Answer]:
    began = time.perf_counter()
    answer = work()
    return time.perf_counter() - began, answer


def least_time(work: Callable[[], object], calls: int = 1, repeats: int = 3) -> float:
    return min(timeit.repeat(work, number=calls, repeat=repeats)) / calls


def rounded(number: float) -> str:
    """To two digits."""
    value = float(f"{number:.2g}")
    return f"{value:,.0f}" if abs(value) >= 10 else f"{value:#.2g}"


def duration(seconds: float) -> str:
    unit, size = ("s", 1) if seconds >= 0.1 else ("ms", 1e-3) if seconds >= 1e-4 else ("µs", 1e-6)
    return f"{rounded(seconds / size)} {unit}"
