//! Stage 2: the sign patterns of one side whose excess is within a limit.
//!
//! Let `σ_a` be 1 where sign `a` is negative. A product is negative when `σ_a + σ_b − 2σ_aσ_b` is 1,
//! or 0 if it crosses a twist. So the number `z` of negative products of a lag is, modulo 4,
//!
//! ```text
//! z = z₀ + Σ_a α_a σ_a + 2 Σ_{pairs} σ_a σ_b
//! ```
//!
//! where `α_a` is the sum of the two neighbours of `a` while all signs are +. The first signs are
//! **inner** ones: they run across the bit lanes. The others follow a Gray code. Then `z` is a
//! fixed vector, plus a scalar, plus twice the parity of some inner signs, which a table holds.
//! So a lag costs two look-ups a step. The few patterns that the tally passes are evaluated exactly.

use super::MAX_HALF;
use super::side::{LAGS, Side};
use super::tally::{Mod4, Tally, lanes_where, with_digits};
use crate::Result;
use crate::run::StopFlag;
use crate::simd::{Lanes, MAX_WIDTH, SetBits};

/// A list is handed on in parts once it has this many patterns, which bounds the memory.
pub const PART_SIZE: usize = if cfg!(test) { 1 << 7 } else { 1 << 15 };

const MAX_INNER: usize = (8 * MAX_WIDTH).ilog2() as usize;

/// Sign patterns, by excess.
#[derive(Default)]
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

    /// The buckets that hold something and are within a limit, each with its excess.
    pub fn up_to(&self, limit: usize) -> impl Iterator<Item = (usize, &[u64])> {
        let buckets = self.buckets[..self.used].iter().take(limit.saturating_add(1));
        buckets.map(Vec::as_slice).enumerate().filter(|(_, bucket)| !bucket.is_empty())
    }
}

/// Functions of the inner signs, indexed by a set of them.
pub struct Tables<V> {
    /// How many of the set are negative: the low bit and the next.
    parity: Vec<V>,
    carry: Vec<V>,
}

impl<V: Lanes> Tables<V> {
    const INNER: usize = V::BITS.ilog2() as usize;

    #[inline(always)]
    pub fn new() -> Self {
        let (mut parity, mut carry) = (vec![V::zero()], vec![V::zero()]);
        for sign in 0..Self::INNER {
            let negative: V = lanes_where(|lane| lane >> sign & 1 == 1);
            for set in 0..1 << sign {
                let mut count = Mod4 { low: parity[set], high: carry[set] };
                count.add(negative);
                parity.push(count.low);
                carry.push(count.high);
            }
        }
        Self { parity, carry }
    }
}

/// One number for each lag.
type PerLag = [u16; LAGS];

/// What the outer signs add to each lag's `z`, or what a flip of one changes in that.
#[derive(Clone, Copy, Default)]
struct Outer {
    scalar: PerLag,
    /// The inner signs that have an odd number of negative outer neighbours.
    inner_set: PerLag,
}

/// Lists one side. The lags are kept in **slots**, the even correlations first.
pub struct Lister<V> {
    even_slots: usize,
    /// The slot of each distance between two positions. Distance `L/2` has a spare one.
    slot_of_distance: [u8; MAX_HALF],
    /// For each slot and each scalar, the scalar plus the inner signs' share of `z`.
    inner: [[Mod4<V>; 4]; LAGS],
    /// The lanes beyond the last pattern of the inner signs.
    unused: V,
    /// The signs that the low four bits of a lane number stand for, and the high five.
    lane_signs: [[u64; 32]; 2],
    outer_positions: Vec<usize>,
    /// What the next flip of each outer sign changes.
    flips: Vec<Outer>,
    outer: Outer,
    outer_signs: u64,
    step: u64,
    survivors: Vec<usize>,
    pub list: List,
}

