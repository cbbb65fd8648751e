"""The spins of each cell of a draft, in the notation that its label or the cell itself shows."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ...basics import brief
from ...sequences import (
    AmbiguousError,
    Spins,
    as_spins,
    checked_options,
    hex_word_bits,
    one_register,
    parse_any_hex,
    parse_plain,
    spins_of,
    with_length,
)
from .. import limits
from ..containers.table import Cell, Number, at_line
from ..vocabulary import Role
from .drafts import Context, Draft, Reading
from .figures import NOT_STATED, are_alike, confirmed, whole_number
from .thresholds import PROBE

_RADIXES = {"octal": 8, "decimal": 10}
_RIVALS = ("hex", "hex-right", "hex-skew", "run-length")
_REMARK = re.compile(
    r"""(?<=[-+\w])(?: [*\u2020\u2021]+ | \s\[\d+\]
      | [\s,;]+[(\[]?(?!true|false)(?=[a-z]*[g-z])[a-z]{3}[^\d+]* )$""",
    re.VERBOSE,
)


def decode(draft: Draft, context: Context) -> Reading:
    """Turn each cell of a draft into spins. A cell is one sequence, or rarely a list of several."""
    draft = _whole_outcomes(draft, context)
    try:
        return _decode(draft, context)
    except AmbiguousError as doubt:
        # A row that fits two notations has the one that all the other rows fit.
        readings = []
        for format in _RIVALS if len(draft.cells) > 1 and context.format is None else ():
            with suppress(ValueError):
                readings.append(_decode(draft, replace(context, format=format)))
        if readings and all(are_alike(readings[0], other) for other in readings):
            # Almost any text can be read as a run-length, so that alone proves little. The length
            # must also be known, or come out the same for rows that differ.
            is_even = len(set(map(len, readings[0].sequences))) == 1
            is_confirmed = is_even and len(set(map(str, draft.cells))) > 1
            if context.n or readings[0].states_lengths or is_confirmed:
                return readings[0]
        raise ValueError(str(doubt)) from None


def _decode(draft: Draft, context: Context) -> Reading:
    lengths = _lengths(draft, context)
    format = context.format or (None if draft.notation == "outcome" else draft.notation)
    plain: list[Spins | None] = [None] * len(draft.cells)
    if format is None and _are_runs(draft.cells):
        # Among run-lengths, 111 is one too.
        draft = replace(draft, cells=list(map(_ones_as_runs, draft.cells)))
    else:
        plain = parse_plain([cell if type(cell) is str else "" for cell in draft.cells], format)
    found = [-1 if spins is None else len(spins) for spins in plain]
    if -1 not in found and (found == lengths or lengths.count(None) == len(lengths)):
        return draft.reading(plain)  # type: ignore[arg-type]
    sequences: list[Spins] = []
    places: list[int] = []
    total = 0
    for place, (spins, n) in enumerate(zip(plain, lengths, strict=True)):
        if spins is None or n not in (None, len(spins)):
            context.advance(draft.lines[place])
            row = _row(draft, place, n, context)
        else:
            row = [spins]
        sequences += row
        places += [place] * len(row)
        total += len(row) * len(row[0])
        limits.check(lines=len(sequences), spins=total)
    return draft.rows(places).reading(sequences)


def _are_runs(cells: list[Cell]) -> bool:
    """Whether the cells are the digits 1 to 9, and some are more than 1."""
    text = "".join(cell if type(cell) is str else "?" for cell in cells[:PROBE])
    return bool(re.fullmatch(r"[1-9 ]*", text) and re.search("[2-9]", text))


def _ones_as_runs(cell: Cell) -> Cell:
    """The signs of a run-length of ones, which by itself would be read as bits."""
    if type(cell) is not str or cell.strip("1 ") or ("11" in cell and " " in cell.strip()):
        return cell
    return ("+-" * len(cell))[: cell.count("1")]


def _lengths(draft: Draft, context: Context) -> list[int | None]:
    """The length that each row must have."""
    texts = draft.column(Role.LENGTH)
    if texts is None:
        return [context.n] * len(draft.cells)
    lengths: dict[str, int | None] = {}
    for text in dict.fromkeys(texts):
        try:
            lengths[text] = _length(text, context.n)
        except ValueError as error:
            raise at_line(draft.lines[texts.index(text)], error) from None
    return [lengths[text] for text in texts]


def _length(text: str, asked: int | None) -> int | None:
    if text.lower() in NOT_STATED:
        return asked
    if (stated := whole_number(text)) is None:
        raise ValueError(f"the length {brief(text)} is not a whole number")
    if asked not in (None, stated):
        raise ValueError(f"the stated length is {stated}, but n is {asked}")
    return checked_options(stated, None)[0]


def _row(draft: Draft, place: int, n: int | None, context: Context) -> list[Spins]:
    cell = draft.cells[place]
    try:
        return [_spins(cell, n, draft.notation, context.format)]
    except (ValueError, TypeError) as error:
        fault = error
    row, rivals = draft.rows([place]), map(as_spins, getattr(fault, "readings", {}).values())
    readings = [row.reading([spins]) for spins in (*rivals, *_repairs(cell, n))]
    if reading := confirmed(readings, context.notes):
        return reading.sequences
    if n and isinstance(cell, str):
        words = re.split(r"[\s,;/]+", cell.strip(" ,;[]"))
        # The cell may list several sequences. But the bytes of one sequence, as in `0x1A 0xCF`,
        # would each pass for n bits with leading zeros. So each word must be n spins wide by
        # itself.
        is_hex = context.format == "hex-skew" or hex_word_bits(words) >= n
        with suppress(ValueError):
            if len(words) > 1 and (
                is_hex or all(len(w) > 2 and len(spins_of(w)) == n for w in words)
            ):
                return [_spins(word, n, draft.notation, context.format) for word in words]
    message = str(at_line(draft.lines[place], fault))
    raise (AmbiguousError if isinstance(fault, AmbiguousError) else ValueError)(message)


def _spins(cell: Cell, n: int | None, notation: str | None, format: str | None) -> Spins:
    if not isinstance(cell, str):
        if "run-length" not in (notation, format) or len(cell) > 1_000_000:
            return with_length(as_spins(cell), n, "a list")
        with suppress(ValueError, TypeError):
            return with_length(as_spins(cell), n, "a list")
        cell = " ".join(map(str, cell)) + ","
    elif isinstance(cell, Number) and notation not in ("run-length", *_RADIXES):
        raise ValueError(f"a sequence must be a list or text, not the number {brief(str(cell))}")
    text = cell[:-200] + _REMARK.sub("", cell[-200:])
    if format is None and notation == "hex":
        return parse_any_hex(text, n)
    if format is None and notation in _RADIXES:
        return _number(text, n, notation)
    if notation == "outcome":
        if format is None and not re.fullmatch(r"0x\w+|[-+01,.\s()\[\]]+", text):
            raise ValueError(f"the key {brief(text)} is not bits or signs; give format (--format)")
        return spins_of(text, n=n, format=format or ("hex" if text[:2] == "0x" else None))
    return spins_of(text, n=n, format=format or notation)


def _number(text: str, n: int | None, notation: str) -> Spins:
    try:
        value = int(re.sub(r"[\s,]", "", text), _RADIXES[notation])
    except ValueError:
        value = -1
    if value < 0:
        raise ValueError(f"the label says {notation}, but {brief(text)} is no such number")
    if n is None:
        raise ValueError(f"{notation} does not show its length; give n (--n)")
    if value.bit_length() > n:
        raise ValueError(f"the {notation} number has {value.bit_length()} bits, but n is {n}")
    return spins_of(hex(value), n=n, format="hex")


def _repairs(cell: Cell, n: int | None) -> Iterator[Spins]:
    """Guesses at a cell of the wrong length, which count only if a stated measure confirms them.

    Bits that are too few get leading zeros. A sequence that is too long is cut to its first n
    spins, since a solver may append auxiliary bits.
    """
    if n is None or not isinstance(cell, str):
        return
    if re.fullmatch("1[01]*", cell.strip()) and len(cell.strip()) < n:
        yield spins_of(cell.strip().zfill(n), format="bits")
    if (spins := parse_plain([cell])[0]) is not None and len(spins) > n:
        yield spins[:n]


def _whole_outcomes(draft: Draft, context: Context) -> Draft:
    """Put the sampled bit strings of a table of counts into a form that can be parsed.

    Lost leading zeros are restored, integers are marked as decimal, and of several registers, as in
    Qiskit's "00010 00000", the one that was used is kept. Other drafts are left as they are.
    """
    if draft.notation not in (None, "outcome") or context.format not in (None, "bits"):
        return draft
    cells = (
        [cell for cell in draft.cells if isinstance(cell, str)] if draft.column(Role.COUNT) else []
    )
    if len(cells) < len(draft.cells) or not cells:
        return draft
    if "".join(cells).strip("01 "):
        # Cirq and Qiskit also give outcomes as integers.
        are_numbers = draft.notation == "outcome" and all(map(str.isdecimal, cells))
        is_runs = are_numbers and sum(map(int, cells[0])) == context.n
        return replace(draft, notation="decimal") if are_numbers and not is_runs else draft
    if draft.notation == "outcome" and " " in cells[0] and context.format is None:
        try:
            return replace(draft, cells=[*one_register(cells, context.n)])
        except ValueError as error:
            raise at_line(draft.lines[0], str(error)) from None
    if any(" " in cell or (cell[:1] == "0" and len(cell) > 1) for cell in cells):
        return draft
    lengths = _lengths(draft, context)
    limits.check(spins=sum(filter(None, lengths)))
    is_uneven = None in lengths and len(set(map(len, cells))) > 1
    if is_uneven and context.format is None and len(draft.figures) == 1:
        raise at_line(
            draft.lines[0],
            "the counted bit strings differ in length, as if they had lost their leading zeros; "
            "give n (--n), or format (--format) if they are whole",
        )
    return replace(draft, cells=[c.zfill(n or 0) for c, n in zip(cells, lengths, strict=True)])
