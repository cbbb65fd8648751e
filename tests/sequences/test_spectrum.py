"""The Hamiltonian, the table of all energies and the density of states agree with `energy`."""

import numpy as np
import pytest
from labs_rs import best_known, density_of_states, energy, energy_table, hamiltonian


def all_spins(n):
    return 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)


@pytest.mark.parametrize("n", range(1, 13))
def test_the_hamiltonian_gives_every_energy(n):
    spins = all_spins(n)
    terms, offset = hamiltonian(n)
    total = offset + sum(weight * spins[:, list(indices)].prod(axis=1) for weight, indices in terms)
    assert (total == energy(spins)).all()
    assert len({indices for _, indices in terms}) == len(terms)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("n", [*range(1, 12), 16, 17])
def test_table_and_density(n, threads):
    energies = energy(all_spins(n))
    assert np.array_equal(energy_table(n, threads=threads), energies)
    expected = np.unique(energies, return_counts=True)
    assert np.array_equal(density_of_states(n, threads=threads), expected)


def test_a_table_of_many_blocks():
    places = np.random.default_rng(0).integers(2**24, size=10_000)
    assert np.array_equal(energy_table(24)[places], energy(places[:, None] >> np.arange(24) & 1))


def test_a_longer_density_has_the_known_sum_mean_and_minimum():
    n, reports = 26, []
    energies, counts = density_of_states(n, progress=reports.append)
    assert counts.sum() == 2**n
    assert energies @ counts == 2**n * n * (n - 1) // 2
    assert (energies[0], counts[0]) == (45, 8 * len(best_known(n).sequences))
    assert reports[-1].fraction == 1


@pytest.mark.parametrize("function", [hamiltonian, energy_table, density_of_states])
@pytest.mark.parametrize("n", [0, 1000])
def test_limits(function, n):
    with pytest.raises(ValueError, match="n must be from 1 to"):
        function(n)
