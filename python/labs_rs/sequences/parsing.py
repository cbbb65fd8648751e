"""Reads one sequence from text. A format is detected only where one reading is sensible."""

import re
from contextlib import suppress
from itertools import pairwise

from ..basics import brief, choice, integer
from .formats import DECODERS, LONGEST_COMPACT_RUN, Format, from_runs, value_of
from .hex_words import from_hex_words, hex_word_bits
from .spins import MAX_LENGTH, Spins, Vector, check_length, widened
from .tokens import as_real, tokens_of

FORMATS = tuple(DECODERS)

# From here on, a number is more likely a sequence written compactly than the length of one run.
_IMPLAUSIBLE_RUN_DIGITS = 4

_SHORTEST_DOUBTFUL_GROUP = 5

_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}(?: [0-9]{3})+")
_SPREADSHEET_NUMBER = re.compile(r"[0-9](?:[.,][0-9]+)?e\+0*[1-9][0-9]*|[0-9]{2,}\.0+")
_ROUNDED_NUMBER = re.compile(r"[1-9]{14}[0-9]0+")


class AmbiguousError(ValueError):
    """A text that has several readings, which `readings` holds by format."""

    __module__ = "labs_rs"

    def __init__(self, message: str, readings: dict[str, Spins] | None = None) -> None:
        super().__init__(message)
        self.readings: dict[str, Vector] = {
            name: widened(s) for name, s in (readings or {}).items()
        }


def parse(text: str, *, n: int | None = None, format: Format | None = None) -> Vector:
    """The sequence that `text` spells, of up to 20 million spins and 100 million characters.

    `format` is "signs", "spins", "bits", "run-length", "hex", "hex-right", "hex-skew" or
    "qoblib", and is detected if left out. `n` is the length: hex needs it, and the others are
    checked against it. Text with no reading raises `ValueError`, and text with two its subclass
    `AmbiguousError`.

    >>> parse("311").tolist()
    [1, 1, 1, -1, 1]
    >>> parse("0x02", n=5).tolist()
    [1, 1, 1, -1, 1]
    """
    return widened(spins_of(text, n=n, format=format))


def spins_of(text: str, *, n: int | None = None, format: str | None = None) -> Spins:
    """`parse`, in bytes."""
    if not isinstance(text, str):
        raise TypeError(f"text must be a string, not {brief(text)}")
    n, format = checked_options(n, format)
    tokens = _checked_tokens(text, n)
    if len(tokens) > 1 and hex_word_bits(tokens):
        return from_hex_words(tokens, n, format)
    if format in (None, "run-length") and _is_single_run(text, tokens, n, format):
        return with_length(from_runs([int(tokens[0])]), n, "run-length")
    if n is None and len(tokens) > 1:
        _check_groups(text, tokens, format)
    elif format in (None, "run-length") and _has_thousands(tokens):
        with suppress(ValueError):
            return _decode(["".join(tokens)], n, format or _detect(["".join(tokens)], n))
    if format is None and len(tokens) == 1:
        _check_radix_mark(tokens[0], n)
    if format is None and _is_hex(tokens, n):
        return _only_reading(tokens, n, [*_hex_formats(tokens[0], n), "run-length"])
    return _decode(tokens, n, format or _detect(tokens, n))


def plain_spins(text: str, n: int | None) -> Spins | None:
    """`spins_of` for signs, bits and ±1, and None for any other text.

    Bits in groups need `n`, since the last group may be a count.
    """
    tokens = _checked_tokens(text, n)
    distinct = set(tokens)
    if all(not token.strip("+-") or value_of(token) is not None for token in distinct):
        return spins_of(text, n=n)
    is_bits = not "".join(distinct).strip("01") and (len(tokens) == 1 or n is not None)
    return spins_of(text, n=n, format="bits") if is_bits else None


def parse_any_hex(text: str, n: int | None) -> Spins:
    """A text that is known to be hex, in whichever of the three paddings fits."""
    tokens = ["".join(_checked_tokens(text, n))]
    return _only_reading(tokens, n, _hex_formats(tokens[0], n))


def checked_options(n: object, format: object) -> tuple[int | None, str | None]:
    """The `n` and `format` of `parse` and `read`, each of which may be None."""
    return (
        None if n is None else integer("n", n, 1, MAX_LENGTH),
        None if format is None else choice("format", format, FORMATS),
    )


def is_single_value(text: str) -> bool:
    """Whether the text is one spin or one bit, as on a line of a file with a value a line."""
    token = (
        as_real(text).strip(" \t\xa0,;\"'").lower().replace("\u2212", "-").replace("\u2013", "-")
    )
    return value_of(token) is not None


