//! The quantities of the fold search, straight from their definitions.

use fastrand::Rng;

use crate::run::Finds;
use crate::sequence::{correlation, spin};
use crate::simd::SetBits;

/// `(ΣP_k², ΣQ_k²)` of a sequence on a ring of `period` places, the spare ones empty.
pub fn square_sums(spins: &[i8], period: usize) -> (i32, i32) {
    let c = |k: usize| correlation(spins, k.min(spins.len()));
    let sum = |sign: i32| (1..period).map(|k| (c(k) + sign * c(period - k)).pow(2)).sum();
    (sum(1), sum(-1))
}

/// The ring with this support whose first half has these negative spins.
pub fn ring(half: usize, support: u64, signs: u64) -> Vec<i8> {
    [signs, signs ^ !support]
        .iter()
        .flat_map(|bits| (0..half).map(move |i| spin(bits >> i & 1 == 1)))
        .collect()
}

/// `h` of a side.
pub fn cost(half: usize, positions: u64, twisted: bool, signs: u64) -> i32 {
    let entry = |i: usize| {
        let negative = (signs >> (i % half) & 1 == 1) != (twisted && i >= half);
        (positions >> (i % half) & 1) as i32 * i32::from(spin(negative))
    };
    let square = |k: usize| (0..half).map(|i| entry(i) * entry(i + k)).sum::<i32>().pow(2);
    (1..half).map(square).sum::<i32>() / 2
}

pub fn subsets(positions: u64) -> impl Iterator<Item = u64> {
    let subset = move |index: u64| {
        SetBits(positions).enumerate().map(|(bit, i)| (index >> bit & 1) << i).sum()
    };
    (0..1 << positions.count_ones()).map(subset)
}

/// The ring read from `start` in steps of `multiplier`.
pub fn image(ring: &[i8], start: usize, multiplier: usize) -> Vec<i8> {
    (0..ring.len()).map(|i| ring[(start + i * multiplier) % ring.len()]).collect()
}

pub fn multipliers(modulus: usize) -> impl Iterator<Item = usize> {
    (1..=modulus).filter(move |&u| num_integer::gcd(u, modulus) == 1)
}

/// The least energy that the periodic sums of a sequence of odd length allow, given the parities
/// of its correlations.
pub fn energy_floor(spins: &[i8]) -> i32 {
    let period = spins.len() + 1;
    let c = |k: usize| correlation(spins, k);
    let floor =
        |k: usize| (c(k) + c(period - k)).pow(2) + (c(k) - c(period - k)).rem_euclid(4).pow(2);
    (1..period).map(floor).sum::<i32>() / 4
}

pub fn random_positions(rng: &mut Rng, half: usize, count: usize) -> u64 {
    rng.choose_multiple(0..half, count).into_iter().map(|i| 1 << i).sum()
}

/// Offers every decimation of a ring from `start`, without the spin there if `n` is odd.
pub fn offer_images(finds: &Finds, ring: &[i8], start: usize) {
    for multiplier in multipliers(ring.len()) {
        finds.offer(&image(ring, start, multiplier)[finds.problem().n % 2..]).unwrap();
    }
}

pub fn halves(ring: &[i8]) -> [u64; 2] {
    let (first, second) = ring.split_at(ring.len() / 2);
    [first, second].map(|spins| spins.iter().rev().fold(0, |bits, &s| bits << 1 | u64::from(s < 0)))
}

/// A random decimation and rotation of a ring, with the place to which its first spin has moved.
pub fn disguised(ring: &[i8], rng: &mut Rng) -> (Vec<i8>, usize) {
    let multipliers: Vec<_> = multipliers(ring.len()).collect();
    let mut ring = image(ring, 0, rng.choice(multipliers).unwrap());
    let place = rng.usize(..ring.len());
    ring.rotate_right(place);
    (ring, place)
}
