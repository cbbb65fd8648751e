//! The definitions, written to be obviously right. Every result passes through them.
//!
//! A sequence is a slice of spins `s_i = ±1`. Its correlation at lag `k` is
//! `C_k = Σ s_i s_{i+k}`. These functions trust their input, so a public function that measures a
//! caller's sequence first calls [`check_spins`].

use crate::{Error, Result};

/// Refuses values other than ±1, such as bits. The message begins with `what`.
#[inline(always)]
pub fn check_spins(values: &[i8], what: &str) -> Result {
    // Only ±1 give 0 or 2 when 1 is added. With no early exit, the loop is vectorised.
    if values.iter().fold(0, |bits, s| bits | s.wrapping_add(1)) & !2 == 0 {
        return Ok(());
    }
    Err(Error::Invalid(format!("{what} has values other than +1 and -1")))
}

pub fn correlation(spins: &[i8], lag: usize) -> i32 {
    spins.iter().zip(&spins[lag..]).map(|(&a, &b)| i32::from(a * b)).sum()
}

fn sidelobes(spins: &[i8]) -> impl Iterator<Item = u64> {
    (1..spins.len()).map(|lag| correlation(spins, lag).unsigned_abs().into())
}

/// `E = Σ C_k²` over the lags from 1.
pub fn energy(spins: &[i8]) -> u64 {
    sidelobes(spins).map(|c| c * c).sum()
}

/// The greatest `|C_k|` over the lags from 1.
pub fn peak_sidelobe(spins: &[i8]) -> u64 {
    sidelobes(spins).max().unwrap_or(0)
}

/// `Σ P_k²` over the lags from 1, where `P_k = C_k + C_{N−k}` is the correlation around the ring.
pub fn periodic_energy(spins: &[i8]) -> u64 {
    let around = |lag| correlation(spins, lag) + correlation(spins, spins.len() - lag);
    (1..spins.len()).map(|lag| u64::from(around(lag).unsigned_abs()).pow(2)).sum()
}

/// The spin that a bit stands for: `s = 1 − 2x`.
pub fn spin(negative: bool) -> i8 {
    if negative { -1 } else { 1 }
}

/// The `n` spins of a bit pattern, lowest bit first.
pub fn from_bits(bits: u128, n: usize) -> Vec<i8> {
    (0..n).map(|i| spin(bits >> i & 1 == 1)).collect()
}

/// Continues a first half, centre included, by `s_{c+l} = (−1)^l s_{c−l}`.
pub fn skew_symmetric(half: &[i8]) -> Vec<i8> {
    let mirrored = half.iter().rev().enumerate().skip(1).map(|(l, &s)| s * spin(l % 2 == 1));
    half.iter().copied().chain(mirrored).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_barker_code_of_13_spins_has_its_known_measures() {
        let barker = [1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1];
        assert_eq!((energy(&barker), peak_sidelobe(&barker)), (6, 1));
        assert_eq!(skew_symmetric(&barker[..7]), barker);
        assert_eq!(from_bits(0b0_1010_0110_0000, 13), barker);
    }
}
