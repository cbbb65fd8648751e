"""The file behind `checkpoint=`: who may write it, and how and when it is replaced."""

import os
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from ..basics import checks, naming, patiently, replacing, warn
from ..problems import Request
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

    def __init__(
        self, path: object, request: Request, shard: tuple[int, int], any_method: bool = False
    ) -> None:
        # Every name of a file must lead to the same lock, and a link must outlive a save.
        self._path = Path(os.path.realpath(checked_path(path)))
        self._request = request
        self._shard = shard
        self._any_method = any_method
        self._due = 0.0
        self.is_failing = False
        self._is_locked = False
        self._last_written = b""

    def read(self) -> State:
        """The stored state, or a fresh one if there is no file."""
        # The format loads when it is needed, since hashlib and json would slow `import labs_rs`.
        from .checkpoint_format import load

        if not self._path.exists():
            return State.fresh(self._request, self._shard)
        state = load(self._path)
        method = state.request.method if self._any_method else self._request.method
        if difference := state.request.difference(replace(self._request, method=method)):
            raise ValueError(f"checkpoint {self._path} is for another problem: {difference}")
        if state.shard != self._shard:
            stored, wanted = ("{}/{}".format(*shard) for shard in (state.shard, self._shard))
            raise ValueError(f"checkpoint {self._path} is for shard {stored}, not {wanted}")
        return state

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Shut out other writers. The operating system frees the lock if the process dies.

        Some network file systems have no locks. A lock file would outlive a killed job there, so
        the search goes without, and `write` looks for the traces of another.
        """
        import filelock

        if not self._path.parent.is_dir():
            raise FileNotFoundError(f"cannot write checkpoint {self._path}: no such directory")
        lock = filelock.FileLock(self._beside(".lock"), blocking=False, fallback_to_soft=False)
        with ExitStack() as stack:
            try:
                stack.enter_context(lock)
            except filelock.Timeout:
                raise self._in_use() from None
            except OSError:
                pass
            self._is_locked = lock.is_locked
            yield

    def write(self, state: State) -> None:
        """Replace the file in one step, so that a crash leaves the old state or the new one."""
        began = time.monotonic()
        from .checkpoint_format import encode

        if not self._is_locked and self._was_written_by_another():
            raise self._in_use()
        temporary = self._beside(".tmp") if self._is_locked else None
        try:
            with naming(f"checkpoint {self._path}"), replacing(self._path, temporary) as file:
                for part in encode(state):
                    file.write(part)
            self._last_written = part
        finally:
            now = time.monotonic()
            self._due = now + max(_SHORTEST_INTERVAL_SECONDS, (now - began) / _MOST_SHARE_OF_TIME)

    def save(self, state: State, *, final: bool = False) -> None:
        """Write if it is time to. A failure only warns, because the search itself can go on."""
        if not final and time.monotonic() < self._due:
            return
        try:
            self.write(state)
        except (OSError, MemoryError) as error:
            if isinstance(error, BlockingIOError) and not final:
                raise
            if final or not self.is_failing:
                cause = f"there is not enough memory to write checkpoint {self._path}"
                outlook = "but lacks the latest work" if final else "and the search goes on"
                message = f"{error if isinstance(error, OSError) else cause}; "
                message += f"the last good checkpoint is kept, {outlook}"
                warn(message)
            self.is_failing = True
        else:
            self.is_failing = False

    def _was_written_by_another(self) -> bool:
        """Whether the file no longer ends as we wrote it, which is with the checksum."""
        if not self._last_written or not self._path.exists():
            return False
        with patiently(lambda: self._path.open("rb")) as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - len(self._last_written)))
            return file.read() != self._last_written

    def _beside(self, suffix: str) -> Path:
        return self._path.with_name(self._path.name + suffix)

    def _in_use(self) -> BlockingIOError:
        return BlockingIOError(f"checkpoint {self._path} is in use by another search")
