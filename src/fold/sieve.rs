//! A cheap floor for the images of rings with a hole, with one ring per bit lane.
//!
//! A lag with `Q_j/2 ≡ 2 (mod 4)` has an excess of at least 1. Counting those lags takes only
//! parities, where the floors of `cuts` take sums modulo 8, and it drops nine rings in ten.
//!
//! Let lag `j` of a decimation be lag `k` of the ring, and let the hole hold a + spin. `Q_j/2` is
//! odd when exactly one of these holds: `L − k` is odd, or `s_k ≠ s_{−k}`. Where it is even, the
//! formula of `cuts` gives
//!
//! ```text
//! Q_j/4 ≡ ⌊L/2⌋ + D_k/2 + [L − k is even and s_k < 0] + #{i < j: Q_i/2 is odd}   (mod 2)
//! ```

use super::tally::Tally;
use super::{MAX_HALF, MAX_LENGTH, decimations, source_lag};
use crate::Result;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, item_in_lane, low_bits, transpose};

/// A ring keeps its slack in the highest byte of its first half.
const SLACK_SHIFT: usize = 56;
/// The binary digits of the tally. A ring whose slack does not fit them always passes.
const DIGITS: usize = 3;
/// The most rings that can wait: an unfinished batch, plus every hole of one vector of rings.
const ROOM: usize = (8 + MAX_LENGTH) * MAX_WIDTH;

pub struct Sieve<V> {
    half: usize,
    /// For each decimation, entry `j − 1` is the lag of the ring that becomes its lag `j`.
    lags: Vec<Vec<u8>>,
    /// The rings that wait, as the negative spins of their two halves.
    halves: Box<[[u64; ROOM]; 2]>,
    len: usize,
    planes: Box<Planes<V>>,
}

struct Planes<V> {
    halves: [[V; 64]; 2],
    /// The spins of the first half and a quarter turn more, each with whether the spin half a turn
    /// on differs.
    folded: [[V; 2]; 64],
    /// For each lag of the ring, whether `Q/2` is odd, and its share of the formula.
    lags: [[V; 2]; 64],
}

impl<V: Lanes> Sieve<V> {
    #[inline(always)]
    pub fn new(half: usize) -> Self {
        let lags =
            |sources: Vec<u8>| (1..half).map(|j| source_lag(&sources, half, j) as u8).collect();
        let zeros = [[V::zero(); 2]; 64];
        Self {
            half,
            lags: decimations(half).map(lags).collect(),
            halves: Box::new([[0; _]; 2]),
            len: 0,
            planes: Box::new(Planes { halves: [[V::zero(); 64]; 2], folded: zeros, lags: zeros }),
        }
    }

    /// Takes rings with their hole at position 0, each with its slack: at most all the holes of a
    /// vector of rings, before the next [`Sieve::sift`].
    #[inline(always)]
    pub fn extend(&mut self, rings: impl Iterator<Item = ([u64; 2], u8)>) {
        let (mut len, [first, second]) = (self.len, &mut *self.halves);
        for (ring, slack) in rings {
            (first[len], second[len]) = (ring[0] | u64::from(slack) << SLACK_SHIFT, ring[1]);
            len += 1;
        }
        self.len = len;
    }

    /// Hands on the rings that pass: from the full batches, or with `all` from the last one too.
    #[inline(always)]
    pub fn sift(&mut self, all: bool, mut take: impl FnMut([u64; 2], usize) -> Result) -> Result {
        while self.len >= if all { 1 } else { V::BITS } {
            let start = self.len.saturating_sub(V::BITS);
            let count = std::mem::replace(&mut self.len, start) - start;
            let passed = V::outlined(
                #[inline(always)]
                || self.passing(start),
            );
            for (word, &lanes) in passed[..V::WORDS].iter().enumerate() {
                for bit in SetBits(lanes) {
                    let item = item_in_lane::<V, 64>(64 * word + bit);
                    if item < count {
                        let [first, second] = self.halves.each_ref().map(|half| half[start + item]);
                        take(
                            [first & low_bits(MAX_HALF), second],
                            (first >> SLACK_SHIFT) as usize,
                        )?;
                    }
                }
            }
        }
        Ok(())
    }

    /// The lanes of a batch that are within their slack at some decimation.
    #[inline(always)]
    fn passing(&mut self, start: usize) -> [u64; MAX_WIDTH / 8] {
        let planes = &mut *self.planes;
        for (words, planes) in self.halves.iter().zip(&mut planes.halves) {
            transpose::<V, 64>(&words[start..], planes);
        }
        planes.measure(self.half);

        let (digits, beyond) =
            planes.halves[0][SLACK_SHIFT..].split_first_chunk::<DIGITS>().unwrap();
        let mut failed = V::fill(true);
        for &digit in beyond {
            failed = failed.and_not(digit);
        }
        for lags in &self.lags {
            // Lags are tallied in pairs. Skipping a last unpaired lag can only pass more rings.
            let (mut tally, mut sum) =
                (Tally::with_limits(digits), V::fill(self.half / 2 % 2 == 1));
            for pair in lags.as_chunks::<2>().0 {
                let mut costs = [V::zero(); 2];
                for (cost, &lag) in costs.iter_mut().zip(pair) {
                    let [odd, share] = planes.lags[usize::from(lag) % 64];
                    *cost = (sum ^ share).and_not(odd);
                    sum = sum ^ odd;
                }
                tally.add_both(costs);
            }
            failed = failed & tally.over();
        }
        let mut words = [0; _];
        (failed ^ V::fill(true)).store_words(&mut words);
        words
    }
}

impl<V: Lanes> Planes<V> {
    /// Modulo 2, `D_k/2` is the number of negative spins plus the pairs of them at lag `k`. The lags
    /// `k` and `L − k` share most of that sum.
    #[inline(always)]
    fn measure(&mut self, half: usize) {
        let [first, second] = &mut self.halves;
        first[0] = V::zero();
        let mut negatives = V::zero();
        for i in 0..half {
            let differs = first[i] ^ second[i];
            negatives = negatives ^ differs;
            self.folded[i] = [first[i], differs];
            if i < half / 2 {
                self.folded[half + i] = [second[i], differs];
            }
        }
        for k in 1..=half / 2 {
            let (mut far, mut rest) = (negatives, V::zero());
            for (a, b) in self.folded[..half].iter().zip(&self.folded[k..]) {
                far = far ^ ((a[0] & b[1]) ^ (a[1] & b[0]));
                rest = rest ^ (a[1] & b[1]);
            }
            for (k, sum) in [(half - k, far), (k, far ^ rest)] {
                let kind_a = V::fill((half - k) % 2 == 1);
                self.lags[k] =
                    [first[k] ^ second[half - k] ^ kind_a, sum ^ first[k].and_not(kind_a)];
            }
        }
    }
}
