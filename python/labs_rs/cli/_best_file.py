"""The file of -o, in which `heuristic` and `design` keep the best so far."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from ..files import Options, check_destination, read_contents, write
from ..problems import Codes, Result
from ..sequences import Matrix, Spins, as_spins_or_batch
from ._output import tell


class BestFile:
    """A better result that the file already holds stays, so that a repeated job loses nothing.

    `value` gives the objective of some rows, or raises ValueError if they answer another question.
    A file that cannot take `count` sequences is refused at once.
    """

    def __init__(self, path: Path, value: Callable[[Sequence[Spins]], int], count: int = 1) -> None:
        check_destination(path, count)
        self._path, self._value = path, value
        self._earlier: int | None = None
        if path.is_file():
            with suppress(ValueError, OSError), path.open("rb") as stream:
                self._earlier = value(
                    list(read_contents(stream, path.name, Options(None, None, None)).sequences)
                )

    def on_best(self, rows: Matrix) -> None:
        """A pipe gets only the final result."""
        if self._path.is_file() or not self._path.exists():
            self._offer(rows)

    def save(self, result: Result | Codes) -> None:
        if self._offer(result.sequences):
            tell(f"wrote {self._path}")
        else:
            tell(f"kept {self._path}, which holds a better result: {self._earlier}")

    def _offer(self, rows: Matrix) -> bool:
        if self._earlier is not None and self._value(list(as_spins_or_batch(rows))) > self._earlier:
            return False
        write(self._path, rows)
        self._earlier = None
        return True
