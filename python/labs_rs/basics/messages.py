"""Messages for people. Control characters are escaped, and a failed write is not an error."""

import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TextIO

_CONTROLS = re.compile(
    r"[\x00-\x1f\x7f-\x9f"  # C0 and C1
    r"\u2028\u2029"  # the line and paragraph separators
    r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # those that set the direction of writing
    r"\ud800-\udfff]"  # how Python holds the bytes of a file name that are no text
)


def printable(text: str) -> str:
    r"""The text as one line, with each control character spelled as Python escapes it.

    >>> print(printable("caf\xe9\n\x1b[2J"))
    café\n\x1b[2J
    """
    return _CONTROLS.sub(lambda control: ascii(control[0])[1:-1], text)


def format_duration(seconds: float) -> str:
    """A time to three digits, in a unit that suits it.

    >>> format_duration(0.0123), format_duration(9000)
    ('12.3 ms', '2.5 h')
    """
    for unit, size in (("years", 31_557_600), ("days", 86_400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{seconds * 1000:.3g} ms"


def warn(message: str, category: type[Warning] = RuntimeWarning, stacklevel: int = 1) -> None:
    """`warnings.warn`, with a printable message, and safe with any standard error."""
    with suppress(OSError, ValueError):
        warnings.warn(printable(message), category, stacklevel=stacklevel + 1)
    ErrorStream().flush()


class ErrorStream:
    """A wrapper of the present `sys.stderr` that drops any text which cannot be written.

    The stream may be on a full disk, closed, or None as under `pythonw`. Each write is tried anew,
    since a disk may have room again.
    """

    def __init__(self) -> None:
        self._stream = sys.stderr

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        with self._forgiving():
            self._stream.write(text)
            self._stream.flush()
        return len(text)

    def flush(self) -> None:
        with self._forgiving():
            self._stream.flush()

    def isatty(self) -> bool:
        with self._forgiving():
            return self._stream.isatty()
        return False

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        try:
            yield
        except OSError:
            drop_unwritten(self._stream)
        except (ValueError, AttributeError):  # The stream is closed, or None.
            pass


def drop_unwritten(stream: TextIO) -> None:
    """Discard the text that a failed write left in a stream's buffer.

    Python would try to write that text again at exit, and change the exit status to 120. So it is
    flushed to the null device, and the stream is then pointed back at its own file.
    """
    with suppress(OSError, ValueError, AttributeError), Path(os.devnull).open("wb") as nowhere:
        descriptor = stream.fileno()
        original = os.dup(descriptor)
        try:
            os.dup2(nowhere.fileno(), descriptor)
            stream.flush()
        finally:
            os.dup2(original, descriptor)
            os.close(original)
