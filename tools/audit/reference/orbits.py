"""The rings of odd length that the orbit search must bring to its last stage.

A ring is a word, whose **weight** is its number of set bits.
"""

from .rings import Array, least_images, periodic, spins_of

LONG_LAGS = 6


def floor(n: int, weight: Array) -> tuple[Array, Array]:
    """E_w of formula (P1) in docs/algorithms/periodic.md, and its c."""
    lags = n // 2
    centre, above = divmod(weight * (weight - 1) // 2, lags)
    low = n - 4 * (weight - centre)
    return 2 * ((lags - above) * low**2 + above * (low + 4) ** 2), centre


def admitted(n: int, words: Array, threshold: int) -> Array:
    """The words that pass the rules of weight, long lags and symmetry."""
    spins = spins_of(words, n)
    weight = (spins < 0).sum(axis=0)
    energy, centre = floor(n, weight)
    for k in range(n // 2, max(0, n // 2 - LONG_LAGS), -1):
        pairs = weight - (n - periodic(spins, k)) // 4
        energy = energy + 32 * (pairs - centre) * (pairs - centre - 1)
    words = words[(2 * weight > n) & (energy <= threshold)]
    least: Array = words[least_images(words, n) == words]
    return least
