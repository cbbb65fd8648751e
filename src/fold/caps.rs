//! The **box** that a peak sidelobe level puts on the correlations of a ring and of its sides.
//!
//! A level allows each `|C_k|` its **cap**: the greatest number up to the level that has the parity
//! of `N − k`. So `|P_k| ≤ 2·cap_k`, and that holds for all decimations of the ring, because they
//! keep the parity of a lag.

use super::block::Block;
use crate::simd::Lanes;

/// The box of one level at one length.
#[derive(Clone, Copy)]
pub struct Caps {
    n: usize,
    level: i32,
}

impl Caps {
    pub fn new(n: usize, level: u64) -> Self {
        // No correlation reaches `n`.
        Self { n, level: level.min(n as u64) as i32 }
    }

    pub fn half(self) -> usize {
        self.n.div_ceil(2)
    }

    /// 1 for an odd length, and else 0.
    pub fn holes(self) -> i32 {
        self.n as i32 % 2
    }

    /// The greatest `|C_k|`, and so the greatest `|P_k|/2` without the hole.
    #[inline(always)]
    pub fn at(self, k: usize) -> i32 {
        self.level - (self.level + (self.n + k) as i32) % 2
    }

    /// Whether a support can have `x` larger than `y` by so much. That fixes `C_L`.
    #[inline(always)]
    pub fn allow_imbalance(self, imbalance: i32) -> bool {
        (imbalance + self.holes()).abs() <= self.level
    }

    /// The greatest size of a side's correlation at lag `k`, which is `(P_k ± P_{L−k})/4`.
    #[inline(always)]
    pub fn of_side(self, k: usize) -> i32 {
        // Filling the hole moves `P/2` by at most 1, and leaves it with the parity of `L`.
        let filled = |k| {
            let cap = self.at(k) + self.holes();
            cap - (cap + self.half() as i32) % 2
        };
        (filled(k) + filled(self.half() - k)) / 2
    }

    /// Bit `k − 1` tells whether a side's correlation at lag `k` must be less than `size`.
    #[inline(always)]
    pub fn lags_below(self, size: i32) -> u64 {
        (1..=self.half() / 2).map(|k| u64::from(self.of_side(k) < size) << (k - 1)).sum()
    }

    /// The lanes of a block whose patterns are within the box.
    #[inline(always)]
    pub fn fitting<V: Lanes>(self, block: &Block<V>) -> u64 {
        let mut lanes = u64::MAX;
        for k in 1..=self.half() / 2 {
            lanes &= between(block.correlations[k - 1], -self.of_side(k), self.of_side(k));
        }
        lanes
    }
}

/// The lanes whose signed bytes are from `low` to `high`. Both must fit such a byte.
#[inline(always)]
pub fn between<V: Lanes>(values: V, low: i32, high: i32) -> u64 {
    if low > high { 0 } else { values.sub(V::splat(low as i8)).at_most((high - low) as u8) }
}
