"""The energy as an Ising Hamiltonian with two-body and four-body terms.

In Σ C_k², a product times itself adds to the offset n(n-1)/2. Two products that share a spin
leave s_i s_{i+2k}, twice. Any other pair is s_i s_{i+t} s_{i+k} s_{i+k+t} with t < k, and occurs
twice in C_k² and twice in C_t².
"""

from collections.abc import Iterator
from typing import TypeAlias

from ..basics import integer

Term: TypeAlias = tuple[int, tuple[int, ...]]

MAX_HAMILTONIAN_LENGTH = 400


def hamiltonian(n: int) -> tuple[list[Term], int]:
    """`(terms, offset)` such that E = offset + Σ weight · Π s_i, for n up to 400.

    A term is `(weight, indices)`, with ascending indices from 0. There are about n³/12.

    >>> hamiltonian(4)
    ([(2, (0, 2)), (2, (1, 3)), (4, (0, 1, 2, 3))], 6)
    """
    terms, offset = lazy_hamiltonian(n)
    return list(terms), offset


def lazy_hamiltonian(n: int) -> tuple[Iterator[Term], int]:
    """As `hamiltonian`, with terms that are made as they are read."""
    n = integer("n", n, 1, MAX_HAMILTONIAN_LENGTH)
    return _terms(n), n * (n - 1) // 2


def _terms(n: int) -> Iterator[Term]:
    for i in range(n):
        for j in range(i + 2, n, 2):
            yield 2, (i, j)
    for i in range(n):
        for t in range(1, (n - i) // 2):
            for k in range(t + 1, n - i - t):
                yield 4, (i, i + t, i + k, i + k + t)
