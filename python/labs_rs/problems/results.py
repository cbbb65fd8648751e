"""What the searches return, and raise when they are stopped."""

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics import format_duration, printable
from ..sequences import Matrix, run_lengths, sign_texts, slices
from .first_row import FirstRow
from .frozen import WIDENING, Frozen, stored_rows
from .kinds import Kind, Objective
from .origins import Origin
from .ranges import Ranges
from .standing import Standing

MISSED = "; the target was missed"

_PRINTED_CLASSES = 20
# JSON has these keys only where they say something.
_SPARSE = ("unsaved", "origins", "history", "standing", "reached", "devices", "better_start")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class _Classes(Frozen):
    """Symmetry classes and the facts of the search that found them."""

    n: int
    skew: bool
    periodic: bool = False
    method: str
    sequences: Matrix = WIDENING
    energies: NDArray[np.int64]
    complete: bool
    proven: bool
    seconds: float
    nodes: int
    shard: tuple[int, int] | None = None
    owed_shards: tuple[tuple[int, int], ...] = ()
    unsaved: bool = False
    origins: tuple[Origin, ...] = ()

    def __repr__(self) -> str:
        return self.describe(_PRINTED_CLASSES)

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON, with None for an infinite merit factor."""
        return {name: _to_json(value) for name, value in self.json_fields().items()}

    def json_fields(self) -> dict[str, Any]:
        """As `to_dict`, but the arrays of the classes stay arrays."""
        values = self._stored()
        values["origins"] = [origin.to_dict() for origin in self.origins]
        return {name: value for name, value in values.items() if name not in _SPARSE or value}

    def describe(self, most: int | None = None) -> str:
        """A summary for people, with at most `most` of the classes."""
        return "".join(self.describe_in_parts(most))

    def describe_in_parts(self, most: int | None = None) -> Iterator[str]:
        """The text of `describe`, some thousands of lines at a time."""
        count, (headline, claim) = len(self.energies), self._headline_and_claim()
        remarks = "".join(f"{remark}\n" for remark in self._remarks())
        yield (
            f"{Kind.of(self).title(self.n)}: {headline}\n"
            f"{self._status(claim)} ({self.method}, {self.nodes:,} nodes, "
            f"{format_duration(self.seconds)})\n"
            f"{remarks}{count:,} symmetry {'class' if count == 1 else 'classes'}"
        )
        rows, energies = stored_rows(self)[:most], self.energies[:most]
        for part in slices(rows):
            columns = energies[part].tolist(), sign_texts(rows[part]), run_lengths(rows[part])
            yield "".join(map("\n  E = {}  {}  {}".format, *columns))
        if most is not None and count > most:
            yield f"\n  and {count - most:,} more in .sequences"

    def _headline_and_claim(self) -> tuple[str, str]:
        raise NotImplementedError

    def _remarks(self) -> tuple[object, ...]:
        return self.origins

    def _status(self, claim: str) -> str:
        owed = self.owed_shards and f"shards owed: {_list_shards(self.owed_shards)}"
        if self.proven:
            kind = Kind.of(self)
            among = f" among {kind.adjective} sequences only" if kind.subspace_of else ""
            return f"proven {claim}{among}{f'; {owed}' if owed else ''}"
        if owed:
            return f"unproven: {owed}"
        if self.shard is not None:
            advice = (
                ", but no checkpoint holds it" if self.unsaved else "; merge it with the others"
            )
            state = f"is finished{advice}" if self.complete else "stopped early"
            return f"unproven: shard {self.shard[0]}/{self.shard[1]} {state}"
        return "unproven" if self.complete else "unproven: stopped early"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(_Classes, FirstRow):
    """The best sequences that a search found.

    Attributes:
        n: The length.
        objective: ``"energy"`` or ``"peak_sidelobe"``.
        skew: Whether the search kept to skew-symmetric sequences.
        periodic: Whether the problem, and with it every figure and class, is the periodic one.
        method: ``"tree"``, ``"fold"``, ``"match"``, ``"orbits"`` or ``"heuristic"``.
        sequences: A read-only int64 array of ±1 with the canonical row of each symmetry class,
            sorted by energy and then in descending lexicographic order. Never empty.
        energies: The energy of each row.
        complete: Whether the call did all of its own work, which may be a single shard.
        proven: Whether it is certain that no sequence is better.
        all_classes: Whether it is also certain that the rows are all the optimal classes.
        seconds: Wall time, summed over all the runs behind a checkpoint or a merge.
        nodes: Candidates examined, summed likewise. Each method counts in its own way.
        shard: The ``(index, count)`` that the call was given, or None.
        owed_shards: After `merge`, the ``(index, count)`` of each missing or unfinished shard.
        unsaved: Whether the last save of the checkpoint failed. JSON has this key only where it is
            true.
        origins: With a checkpoint, and after `merge`, the builds and processors that did the work,
            each with its `units`, `version`, `commit`, `backend`, `processor` and `device`.
            Otherwise it is empty, and JSON lacks the key.
        history: Of a heuristic search, the ``(seconds, value)`` of the objective at each
            improvement. Otherwise it is empty, and JSON lacks the key.
        standing: Of a heuristic search, how it compares with `best_known`, as a `Standing`. It is
            None for other searches and beyond the tables, and JSON then lacks the key.
        reached: Whether a heuristic search met its `target`, or None without one. JSON has this key
            only for a heuristic search.
    """

    __module__ = "labs_rs"

    objective: Objective
    all_classes: bool = True
    history: tuple[tuple[float, int], ...] = ()
    standing: Standing | None = None
    reached: bool | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "all_classes", self.all_classes and self.proven)

    def json_fields(self) -> dict[str, Any]:
        names = ("n", "energy", "merit_factor", "peak_sidelobe", "run_length", "sequence")
        values = {name: _to_json(getattr(self, name)) for name in names} | super().json_fields()
        values |= {"reached": self.reached} if self.method == "heuristic" else {}
        return values | ({"standing": asdict(self.standing)} if self.standing else {})

    def _status(self, claim: str) -> str:
        return super()._status(claim) + (MISSED if self.reached is False else "")

    def _remarks(self) -> tuple[object, ...]:
        return (self.standing,) if self.standing else self.origins

    def _headline_and_claim(self) -> tuple[str, str]:
        objective = Kind.of(self).objective
        figures = {
            "energy": f"energy {self.energy}, merit factor {self.merit_factor:.3f}",
            "peak_sidelobe": f"peak sidelobe {self.peak_sidelobe}",
        }
        headline = ", ".join([figures.pop(objective), *figures.values()])
        claim = "optimal" if objective == "energy" else f"optimal in {objective.replace('_', ' ')}"
        return headline, claim if self.all_classes else f"{claim}, but the list may not be complete"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class States(_Classes):
    """The symmetry classes with an energy of at most `max_energy`.

    It shares `n`, `skew`, `periodic`, `method`, `sequences`, `energies`, `complete`, `proven`,
    `seconds`, `nodes`, `shard`, `owed_shards`, `unsaved` and `origins` with `Result`. Here
    `sequences` may have no rows, and `proven` means that no class is missing.

    The list takes a byte a spin until `sequences` is first read, and eight from then on. Printing,
    pickling, `energies` and `write` do not read it.
    """

    __module__ = "labs_rs"

    max_energy: int

    def _headline_and_claim(self) -> tuple[str, str]:
        return f"states up to energy {self.max_energy}", "complete"


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """How long an exact search would take on this machine.

    Attributes:
        n, objective, skew, periodic, method: The search.
        threads: The number of threads that the times are for.
        threshold: The value of the objective above which the sample was pruned.
        seconds: The likely wall time.
        low, high: An interval around it. If the sampled units of work were too long to finish,
            `high` is infinite and `seconds` is only a lower limit.
        memory: The most bytes that the threads take together. Python and the classes that are
            found come on top. None in an estimate that was stored without it.
        devices: The names of the devices that the times are for. JSON lacks the key if it is empty.
        better_start: The run-length of a sequence in the tables that is below `threshold`, and so
            makes the search quicker as its `start`. Or None, and JSON then lacks the key.
    """

    __module__ = "labs_rs"

    n: int
    objective: Objective
    skew: bool
    periodic: bool = False
    method: str
    threads: int
    threshold: int
    seconds: float
    low: float
    high: float
    memory: int | None = None
    devices: tuple[str, ...] = ()
    better_start: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """The attributes as values of strict JSON, with None for an infinite `high`."""
        values = {field.name: _to_json(getattr(self, field.name)) for field in fields(self)}
        return {name: value for name, value in values.items() if name not in _SPARSE or value}

    def __str__(self) -> str:
        likely, low, high = map(format_duration, (self.seconds, self.low, self.high))
        time = f"about {likely} ({low} to {high})"
        if math.isinf(self.high):
            time = f"more than {likely}, perhaps far more (the sampled units did not finish)"
        needs = f"{self.threads} thread{'s' if self.threads > 1 else ''}"
        if self.memory is not None:
            needs += f" and at most {math.ceil(self.memory / 1e6):,} MB"
        if self.devices:
            needs = f"{printable(', '.join(self.devices))} with {needs}"
        hint = (
            f"\nit is quicker from the best known sequence: give {self.better_start} as the start"
        )
        return (
            f"{Kind.of(self).title(self.n)}: {time}\n"
            f"{self.method} search on {needs}, "
            f"assuming a threshold of {self.objective.replace('_', ' ')} {self.threshold}"
            f"{hint if self.better_start else ''}"
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a search. `result` is what the call would return, as far as it got."""

    __module__ = "labs_rs"

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result


def _list_shards(shards: tuple[tuple[int, int], ...]) -> str:
    """Shards in the form that Slurm's --array reads, such as "3,7-9 of 100"."""
    runs = Ranges((index, index + 1) for index, _ in shards)
    parts = (str(start) if stop == start + 1 else f"{start}-{stop - 1}" for start, stop in runs)
    return f"{','.join(parts)} of {shards[0][1]}"


def _to_json(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, tuple):
        return [_to_json(item) for item in value]
    return None if isinstance(value, float) and math.isinf(value) else value
