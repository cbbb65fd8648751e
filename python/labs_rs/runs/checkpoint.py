"""The file behind `checkpoint=`: who may write it, and how and when it is replaced."""

import os
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..basics import checks
from ..problems import Problem
from .state import State

PathLike = str | os.PathLike[str]

_SHORTEST_INTERVAL_SECONDS = 3.0
_MOST_SHARE_OF_TIME = 0.01


def checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"a checkpoint must be a path, not {checks.brief(path)}")
    return Path(path).expanduser()


class Checkpoint:
    """The checkpoint of one shard of one problem. The file need not exist yet."""

    def __init__(self, path: object, problem: Problem, shard: tuple[int, int]) -> None:
        # Every name of a file must lead to the same lock, and a link must outlive a save.
        self._path = Path(os.path.realpath(checked_path(path)))
        self._problem = problem
        self._shard = shard
        self._due = 0.0
        self._failing = False

    def read(self) -> State:
        """The stored state, or a fresh one if there is no file."""
        # The format loads when it is needed, since hashlib and json would slow `import labs_rs`.
        from .checkpoint_format import load

        if not self._path.exists():
            return State.fresh(self._problem, self._shard)
        state = load(self._path)
        if state.problem != self._problem:
            difference = state.problem.difference(self._problem)
            raise ValueError(f"checkpoint {self._path} is for another problem: {difference}")
        if state.shard != self._shard:
            stored, wanted = ("{}/{}".format(*shard) for shard in (state.shard, self._shard))
            raise ValueError(f"checkpoint {self._path} is for shard {stored}, not {wanted}")
        return state

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Shut out other writers. The operating system frees the lock if the process dies."""
        import filelock

        if not self._path.parent.is_dir():
            raise FileNotFoundError(f"cannot write checkpoint {self._path}: no such directory")
        lock = filelock.FileLock(self._beside(".lock"))
        try:
            lock.acquire(blocking=False)
        except filelock.Timeout:
            raise BlockingIOError(f"checkpoint {self._path} is in use by another search") from None
        except OSError as error:
            raise self._cannot_write(error) from error
        try:
            yield
        finally:
            lock.release()

    def write(self, state: State) -> None:
        """Replace the file in one step, so that a crash leaves the old state or the new one."""
        began = time.monotonic()
        from .checkpoint_format import encode

        temporary = self._beside(".tmp")
        try:
            with temporary.open("wb") as file:
                file.write(encode(state))
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(self._path)
        except OSError as error:
            with suppress(OSError):
                temporary.unlink()
            raise self._cannot_write(error) from error
        finally:
            now = time.monotonic()
            self._due = now + max(_SHORTEST_INTERVAL_SECONDS, (now - began) / _MOST_SHARE_OF_TIME)

    def save(self, state: State, *, final: bool = False) -> None:
        """Write if it is time to. A failure only warns, because the search itself can go on."""
        if not final and time.monotonic() < self._due:
            return
        try:
            self.write(state)
        except OSError as error:
            if final or not self._failing:
                outlook = "but lacks the latest work" if final else "and the search goes on"
                message = f"{error}; the last good checkpoint is kept, {outlook}"
                warnings.warn(message, RuntimeWarning, stacklevel=1)
            self._failing = True
        else:
            self._failing = False

    def _beside(self, suffix: str) -> Path:
        return self._path.with_name(self._path.name + suffix)

    def _cannot_write(self, error: OSError) -> OSError:
        return type(error)(f"cannot write checkpoint {self._path}: {error.strerror or error}")
