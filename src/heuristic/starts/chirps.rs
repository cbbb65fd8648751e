//! Starts for skew-symmetric walks: restriction classes, cut from chirps.
//!
//! A restriction class (Dimitrov 2022) fixes some long runs at the head. Their mirror image
//! alternates, so the two cancel at the longest lags. The published classes that did best, such as
//! 30, 13, 12, 8, 6, 6, 6 at N = 451, follow a linear chirp, whose sign changes at `√(2Nj)`. The
//! records keep sweeping in frequency beyond the head, and walks find far deeper minima if they begin
//! from the whole chirp than if they begin at random.

use fastrand::Rng;

use crate::heuristic::walk::Start;
use crate::sequence::{skew_symmetric, spin};

/// A chirp of odd length `n`, with a random rate and phase.
pub fn chirp(n: usize, rng: &mut Rng) -> Start {
    let (rate, phase) = (n as f64 * between(1.7, 2.3, rng), between(0.05, 0.25, rng));
    let sign = |i: usize| spin(((i * (i + 1)) as f64 / rate + phase) as usize % 2 == 1);
    in_class(&Vec::from_iter((0..n.div_ceil(2)).map(sign)), rng)
}

/// A skew-symmetric sequence with one spin of its first half doubled or dropped. What follows moves
/// by one place, and keeps its frequencies.
pub fn slipped(spins: &[i8], rng: &mut Rng) -> Start {
    let len = spins.len().div_ceil(2);
    let (mut half, place) = (spins[..len].to_vec(), rng.usize(..len));
    if rng.bool() {
        half.insert(place, half[place]);
    } else {
        half.remove(place);
    }
    half.resize(len, spin(rng.bool()));
    in_class(&half, rng)
}

fn in_class(half: &[i8], rng: &mut Rng) -> Start {
    let fixed = half.len() as f64 * between(0.2, 0.34, rng);
    Start { spins: skew_symmetric(half), fixed: fixed as usize }
}

fn between(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low + (high - low) * rng.f64()
}
