//! The identities and inequalities that the search rests on, for random sequences.

use fastrand::Rng;

use super::super::mirrors::least_asymmetry;
use super::super::side::Side;
use super::super::{Fold, MAX_HALF};
use super::naive::*;
use crate::brute_force::problem;
use crate::problem::Kind::Energy;
use crate::sequence::{energy, from_bits};
use crate::simd::{Backend, low_bits};

/// `(L, support, signs)`
fn random_rings() -> impl Iterator<Item = (usize, u64, u64)> {
    let mut rng = Rng::with_seed(1);
    (0..200 * MAX_HALF)
        .map(|i| 1 + i % MAX_HALF)
        .map(move |half| (half, rng.u64(..) & low_bits(half), rng.u64(..) & low_bits(half)))
}

#[test]
fn the_periodic_and_negaperiodic_sums_make_four_times_the_energy() {
    for (half, support, signs) in random_rings() {
        let ring = ring(half, support, signs);
        let (periodic, negaperiodic) = square_sums(&ring, 2 * half);
        assert_eq!(periodic + negaperiodic, 4 * energy(&ring) as i32);
        assert!(negaperiodic >= 8 * (half as i32 / 2));
    }
}

#[test]
fn the_periodic_sum_splits_into_the_costs_of_the_sides() {
    for (half, support, signs) in random_rings() {
        let imbalance = 2 * support.count_ones() as i32 - half as i32;
        let costs = Side::both(half, support).map(|side| {
            let cost = cost(half, side.positions, side.twisted, signs);
            assert_eq!(cost, side.floor + 4 * side.excess(signs & side.positions) as i32);
            cost
        });
        let periodic = square_sums(&ring(half, support, signs), 2 * half).0;
        assert_eq!(periodic, 16 * (costs[0] + costs[1]) + 4 * imbalance.pow(2));
    }
}

#[test]
fn the_floor_of_the_differing_lags_of_kind_b_is_their_least_number() {
    for (half, support, signs) in random_rings().filter(|ring| ring.0 % 2 == 0).take(400) {
        let fewest_at = |hole: usize| {
            let mut ring = image(&ring(half, support, signs), hole, 1);
            // These flips keep the support, and make the ring as symmetric as that allows.
            for k in 1..half / 2 {
                if ring[k] != ring[2 * half - k] {
                    ring[2 * half - k] *= -1;
                    ring[half - k] *= -1;
                }
            }
            (2..half).step_by(2).filter(|&k| ring[k] != ring[2 * half - k]).count() as i32
        };
        let fewest = (0..2 * half).map(fewest_at).min().unwrap();
        assert_eq!(least_asymmetry(&Side::both(half, support)[1]), fewest, "L = {half}");
    }
}

#[test]
fn one_padding_of_an_odd_length_is_within_the_budget() {
    let mut rng = Rng::with_seed(2);
    let random = (0..4000).map(|i| from_bits(rng.u128(..), 15 + 2 * (i % 35)));
    let short = (1..=13).step_by(2).flat_map(|n| (0..1 << n).map(move |bits| from_bits(bits, n)));
    let folds: Vec<_> = (1..=MAX_HALF)
        .map(|half| Fold::new(problem(Energy, 2 * half - 1), Backend::widest()))
        .collect();
    for spins in short.chain(random) {
        let (n, half) = (spins.len(), spins.len().div_ceil(2));
        let rings = [1, -1].map(|padding| [&spins[..], &[padding]].concat());
        let least_padded = rings.iter().map(|ring| energy(ring)).min().unwrap();
        assert!(least_padded <= energy(&spins) + n as u64 - if n % 4 == 3 { 2 } else { 0 });

        // The search needs more: the ring with the lower periodic sum, and from the floor.
        let cheaper = rings.iter().min_by_key(|ring| square_sums(ring, n + 1).0).unwrap();
        let support = (0..half).map(|i| u64::from(cheaper[i] == cheaper[i + half]) << i).sum();
        let asymmetry = least_asymmetry(&Side::both(half, support)[1]);
        assert!(energy_floor(&spins) <= energy(&spins) as i32);
        assert!(
            square_sums(cheaper, n + 1).0 + 16 * asymmetry
                <= folds[half - 1].budget(energy_floor(&spins))
        );
    }
}
