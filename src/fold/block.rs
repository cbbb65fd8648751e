//! The exact correlations of many sign patterns of one side, with one pattern per byte lane.

use super::MAX_HALF;
use super::side::{LAGS, Side};
use crate::simd::{Lanes, MAX_WIDTH, Parabola, SetBits, item_in_lane, low_bits, transpose};

/// So many sums are kept in registers at a time.
pub const SUMS: usize = 6;

/// An excess from [`Block::excesses`] is exact below this, and otherwise a lower bound. Each lag's
/// term is capped at 56, and that of the middle lag is then halved.
pub const EXACT_EXCESS: usize = 28;

#[derive(Clone)]
pub struct Block<V> {
    /// −1 where an entry is negative and else 0, for two turns.
    pub negative: [V; 2 * MAX_HALF],
    /// The entries, for two turns and a few spare.
    pub entries: [V; 2 * MAX_HALF + SUMS],
    /// Lag `k` at index `k − 1`.
    pub correlations: [V; LAGS],
}

impl<V: Lanes> Block<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { negative: [V::zero(); _], entries: [V::zero(); _], correlations: [V::zero(); _] }
    }

    /// Takes as many patterns as a vector has bytes, or fewer.
    #[inline(always)]
    pub fn load(&mut self, side: &Side, patterns: &[u64]) {
        V::outlined(
            #[inline(always)]
            || {
                let (mut lanes, mut words) = ([0; MAX_WIDTH], [0; MAX_WIDTH]);
                lanes[..patterns.len()].copy_from_slice(patterns);
                for (lane, &signs) in lanes[..V::BYTES].iter().enumerate() {
                    words[item_in_lane::<V, 8>(lane)] = signs;
                }
                let mut bytes = [V::zero(); 8];
                transpose(&words, &mut bytes);

                let (half, one, twist) = (side.half, V::splat(1), V::fill(side.twisted));
                for i in SetBits(!side.positions & low_bits(half)) {
                    (self.entries[i], self.entries[i + half]) = (V::zero(), V::zero());
                }
                for i in SetBits(side.positions) {
                    let negative =
                        V::zero().sub(bytes[i / 8].shift_words_right(i as u32 % 8) & one);
                    (self.negative[i], self.negative[i + half]) = (negative, negative ^ twist);
                    (self.entries[i], self.entries[i + half]) =
                        (negative | one, (negative ^ twist) | one);
                }
                for first in (0..half / 2).step_by(SUMS) {
                    let sums = self.weighted_sums(side, &self.entries, |i| i + first + 1);
                    self.correlations[first..first + SUMS].copy_from_slice(&sums);
                }
            },
        );
    }

    /// For each `k < SUMS`, the sum of `values[start(i) + k]` times entry `i` over the positions.
    #[inline(always)]
    pub fn weighted_sums(
        &self,
        side: &Side,
        values: &[V],
        start: impl Fn(usize) -> usize,
    ) -> [V; SUMS] {
        // A product with ±1 is (value ^ negative) − negative.
        let (mut sums, mut negatives) = ([V::zero(); SUMS], V::zero());
        for i in SetBits(side.positions) {
            let negative = self.negative[i];
            negatives = negatives.add(negative);
            for (sum, &value) in sums.iter_mut().zip(&values[start(i)..][..SUMS]) {
                *sum = sum.add(value ^ negative);
            }
        }
        for sum in &mut sums {
            *sum = sum.sub(negatives);
        }
        sums
    }

    /// This side's share of `P_k` when `spin` is taken out of a hole at `t`. That is twice the
    /// correlation at lag `k`, less `spin` times the entries at `t + k` and `t − k`. `peak::join`
    /// calls it `A_k` or `B_k`.
    #[inline(always)]
    pub fn share(&self, side: &Side, k: usize, t: usize, spin: V) -> V {
        let (after, turn_on) = (self.entries[t + k], self.entries[t + side.half - k]);
        let neighbours = if side.twisted { after.sub(turn_on) } else { after.add(turn_on) };
        self.correlations[k - 1].add(self.correlations[k - 1]).sub(neighbours.times_sign(spin))
    }

    /// See [`EXACT_EXCESS`].
    #[inline(always)]
    pub fn excesses(&self, side: &Side) -> V {
        let mut sum = V::zero();
        for &c in &self.correlations[..side.lags()] {
            sum = sum.saturating_add(quarter_square(c));
        }
        if side.has_middle_lag() {
            let twice = quarter_square(self.correlations[side.lags()]);
            sum = sum.saturating_add(twice.shift_words_right(1) & V::splat(127));
        }
        sum
    }
}

/// `⌊c²/4⌋`, capped at 56 because the table ends at `|c| = 15`.
#[inline(always)]
fn quarter_square<V: Lanes>(c: V) -> V {
    c.min_unsigned(V::zero().sub(c)).min_unsigned(V::splat(15)).parabola(&Parabola::QUARTER_SQUARE)
}
