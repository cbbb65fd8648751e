//! Tries all tails on a vector of heads, with one head per byte lane.
//!
//! No two bits of the tail are as far apart as the longest lags. At those lags, each of its set bits
//! adds to `λ_k` a number that only the head decides. So `λ_k` is the sum of one table entry for the
//! lower half of the tail and one for the upper. What passes these lags is tried on all of them.

use std::sync::atomic::Ordering::Relaxed;

use super::Orbits;
use super::weights::{Weight, Weights, excess};
use crate::Result;
use crate::run::Job;
use crate::sequence::from_bits;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// So many of the longest lags filter the tails.
const LAGS: usize = 6;
const LONGEST_TAIL: usize = 18;

/// The least excess of a lag whose surplus of pairs is known modulo 16.
pub const EXCESSES: [u8; 16] = {
    let (mut table, mut surplus) = ([0; 16], -7i64);
    while surplus <= 8 {
        table[surplus.rem_euclid(16) as usize] = excess(surplus) as u8;
        surplus += 1;
    }
    table
};

/// The shortest rings have no tail, and no filter either.
pub fn tail_bits(n: usize) -> usize {
    (n / 2 + 1).saturating_sub(LAGS).min(LONGEST_TAIL)
}

/// One half of the tail.
struct Half<V> {
    first_bit: usize,
    /// Its patterns, in order of weight, and where those of each weight begin.
    patterns: Vec<u64>,
    starts: Vec<usize>,
    /// The place of each pattern in that order.
    places: Vec<usize>,
    /// What each adds to the `λ_k` of the heads.
    pairs: Vec<[V; LAGS]>,
}

impl<V: Lanes> Half<V> {
    #[inline(always)]
    fn new(first_bit: usize, bits: usize) -> Self {
        let mut patterns: Vec<u64> = (0..1 << bits).collect();
        patterns.sort_by_key(|pattern| pattern.count_ones());
        let start = |ones| patterns.partition_point(|pattern| pattern.count_ones() < ones);
        let starts = (0..bits as u32 + 2).map(start).collect();
        let mut places = vec![0; 1 << bits];
        patterns.iter().enumerate().for_each(|(place, &pattern)| places[pattern as usize] = place);
        Self { first_bit, patterns, starts, places, pairs: vec![[V::zero(); LAGS]; 1 << bits] }
    }

    /// `bits` has each bit of the heads, for two turns.
    #[inline(always)]
    fn tabulate(&mut self, bits: &[V], n: usize) {
        for pattern in 1..self.patterns.len() {
            let bit = self.first_bit + pattern.trailing_zeros() as usize;
            let mut pairs = self.pairs[self.places[pattern & (pattern - 1)]];
            for (i, pairs) in pairs.iter_mut().enumerate() {
                *pairs = pairs.add(bits[bit + n / 2 - i]).add(bits[bit + n - (n / 2 - i)]);
            }
            self.pairs[self.places[pattern]] = pairs;
        }
    }

    #[inline(always)]
    fn of_weight(&self, ones: usize) -> std::ops::Range<usize> {
        self.starts.get(ones..ones + 2).map_or(0..0, |ends| ends[0]..ends[1])
    }
}

pub struct Scan<'a, V> {
    orbits: &'a Orbits,
    job: &'a Job<'a>,
    lower: Half<V>,
    upper: Half<V>,
}

impl<'a, V: Lanes> Scan<'a, V> {
    #[inline(always)]
    pub fn new(orbits: &'a Orbits, job: &'a Job<'a>) -> Self {
        let middle = orbits.tail.div_ceil(2);
        Self { orbits, job, lower: Half::new(0, middle), upper: Half::new(middle, orbits.tail / 2) }
    }

