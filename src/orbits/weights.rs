//! What the weight of a ring, its number of set bits, says of its periodic energy.
//!
//! With weight `w`, and `λ_k` pairs of set bits at lag `k`, `P_k = N − 4(w − λ_k)`. Over the lags
//! below `N/2` the `λ_k` sum to `w(w − 1)/2`. So the energy has a **floor**, at which each is their
//! mean rounded down, the **centre** `c`, or `c + 1`. It lies above that floor by 64 times the
//! **excess**, the sum of `(λ_k − c)(λ_k − c − 1)/2`.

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
        let (lags, pairs) = (n / 2, ones * (ones - 1) / 2);
        let centre = pairs.checked_div(lags).unwrap_or(0);
        let square = |pairs: usize| ((n + 4 * pairs).abs_diff(4 * ones) as u64).pow(2);
        let above = (pairs - centre * lags) as u64;
        let floor = 2 * (above * square(centre + 1) + (lags as u64 - above) * square(centre));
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

/// A lower bound for the periodic energy, at any length. Many lengths meet it.
pub fn least_possible(n: usize) -> u64 {
    match n % 4 {
        0 => 0,
        2 => 4 * (n as u64 - 1),
        // Only the first `√N + 1` weights are tried. At greater ones the mean of the `P_k` is above
        // 1, so the floors only rise.
        _ => majorities(n).take(n.isqrt() + 1).map(|weight| weight.floor).fold(u64::MAX, u64::min),
    }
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
