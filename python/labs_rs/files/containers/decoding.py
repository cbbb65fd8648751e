"""From the bytes of a file to its text, whatever the encoding and the line ends."""

import codecs
import re

from ...sequences import INVISIBLE
from .. import limits

# The mark of UTF-32-LE begins with that of UTF-16-LE, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a zip archive, such as .xlsx or .npz; save it as CSV or .npy",
    b"\xd0\xcf\x11\xe0": "an Office document; save it as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"\x89HDF": "an HDF5 file; save the sequences as CSV or .npy",
    b"\x80\x04\x95": "a pickle, which is never opened; save the sequences as JSON or .npy",
    b"%PDF": "a PDF document; copy the sequences into a text file",
}
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or a legacy code page, with line feeds to end its lines."""
    for magic, kind in _CONTAINERS.items():
        if data.startswith(magic):
            raise ValueError(f"the file is {kind}")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ValueError(f"the file is damaged or is not text: {error}") from None
        # Sequences are ASCII, so a wrong guess of the code page can only garble a remark.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise ValueError("the file is neither text, a .npy array nor a MATLAB workspace")
    for character in INVISIBLE:
        text = text.replace(character, "")
    if "\x1b" in text:
        text = _COLOUR.sub("", text)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > limits.MAX_LINES:
        raise ValueError(f"a file may have {limits.MAX_LINES:,} lines at most")
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 4 * abs(even - odd) > min(len(data), 400):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
