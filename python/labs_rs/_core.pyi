"""The Rust core. Every array of spins is C-contiguous int8 and holds only +1 and -1.

A long call releases the GIL and lets signal handlers run. A lack of memory is a MemoryError,
and a thread that cannot start or a device that fails a RuntimeError.
"""

from typing import Any, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "BOUNDS",
    "COMMIT",
    "MAX_BASELINE_LENGTH",
    "MAX_CENSUS_LENGTH",
    "MAX_CLASSES",
    "MAX_CODES",
    "MAX_CODE_LENGTH",
    "MAX_FAMILY_SIZE",
    "MAX_HEURISTIC_LENGTH",
    "MAX_RING_CANONICAL_LENGTH",
    "MAX_RING_ORBIT_LENGTH",
    "MAX_TABLE_LENGTH",
    "METHODS",
    "Baseline",
    "Census",
    "Finds",
    "Fleet",
    "Problem",
    "Search",
    "Specification",
    "Sweep",
    "Walk",
    "__version__",
    "autocorrelations",
    "available_backends",
    "backend",
    "border_classes",
    "canonical_rings",
    "canonical_rows",
    "cores",
    "decode_rows",
    "devices",
    "energies",
    "energy",
    "energy_table",
    "is_any_opening",
    "orbit",
    "peak_sidelobes",
    "processor",
    "to_spins",
]

__version__: str
COMMIT: str | None
BOUNDS: list[str]
METHODS: list[str]
MAX_BASELINE_LENGTH: int
MAX_CODES: int
MAX_CODE_LENGTH: int
MAX_FAMILY_SIZE: int
MAX_HEURISTIC_LENGTH: int
MAX_RING_CANONICAL_LENGTH: int
MAX_RING_ORBIT_LENGTH: int
MAX_TABLE_LENGTH: int
MAX_CENSUS_LENGTH: int
MAX_CLASSES: int

def backend() -> str:
    """The back end in use. Reads LABS_RS_BACKEND on each call; ValueError if that is unusable."""

def cores() -> int:
    """The cores that this process may use, by its affinity and by the quota of its container."""

def processor() -> str | None:
    """The model of this processor, as the operating system names it."""

def available_backends() -> list[str]:
    """The back ends that this processor runs, widest first."""

def devices() -> list[tuple[str, bool, int]]:
    """The name of each OpenCL device, whether it is a GPU, and its bytes of memory."""

def to_spins(values: NDArray[Any]) -> NDArray[np.int8] | None:
    """Spins from a flat int8, int64 or float64 array; None unless all are ±1 or all are 0/1.

    An array of nothing but 1 is read as spins.
    """

def energy(values: NDArray[Any], periodic: bool) -> int | None:
    """The energy of what `to_spins` reads, or None where it gives none."""

def decode_rows(texts: list[str]) -> tuple[NDArray[np.int8], NDArray[np.int64], NDArray[np.uint8]]:
    """The spins of all rows one after another, and the length and the notation of each row.

    The notations are 0 declined (with length 0), 1 signs, 2 bits, 3 spins, and 4 for separate
    values that are all 1, which decode as +1.
    """

def autocorrelations(rows: NDArray[np.int8], periodic: bool) -> NDArray[np.int64]:
    """Each row's correlations from lag 0, in O(n²/64) time a row."""

def energies(rows: NDArray[np.int8], periodic: bool) -> NDArray[np.int64]: ...
def peak_sidelobes(rows: NDArray[np.int8], periodic: bool) -> NDArray[np.int64]: ...
def orbit(spins: NDArray[np.int8], periodic: bool) -> NDArray[np.int8]:
    """The distinct members of the class in descending order, so the canonical one first."""

def canonical_rings(rows: NDArray[np.int8]) -> NDArray[np.int8]: ...
def canonical_rows(rows: NDArray[np.int8]) -> NDArray[np.int8]: ...
def border_classes(n: int, m: int) -> NDArray[np.int8]: ...
def energy_table(n: int, threads: int) -> NDArray[np.int32]: ...

@final
class Problem:
    """A kind of problem, by its key, at a length. ValueError if no sequence has that length."""

    def __new__(cls, kind: str, n: int) -> Problem: ...
    @property
    def n(self) -> int: ...
    @property
    def free_spins(self) -> int:
        """How many spins at the start of a sequence determine the rest."""
    @property
    def class_size(self) -> int:
        """The most sequences that one symmetry class can have."""
    @property
    def lower_bound(self) -> int | None:
        """A value that proves a sequence optimal, for problems where many lengths meet one."""
    @property
    def step_seconds(self) -> float:
        """The rough time of one step of the heuristic search."""
    def completed(self, rows: NDArray[np.int8]) -> NDArray[np.int8]:
        """For each row, the sequence of the problem that has the same free spins."""

    def check_member(self, spins: NDArray[np.int8], what: str) -> None:
        """Refuse what is no sequence of the problem, by a ValueError that begins with `what`."""

    def choose_method(self, name: str, bound: str, all_classes: bool) -> tuple[str, float]:
        """The method of this name, or for "auto" the fastest, and its rough one-thread seconds.

        A ValueError says why it does not serve the problem, and what would.
        """

@final
class Search:
    """An exact search, cut into numbered units of work.

    The numbering is shuffled, so any range of units is a fair sample of the whole.
    """

    def __new__(cls, problem: Problem, method: str, bound: str) -> Search: ...
    @property
    def units(self) -> int: ...
    @property
    def scheme(self) -> str:
        """The name of the numbering. It does not depend on the bound, back end or threshold."""
    @property
    def thread_bytes(self) -> int:
        """The most memory that one thread takes, apart from its finds."""