def with_length(spins: Spins, n: int | None, format: str) -> Spins:
    """The spins, unless they are not the `n` that were expected."""
    check_length(len(spins))
    if n is None or len(spins) == n:
        return spins
    message = f"read as {format}, the sequence has {len(spins)} spins, but n is {n}"
    if format == "bits" and len(spins) < n and spins[0] == -1:
        message += "; a spreadsheet may have dropped leading zeros"
    if format in ("bits", "spins", "a list") and len(spins) > n:
        message += f"; if the last {len(spins) - n} are auxiliary variables of a QUBO, remove them"
    raise ValueError(message)


def _checked_tokens(text: str, n: int | None) -> list[str]:
    tokens = tokens_of(text, n)
    check_length(len(tokens))
    if len(tokens) <= 2 and _SPREADSHEET_NUMBER.fullmatch(",".join(tokens)):
        raise ValueError(_spreadsheet_fault(text))
    return tokens


def _spreadsheet_fault(text: str) -> str:
    return (
        f"{brief(text.strip())} looks like a sequence that a spreadsheet turned into a number, "
        "which can lose digits; export the column as text"
    )


def _decode(tokens: list[str], n: int | None, format: str) -> Spins:
    if format == "run-length" and _ROUNDED_NUMBER.fullmatch(tokens[0]):
        raise ValueError(_spreadsheet_fault(tokens[0]))
    return with_length(DECODERS[format](tokens, n), n, format)


def _is_single_run(text: str, tokens: list[str], n: int | None, format: str | None) -> bool:
    """Tells `41,`, which is one long run, from `5221111,`, which has a stray comma."""
    digits = tokens[0]
    if len(tokens) > 1 or not re.fullmatch("[0-9]{2,9}", digits) or f"{digits}," not in text:
        return False
    if int(digits) <= LONGEST_COMPACT_RUN:
        return False
    if n is not None:
        return int(digits) == n
    if format is not None:
        return "0" in digits or len(digits) <= _IMPLAUSIBLE_RUN_DIGITS
    if set(digits) <= {"0", "1"} or len(digits) > _IMPLAUSIBLE_RUN_DIGITS:
        return False
    if "0" in digits or len(digits) == 2:
        return True
    raise AmbiguousError(
        f"'{digits},' may be one run of {digits} spins, or a run-length with a stray comma; "
        "give n (--n), or drop the comma"
    )


def _has_thousands(tokens: list[str]) -> bool:
    """Whether the tokens may be one number in groups of three digits."""
    return 1 < len(tokens) < 100 and bool(_THOUSANDS.fullmatch(" ".join(tokens)))


def _check_groups(text: str, tokens: list[str], format: str | None) -> None:
    """Refuse tokens that are as likely to be one word, or several sequences, as what they seem."""
    may_be_runs = format is None or (format == "run-length" and "," in text)
    if may_be_runs and _has_thousands(tokens) and not any(t[0] == "0" for t in tokens):
        readings = {"runs": from_runs(list(map(int, tokens)))}
        with suppress(ValueError):
            readings["one word"] = spins_of("".join(tokens), format=format)
        raise AmbiguousError(
            f"{brief(text.strip())} may be {len(tokens)} long runs, or one word with thousands "
            "separators; give n (--n), or drop the separators",
            readings,
        )
    if format is None and _are_several(tokens):
        raise AmbiguousError(
            f"{brief(text.strip())} may be one sequence in groups, or {len(tokens)} sequences; "
            "give n (--n) or format (--format) for one, or a list or a line each for several",
            {"one sequence": spins_of("".join(tokens))},
        )


def _are_several(tokens: list[str]) -> bool:
    """Whether words of bits or signs are too long, or too uneven, to be groups of one sequence."""
    width = max(map(len, tokens))
    joined = "".join(tokens) if width >= _SHORTEST_DOUBTFUL_GROUP else "?"
    if joined.strip("01") and joined.strip("+-"):
        return False
    if all(len(set(token)) == 1 for token in tokens) and all(
        left[0] != right[0] for left, right in pairwise(tokens)
    ):
        return False
    is_even = all(len(token) == width for token in tokens[:-1])
    return not (len(tokens) > 2 and is_even and (width % 8 == 0 or len(tokens[-1]) < width))


def _is_hex(tokens: list[str], n: int | None) -> bool:
    """Whether hex is a sensible reading. A run-length may be one too."""
    word = tokens[0]
    if len(tokens) > 1 or re.fullmatch("[01]+", word) or _ROUNDED_NUMBER.fullmatch(word):
        return False
    if word.startswith("0x"):
        return True
    if not re.fullmatch("[0-9a-f]+", word):
        return False
    if "0" in word or not (word.isdigit() or _has_short_runs(word)):
        return True
    # It looks like a run-length. Only an n that fits nothing but full-width hex overrules that.
    return n is not None and len(word) == _hex_width(n) and sum(int(d, 16) for d in word) != n


