//! Starts for skew-symmetric walks: the signs of a chirp, a wave whose frequency rises steadily.
//!
//! Its spectrum is nearly flat, and walks find far deeper minima from there than from random
//! starts. The long runs that published searches fix at the head (Dimitrov 2022), such as 30, 13,
//! 12, 8, 6, 6, 6 at N = 451, follow a chirp too. Here no spin is fixed.

use fastrand::Rng;

use crate::sequence::spin;

/// The most by which the frequency's rise differs at random from spin to spin, as a share of that
/// rise. It makes the starts differ; above 1 it also makes them worse.
const JITTER: f64 = 0.7;

/// The free spins of a chirp of odd length `n`. Its phase counts half turns, so the sign changes at
/// whole numbers.
pub fn chirp(n: usize, rng: &mut Rng) -> Vec<i8> {
    let (mut phase, mut frequency) = (between(0.05, 0.35, rng), 0.0);
    let next_spin = |_| {
        let sign = spin(phase as usize % 2 == 1);
        frequency += between(1.0 - JITTER, 1.0 + JITTER, rng) / n as f64;
        phase += frequency;
        sign
    };
    (0..n.div_ceil(2)).map(next_spin).collect()
}

/// The free spins of a skew-symmetric sequence, with one doubled or dropped. What follows moves by
/// one place, and keeps its frequencies.
pub fn slipped(spins: &[i8], rng: &mut Rng) -> Vec<i8> {
    let half = &spins[..spins.len().div_ceil(2)];
    let place = rng.usize(..half.len());
    if rng.bool() {
        [&half[..=place], &half[place..half.len() - 1]].concat()
    } else {
        [&half[..place], &half[place + 1..], &[spin(rng.bool())]].concat()
    }
}

fn between(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low + (high - low) * rng.f64()
}
