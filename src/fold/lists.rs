//! Stage 2: the sign patterns of one side that are within a limit.
//!
//! The inner basis vectors of `forms` run across the bit lanes, and the outer ones follow a Gray
//! code. The even correlations' low bits are the same throughout a coset of the kernel, so their
//! cost comes off the limit, and a coset that they take past it is skipped. The high bits are
//! tallied against what is left, at one look-up each. Patterns that pass are evaluated exactly.
//!
//! A box is filtered in the same way. It allows no excess, and counts only the floors that would
//! take a correlation past its cap.

use super::block::{Block, EXACT_EXCESS};
use super::caps::Caps;
use super::counter::Counter;
use super::forms::{Forms, MAX_BASIS, Parities, Sets, Vector};
use super::side::Side;
use super::sparse::Sparse;
use super::tally::{Tally, with_digits};
use crate::Result;
use crate::run::StopFlag;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// A list is handed on in parts once it has this many patterns, which bounds the memory.
const PART_SIZE: usize = if cfg!(test) { 1 << 7 } else { 1 << 15 };

/// Survivors are evaluated once they fill so many words.
const PENDING_WORDS: usize = if cfg!(test) { 16 } else { 512 };

/// What the patterns of a list must keep to.
#[derive(Clone, Copy)]
pub enum Limit {
    Excess(usize),
    /// Every correlation must be within the box. The list files all such patterns under excess 0.
    Box(Caps),
}

impl Limit {
    #[inline(always)]
    fn excess(self) -> usize {
        match self {
            Self::Excess(excess) => excess,
            Self::Box(_) => 0,
        }
    }

    /// The lags at which a correlation of at least this size counts against the limit.
    #[inline(always)]
    fn lags_counting(self, size: i32) -> u64 {
        match self {
            Self::Excess(_) => u64::MAX,
            Self::Box(caps) => caps.lags_below(size),
        }
    }
}

/// Sign patterns, by excess.
#[derive(Clone, Default)]
pub struct List {
    buckets: Vec<Vec<u64>>,
    /// The buckets from here on are empty.
    used: usize,
    len: usize,
}

impl List {
    fn clear(&mut self) {
        self.buckets[..self.used].iter_mut().for_each(Vec::clear);
        (self.used, self.len) = (0, 0);
    }

    #[inline(always)]
    pub fn push(&mut self, excess: usize, signs: u64) {
        if excess >= self.buckets.len() {
            self.buckets.resize_with(excess + 1, Vec::new);
        }
        self.used = self.used.max(excess + 1);
        self.buckets[excess].push(signs);
        self.len += 1;
    }

    pub fn least(&self) -> Option<usize> {
        self.up_to(usize::MAX).next().map(|(excess, _)| excess)
    }

    pub fn with_excess(&self, excess: usize) -> &[u64] {
        self.buckets.get(excess).map_or(&[], Vec::as_slice)
    }

    /// The buckets that hold something and are within a limit, each with its excess.
    pub fn up_to(&self, limit: usize) -> impl Iterator<Item = (usize, &[u64])> {
        let buckets = self.buckets[..self.used].iter().take(limit.saturating_add(1));
        buckets.map(Vec::as_slice).enumerate().filter(|(_, bucket)| !bucket.is_empty())
    }
}

/// The lags of a side, by how their floor is tallied.
#[derive(Clone, Copy, Default)]
struct Lags {
    odd: u64,
    /// The lags with an even correlation whose low bit is the same in all lanes. A set low bit
    /// counts against the limit at those in `steady_low`, and a high bit that is set alone at those
    /// in `steady_high`. The two differ only for a box.
    steady_low: u64,
    steady_high: u64,
    /// Even, and changed by an inner vector, as happens when the kernel is too small.
    varying: u64,
}

