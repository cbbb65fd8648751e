//! A row of spins, stored in each order in which a landscape reads it a vector at a time.

use crate::simd::MAX_WIDTH;

/// Zeros stand for the spins beyond the ends.
pub struct Strand {
    pub len: usize,
    /// The unit of spacing in `orders`. It is further than any landscape reads past an end.
    margin: usize,
    /// Copies of the spins, between zeros. Spin `i` is at `margin + i` and, reversed, at
    /// `4·margin − i`. It is also at `6·margin + i/2` if `i` is even, or `7·margin + i/2` if odd.
    orders: Vec<i16>,
}

impl Strand {
    pub fn new(len: usize) -> Self {
        let margin = (len + MAX_WIDTH).next_multiple_of(MAX_WIDTH);
        Self { len, margin, orders: vec![0; 9 * margin] }
    }

    #[inline(always)]
    pub fn get(&self, i: usize) -> i16 {
        self.orders[self.margin + i]
    }

    #[inline(always)]
    pub fn set(&mut self, i: usize, spin: i16) {
        let margin = self.margin;
        self.orders[margin + i] = spin;
        self.orders[4 * margin - i] = spin;
        self.orders[(6 + i % 2) * margin + i / 2] = spin;
    }

    /// The spins in ascending order, beginning `lead` places before spin `i`.
    #[inline(always)]
    pub fn up_from(&self, i: usize, lead: usize) -> &[i16] {
        &self.orders[self.margin + i - lead..]
    }

    /// The spins in descending order, beginning `lead` places after spin `i`.
    #[inline(always)]
    pub fn down_from(&self, i: usize, lead: usize) -> &[i16] {
        &self.orders[4 * self.margin - i - lead..]
    }

    /// `s_{2j−p}` from `j = 0` on: the spins that mirror `p` about each `j`.
    #[inline(always)]
    pub fn partners(&self, p: usize) -> &[i16] {
        &self.orders[(6 + p % 2) * self.margin - p.div_ceil(2)..]
    }
}