impl<V: Lanes> Lister<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            even_slots: 0,
            slot_of_distance: [0; _],
            inner: [[Mod4::zero(); 4]; LAGS],
            unused: V::zero(),
            lane_signs: [[0; 32]; 2],
            outer_positions: Vec::new(),
            flips: Vec::new(),
            outer: Outer::default(),
            outer_signs: 0,
            step: 0,
            survivors: Vec::new(),
            list: List::default(),
        }
    }

    /// Starts on a side, and returns its number of patterns.
    #[inline(always)]
    pub fn start(&mut self, side: &Side, tables: &Tables<V>) -> u64 {
        V::outlined(
            #[inline(always)]
            || {
                let mut free = SetBits(side.free_positions());
                let mut inner = [0; MAX_INNER];
                let count = inner[..Tables::<V>::INNER]
                    .iter_mut()
                    .zip(&mut free)
                    .map(|(slot, position)| *slot = position)
                    .count();
                self.outer_positions.clear();
                self.outer_positions.extend(free);

                self.assign_slots(side);
                let neighbours = Neighbours::new(side);
                self.start_inner(side, &inner[..count], &neighbours, tables);
                self.start_outer(side, &inner[..count], &neighbours);
            },
        );
        1 << side.free_positions().count_ones()
    }

    #[inline(always)]
    fn assign_slots(&mut self, side: &Side) {
        let products = &side.products[..side.lags()];
        self.even_slots = products.iter().filter(|&n| n % 2 == 0).count();
        self.slot_of_distance = [LAGS as u8 - 1; _];
        let (mut evens, mut odds) = (0, self.even_slots as u8);
        for (index, n) in products.iter().enumerate() {
            let odd = (n % 2) as u8;
            let slot = if odd == 1 { odds } else { evens };
            (evens, odds) = (evens + 1 - odd, odds + odd);
            self.slot_of_distance[index + 1] = slot;
            self.slot_of_distance[side.half - index - 1] = slot;
        }
    }

    #[inline(always)]
    fn slot(&self, a: usize, b: usize) -> usize {
        usize::from(self.slot_of_distance[a.abs_diff(b)])
    }

    #[inline(always)]
    fn start_inner(
        &mut self,
        side: &Side,
        inner: &[usize],
        neighbours: &Neighbours,
        tables: &Tables<V>,
    ) {
        // The inner signs whose α has its low bit set, and those whose α has its high bit set.
        let (mut ones, mut twos): (PerLag, PerLag) = ([0; LAGS], [0; LAGS]);
        let mut pairs = [V::zero(); LAGS];
        for (sign, &a) in inner.iter().enumerate() {
            let alpha = neighbours.sums(a);
            for index in 0..LAGS {
                ones[index] |= (alpha[index] & 1) << sign;
                twos[index] |= (alpha[index] >> 1 & 1) << sign;
            }
            for (other, &b) in inner[..sign].iter().enumerate() {
                let slot = self.slot(a, b);
                pairs[slot] = pairs[slot] ^ (tables.parity[1 << sign] & tables.parity[1 << other]);
            }
            let (signs, known) = (
                &mut self.lane_signs[usize::from(sign >= 4)],
                1 << if sign < 4 { sign } else { sign - 4 },
            );
            for lane in 0..known {
                signs[known + lane] = signs[lane] | 1 << a;
            }
        }
        for index in 0..side.lags() {
            let (slot, ones, twos) =
                (self.slot(0, index + 1), usize::from(ones[index]), usize::from(twos[index]));
            let high = tables.carry[ones] ^ tables.parity[twos] ^ pairs[slot];
            let mut z = Mod4 { low: tables.parity[ones], high };
            for shifted in &mut self.inner[slot] {
                *shifted = z;
                z.add(V::fill(true));
            }
        }
        self.unused = V::zero();
        for sign in inner.len()..Tables::<V>::INNER {
            self.unused = self.unused | tables.parity[1 << sign];
        }
    }

    #[inline(always)]
    fn start_outer(&mut self, side: &Side, inner: &[usize], neighbours: &Neighbours) {
        (self.outer, self.outer_signs, self.step) = (Outer::default(), 0, 0);
        for index in 0..side.lags() {
            // This makes the scalar count z − ⌊n/2⌋ for n products. For a correlation c that is
            // −c/2 if c is even, and else (1 − c)/2, whose high bit is set where the floor is 2.
            let half_up = (side.correlation(0, index) - side.products[index] % 2) / 2;
            self.outer.scalar[self.slot(0, index + 1)] = -half_up as u16;
        }
        self.flips.clear();
        self.flips.resize(self.outer_positions.len(), Outer::default());
        for (sign, &a) in self.outer_positions.iter().enumerate() {
            let slot = |distance: usize| usize::from(self.slot_of_distance[distance]);
            let flip = &mut self.flips[sign];
            for (index, &alpha) in neighbours.sums(a)[..side.lags()].iter().enumerate() {
                flip.scalar[slot(index + 1)] = alpha;
            }
            // At a sign's first flip, the one below it is the only negative outer sign.
            if sign > 0 {
                flip.scalar[slot(a - self.outer_positions[sign - 1])] ^= 2;
            }
            for (other, &b) in inner.iter().enumerate() {
                flip.inner_set[slot(a - b)] ^= 1 << other;
            }
        }
    }

    pub fn is_done(&self) -> bool {
        self.step == 1 << self.outer_positions.len()
    }

    /// Replaces the list by the next part of the side's patterns with an excess of at most `limit`.
    #[inline(always)]
    pub fn next_part(
        &mut self,
        side: &Side,
        limit: usize,
        tables: &Tables<V>,
        stop: &StopFlag,
    ) -> Result {
        self.list.clear();
        with_digits!(limit, DIGITS => {
            let empty = Tally::<V, DIGITS>::new(limit, self.unused);
            while !self.is_done() && self.list.len < PART_SIZE {
                stop.check()?;
                let tally = self.tally(empty, side.lags(), tables);
                if !tally.all_over() {
                    tally.survivors(&mut self.survivors);
                    self.evaluate_survivors(side, limit);
                }
                self.advance();
            }
            Ok(())
        })
    }

    #[inline(always)]
    fn tally<const DIGITS: usize>(
        &self,
        mut tally: Tally<V, DIGITS>,
        slots: usize,
        tables: &Tables<V>,
    ) -> Tally<V, DIGITS> {
        let parity = &tables.parity[..V::BITS];
        let (even_slots, slots) = (self.even_slots.min(LAGS), slots.min(LAGS));
        for slot in 0..even_slots {
            tally.add_even(self.zeta(slot, parity));
        }
        for slot in even_slots..slots {
            tally.add_two(self.zeta(slot, parity).high);
        }
        tally
    }

    #[inline(always)]
    fn zeta(&self, slot: usize, parity: &[V]) -> Mod4<V> {
        let Mod4 { low, high } = self.inner[slot][usize::from(self.outer.scalar[slot]) % 4];
        Mod4 { low, high: high ^ parity[usize::from(self.outer.inner_set[slot]) % V::BITS] }
    }

    #[inline(always)]
    fn evaluate_survivors(&mut self, side: &Side, limit: usize) {
        for &lane in &self.survivors {
            let signs = self.outer_signs
                | self.lane_signs[0][lane % 16]
                | self.lane_signs[1][lane / 16 % 32];
            let excess = side.excess(signs);
            if excess <= limit {
                self.list.push(excess, signs);
            }
        }
    }

    /// Takes one step of the Gray code.
    #[inline(always)]
    fn advance(&mut self) {
        self.step += 1;
        let sign = self.step.trailing_zeros() as usize;
        let Some(&position) = self.outer_positions.get(sign) else { return };
        // Since this sign's last flip, it and exactly one higher sign have changed.
        let higher = (self.step & (self.step - 1)).trailing_zeros() as usize;
        let mut flip = self.flips[sign];
        if let Some(&other) = self.outer_positions.get(higher) {
            let pair = &TWO_IN_SLOT[self.slot(position, other)];
            for slot in 0..LAGS {
                flip.scalar[slot] = pair[slot].wrapping_sub(flip.scalar[slot]);
            }
            self.flips[sign].scalar = flip.scalar;
        }
        for slot in 0..LAGS {
            self.outer.scalar[slot] = self.outer.scalar[slot].wrapping_add(flip.scalar[slot]);
            self.outer.inner_set[slot] ^= flip.inner_set[slot];
        }
        self.outer_signs ^= 1 << position;
    }
}

