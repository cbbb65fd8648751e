//! What the weight of a ring, its number of set bits, says of its periodic energy.
//!
//! With weight `w`, and `λ_k` pairs of set bits at lag `k`, `P_k = N − 4(w − λ_k)`. Over the lags
//! below `N/2` the `λ_k` sum to `w(w − 1)/2`. So the energy has a **floor**, at which each is their
//! mean rounded down, the **centre** `c`, or `c + 1`. It lies above that floor by 64 times the
//! **excess**, the sum of `(λ_k − c)(λ_k − c − 1)/2`.

use crate::rings::centre_and_floor;
use crate::simd::low_bits;

#[derive(Clone, Copy)]
pub struct Weight {
    pub ones: usize,
    pub centre: usize,
    floor: u64,
}

impl Weight {
    /// `n` is odd.
    pub fn new(n: usize, ones: usize) -> Self {
        let (centre, floor) = centre_and_floor(n, ones);
        Self { ones, centre, floor }
    }

    /// The greatest excess within a threshold, if there is any.
    pub fn limit(self, threshold: u64) -> Option<u64> {
        Some(threshold.checked_sub(self.floor)? / 64)
    }
}

/// The excess of a lag with so many pairs more than the centre.
pub const fn excess(surplus: i64) -> u64 {
    (surplus * (surplus - 1) / 2) as u64
}

fn majorities(n: usize) -> impl Iterator<Item = Weight> {
    (n.div_ceil(2)..=n).map(move |ones| Weight::new(n, ones))
}

/// Bit `w` tells whether a ring of weight `w > N/2` can be within a threshold.
pub struct Weights(pub u64);

impl Weights {
    pub fn new(n: usize, threshold: u64) -> Self {
        Self(majorities(n).filter(|w| w.floor <= threshold).map(|w| 1 << w.ones).sum())
    }

    /// Whether setting some of the `free` lowest bits of a word can give it one of the weights.
    #[inline(always)]
    pub fn admit(&self, word: u64, free: usize) -> bool {
        self.0 >> word.count_ones() & low_bits(free + 1) != 0
    }
}
