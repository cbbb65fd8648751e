"""Correlations and symmetries. A ring's **word** has bit i set where spin i is negative."""

from fractions import Fraction
from math import gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def spins_of(words: Array, length: int) -> Array:
    return np.array([1 - 2 * (words >> i & 1).astype(np.int8) for i in range(length)])


def words_of(spins: Array) -> Array:
    words: Array = (1 << np.arange(len(spins))) @ (spins < 0)
    return words


def dot(a: Array, b: Array) -> Array:
    """The sum of products in each column. No length here lets it leave a byte."""
    sums: Array = (a * b).sum(axis=0, dtype=np.int8).astype(np.int32)
    return sums


def aperiodic(spins: Array, k: int) -> Array:
    """C_k"""
    return dot(spins[: len(spins) - k], spins[k:])


def periodic(spins: Array, k: int) -> Array:
    """P_k"""
    return dot(spins, np.roll(spins, -k, axis=0))


def multipliers(length: int) -> list[int]:
    return [u for u in range(1, length + 1) if gcd(u, length) == 1]


def affine_maps(length: int) -> Array:
    """Each map i → ui + t modulo the length, as a row of the images of 0, 1, 2 and so on."""
    i = np.arange(length)
    return np.array([(u * i + t) % length for u in multipliers(length) for t in range(length)])


def least_images(words: Array, length: int) -> Array:
    """The least word in the class of each, under all rotations and decimations."""
    bits = words >> np.arange(length)[:, None] & 1
    least: Array = ((1 << affine_maps(length)) @ bits).min(axis=0)
    return least


def count_classes(length: int) -> int:
    """Burnside's lemma: the classes number the mean, over all maps, of the words that a map fixes.

    A map fixes the words that are constant on each of its cycles.
    """
    maps, fixed = affine_maps(length).tolist(), 0
    for images in maps:
        unseen, cycles = set(range(length)), 0
        while unseen:
            i, cycles = unseen.pop(), cycles + 1
            while (i := images[i]) in unseen:
                unseen.remove(i)
        fixed += 2**cycles
    classes = Fraction(fixed, len(maps))
    assert classes.denominator == 1
    return int(classes)
