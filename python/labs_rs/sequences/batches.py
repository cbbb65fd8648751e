"""Many sequences at once: decoding their texts, and grouping them by length."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .spins import MAX_LENGTH, Spins

_SIGNS, _BITS, _SPINS, _ONES = 1, 2, 3, 4
_NOTATIONS: dict[str | None, tuple[int, ...]] = {
    None: (_SIGNS, _BITS, _SPINS),
    "signs": (_SIGNS,),
    "bits": (_BITS,),
    "qoblib": (_BITS,),
    "spins": (_SPINS,),
}
_IS_TAKEN = {format: np.isin(range(_ONES + 1), taken) for format, taken in _NOTATIONS.items()}


def parse_plain(texts: list[str], format: str | None = None) -> list[Spins | None]:
    """What `parse` gives for each text of plain signs, bits or ±1, and None for any other text.

    A row such as `1 1 1` is read like the rest of the batch, as spins or as bits.

    >>> [None if s is None else s.tolist() for s in parse_plain(["1 -1", "1 1", "21"])]
    [[1, -1], [1, 1], None]
    """
    rows = decode_plain(texts, format)
    return list(rows) if isinstance(rows, np.ndarray) else rows


def decode_plain(texts: list[str], format: str | None = None) -> Spins | list[Spins | None]:
    """As `parse_plain`, but one 2-D array if all the texts are plain and of one length."""
    if format not in _NOTATIONS or max(map(len, texts), default=0) > MAX_LENGTH:
        return [None] * len(texts)
    try:
        spins, lengths, notations = _core.decode_rows(texts)
    except UnicodeEncodeError:
        return [None] * len(texts)
    taken = _IS_TAKEN[format][notations]
    if (ones := notations == _ONES).any():
        if _SPINS in notations[taken]:
            taken |= ones
        elif _BITS in notations[taken]:
            taken |= ones
            spins[np.repeat(ones, lengths)] = -1
    if len(texts) and taken.all() and (lengths == lengths[0]).all():
        return spins.reshape(len(texts), -1)
    rows = zip(np.cumsum(lengths).tolist(), lengths.tolist(), taken.tolist(), strict=True)
    return [spins[end - length : end] if is_taken else None for end, length, is_taken in rows]


def one_register(outcomes: list[str], n: int | None) -> list[str]:
    """The bits that count, where Qiskit has put a space between the registers of a circuit.

    They are all the registers together if those have n bits, or else the used one that has n bits.
    A register that was never measured holds only 0. Outcomes of mixed layouts stay as they are.
    """
    rows = [outcome.split() for outcome in outcomes]
    widths = list(map(len, rows[0]))
    if n == sum(widths) or any(list(map(len, row)) != widths for row in rows):
        return outcomes
    used = [place for place in range(len(widths)) if any("1" in row[place] for row in rows)]
    fitting = [place for place in used or [0] if widths[place] == n]
    if len(fitting) != 1:
        raise ValueError(
            f"the outcomes have registers of {' and '.join(map(str, widths))} bits; give n (--n) "
            "as the size of the one that was used or of all together, or save the counts of one "
            "register, as qiskit.result.marginal_counts gives them"
        )
    return [row[fitting[0]] for row in rows]


def by_length(sequences: Sequence[Spins]) -> Iterator[tuple[NDArray[np.intp], Spins]]:
    """For each length in ascending order, where its sequences stand, and their 2-D array."""
    if not sequences:
        return
    lengths = np.fromiter(map(len, sequences), np.intp, len(sequences))
    order = np.argsort(lengths, kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
        rows = [sequences[place] for place in places.tolist()]
        yield places, np.concatenate(rows).reshape(len(rows), -1)
