"""Which correlations a receiver sees, and how they follow from those of open codes."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _core
from ..basics import brief, flag, integer
from .fourier import fast_size
from .patterns import pattern_spins, pattern_text

_Rows: TypeAlias = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Counting:
    """The arguments of `design` that say which correlations count."""

    periodic: bool = False
    odd: bool = False
    preamble: NDArray[np.int8] | None = None
    """With 0 for an unknown spin."""
    lags: tuple[int, ...] | None = None
    """Ascending, or None for all."""

    @staticmethod
    def checked(periodic: object, odd: object = False, preamble: object = None) -> "Counting":
        """That of a user's arguments, with all lags."""
        periodic, odd = flag("periodic", periodic), flag("odd", odd)
        if odd and not periodic:
            raise ValueError("odd needs periodic: only a code that repeats has odd correlations")
        if preamble is None:
            return Counting(periodic, odd)
        if periodic:
            raise ValueError("preamble does not go with periodic: a ring follows itself")
        if not len(spins := pattern_spins("preamble", preamble, _core.MAX_CODE_LENGTH)):
            raise ValueError("the preamble is empty")
        return Counting(preamble=spins)

    def with_lags(self, lags: object, n: int) -> "Counting":
        """The same with only a user's `lags`, for codes of n spins."""
        if lags is None:
            return self
        if isinstance(lags, str) or not isinstance(lags, Iterable):
            example = "such as range(1, 21)"
            raise TypeError(f"lags must be a range or a list, {example}, not {brief(lags)}")
        last = self.last_lag(n)
        counted = sorted({integer("a lag", lag, 1, last) for lag in lags})
        return replace(self, lags=None if len(counted) == last else tuple(counted))

    @property
    def is_plain(self) -> bool:
        """Whether these are just the sidelobes of an open code or of a ring."""
        return not self.odd and self.preamble is None and self.lags is None

    def last_lag(self, n: int) -> int:
        return n - 1 if self.preamble is None else len(self.preamble)

    def reach(self, n: int) -> int:
        """The longer of a code and its preamble, which the work on a pair grows with."""
        return max(n, self.last_lag(n))

    def own_lags(self, n: int) -> NDArray[np.int64]:
        """Those of a code with itself."""
        if self.lags is None:
            return np.arange(1, self.last_lag(n) + 1)
        return np.array(self.lags, np.int64)

    def pair_lags(self, n: int) -> NDArray[np.int64]:
        """Those above 0 of a pair. Around a ring -k is n - k, and open codes count it besides."""
        lags = self.own_lags(n)
        return np.union1d(lags, n - lags) if self.periodic and self.lags is not None else lags

    def options(self) -> dict[str, Any]:
        """All but the lags, as values of JSON that `checked` takes."""
        preamble = None if self.preamble is None else pattern_text(self.preamble)
        return {"periodic": self.periodic, "odd": self.odd, "preamble": preamble}

    def of_preamble(self, words: NDArray[np.int8]) -> NDArray[np.int64]:
        """What the preamble adds to each word's correlations from lag 1 on. It may have no lags."""
        if self.preamble is None:
            return np.zeros((len(words), 0), np.int64)
        # At lag k, the first k spins of a word lie over the last k of the preamble.
        last = len(self.preamble)
        size = fast_size(2 * last)
        spectra = np.fft.rfft(words[:, :last], size) * np.fft.rfft(self.preamble[::-1], size)
        return np.rint(np.fft.irfft(spectra, size)[:, :last]).astype(np.int64)

    def seen(self, forwards: _Rows, backwards: _Rows, of_preamble: _Rows) -> list[_Rows]:
        """The correlations at every lag from 1 on: one array, or the even and the odd ones.

        Each row is for a word a and a code b. `forwards` has Σ a_{i+k} b_i and `backwards`
        Σ a_i b_{i+k}, both for k from 1 to n - 1. `of_preamble` is that of a.
        """
        if self.periodic:
            wrapped = backwards[:, ::-1]
            return [forwards + wrapped, forwards - wrapped] if self.odd else [forwards + wrapped]
        if self.preamble is None:
            return [forwards]
        last = len(self.preamble)
        values = np.broadcast_to(of_preamble, (len(forwards), last)).copy()
        values[:, : forwards.shape[1]] += forwards[:, :last]
        return [values]


def setting_words(n: int, odd: bool, preamble: str | None) -> list[str]:
    """How a report names these options, and the lags that a short preamble leaves out."""
    if preamble is None:
        return ["even and odd"] * odd
    left_out = f"so no lag above {len(preamble):,} counts"
    return [f"behind a preamble of {len(preamble):,} spins", *[left_out] * (len(preamble) < n - 1)]
