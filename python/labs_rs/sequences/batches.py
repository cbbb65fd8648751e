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


def decode_plain(texts: list[str], format: str | None = None) -> Spins | list[Spins | None]:
    """What `parse` gives for each text of plain signs, bits or ±1, and None for any other text.

    If all are plain and of one length, that is one 2-D array. A row such as `1 1 1` is read like
    the rest of the batch, as spins or as bits.

    >>> [None if s is None else s.tolist() for s in decode_plain(["1 -1", "1 1", "21"])]
    [[1, -1], [1, 1], None]
    """
    if format not in _NOTATIONS or max(map(len, texts), default=0) > MAX_LENGTH:
        return [None] * len(texts)
    try:
        spins, lengths, notations = _core.decode_rows(texts)
    except UnicodeEncodeError:
        return [None] * len(texts)
    if len(texts) == 1 and notations.item() in _NOTATIONS[format]:  # As for each record of a file.
        return spins[None]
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


def concatenated(batches: Sequence[Spins | list[Spins]]) -> Spins | list[Spins]:
    """The rows of all the batches: one 2-D array if they have one length, and otherwise a list."""
    if len(batches) == 1 and isinstance(batches[0], np.ndarray):
        return batches[0]
    rows = [row for batch in batches for row in batch]
    return np.concatenate(rows).reshape(len(rows), -1) if len(set(map(len, rows))) == 1 else rows


def by_length(sequences: Spins | Sequence[Spins]) -> Iterator[tuple[NDArray[np.intp], Spins]]:
    """For each length in ascending order, where its sequences stand, and their 2-D array."""
    if len(sequences) == 0:
        return
    if isinstance(sequences, np.ndarray):
        yield np.arange(len(sequences)), sequences
        return
    lengths = np.fromiter(map(len, sequences), np.intp, len(sequences))
    order = np.argsort(lengths, kind="stable")
    for places in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
        rows = [sequences[place] for place in places.tolist()]
        yield places, np.concatenate(rows).reshape(len(rows), -1)