def _has_short_runs(word: str) -> bool:
    return len(word) >= 10 and 3 * sum(map(word.count, "1234")) >= 2 * len(word)


def _check_radix_mark(word: str, n: int | None) -> None:
    """`0b101` is also valid hex and `1f35h` a valid run-length, which is seldom what they mean."""
    if re.fullmatch("0b[01]+", word) and (n is None or len(word) != _hex_width(n)):
        raise AmbiguousError(
            f"{brief(word)} may be a binary number or hex; write all the bits without 0b, "
            "leading zeros too, or give format (--format) and n (--n) for hex"
        )
    if n is None and re.fullmatch("[0-9][0-9a-f]+h", word) and not _has_short_runs(word):
        raise AmbiguousError(
            f"{brief(word)} may be hex with the suffix h, or a run-length; "
            "drop the h and give n (--n), or give format (--format)"
        )


def _hex_width(bits: int) -> int:
    return -(-bits // 4)


def _hex_formats(word: str, n: int | None) -> list[str]:
    """The paddings that the prefix and the number of digits allow."""
    digits = len(word.removeprefix("0x"))
    formats = ["hex"]
    if n is not None and not word.startswith("0x") and digits == _hex_width(n):
        formats.append("hex-right")
    if n is not None and n % 2 and digits <= _hex_width((n + 1) // 2):
        formats.append("hex-skew")
    return formats


def _only_reading(tokens: list[str], n: int | None, formats: list[str]) -> Spins:
    readings: dict[str, Spins] = {}
    for format in formats:
        with suppress(ValueError):
            spins = _decode(tokens, n, format)
            if not any((spins == other).all() for other in readings.values()):
                readings[format] = spins
    text = brief(tokens[0])
    if not readings:
        try:
            return _decode(tokens, n, "hex")
        except ValueError as error:
            raise ValueError(f"{text} can only be hex, but {error}") from None
    if n is None:
        raise AmbiguousError(
            f"{text} may be hex or a run-length of {len(readings['run-length'])} spins; "
            "give n (--n) or format (--format)",
            readings,
        )
    if len(readings) > 1:
        raise AmbiguousError(
            f"{text} fits n = {n} as {' and as '.join(readings)}; name one with format (--format)",
            readings,
        )
    return readings.popitem()[1]


def _detect(tokens: list[str], n: int | None) -> str:
    """The format of a text that is not hex."""
    distinct = set(tokens)
    if all(not token.strip("+-") for token in distinct):
        return "signs"
    if len(tokens) == 1 and not tokens[0].strip("01"):
        return "bits"
    values = {value_of(token) for token in distinct}
    if distinct <= {"0", "1"} or distinct <= {"true", "false"}:
        return "bits"
    if -1 in values or values == {1}:
        return "spins"
    if values == {0} or values == {0, 1} or (0 in values and max(map(len, distinct)) == 1):
        return "bits"
    return _detect_word(tokens[0], n) if len(tokens) == 1 else _detect_spaced(tokens, n)


def _detect_word(word: str, n: int | None) -> str:
    if word[0] in "+-" and not word[1].isdigit():
        return "signs"
    if _has_thousands(word.split(".")):
        raise ValueError(f"{brief(word)} seems to have thousands separators; drop them")
    if not (word.isascii() and word.isalnum()):
        raise ValueError(f"{brief(word)} is not a sequence in any known format")
    stray = re.search("(?=[a-f]*[g-z])[a-z]{6,}", word[:1000])
    if stray and not word.isalpha() and sum(int(digit, 36) for digit in word[:1000]) != n:
        raise ValueError(
            f"{brief(word)} has the word {stray[0]!r} in it; remove that, or if all of it is a "
            "run-length, say so with format (--format)"
        )
    if n is None and 2 * sum(map(word.count, "0123456789")) < len(word):
        raise ValueError(
            f"{brief(word)} looks like a word, not a sequence; "
            "if it is a run-length, say so with format (--format)"
        )
    return "run-length"


def _detect_spaced(tokens: list[str], n: int | None) -> str:
    text, joined = brief(" ".join(tokens[:20])), "".join(tokens)
    if not joined.strip("01") and (len(joined) == n or any(token[0] == "0" for token in tokens)):
        return "bits"
    if not all(re.fullmatch("[0-9]+|[a-z]", token) for token in set(tokens)) or joined.isalpha():
        stray = next((token for token in tokens if not token.isdigit()), tokens[0])
        raise ValueError(f"{text} is not a sequence in any known format: see {brief(stray)}")
    if n is None and max(map(len, tokens)) >= _IMPLAUSIBLE_RUN_DIGITS:
        raise AmbiguousError(
            f"{text} may be a run-length with very long runs, bits in groups or a row of a "
            "table; give format (--format), or for a table column (--column)"
        )
    return "run-length"
