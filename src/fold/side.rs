//! One side of a folded ring: `x` on the support, or `y` on its complement.
//!
//! A side is a vector of `L` entries that are ±1 on its positions and 0 elsewhere. Past its end `x`
//! repeats and `y` repeats negated. Its cost `h` is the sum of its squared correlations over
//! `0 < k < L/2`, plus half that square at `k = L/2`. The positions alone fix the parity of each
//! correlation and so a **floor** of `h`, and `h = floor + 4·excess`.

use super::MAX_HALF;
use crate::simd::low_bits;

/// Room for the lags 1 to `L/2`, lag `k` at index `k − 1`.
pub const LAGS: usize = (MAX_HALF / 2).next_multiple_of(8);

#[derive(Clone)]
pub struct Side {
    /// `L`
    pub half: usize,
    pub positions: u64,
    /// Whether it repeats negated.
    pub twisted: bool,
    /// The positions `i` for which `i + k` is one too.
    pairs: [u64; LAGS],
    /// How many those are.
    products: [i32; LAGS],
    pub floor: i32,
}

impl Side {
    #[inline(always)]
    pub fn new(half: usize, positions: u64, twisted: bool) -> Self {
        let mut side =
            Self { half, positions, twisted, pairs: [0; LAGS], products: [0; LAGS], floor: 0 };
        for index in 0..half / 2 {
            side.pairs[index] = positions & (positions | positions << half) >> (index + 1);
            side.products[index] = side.pairs[index].count_ones() as i32;
        }
        side.floor = side.products[..side.lags()].iter().map(|n| n % 2).sum();
        if side.has_middle_lag() {
            // At lag `L/2` the products are equal in pairs. An odd number of pairs makes the
            // correlation at least 2 in size, which costs 2.
            side.floor += side.products[side.lags()] % 4;
        }
        side
    }

    /// The number of lags below `L/2`.
    #[inline(always)]
    pub fn lags(&self) -> usize {
        (self.half - 1) / 2
    }

    /// Bit `k − 1` tells whether the correlation at lag `k < L/2` is odd.
    #[inline(always)]
    pub fn odd_lags(&self) -> u64 {
        let parities = self.products.iter().enumerate().map(|(index, n)| (n & 1) << index);
        parities.sum::<i32>() as u64 & low_bits(self.lags())
    }

    /// Whether there is a correlation at `L/2`. That of a twisted side vanishes.
    #[inline(always)]
    pub fn has_middle_lag(&self) -> bool {
        self.half.is_multiple_of(2) && !self.twisted
    }

    /// The positions whose signs are listed. Symmetry makes the first +, and for even `L` the first
    /// of each parity.
    #[inline(always)]
    pub fn free_positions(&self) -> u64 {
        let but_first = |bits: u64| bits & bits.wrapping_sub(1);
        let even = if self.half.is_multiple_of(2) { u64::MAX / 3 } else { 0 };
        but_first(self.positions & even) | but_first(self.positions & !even)
    }

    /// The negative entries of the second turn, given those of the first.
    #[inline(always)]
    pub fn second_turn(&self, signs: u64) -> u64 {
        if self.twisted { signs ^ self.positions } else { signs }
    }

    /// The negative entries of one turn from position `t` on.
    #[inline(always)]
    pub fn turned(&self, signs: u64, t: usize) -> u64 {
        (signs >> t | self.second_turn(signs) << (self.half - t)) & low_bits(self.half)
    }

    /// Its positions, counted from `t`.
    #[inline(always)]
    pub fn turned_positions(&self, t: usize) -> u64 {
        self.turned(0, t) ^ self.turned(self.positions, t)
    }

    /// The correlation at lag `index + 1` when the positions in `signs` are negative.
    #[inline(always)]
    pub fn correlation(&self, signs: u64, index: usize) -> i32 {
        let later = (signs | self.second_turn(signs) << self.half) >> (index + 1);
        self.products[index] - 2 * ((signs ^ later) & self.pairs[index]).count_ones() as i32
    }

    #[inline(always)]
    pub fn excess(&self, signs: u64) -> usize {
        let mut cost = 0;
        for index in 0..self.lags() {
            cost += self.correlation(signs, index).pow(2);
        }
        if self.has_middle_lag() {
            cost += self.correlation(signs, self.lags()).pow(2) / 2;
        }
        (cost - self.floor) as usize / 4
    }

    /// The two sides of a support.
    #[inline(always)]
    pub fn both(half: usize, support: u64) -> [Self; 2] {
        [Self::new(half, support, false), Self::new(half, support ^ low_bits(half), true)]
    }
}
