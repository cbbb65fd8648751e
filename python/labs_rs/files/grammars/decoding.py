"""From the bytes of a file to its text, whatever the encoding and the line ends."""

import re

from ...sequences import INVISIBLE

_BINARY_FILES = {
    rb"PK\x03\x04": "a zip archive, such as .xlsx or .npz; save it as CSV or .npy",
    rb"\xd0\xcf\x11\xe0": "an Office document; save it as CSV",
    rb"\x1f\x8b": "compressed with gzip; unpack it first",
    rb"\x89HDF": "an HDF5 file; save the sequences as CSV or .npy",
    rb"\x80[\x02-\x05]": "a pickle, which is never opened; save the sequences as JSON or .npy",
    rb"%PDF": "a PDF document; copy the sequences into a text file",
}
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "latin_1"]
_NOT_TEXT = re.compile("\0\0|[\x01-\x06\x0e-\x19\x1c-\x1f\xfe]")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def decode(data: bytes) -> str:
    """Text from UTF-8, UTF-16, UTF-32 or a legacy code page, with line feeds to end its lines."""
    from charset_normalizer import from_bytes

    for magic, kind in _BINARY_FILES.items():
        if re.match(magic, data):
            raise ValueError(f"the file is {kind}")
    # The library guesses an encoding by how much the text looks like a language, and would take
    # rows of signs for Chinese. So it may score only one byte. That leaves it to decide by the
    # byte-order mark, and by which encodings are valid.
    found = from_bytes(data, steps=1, chunk_size=1, threshold=1e9, cp_isolation=_ENCODINGS)
    if "\0" in (text := str(found.best())) and _NOT_TEXT.search(text):
        kinds = "text, a .npy array nor a MATLAB workspace of version 5 to 7"
        raise ValueError(f"the file is neither {kinds}; if it is text, save it as UTF-8")
    for character in f"\0{INVISIBLE}":  # UTF-16 with no mark has a zero beside each letter.
        text = text.replace(character, "")
    text = (_COLOUR.sub("", text) if "\x1b" in text else text).replace("\xa0", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
