"""Where a run ends: at its target, or when its budget of evaluations is spent."""

from contextlib import suppress

from ..basics import checks
from ..problems import ENERGY
from ..records import best_known
from .run import MOST_EVALUATIONS


def checked_budget(max_evaluations: object) -> int | None:
    if max_evaluations is None:
        return None
    return checks.integer("max_evaluations", max_evaluations, 1, MOST_EVALUATIONS)


def checked_target(n: int, target: object, budget: int | None) -> int:
    """The user's target, or for None the proven optimum. A run must be able to end."""
    least, is_proven, hint = ENERGY.energy_floor(n), n == 1, ""
    with suppress(LookupError):
        record = best_known(n)
        hint = f"; the best known energy is {record.energy}"
        if record.proven:
            least, is_proven = record.energy, True
    if target is None and is_proven:
        return least
    if target is None:
        raise ValueError(f"N = {n} has no proven optimum, so it needs a target{hint}")
    energy = checks.integer("target", target, 0, 2**64 - 1)
    if energy < least and budget is None:
        raise ValueError(
            f"no sequence of length {n} has an energy below {least}, so the target {energy} "
            "needs a limit on the evaluations"
        )
    return energy
