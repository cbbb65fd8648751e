//! Sums of floors, with one candidate per bit lane. `lists` and `images` both use them.
//!
//! Both know a correlation `c` only through a number `ζ` modulo 4, which gives a floor for its
//! excess `⌊c²/4⌋`:
//!
//! | `ζ` | 0 | 1 | 2 | 3 |
//! | --- | --- | --- | --- | --- |
//! | even `c`, with `ζ = ±c/2` | 0 | 1 | 4 | 1 |
//! | odd `c` in the lists, with `ζ = (1 − c)/2` | 0 | 0 | 2 | 2 |
//! | odd `c` in the images, with `ζ = (c − 1)/2` | 0 | 2 | 2 | 0 |
//!
//! A tight limit leaves no room for large correlations, so these floors reject nearly as much as
//! the true values would.

use super::counter::Counter;
use crate::simd::{Lanes, MAX_WIDTH};

/// A sum in each bit lane, tested against a limit. It starts at `2^DIGITS − 1 − limit`, so it
/// overflows exactly when what was added exceeds the limit.
#[derive(Clone, Copy)]
pub struct Tally<V, const DIGITS: usize> {
    sum: Counter<V, DIGITS>,
    over: V,
}

/// No sum of floors reaches this, so it serves for every higher limit.
pub const NO_LIMIT: usize = 255;

/// Evaluates `$body` with the constant `$digits` set to the digits that a tally needs for `$limit`.
macro_rules! with_digits {
    ($limit:expr, $digits:ident => $body:expr) => {
        with_digits!($limit, $digits => $body; 0..2 => 1, 2..4 => 2, 4..8 => 3, 8..16 => 4, _ => 8)
    };
    ($limit:expr, $digits:ident => $body:expr; $($limits:pat => $count:expr),*) => {
        match $limit {
            $($limits => {
                const $digits: usize = $count;
                $body
            })*
        }
    };
}
pub(super) use with_digits;

impl<V: Lanes, const DIGITS: usize> Tally<V, DIGITS> {
    /// The lanes in `unused` count as over the limit.
    #[inline(always)]
    pub fn new(limit: usize, unused: V) -> Self {
        let start = (1 << DIGITS) - 1 - limit.min(NO_LIMIT);
        Self { sum: Counter::splat(start as isize), over: unused }
    }

    /// With a limit for each lane, given by its digits.
    #[inline(always)]
    pub fn with_limits(limits: &[V; DIGITS]) -> Self {
        let mut digits = *limits;
        for digit in &mut digits {
            *digit = *digit ^ V::fill(true);
        }
        Self { sum: Counter(digits), over: V::zero() }
    }

    #[inline(always)]
    fn add_at(&mut self, place: usize, lanes: V) {
        self.over = self.over | self.sum.add_at(place, lanes);
    }

    /// Adds 1, 2 or 4. No lane may be in two of the sets.
    #[inline(always)]
    pub fn add_one_of(&mut self, one: V, two: V, four: V) {
        let carry = self.sum.half_add(0, one);
        let carry = self.sum.half_add(1, carry | two);
        self.add_at(2, carry | four);
    }

    /// Adds 1 for each of two sets.
    #[inline(always)]
    pub fn add_both(&mut self, [a, b]: [V; 2]) {
        self.over = self.over | self.sum.add_both(a, b);
    }

    #[inline(always)]
    pub fn add_two(&mut self, lanes: V) {
        self.add_at(1, lanes);
    }

    #[inline(always)]
    pub fn add_four(&mut self, lanes: V) {
        self.add_at(2, lanes);
    }

    /// Adds the floor of an even correlation, given its `ζ`.
    #[inline(always)]
    pub fn add_even(&mut self, Counter([low, high]): Counter<V, 2>) {
        self.add_one_of(low, V::zero(), high.and_not(low));
    }

    #[inline(always)]
    pub fn over(&self) -> V {
        self.over
    }

    #[inline(always)]
    pub fn all_over(&self) -> bool {
        self.over.is_all_ones()
    }

    /// The lanes that are within the limit, 64 a word.
    #[inline(always)]
    pub fn survivors(&self) -> [u64; MAX_WIDTH / 8] {
        let mut words = [0; _];
        (self.over ^ V::fill(true)).store_words(&mut words);
        words
    }
}

/// The vector whose bit lanes are set where `holds` says so.
#[inline(always)]
pub fn lanes_where<V: Lanes>(holds: impl Fn(usize) -> bool) -> V {
    let mut words = [0; MAX_WIDTH / 8];
    for lane in 0..V::BITS {
        words[lane / 64] |= u64::from(holds(lane)) << (lane % 64);
    }
    V::load_words(&words)
}
