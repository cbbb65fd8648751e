//! Stage 3 for odd lengths: the positions of each ring at which a hole is worth trying.
//!
//! Removing spin `t` from a ring leaves a sequence of length `N = 2L − 1`. Every decimation about
//! the hole has an energy of at least
//!
//! ```text
//! ΣP_k²/4 + 4L − 1 + 2⌊L/2⌋ − 4(g + D_A)
//! ```
//!
//! `D_A` counts the lags `k < L` of kind A at which `s_{t+k} ≠ s_{t−k}`, and
//! `g = w + s_t(a_t + b_t)`. Here `w` is the size of the side that holds `t`, and `a` and `b` are
//! the convolutions of `x` and `y` with their own sidelobes. A sequence arises from two rings, one
//! for each sign in the hole, and is taken only from the cheaper: the one with
//! `g + D ≤ (3L − 1)/2`, where `D` counts all lags that differ. docs/algorithms.md derives both.
//!
//! Nearly all of this belongs to one side alone. So each pattern gets a **profile**, and one pattern
//! is tested against a vector of the other side's by a few additions a position.

use std::ops::Range;

use super::MAX_HALF;
use super::block::{Block, SUMS};
use super::images::Images;
use super::join::Pairing;
use super::lists::List;
use super::mirrors::Mirror;
use super::side::Side;
use super::sparse::Sparse;
use super::tally::NO_LIMIT;
use crate::Result;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// The open lags that a profile records. Any more are taken to differ.
const SAMPLED: usize = 8;

/// The rows of a profile at one position. Bytes wrap, which [`Holes::puncture`] allows for.
mod row {
    /// The pattern's entry if it has one here, and else its convolution.
    pub const LINK: usize = 0;
    /// Its share of a quarter of the energy that the hole leaves to spend.
    pub const SPARE: usize = 1;
    /// Its share of the margin by which the ring is the cheaper.
    pub const MARGIN: usize = 2;
    /// Its spin at each open lag, one a bit.
    pub const SAMPLES: usize = 3;
    pub const COUNT: usize = 4;
}

/// The patterns of a list by ascending excess, with their profiles.
#[derive(Default)]
struct Profiled {
    signs: Vec<u64>,
    excesses: Vec<usize>,
    /// By vector of patterns, position, row and lane.
    profiles: Vec<i8>,
}

/// What the support alone says about one position.
#[derive(Clone, Copy, Default)]
struct Position {
    /// Its share of the two tests.
    spare: i8,
    margin: i8,
    sampled: i8,
    /// What turns the rotated signs into the two halves of the ring from this hole.
    twists: [u64; 2],
}

pub struct Holes<V> {
    half: usize,
    positions: [Position; MAX_HALF],
    lists: [Profiled; 2],
    block: Box<Block<V>>,
}

impl<V: Lanes> Holes<V> {
    /// The bytes of a profile at one position.
    const STRIDE: usize = row::COUNT * V::BYTES;

    #[inline(always)]
    pub fn new() -> Self {
        Self {
            half: 0,
            positions: [Position::default(); _],
            lists: Default::default(),
            block: Box::new(Block::new()),
        }
    }

