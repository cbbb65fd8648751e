"""Files on any system: those that a pattern names, and writing one whole or not at all."""

import errno
import os
import stat
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

CHECKPOINT_FORMAT = "labs-rs checkpoint"

_HEAD_BYTES = 1 << 16
_PATIENCE_SECONDS = 2.0
_PAUSE_SECONDS = 0.02

_Outcome = TypeVar("_Outcome")


def paths_of_pattern(pattern: str) -> list[str]:
    """The paths that a pattern names, in order. Windows shells leave `*` and `~` to the program."""
    import glob

    return sorted(glob.glob(os.path.expanduser(pattern)))  # noqa: PTH111, PTH207 (any text will do)


def patiently(action: Callable[[], _Outcome]) -> _Outcome:
    """Call `action`, and retry for a short while if it raises PermissionError.

    Windows raises that while another process has the file open.
    """
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        with suppress(PermissionError):
            return action()
        time.sleep(_PAUSE_SECONDS)
    return action()


@contextmanager
def output_file(path: Path) -> Iterator[BinaryIO]:
    """Like `path.open("wb")`, but the file is whole or untouched, and an OSError names it."""
    real = Path(os.path.realpath(path))
    with naming(str(path)):
        is_descriptor = path.is_symlink() and path.parts[1:2] in (("dev",), ("proc",))
        if is_descriptor or (path.exists() and not real.is_file()):  # /dev/stdout, or a pipe
            with path.open("wb") as file:
                yield file
        else:
            _check_replaceable(real)
            with replacing(real) as file:
                yield file


def check_writable(path: Path) -> None:
    """Raise the OSError that `output_file` would meet at its start, and leave `path` untouched."""
    with naming(str(path)):
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
        _check_replaceable(path)
        if path.is_file() or not path.exists():
            with _scratch_name(Path(os.path.realpath(path)), None) as scratch:
                scratch.touch()


def _check_replaceable(path: Path) -> None:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    if path.is_file() and os.access(path, os.R_OK):
        with patiently(lambda: path.open("rb")) as file:
            if begins_a_checkpoint(file):
                raise FileExistsError("it is the checkpoint of a search; choose another name")


def begins_a_checkpoint(file: BinaryIO) -> bool:
    """Reads the head of a file. Dropping zero bytes finds the name of the format in UTF-16 too."""
    return f'"{CHECKPOINT_FORMAT}"'.encode() in file.read(_HEAD_BYTES).replace(b"\0", b"")


@contextmanager
def replacing(path: Path, temporary: Path | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place and the mode of `path`, once the block has written it all."""
    with _scratch_name(path, temporary) as scratch:
        with scratch.open("wb") as file:
            with suppress(OSError):
                scratch.chmod(stat.S_IMODE(path.stat().st_mode))
            yield file
            _sync(file)
        patiently(lambda: scratch.replace(path))


def check_room(path: Path, temporary: Path | None = None) -> None:
    """Raise OSError unless `replacing` could write a file as large as `path`."""
    with _scratch_name(path, temporary) as scratch:
        scratch.write_bytes(bytes(path.stat().st_size))


@contextmanager
def _scratch_name(path: Path, temporary: Path | None) -> Iterator[Path]:
    """A name beside `path` that is free before the block and after it."""
    scratch = temporary or path.with_name(f"{path.name[:50]}.{os.urandom(4).hex()}.tmp")
    with suppress(OSError):
        scratch.unlink()  # A killed process may have left it, with a mode that forbids writing.
    try:
        yield scratch
    finally:
        with suppress(OSError):
            scratch.unlink()


@contextmanager
def naming(target: str) -> Iterator[None]:
    """Make an OSError say what could not be written."""
    try:
        yield
    except OSError as error:
        raise type(error)(f"cannot write {target}: {error.strerror or error}") from error


def _sync(file: BinaryIO) -> None:
    file.flush()
    try:
        os.fsync(file.fileno())
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP):
            raise
