"""The command's output. It copes with narrow encodings and failed writes, and streams JSON."""

import errno
import json
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from itertools import islice
from typing import Any, TextIO, cast

import numpy as np
from numpy.typing import NDArray

from ..basics import ErrorStream, drop_unwritten, printable

_ITEMS_AT_A_TIME = 4096


def tell(message: str) -> None:
    """Print one line on standard error."""
    ErrorStream().write(f"{printable(message)}\n")


@contextmanager
def standard_error() -> Iterator[None]:
    """Make a standard error that fails harmless to all who write to it, such as argparse."""
    with redirect_stderr(cast(TextIO, ErrorStream())) as stream:
        stream.flush()  # An import may have left a warning in the buffer.
        yield


@contextmanager
def standard_output() -> Iterator[None]:
    """Make standard output escape what it cannot encode, and name itself when it fails."""
    if sys.stdout is None:
        raise OSError("standard output is closed")
    with redirect_stdout(cast(TextIO, _Output(sys.stdout))):
        try:
            yield
        finally:
            sys.stdout.flush()


class _Output:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            return self._stream.write(text)
        except UnicodeEncodeError:
            encoding = self._stream.encoding
            return self.write(text.encode(encoding, "backslashreplace").decode(encoding))
        except OSError as error:
            raise self._failure(error) from error

    def writelines(self, parts: Iterable[str]) -> None:
        for part in parts:
            self.write(part)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            raise self._failure(error) from error

    def _failure(self, error: OSError) -> OSError:
        drop_unwritten(self._stream)
        # Windows reports a closed pipe as EINVAL, not as EPIPE.
        number = errno.EPIPE if error.errno == errno.EINVAL else error.errno
        return OSError(number, error.strerror or str(error), "standard output")


def json_line(fields: Mapping[str, object]) -> Iterator[str]:
    """The text of `json.dumps` and a line end, with arrays and iterators a part at a time.

    >>> "".join(json_line({"n": 2, "rows": np.array([[1, -1]]), "more": iter([])}))
    '{"n": 2, "rows": [[1, -1]], "more": []}\\n'
    """
    for index, (name, value) in enumerate(fields.items()):
        yield f"{', ' if index else '{'}{json.dumps(name)}: "
        if isinstance(value, np.ndarray | Iterator):
            yield "["
            for number, items in enumerate(in_parts(value)):
                yield f"{', ' if number else ''}{json.dumps(items)[1:-1]}"
            yield "]"
        else:
            yield json.dumps(value, allow_nan=False)
    yield "}\n"


def in_parts(items: NDArray[Any] | Iterator[Any]) -> Iterator[list[Any]]:
    """The items in lists of a few thousand, which are quick to write and take little memory."""
    if isinstance(items, np.ndarray):
        starts = range(0, len(items), _ITEMS_AT_A_TIME)
        return (items[start : start + _ITEMS_AT_A_TIME].tolist() for start in starts)
    return iter(lambda: list(islice(items, _ITEMS_AT_A_TIME)), [])
