//! Both periodic searches against brute force, and the parts of this one against their definitions.

use super::weights::{Weight, excess};
use super::*;
use crate::Error;
use crate::brute_force::{fingerprint, found, good_sequence, problem, with_job};
use crate::fold::Fold;
use crate::problem::Kind::PeriodicEnergy;
use crate::rings;
use crate::run::{Finds, Shuffle};
use crate::sequence::{from_bits, periodic_energy};
use crate::simd::{SetBits, low_bits};

fn rotated(word: u64, n: usize, by: usize) -> u64 {
    (word >> by | word << (n - by)) & low_bits(n)
}

fn energy_of(word: u64, n: usize) -> u64 {
    let correlation = |k| n.abs_diff(2 * (word ^ rotated(word, n, k)).count_ones() as usize) as u64;
    (1..n).map(|k| correlation(k).pow(2)).sum()
}

fn states(n: usize, finds: Result<Finds>, backend: Backend) -> Vec<i8> {
    match n % 2 {
        0 => found(Fold::new(problem(PeriodicEnergy, n), backend), finds, 2),
        _ => found(Orbits::new(n, backend), finds, 2),
    }
}

/// Each class up to a threshold, by energy and then in descending order. Every word is tried.
fn brute_force(n: usize, energies: &[u64], threshold: u64) -> Vec<(u64, Vec<i8>)> {
    let (mut classes, mut is_seen) = (Vec::new(), vec![false; 1 << n]);
    for word in 0..1 << n {
        if energies[word] <= threshold && !is_seen[word] {
            let members = rings::orbit(&from_bits(word as u128, n), &mut || Ok(())).unwrap();
            for member in members.chunks(n) {
                let bits = member.iter().rfold(0, |bits, &s| 2 * bits + usize::from(s < 0));
                assert!(energies[bits] == energies[word] && !is_seen[bits]);
                is_seen[bits] = true;
            }
            classes.push((energies[word], members[..n].to_vec()));
        }
    }
    classes.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.cmp(&a.1)));
    classes
}

#[test]
fn states_equal_brute_force_from_below_the_optimum_to_far_above_it() {
    compare_with_brute_force(1..=18);
}

#[test]
fn slow_states_equal_brute_force_at_greater_lengths() {
    compare_with_brute_force(19..=21);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn states_equal_brute_force_at_the_greatest_lengths() {
    compare_with_brute_force(22..=25);
}

fn compare_with_brute_force(lengths: std::ops::RangeInclusive<usize>) {
    for n in lengths {
        let energies = Vec::from_iter((0..1 << n).map(|word| energy_of(word, n)));
        let least = energies.iter().copied().min().unwrap();
        assert!(rings::least_possible(n) <= least);
        let highest = if n <= 19 { u64::MAX - 1 } else { least + 200 };
        let classes = brute_force(n, &energies, highest);
        let up_to = |threshold| -> Vec<i8> {
            classes.iter().filter(|c| c.0 <= threshold).flat_map(|c| c.1.clone()).collect()
        };
        let levels = (0..12).map(|step| least + 16 * step).chain([highest]);
        for backend in Backend::under_test() {
            for threshold in levels.clone().flat_map(|level| [level.saturating_sub(1), level]) {
                let rows = states(n, Finds::up_to(problem(PeriodicEnergy, n), threshold), backend);
                assert!(rows == up_to(threshold), "n = {n} up to {threshold} on {backend:?}");
            }
            assert!(states(n, Finds::lowest(problem(PeriodicEnergy, n)), backend) == up_to(least));
        }
    }
}

#[test]
fn the_floor_and_the_excess_add_up_to_the_energy() {
    let mut rng = fastrand::Rng::with_seed(1);
    for n in (1..=MAX_LENGTH).step_by(2).flat_map(|n| [n; 50]) {
        let word = (rng.u64(..) | rng.u64(..) & rng.u64(..) | 1) & low_bits(n);
        let (weight, energy) = (Weight::new(n, word.count_ones() as usize), energy_of(word, n));
        let pairs = |k| i64::from((word & rotated(word, n, k)).count_ones());
        let sum = (1..=n / 2).map(|k| excess(pairs(k) - weight.centre as i64)).sum();
        assert_eq!(energy, periodic_energy(&from_bits(word.into(), n)));
        assert_eq!(weight.limit(energy), Some(sum));
        assert!(energy == 0 || weight.limit(energy - 1) == sum.checked_sub(1));
        assert!(rings::least_possible(n) <= energy);
    }
}

#[test]
fn the_table_has_the_least_excess_of_each_surplus_modulo_16() {
    for (residue, entry) in (0..).zip(scan::EXCESSES) {
        let least = (-4..4).map(|turns| excess(residue + 16 * turns)).min();
        assert_eq!(Some(u64::from(entry)), least);
    }
}

#[test]
fn slow_the_unit_of_a_good_long_ring_finds_it() {
    for n in (27..=MAX_LENGTH).step_by(2) {
        let ring = problem(PeriodicEnergy, n);
        let (spins, energy) = good_sequence(ring, 1, 20_000);
        let members = rings::orbit(&spins, &mut || Ok(())).unwrap();
        let words =
            members.chunks(n).map(|s| s.iter().rfold(0, |bits, &s| 2 * bits + u64::from(s < 0)));
        let least = words.filter(|word| 2 * word.count_ones() as usize > n).min().unwrap();
        for backend in Backend::under_test() {
            let (orbits, finds) = (Orbits::new(n, backend), Finds::up_to(ring, energy).unwrap());
            // A whole unit would take long, so this one has but one prefix.
            let prefix = least >> (orbits.tail + BITS_AFTER_PREFIX);
            let orbits = Orbits { units: 1 << n, ..orbits };
            with_job(&finds, |job| orbits.search(&[prefix], job)).unwrap();
            assert!(finds.rows().unwrap().0.chunks(n).any(|row| *row == members[..n]), "n = {n}");
        }
    }
}

/// Checkpoints store this numbering. If this fails, the scheme needs a new name.
#[test]
fn the_scheme_keeps_its_numbering() {
    let mut numbers = Vec::new();
    for n in (1..=MAX_LENGTH).step_by(2) {
        let orbits = Orbits::new(n, Backend::widest());
        assert_eq!(orbits.scheme(), "heads-1");
        numbers.extend([orbits.units, orbits.tail as u64]);
        let (unit, weights) = (Shuffle::new(orbits.units).apply(0), Weights::new(n, u64::MAX));
        assert!(SetBits(weights.0).eq(n.div_ceil(2)..=n));
        let mut wanted = 0..100;
        let _ = orbits.heads(unit, &weights, |head| {
            numbers.push(head);
            wanted.next().map(drop).ok_or(Error::Stopped)
        });
    }
    assert_eq!(fingerprint(numbers), 11777935652917592716);
}
