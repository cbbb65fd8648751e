"""The variables that the forms share. Bits and spins have names that `labs-rs check` knows.

A solver branches on the bits, but may leave those that are 0 out of its solution file, which then
shows neither the length nor the first position. A spin is never 0, so the forms that can have rows
also have the spins, and `check` prefers them to the bits.
"""

from .program import Row, Variable


def bit(i: int) -> str:
    return f"bit{i}"


def spin(i: int) -> str:
    return f"spin{i}"


def xor(i: int, j: int) -> str:
    """The variable y_ij = bit_i xor bit_j, with which s_i s_j = 1 - 2 y_ij."""
    return f"y{i}_{j}"


def bit_and_spin(i: int) -> list[Variable]:
    return [Variable(bit(i)), Variable(spin(i), -1, 1)]


def spin_row(i: int) -> Row:
    """spin = 1 - 2 bit, as everywhere in labs-rs."""
    return Row(f"tie_{i}", [(1, spin(i)), (2, bit(i))], "=", 1)