static TWO_IN_SLOT: [PerLag; LAGS] = {
    let mut table = [[0; LAGS]; LAGS];
    let mut slot = 0;
    while slot < LAGS {
        table[slot][slot] = 2;
        slot += 1;
    }
    table
};

/// A side's entries while all its signs are +, forwards and backwards.
struct Neighbours {
    half: usize,
    entries: [[i8; Self::SIZE]; 2],
}

impl Neighbours {
    const SIZE: usize = 3 * MAX_HALF + LAGS + 10;

    #[inline(always)]
    fn new(side: &Side) -> Self {
        let mut forwards = [0; Self::SIZE];
        side.write_entries(0, &mut forwards[LAGS..]);
        let mut backwards = forwards;
        backwards.reverse();
        Self { half: side.half, entries: [forwards, backwards] }
    }

    /// `α` of a position for each lag, in the order of the lags.
    #[inline(always)]
    fn sums(&self, position: usize) -> PerLag {
        let centre = LAGS + self.half + position;
        let after = &self.entries[0][centre + 1..][..LAGS];
        let before = &self.entries[1][Self::SIZE - centre..][..LAGS];
        let mut sums = [0; LAGS];
        for index in 0..LAGS {
            sums[index] = (after[index] + before[index]) as u16;
        }
        sums
    }
}
