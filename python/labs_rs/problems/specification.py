"""What `design` is asked for, checked, with the reason where no code can meet it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _core
from ..basics import checks
from ..sequences import (
    Counting,
    Spins,
    as_spins_or_batch,
    balance,
    family_figures,
    longest_run,
    pattern_spins,
    spins_of,
)
from .frozen import stored_rows
from .kinds import ENERGY, OBJECTIVES, Kind, Objective
from .parity import parity_floor

_GREATEST_LIMIT = 2**31


@dataclass(frozen=True, eq=False, kw_only=True)
class Specification:
    """The arguments of `design` that say which families qualify, and what is minimised."""

    n: int
    count: int
    objective: Objective
    counting: Counting
    fixed: Spins
    """A spin for each position, or 0 where it is free."""
    max_imbalance: int
    max_run: int
    """This and `max_imbalance` are `n` where there is no limit."""

    @staticmethod
    def checked(
        n: object,
        count: object,
        objective: object,
        periodic: object,
        fixed: object,
        max_imbalance: object,
        max_run: object,
        lags: object,
        odd: object,
        preamble: object,
    ) -> "Specification":
        """The specification of a user's arguments."""
        length = checks.integer("the length n", n, 1, _core.MAX_HEURISTIC_LENGTH)

        def limit(name: str, value: object, least: int) -> int:
            given = length if value is None else value
            return min(checks.integer(name, given, least, _GREATEST_LIMIT), length)

        head = np.zeros(0, np.int8) if fixed is None else pattern_spins("fixed", fixed, length)
        specification = Specification(
            n=length,
            count=checks.integer("count", count, 1, _core.MAX_CODES),
            objective=checks.choice("objective", objective, OBJECTIVES),
            counting=Counting.checked(periodic, odd, preamble).with_lags(lags, length),
            fixed=np.pad(head, (0, length - len(head))),
            max_imbalance=limit("max_imbalance", max_imbalance, 0),
            max_run=limit("max_run", max_run, 1),
        )
        specification._check_size()
        if specification.count == 1 and specification.counting.lags == ():
            raise ValueError("lags is empty, which leaves one code nothing to minimise")
        if reason := specification._contradiction():
            raise ValueError(f"no code can meet this: {reason}")
        return specification

    @property
    def periodic(self) -> bool:
        return self.counting.periodic

    @property
    def is_constrained(self) -> bool:
        return min(self.max_imbalance, self.max_run) < self.n or bool(self.fixed.any())

    @property
    def free_kind(self) -> Kind | None:
        """The problem of `heuristic_search` that this is, if it is one."""
        if self.count == 1 and self.counting.is_plain and not self.is_constrained:
            return ENERGY.varied(objective=self.objective, periodic=self.periodic)
        return None

    @property
    def lower_bound(self) -> int:
        """What parity leaves of the objective."""
        floor = parity_floor(self.n, self.count, self.counting)
        return floor.energy if self.objective == "energy" else floor.peak_sidelobe

    def checked_start(self, start: Any) -> Spins:
        """A user's `start` as a row for each code. It must meet the constraints."""
        start = stored_rows(start)
        try:
            given = (
                spins_of(start, n=self.n) if isinstance(start, str) else as_spins_or_batch(start)
            )
        except ValueError as error:
            raise ValueError(f"start: {error}") from None
        rows: Spins = np.atleast_2d(given)
        if rows.shape != (self.count, self.n):
            raise ValueError(
                f"start must have {self.count} x {self.n} spins, a code a row, "
                f"not {rows.shape[0]} x {rows.shape[1]}"
            )
        for index, code in enumerate(rows):
            if fault := self._fault(code):
                raise ValueError(f"{f'row {index} of ' if self.count > 1 else ''}start {fault}")
        return rows

    def value(self, codes: Any) -> int:
        """The objective of some codes, which must meet the constraints."""
        figures = family_figures(self.checked_start(codes), self.counting)
        return figures.value(self.objective)

    def _fault(self, code: Spins) -> str | None:
        if len(wrong := np.flatnonzero(code == -self.fixed)):
            return f"differs from the fixed spin at position {wrong[0]}"
        if abs(total := balance(code)) > self.max_imbalance:
            return f"has the sum {total}, but max_imbalance is {self.max_imbalance}"
        if (run := longest_run(code, self.periodic)) > self.max_run:
            return f"has a run of {run}, but max_run is {self.max_run}"
        return None

    def _check_size(self) -> None:
        if self.n > _core.MAX_CODE_LENGTH and self.free_kind is None:
            raise ValueError(
                f"n may be {_core.MAX_CODE_LENGTH:,} at most, not {self.n:,}, unless "
                "heuristic_search has the problem; gold, kasami and weil give longer families"
            )
        reach = self.counting.reach(self.n)
        if (size := self.count**2 * reach) > _core.MAX_FAMILY_SIZE:
            most = int((_core.MAX_FAMILY_SIZE / reach) ** 0.5)
            name = "n" if reach == self.n else "len(preamble)"
            raise ValueError(
                f"count * count * {name} may be {_core.MAX_FAMILY_SIZE:,} at most, not {size:,}; "
                f"at {name} = {reach:,} that allows {most} codes"
            )

    def _contradiction(self) -> str | None:
        """The plain reasons. The core finds those that take several constraints together."""
        if self.max_imbalance == 0 and self.n % 2:
            return f"an odd number of spins, {self.n}, cannot have the sum 0; use max_imbalance=1"
        if self.max_run == 1 and self.periodic and self.n % 2 and self.n > 1:
            return f"a ring of odd length, {self.n}, has a run of 2, but max_run is 1"
        # Each free position gets a value of its own, so that it joins no run.
        marked = np.where(self.fixed, self.fixed, np.arange(2, self.n + 2))
        if (run := longest_run(marked, self.periodic)) > self.max_run:
            return f"the fixed spins have a run of {run}, but max_run is {self.max_run}"
        least = abs(balance(self.fixed)) - np.count_nonzero(self.fixed == 0)
        if least > self.max_imbalance:
            return (
                f"the fixed spins leave an imbalance of at least {least}, "
                f"but max_imbalance is {self.max_imbalance}"
            )
        return None