    /// Searches some heads of one weight, and removes them.
    #[inline(never)]
    pub fn empty(&mut self, heads: &mut Vec<u64>) -> Result {
        self.job.stop.check()?;
        V::outlined(
            #[inline(always)]
            || {
                let (n, own) = (self.orbits.n, self.load(heads));
                let weights = Weights::new(n, self.job.finds.sought());
                for ones in SetBits(weights.0 & !low_bits(heads[0].count_ones() as usize)) {
                    self.try_tails(heads, &own, Weight::new(n, ones))?;
                }
                heads.clear();
                Ok(())
            },
        )
    }

    /// Makes the tables, and returns the pairs within each head.
    #[inline(always)]
    fn load(&mut self, heads: &[u64]) -> [V; LAGS] {
        let (n, mut bytes) = (self.orbits.n, [[0; MAX_WIDTH]; 8]);
        for (lane, head) in heads.iter().enumerate() {
            for (bytes, byte) in bytes.iter_mut().zip(head.to_le_bytes()) {
                bytes[lane] = byte as i8;
            }
        }
        let (mut bits, mut own) = ([V::zero(); 128], [V::zero(); LAGS]);
        for i in 0..n {
            bits[i] = V::load(&bytes[i / 8]).shift_words_right(i as u32 % 8) & V::splat(1);
            bits[i + n] = bits[i];
        }
        for (i, pairs) in own.iter_mut().enumerate().take(n / 2) {
            for (&bit, &later) in bits[..n].iter().zip(&bits[n / 2 - i..]) {
                *pairs = pairs.add(bit & later);
            }
        }
        self.lower.tabulate(&bits, n);
        self.upper.tabulate(&bits, n);
        own
    }

    #[inline(always)]
    fn try_tails(&self, heads: &[u64], own: &[V; LAGS], weight: Weight) -> Result {
        let Self { lower, upper, orbits, job } = self;
        let Some(limit) = weight.limit(job.finds.sought()) else { return Ok(()) };
        let limit = if orbits.tail == 0 { u8::MAX } else { limit.min(255) as u8 };
        let (lacking, mut tails) = (weight.ones - heads[0].count_ones() as usize, 0);
        for (&high, pairs) in upper.patterns.iter().zip(&upper.pairs) {
            let Some(ones) = lacking.checked_sub(high.count_ones() as usize) else { break };
            let mut surpluses = *own;
            for (surplus, &pairs) in surpluses.iter_mut().zip(pairs) {
                *surplus = surplus.add(pairs).sub(V::splat(weight.centre as i8));
            }
            let places = lower.of_weight(ones);
            tails += places.len();
            for (&low, pairs) in lower.patterns[places.clone()].iter().zip(&lower.pairs[places]) {
                // An entry of `EXCESSES` is at most 28, so the sum over `LAGS` lags fits a byte.
                let mut sum = V::zero();
                for (surplus, &pairs) in surpluses.iter().zip(pairs) {
                    sum = sum.add((surplus.add(pairs) & V::splat(15)).look_up(&EXCESSES));
                }
                for lane in SetBits(sum.at_most(limit) & low_bits(heads.len())) {
                    self.try_ring(heads[lane] | high << upper.first_bit | low, weight)?;
                }
            }
        }
        job.nodes.fetch_add((tails * heads.len()) as u64, Relaxed);
        Ok(())
    }

    #[inline(always)]
    fn try_ring(&self, ring: u64, weight: Weight) -> Result {
        self.job.show([[ring, 0, 0]]);
        let (n, mut sum) = (self.orbits.n, 0);
        let Some(limit) = weight.limit(self.job.finds.sought()) else { return Ok(()) };
        for lag in 1..=n / 2 {
            let pairs = (ring & (ring >> lag | ring << (n - lag))).count_ones();
            sum += excess(i64::from(pairs) - weight.centre as i64);
            if lag % 4 == 0 && sum > limit {
                return Ok(());
            }
        }
        self.offer(ring)
    }

    #[inline(never)]
    fn offer(&self, ring: u64) -> Result {
        self.job.stop.check()?;
        if !self.orbits.affine.may_be_least(ring, 0) {
            return Ok(());
        }
        self.job.finds.offer(&from_bits(ring.into(), self.orbits.n))
    }
}