/// Lists the patterns of one side, a part at a time.
pub struct Lister<V> {
    forms: Forms<V>,
    block: Block<V>,
    lags: Lags,
    /// The lanes beyond the last pattern of the inner vectors.
    unused: V,
    /// The signs that the inner vectors flip in each bit lane. Lane `64w + b` holds the pattern
    /// `current.signs ^ inner_signs[0][b] ^ inner_signs[1][w]`.
    inner_signs: [[u64; 64]; 2],
    /// The free positions that do not fit the basis. Each of their patterns is an origin in turn.
    surplus: u64,
    next_origin: Option<u64>,
    /// The origin plus the outer vectors taken so far.
    current: Vector,
    steps: std::ops::Range<u64>,
    pending: Sparse<PENDING_WORDS>,
    survivors: Vec<u64>,
    pub list: List,
}

impl<V: Lanes> Lister<V> {
    const INNER: usize = Parities::<V>::INNER;

    #[inline(always)]
    pub fn new() -> Self {
        Self {
            forms: Forms::new(),
            block: Block::new(),
            lags: Lags::default(),
            unused: V::zero(),
            inner_signs: [[0; _]; 2],
            surplus: 0,
            next_origin: None,
            current: Vector::default(),
            steps: 0..0,
            pending: Sparse::new(),
            survivors: Vec::new(),
            list: List::default(),
        }
    }

    /// Starts on a side, and returns its number of patterns.
    #[inline(always)]
    pub fn start(&mut self, side: &Side) -> u64 {
        let free = side.free_positions();
        self.surplus = SetBits(free).skip(MAX_BASIS).map(|position| 1 << position).sum();
        (self.next_origin, self.steps) = (Some(0), 0..0);
        1 << free.count_ones()
    }

    pub fn is_done(&self) -> bool {
        self.steps.is_empty() && self.next_origin.is_none()
    }

