"""Strips the wrapping from the text of one sequence, and cuts it into tokens."""

import re

from ..basics import brief
from .spins import MAX_LENGTH

MAX_CHARACTERS = 100_000_000
INVISIBLE = "\u200b\u2060\ufeff"

_MINUS_SIGNS = dict.fromkeys("\u2010\u2011\u2012\u2013\u2212\uff0d", "-")
_QUOTES = dict.fromkeys("'\"`\u2018\u2019\u201c\u201d", " ")
_PLAIN = str.maketrans(_MINUS_SIGNS | dict.fromkeys(INVISIBLE, "") | _QUOTES)

# A spreadsheet's #N/A or #VALUE! is a missing value, not a comment.
COMMENT = re.compile(r"(?<!\S)#(?!N/A|[A-Z/0]{3,6}[!?]|#{4,}[,;\t])[^\r\n]*")
_EMPTY_CELL = re.compile(r"[^\s,;] ?([,;]) ?\1")
_NUMPY_SCALAR = re.compile(r"np\.\w{1,12}\(([^()]{1,40})\)|np\.(True|False)_")
_BEFORE_ARRAY = re.compile(r"\A(?:[A-Za-z_]\w{0,40} ?= ?)?(?:(?:np\.)?array|tensor)?(?=[\[(])")
_REAL = r"[-+]?\d[\d.]{0,30}(?:e[-+]\d+)?"
_NO_IMAGINARY = r" ?[-+] ?(?:0(?:\.0*)?(?:e[-+]0+)?|\d\.\d+e-[1-9]\d)(?:im|[ij])\b"
_COMPLEX = re.compile(rf"\(({_REAL}){_NO_IMAGINARY}\)|(?<![\w.])({_REAL}){_NO_IMAGINARY}")
_ARRAY_KEYWORD = re.compile(r"dtype=[\w.]+")
_LIGATURE = re.compile("\u2014|[-+\u2013]\u2013|\u2013[-+]")
_LATEX_BREAK = re.compile(r"\\?allowbreak\s*(?:\{\})?")
_GAPS = bytes(32 if chr(code) in " \t\r\n,;[]()" else ord("x") for code in range(256))
_DECIMAL_COMMA = re.compile(r"[-+]?[01],0+")


def check_size(text: str) -> None:
    """Refuse a text whose characters alone show that it is too long for one sequence."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"a text may have {MAX_CHARACTERS:,} characters at most")
    if len(text) <= MAX_LENGTH:
        return
    # Each word stands for a spin at least, and so does each sign, and each bit of no fraction.
    marks = ("+-", "01") if "." not in text and "e" not in text else ()
    has_more = any(sum(map(text.count, group)) > MAX_LENGTH + 1 for group in marks)
    if has_more or text.encode("ascii", "replace").translate(_GAPS).count(b" x") > MAX_LENGTH + 1:
        raise ValueError(f"a sequence may have {MAX_LENGTH:,} spins at most, and this has more")


def as_real(text: str) -> str:
    """The text without imaginary parts that are zero, as those of BPSK symbols are.

    >>> as_real("[(1+0j), -1.-0.j, 1.0000 + 0.0000i, -1+1.22e-16j, 1+1j]")
    '[1, -1., 1.0000, -1, 1+1j]'
    """
    has_any = any(unit in text and re.search(rf"{unit}(?<=[\d.].)", text) for unit in "ij")
    return _COMPLEX.sub(r"\1\2", text) if has_any else text


def without_latex_breaks(text: str) -> str:
    """The text without `\\allowbreak`, which loses its backslash when it is copied from a page."""
    return _LATEX_BREAK.sub("", text) if "allowbreak" in text else text


def tokens_of(text: str, n: int | None) -> list[str]:
    """The lower-case tokens of one sequence. Text that seems to hold several is refused."""
    check_size(text)
    text = without_latex_breaks(as_real(text))
    if n is None and _LIGATURE.search(text):
        raise ValueError(
            f"{brief(text)} has long dashes, which may stand for more than one minus; "
            "retype them, or give n (--n)"
        )
    body = _unwrapped(COMMENT.sub("", text).translate(_PLAIN).strip())
    if "..." in body or "\u2026" in body:
        raise ValueError(
            f"{brief(text)} is abridged with '...'; print all of it, or save it with numpy.save"
        )
    bracketed = body.startswith(("[", "(", "{"))
    body = _without_brackets(body.lower())
    if _EMPTY_CELL.search(body):
        raise ValueError(f"{brief(text)} has an empty place between two separators")
    rows = re.split(";" if bracketed or n is not None else r"[;\r\n]", body)
    rows = [row for row in map(str.strip, rows) if row]
    if len(rows) > 1 and all(map(_DECIMAL_COMMA.fullmatch, rows)):
        return [row.replace(",", ".") for row in rows]
    words = " ".join(rows).replace(",", " ").split()
    if len(rows) > 1 and (len(words) > len(rows) or _lines_of_sequences(body, words)):
        raise ValueError(_several(text))
    return words


def _unwrapped(text: str) -> str:
    """The text without what NumPy prints around an array and around its scalars."""
    if "(" in text or "[" in text:
        text = _NUMPY_SCALAR.sub(lambda match: match[1] or match[2], text)
        text = _ARRAY_KEYWORD.sub("", _BEFORE_ARRAY.sub("", text))
    return text


def _without_brackets(text: str) -> str:
    if any(text.count(left) != text.count(right) for left, right in ("[]", "()", "{}")):
        raise ValueError(f"the brackets of {brief(text)} do not match; is it cut short?")
    inner = text.lstrip("[({,; \t\r\n").rstrip("])},; \t\r\n")
    if re.search(r"[\[\](){}]", inner):
        raise ValueError(f"{brief(text)} has inner brackets, as if it had several rows")
    return inner


def _lines_of_sequences(body: str, words: list[str]) -> bool:
    """Whether one-word lines are whole sequences, such as `+++-` or `311`, and not values."""
    return ";" not in body and any(re.fullmatch(r"[-+]{2,}|\w*\d\w\w", word) for word in set(words))


def _several(text: str) -> str:
    return f"{brief(text)} has several rows, but one sequence is expected; `read` takes many"
