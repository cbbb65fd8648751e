"""The file behind `checkpoint=`: who may write it, and how and when it is replaced."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from ..basics import check_room, checks, clock, naming, patiently, replacing, warn
from ..problems import Request
from .state import State

PathLike = str | os.PathLike[str]

_SHORTEST_INTERVAL_SECONDS = 3.0
_MOST_SHARE_OF_TIME = 0.01
# The checksum lies within so many bytes of the end of a file that labs-rs wrote.
_ENDING_BYTES = 80


def checked_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"a checkpoint must be a path, not {checks.brief(path)}")
    return Path(path).expanduser()


class Checkpoint:
    """The checkpoint of one shard of one problem. The file need not exist yet."""

    def __init__(
        self, path: Path, request: Request, shard: tuple[int, int], any_method: bool = False
    ) -> None:
        # Resolve symbolic links, so that every name of the file shares one lock, and a save
        # replaces the file and not the link.
        self._path = Path(os.path.realpath(path))
        self._request = request
        self._shard = shard
        self._any_method = any_method
        self._due = 0.0
        self.is_failing = False
        self._is_locked = False
        # The file as we last read or wrote it: its last bytes, and the summary of its state.
        self._known_ending = b""
        self._known_summary: object = None

    def read(self) -> State:
        """The stored state, or a fresh one if there is no file."""
        # The format loads when it is needed, since hashlib and json would slow `import labs_rs`.
        from .checkpoint_format import load

        # Taken first, so that a file which is replaced meanwhile is sure to look changed.
        self._known_ending, self._known_summary = self._ending(), None
        if not self._path.exists():
            return State.fresh(self._request, self._shard)
        state = load(self._path)
        method = state.request.method if self._any_method else self._request.method
        if difference := state.request.difference(replace(self._request, method=method)):
            raise ValueError(f"checkpoint {self._path} is for another problem: {difference}")
        if state.shard != self._shard:
            stored, wanted = ("{}/{}".format(*shard) for shard in (state.shard, self._shard))
            raise ValueError(
                f"checkpoint {self._path} is for shard {stored}, not {wanted}; resume it as shard "
                f"{stored}, or give shard {wanted} another file"
            )
        self._known_summary = state.summary()
        return state

    def exists(self) -> bool:
        """Whether there was a file when we last read or wrote."""
        return bool(self._known_ending)

    def has_changed(self) -> bool:
        """Whether another process has written or removed the file since we read or wrote it."""
        return self._ending() != self._known_ending

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Shut out other writers. The operating system frees the lock if the process dies.

        Some network file systems have no locks. A plain marker file would outlive a killed job and
        block the next. So there the search runs unlocked, and `_write` checks that no other process
        has changed the checkpoint.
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

    def begin(self, state: State) -> None:
        """Bring the file up to date before a search, and raise OSError if it cannot be written."""
        if not self._holds(state):
            self._write(state)
            return
        with naming(f"checkpoint {self._path}"):
            check_room(self._path, self._temporary())
        self._due = clock.now() + _SHORTEST_INTERVAL_SECONDS

    def _write(self, state: State) -> None:
        """Replace the file in one step, so that a crash leaves the old state or the new one."""
        began = clock.now()
        from .checkpoint_format import encode

        if not self._is_locked and self._ending() not in (b"", self._known_ending):
            raise self._in_use()
        # Running threads may add to the state, so the file holds at least what this summary says.
        summary, temporary = state.summary(), self._temporary()
        try:
            with naming(f"checkpoint {self._path}"), replacing(self._path, temporary) as file:
                for part in encode(state):
                    file.write(part)
            self._known_ending, self._known_summary = part[-_ENDING_BYTES:], summary
        finally:
            now = clock.now()
            self._due = now + max(_SHORTEST_INTERVAL_SECONDS, (now - began) / _MOST_SHARE_OF_TIME)

    def save(self, state: State, *, final: bool = False) -> None:
        """Write any new work if it is time to. A failure only warns, as the search can go on."""
        if not final and clock.now() < self._due:
            return
        try:
            if not self._holds(state):
                self._write(state)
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

    def _holds(self, state: State) -> bool:
        return state.summary() == self._known_summary and not self.has_changed()

    def _ending(self) -> bytes:
        """The last bytes of the file, which tell it from any other by its checksum."""
        if not self._path.is_file():
            return b""
        with patiently(lambda: self._path.open("rb")) as file:
            file.seek(max(0, file.seek(0, os.SEEK_END) - _ENDING_BYTES))
            return file.read()

    def _temporary(self) -> Path | None:
        """The file to write before the checkpoint is replaced, or None for a random name.

        A fixed name is safe only under the lock, since two writers would otherwise share it.
        """
        return self._beside(".tmp") if self._is_locked else None

    def _beside(self, suffix: str) -> Path:
        """A name of our own, since the user may have a `run.tmp` beside a checkpoint `run`."""
        return self._path.with_name(f"{self._path.name}.labs-rs{suffix}")

    def _in_use(self) -> BlockingIOError:
        return BlockingIOError(f"checkpoint {self._path} is in use by another search")