    /// Replaces the list by the next part of the side's patterns that are within the limit.
    #[inline(never)]
    pub fn next_part(
        &mut self,
        side: &Side,
        limit: Limit,
        parities: &Parities<V>,
        stop: &StopFlag,
    ) -> Result {
        self.list.clear();
        while !self.is_done() && self.list.len < PART_SIZE {
            if let (true, Some(origin)) = (self.steps.is_empty(), self.next_origin) {
                V::outlined(
                    #[inline(always)]
                    || self.move_to(origin, side, limit, parities),
                );
            }
            V::outlined(
                #[inline(always)]
                || self.filter(limit.excess(), parities, stop),
            )?;
            V::outlined(
                #[inline(always)]
                || self.evaluate(side, limit),
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn move_to(&mut self, origin: u64, side: &Side, limit: Limit, parities: &Parities<V>) {
        self.next_origin =
            Some(origin.wrapping_sub(self.surplus) & self.surplus).filter(|&next| next != 0);
        let forms = &mut self.forms;
        forms.update(side, origin, side.free_positions() ^ self.surplus, &mut self.block, parities);
        self.current = forms.basis[Self::INNER];
        self.steps = 0..1 << forms.dimension.saturating_sub(Self::INNER);

        let odd = side.odd_lags();
        let changed = forms.basis[..Self::INNER].iter().fold(0, |lags, vector| lags | vector.lows);
        let steady = low_bits(side.lags()) & !odd & !changed;
        self.lags = Lags {
            odd: odd & limit.lags_counting(3),
            steady_low: steady & limit.lags_counting(2),
            steady_high: steady & limit.lags_counting(4),
            varying: changed & !odd & limit.lags_counting(2),
        };
        self.unused = V::zero();
        for inner in forms.dimension..Self::INNER {
            self.unused = self.unused | parities.of(1 << inner);
        }
        for (signs, vectors) in
            self.inner_signs.iter_mut().zip(forms.basis[..Self::INNER].chunks(6))
        {
            for (bit, vector) in vectors.iter().enumerate() {
                for lane in 0..1 << bit {
                    signs[(1 << bit) + lane] = signs[lane] ^ vector.signs;
                }
            }
        }
    }

    /// Takes steps until there are none left or enough survivors are pending.
    #[inline(always)]
    fn filter(&mut self, limit: usize, parities: &Parities<V>, stop: &StopFlag) -> Result {
        let rest_of_coset = low_bits(self.forms.kernel.saturating_sub(Self::INNER));
        let (mut current, mut step) = (self.current, self.steps.start);
        while step < self.steps.end && self.pending.room() >= V::WORDS {
            stop.check()?;
            match limit.checked_sub((current.lows & self.lags.steady_low).count_ones() as usize) {
                Some(left) => {
                    with_digits!(left, DIGITS => self.try_lanes::<DIGITS>(&current, left, parities))
                }
                // The low bits alone exceed the limit, so skip the rest of this coset. `current`
                // need not follow: the skipped steps add only kernel vectors, and the Gray code
                // covers the next coset from any start.
                None => step |= rest_of_coset,
            }
            step += 1;
            let place = (Self::INNER + 1 + step.trailing_zeros() as usize) % 32;
            let vector = &self.forms.basis[place];
            current.signs ^= vector.signs;
            current.lows ^= vector.lows;
            let sets = current.sets;
            current.sets = std::array::from_fn(|lag| {
                sets[lag] ^ vector.sets[lag] ^ (sets[lag] >> place & 1) << Self::INNER
            });
        }
        (self.current, self.steps.start) = (current, step);
        Ok(())
    }

    #[inline(always)]
    fn try_lanes<const DIGITS: usize>(
        &mut self,
        current: &Vector,
        limit: usize,
        parities: &Parities<V>,
    ) {
        let mut tally = Tally::<V, DIGITS>::new(limit, self.unused);
        for lag in SetBits(self.lags.odd) {
            tally.add_two(self.high(&current.sets, lag, parities));
        }
        for lag in SetBits(self.lags.steady_high & !current.lows) {
            tally.add_four(self.high(&current.sets, lag, parities));
        }
        for lag in SetBits(self.lags.varying) {
            let constant = (current.lows >> lag) as u32 % 2 * Forms::<V>::CONSTANT;
            let low = parities.of(self.forms.lows[lag] | constant);
            tally.add_even(Counter([low, self.high(&current.sets, lag, parities)]));
        }
        if !tally.all_over() {
            let signs = self.inner_signs[1][..V::WORDS].iter().map(|signs| current.signs ^ signs);
            self.pending.extend(tally.survivors().into_iter().zip(signs));
        }
    }

    #[inline(always)]
    fn high(&self, sets: &Sets, lag: usize, parities: &Parities<V>) -> V {
        self.forms.highs[lag] ^ parities.of(sets[lag])
    }

    /// Lists the pending survivors that are truly within the limit.
    #[inline(always)]
    fn evaluate(&mut self, side: &Side, limit: Limit) {
        self.survivors.clear();
        for (lane, signs) in self.pending.drain() {
            self.survivors.push(signs ^ self.inner_signs[0][lane]);
        }
        for patterns in self.survivors.chunks(V::BYTES) {
            self.block.load(side, patterns);
            let limit = match limit {
                Limit::Excess(excess) => excess,
                Limit::Box(caps) => {
                    let lanes = caps.fitting(&self.block) & low_bits(patterns.len());
                    SetBits(lanes).for_each(|lane| self.list.push(0, patterns[lane]));
                    continue;
                }
            };
            let (excesses, mut bytes) = (self.block.excesses(side), [0; MAX_WIDTH]);
            excesses.store(&mut bytes);
            for lane in SetBits(excesses.at_most(limit.min(255) as u8) & low_bits(patterns.len())) {
                let excess = usize::from(bytes[lane] as u8);
                if excess < EXACT_EXCESS {
                    self.list.push(excess, patterns[lane]);
                } else if let Some(excess) =
                    Some(side.excess(patterns[lane])).filter(|&excess| excess <= limit)
                {
                    self.list.push(excess, patterns[lane]);
                }
            }
        }
    }
}
