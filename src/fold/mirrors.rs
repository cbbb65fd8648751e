//! What a support alone says about the spins `s_{t+k}` and `s_{t−k}` on both sides of a hole `t`.
//!
//! Lag `k` is of **kind A** if `L − k` is odd, and else of kind B. It is **mixed** if the two spins
//! are on different sides of the fold. Then exactly one of the lags `k` and `L − k` has spins that
//! differ; otherwise both or neither do. At `k = L/2` they differ just on the twisted side.

use super::side::Side;
use crate::simd::low_bits;

const EVEN_LAGS: u64 = u64::MAX / 3;

/// Sets of lags from one hole, with lag `k` at bit `k`.
#[derive(Clone, Copy)]
pub struct Mirror {
    half: usize,
    /// Where `t + k` is on the side, and where `t − k` is.
    pub after: u64,
    pub before: u64,
    /// Whether the spins at `L/2` differ, for even `L`.
    middle_differs: bool,
}

impl Mirror {
    /// The mirrors of a side at each position from 0.
    #[inline(always)]
    pub fn all(side: &Side) -> impl Iterator<Item = Self> {
        let (half, twisted) = (side.half, side.twisted);
        let backwards = side.positions.reverse_bits() >> (64 - half);
        let from = move |bits: u64, start: usize| {
            (bits >> start | bits << (half - start)) & low_bits(half)
        };
        let forwards = side.positions;
        (0..half).map(move |t| {
            let after = from(forwards, t);
            let middle_differs = half % 2 == 0 && (after >> (half / 2) & 1 == 1) == twisted;
            Self { half, after, before: from(backwards, half - 1 - t), middle_differs }
        })
    }

    #[inline(always)]
    pub fn holds_hole(self) -> bool {
        self.after & 1 == 1
    }

    /// The lags below `L/2`.
    #[inline(always)]
    fn short_lags(self) -> u64 {
        low_bits(self.half.div_ceil(2)) & !1
    }

    /// The lags below `L/2` whose spins are both on the side.
    #[inline(always)]
    pub fn unmixed(self) -> u64 {
        self.after & self.before & self.short_lags()
    }

    /// How many lags differ whatever the signs are: in all, and of kind A.
    #[inline(always)]
    pub fn certain(self) -> (u32, u32) {
        let mixed = (self.after ^ self.before) & self.short_lags();
        let middle = u32::from(self.middle_differs);
        let of_kind_a = (mixed & !EVEN_LAGS).count_ones() + middle * (self.half as u32 / 2 % 2);
        (mixed.count_ones() + middle, if self.half.is_multiple_of(2) { of_kind_a } else { 0 })
    }

    /// The **open** lags: mixed lags of kind A whose share of `D_A` depends on the signs.
    ///
    /// Exactly one of the mixed lags `k` and `L − k` differs. For even `L` the two are of one kind,
    /// so [`Mirror::certain`] counts them and none is open. For odd `L` only one of the two is of
    /// kind A, so every mixed lag of that kind is open.
    #[inline(always)]
    pub fn open(self) -> u64 {
        if self.half.is_multiple_of(2) { 0 } else { (self.after ^ self.before) & EVEN_LAGS }
    }
}

/// A floor for `D_B`, the number of lags of kind B that differ, over all holes and signs. Each such
/// lag takes 16 off the budget for `ΣP_k²`.
#[inline(always)]
pub fn least_asymmetry(side: &Side) -> i32 {
    if side.half % 2 == 1 {
        return 0;
    }
    let mut least = u32::MAX;
    for mirror in Mirror::all(side) {
        let (all, of_kind_a) = mirror.certain();
        least = least.min(all - of_kind_a);
    }
    least as i32
}