    /// Hands to stage 4 each ring of the pairing with each hole that passes, turned to the hole.
    #[inline(never)]
    pub fn puncture(
        &mut self,
        pairing: &Pairing,
        threshold: i32,
        images: &mut Images<V>,
    ) -> Result {
        let (limit, half) = (pairing.limit, pairing.sides[0].half as i32);
        let [Some(first), Some(second)] = pairing.lists.map(List::least) else { return Ok(()) };
        if first + second > limit {
            return Ok(());
        }
        let spare = (threshold - pairing.floor / 4 + 1 - half / 2 * 2).div_euclid(4);
        V::outlined(
            #[inline(always)]
            || self.lay_out(pairing.sides, spare),
        );
        for (which, least_other) in [second, first].into_iter().enumerate() {
            self.lists[which].fill(pairing.lists[which], limit - least_other);
            V::outlined(
                #[inline(always)]
                || self.profile(which, pairing.sides[which]),
            );
        }

        // The two tested numbers sum to at most `spare + L`. If that fits a byte, then so do both
        // wherever a hole is wanted.
        let fits_bytes = spare + half <= 127;
        // One pattern of every pair has at most half the limit. Those are few, and go one by one.
        let cheap = self.lists[0].count_up_to(limit / 2);
        let rounds = [(0, cheap, 0), (1, self.lists[1].count_up_to(limit / 2), cheap)];
        V::outlined(
            #[inline(always)]
            || {
                for (which, count, skipped) in rounds {
                    for index in 0..count {
                        images.check_stop()?;
                        let others = skipped
                            ..self.lists[1 - which]
                                .count_up_to(limit - self.lists[which].excesses[index]);
                        if fits_bytes {
                            self.test_pairs(
                                which,
                                index,
                                others,
                                pairing.sides[which].positions,
                                images,
                            )?;
                        } else {
                            self.pass_pairs(which, index, others, images)?;
                        }
                    }
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn lay_out(&mut self, sides: [&Side; 2], spare: i32) {
        let twisted = sides[usize::from(sides[1].twisted)];
        let (half, twisted_size) = (twisted.half as i32, twisted.positions.count_ones() as i32);
        self.half = twisted.half;
        for (t, mirror) in Mirror::all(twisted).enumerate() {
            let size = if mirror.after & 1 == 1 { twisted_size } else { half - twisted_size };
            let (differing, of_kind_a) = mirror.certain();
            let open = mirror.open().count_ones() as i32;
            let sampled = open.min(SAMPLED as i32);
            let wrapped = mirror.after & !low_bits(self.half - t);
            self.positions[t] = Position {
                spare: (spare - half + size + of_kind_a as i32 + open - sampled) as i8,
                margin: ((3 * half - 1) / 2 - size - differing as i32) as i8,
                sampled: sampled as i8,
                twists: [wrapped, wrapped ^ mirror.after],
            };
        }
    }

    /// The first list takes the support's shares too.
    #[inline(always)]
    fn profile(&mut self, which: usize, side: &Side) {
        let (half, list, block) = (self.half, &mut self.lists[which], &mut *self.block);
        let size = list.signs.len().div_ceil(V::BYTES) * half * Self::STRIDE;
        list.profiles.resize(size.max(list.profiles.len()), 0);
        let patterns = list.signs.chunks(V::BYTES).zip(list.excesses.chunks(V::BYTES));
        let mut convolution = Convolution::<V>::new();
        for ((signs, excesses), profiles) in
            patterns.zip(list.profiles.chunks_mut(half * Self::STRIDE))
        {
            block.load(side, signs);
            let convolution = convolution.of(block, side);
            let mut costs = [0; MAX_WIDTH];
            costs.iter_mut().zip(excesses).for_each(|(cost, excess)| *cost = (4 * excess) as i8);
            for ((t, mirror), rows) in
                Mirror::all(side).enumerate().zip(profiles.chunks_exact_mut(Self::STRIDE))
            {
                let shares = if which == 0 { self.positions[t] } else { Position::default() };
                let (differing, of_kind_a, samples) = mirrored(block, half, t, mirror);
                let own = convolution[t].times_sign(block.entries[t]);
                let link = if mirror.after & 1 == 1 { block.entries[t] } else { convolution[t] };
                let spare = V::splat(shares.spare).sub(V::load(&costs)).add(own).add(of_kind_a);
                link.store(&mut rows[row::LINK * V::BYTES..]);
                spare.store(&mut rows[row::SPARE * V::BYTES..]);
                V::splat(shares.margin)
                    .sub(own)
                    .sub(differing)
                    .store(&mut rows[row::MARGIN * V::BYTES..]);
                samples.store(&mut rows[row::SAMPLES * V::BYTES..]);
            }
        }
    }

    /// Tests one pattern, whose side has the positions in `own`, against a range of the other list.
    #[inline(always)]
    fn test_pairs(
        &self,
        which: usize,
        index: usize,
        others: Range<usize>,
        own: u64,
        images: &mut Images<V>,
    ) -> Result {
        let (half, one, many) = (self.half, &self.lists[which], &self.lists[1 - which]);
        let size = half * Self::STRIDE;
        let (profile, lane) = (&one.profiles[index / V::BYTES * size..][..size], index % V::BYTES);
        let mut spares = [[0; MAX_WIDTH]; 2 * MAX_HALF];
        let mut passed = Sparse::<{ 2 * MAX_HALF + 1 }>::new();
        for first in (others.start / V::BYTES * V::BYTES..others.end).step_by(V::BYTES) {
            let wanted = low_bits((others.end - first).min(V::BYTES))
                & !low_bits(others.start.saturating_sub(first));
            let profiles =
                many.profiles[first / V::BYTES * size..][..size].chunks_exact(Self::STRIDE);
            let rows =
                profile.chunks_exact(Self::STRIDE).zip(profiles).zip(spares.as_chunks_mut::<2>().0);
            for (t, (((a, b), spares), position)) in rows.zip(&self.positions).enumerate() {
                macro_rules! both {
                    ($row:expr) => {
                        (V::splat(a[$row * V::BYTES + lane]), V::load(&b[$row * V::BYTES..]))
                    };
                }
                // Half a turn on, x is the same and y is negated, and so is all that joins them.
                let (links, spare, margin) =
                    (both!(row::LINK), both!(row::SPARE), both!(row::MARGIN));
                let owner = V::fill(own >> t & 1 == 1);
                let swap = (links.0 ^ links.1) & owner;
                let joint = (links.0 ^ swap).times_sign(links.1 ^ swap);
                let (spare, margin) = (spare.0.add(spare.1), margin.0.add(margin.1));
                let mut spare = [spare.add(joint), spare.sub(joint)];
                if half % 2 == 1 {
                    let samples = both!(row::SAMPLES);
                    let differing = (samples.0 ^ samples.1).count_ones();
                    spare = [
                        spare[0].add(differing),
                        spare[1].add(V::splat(position.sampled)).sub(differing),
                    ];
                }
                for (far, margin) in [margin.sub(joint), margin.add(joint)].into_iter().enumerate()
                {
                    spare[far].store(&mut spares[far]);
                    passed.push(
                        wanted & !(spare[far] | margin).negative_bytes(),
                        (2 * t + far) as u64,
                    );
                }
            }
            for (lane, hole) in passed.drain() {
                let ring = self.turn(one.signs[index] | many.signs[first + lane], hole as usize);
                images.push(ring, usize::from(spares[hole as usize][lane] as u8 / 2))?;
            }
        }
        Ok(())
    }

    /// Hands on every hole, for thresholds too loose for bytes.
    #[inline(always)]
    fn pass_pairs(
        &self,
        which: usize,
        index: usize,
        others: Range<usize>,
        images: &mut Images<V>,
    ) -> Result {
        for other in others {
            let signs = self.lists[which].signs[index] | self.lists[1 - which].signs[other];
            for hole in 0..2 * self.half {
                images.push(self.turn(signs, hole), NO_LIMIT)?;
            }
        }
        Ok(())
    }

    /// The halves of a ring from the hole `t`, for `hole = 2t`, or from `t + L`, for `2t + 1`.
    #[inline(always)]
    fn turn(&self, signs: u64, hole: usize) -> [u64; 2] {
        let (t, far) = (hole / 2, hole % 2);
        let rotated = (signs >> t | signs << (self.half - t)) & ((1 << self.half) - 1);
        [rotated ^ self.positions[t].twists[far], rotated ^ self.positions[t].twists[1 - far]]
    }
}

impl Profiled {
    fn fill(&mut self, list: &List, limit: usize) {
        self.signs.clear();
        self.excesses.clear();
        for (excess, patterns) in list.up_to(limit) {
            self.signs.extend(patterns);
            self.excesses.resize(self.signs.len(), excess);
        }
    }

    fn count_up_to(&self, limit: usize) -> usize {
        self.excesses.partition_point(|&excess| excess <= limit)
    }
}

/// Room to work out `a_t = Σ_{0<k<L} p_k x_{t+k}` for a block.
struct Convolution<V> {
    /// `p_k` at index `L + k`, with 0 for `p_0`.
    sidelobes: [V; 2 * MAX_HALF + SUMS],
    values: [V; MAX_HALF.next_multiple_of(SUMS)],
}

impl<V: Lanes> Convolution<V> {
    #[inline(always)]
    fn new() -> Self {
        Self { sidelobes: [V::zero(); _], values: [V::zero(); _] }
    }

    #[inline(always)]
    fn of(&mut self, block: &Block<V>, side: &Side) -> &[V] {
        let half = side.half;
        for (k, &p) in (1..).zip(&block.correlations[..half / 2]) {
            let far = if side.twisted { V::zero().sub(p) } else { p };
            (self.sidelobes[k], self.sidelobes[2 * half - k]) = (far, far);
            (self.sidelobes[half - k], self.sidelobes[half + k]) = (p, p);
        }
        for (first, values) in (0..half).step_by(SUMS).zip(self.values.as_chunks_mut().0) {
            *values = block.weighted_sums(side, &self.sidelobes, |i| half + first - i);
        }
        &self.values
    }
}

/// A block's share of `D` and of `D_A` at the hole `t`, and its samples.
#[inline(always)]
fn mirrored<V: Lanes>(block: &Block<V>, half: usize, t: usize, mirror: Mirror) -> (V, V, V) {
    // Half a turn on, both spins of a pair on one side are negated or neither is.
    let turn = if 2 * t < half { t + half } else { t };
    let (mut all, mut odd) = (V::zero(), V::zero());
    for k in SetBits(mirror.unmixed()) {
        let differ = block.negative[turn + k] ^ block.negative[turn - k];
        all = all.sub(differ);
        odd = odd.sub(differ & V::fill(k % 2 == 1));
    }
    let mut samples = V::zero();
    for k in SetBits(mirror.open()).take(SAMPLED) {
        let before = if k > t { t + 2 * half - k } else { t - k };
        let position = std::hint::select_unpredictable(mirror.after >> k & 1 == 1, t + k, before);
        samples = samples.add(samples).sub(block.negative[position]);
    }
    (all.add(all), if half % 2 == 1 { all } else { odd.add(odd) }, samples)
}