@final
class Finds:
    """The symmetry classes found so far, shared with the threads of a `Sweep`.

    With `max_energy` it keeps every class up to that energy. Without, it keeps the classes
    with the lowest value of the objective, and without `ties` a search looks only below that.
    """

    def __new__(cls, problem: Problem, max_energy: int | None, ties: bool) -> Finds: ...
    @staticmethod
    def with_probe(problem: Problem, threshold: int, focus: list[int] | None) -> Finds:
        """For the audit. A search with these finds skips the parts that `focus` leaves out."""

    def take_probed(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The parts and the arrivals seen since the last call, with three words an arrival."""

    def __len__(self) -> int: ...
    @property
    def threshold(self) -> int | None:
        """The highest value still wanted: `max_energy`, or the best value, or None before any."""

    def add(self, rows: NDArray[np.int8]) -> None:
        """Evaluate the rows and keep the wanted ones.

        ValueError for a row that is no sequence of the problem, and well past MAX_CLASSES.
        """

    def rows(self) -> tuple[NDArray[np.int8], NDArray[np.int64]]:
        """Canonical rows and their energies, in the order of `Result.sequences`.

        ValueError past MAX_CLASSES.
        """

def is_any_opening() -> bool:
    """Whether a driver may be compiling, even for a search that has ended."""

@final
class Fleet:
    """The devices of a fold, by their indices. They begin to open at once, in the background."""

    def __new__(cls, problem: Problem, indices: list[int]) -> Fleet: ...
    @staticmethod
    def check(problem: Problem) -> None:
        """Refuse a problem that no device serves, by a ValueError. It touches no device."""

    def is_open(self) -> bool:
        """Whether every device has passed its trial. Raises what went wrong."""

@final
class Sweep:
    """Searches half-open ranges of units, in order, on threads of its own. Starts at once.

    It looks no higher than `ceiling`, whatever the threshold of the finds. With a `fleet`, the
    threads feed its devices.
    """

    def __new__(
        cls,
        search: Search,
        finds: Finds,
        ranges: list[tuple[int, int]],
        threads: int,
        ceiling: int | None = None,
        fleet: Fleet | None = None,
    ) -> Sweep: ...
    def wait(self, seconds: float) -> bool:
        """Wait without the GIL; true once the threads have ended. Raises what went wrong."""

    def stop(self) -> None:
        """Abandon the units in hand and wait the few milliseconds until the threads end."""

    def take_finished(self) -> list[tuple[int, int, float, str | None]]:
        """(start, stop, seconds on one thread, device) of the ranges finished since the last call.

        All that those ranges hold is in `finds` already. The device is None for the processor.
        """

    @property
    def threads(self) -> int:
        """A fleet may take fewer than it is offered, and takes one for each device at least."""

    @property
    def nodes(self) -> int: ...

@final
class Walk:
    """The heuristic search, on threads of its own. Starts at once.

    It ends at `target`, or after `steps` steps a thread, or when it is stopped.
    """

    def __new__(
        cls,
        problem: Problem,
        seed: int,
        threads: int,
        target: int | None = None,
        steps: int | None = None,
        start: NDArray[np.int8] | None = None,
        devices: list[int] = ...,
    ) -> Walk: ...
    @staticmethod
    def check(problem: Problem) -> None:
        """Refuse a problem that no device serves, by a ValueError. It touches no device."""

    def is_open(self) -> bool:
        """Whether every device has compiled its kernels. It raises if one could not."""

    def wait(self, seconds: float) -> bool: ...
    def stop(self) -> None: ...
    def best(self) -> NDArray[np.int8]:
        """The best sequence so far."""

    def history(self) -> list[tuple[float, int]]:
        """The seconds from the start and the value, at each improvement."""

    @property
    def value(self) -> int:
        """The best value of the objective so far."""

    @property
    def nodes(self) -> int: ...

@final
class Specification:
    """A family of codes. `fixed` has a spin for each position, or 0 where it is free."""

    def __new__(
        cls,
        count: int,
        is_energy: bool,
        periodic: bool,
        fixed: NDArray[np.int8],
        max_imbalance: int,
        max_run: int,
        lags: list[int],
        odd: bool,
        preamble: list[int],
    ) -> Specification: ...
    def walk(self, seed: int, threads: int, target: int, starts: list[NDArray[np.int8]]) -> Walk:
        """Starts a search from the best of `starts`, once each is repaired to the constraints.

        The codes of a start, and those of the walk's best, stand end to end.
        """

@final
class Baseline:
    """A run of a published search. `first` has the given sequences end to end, and may be empty."""

    def __new__(
        cls,
        n: int,
        is_memetic: bool,
        target: int,
        max_evaluations: int,
        first: NDArray[np.int8],
        seed: int,
    ) -> Baseline: ...
    def advance(self, evaluations: int) -> bool:
        """Work for about so many evaluations without the GIL; true once the run has ended."""

    def best(self) -> tuple[NDArray[np.int8], int]:
        """The best sequence so far, and its energy."""

    def history(self) -> list[tuple[int, float, int]]:
        """The evaluations, the seconds and the energy at each improvement."""

    @property
    def evaluations(self) -> int: ...

@final
class Census:
    """Counts the sequences of each energy, on threads of its own. Starts at once."""

    def __new__(cls, n: int, threads: int) -> Census: ...
    def wait(self, seconds: float) -> bool: ...
    def stop(self) -> None: ...
    @property
    def fraction(self) -> float: ...
    def counts(self) -> NDArray[np.int64]:
        """The counts so far, indexed by energy."""
