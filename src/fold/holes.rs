//! Stage 3 for odd lengths: the positions of each ring at which a hole is worth trying.
//!
//! Removing spin `t` from a ring leaves a sequence of length `N = 2L − 1`. Every decimation about
//! the hole has an energy of at least
//!
//! ```text
//! ΣP_k²/4 + 4L − 1 + 2⌊L/2⌋ − 4(g + D_A)
//! ```
//!
//! `D_A` counts the lags `k < L` with `L − k` odd at which `s_{t+k} ≠ s_{t−k}`, and
//! `g = w + s_t(a_t + b_t)`. Here `w` is the size of the side that holds `t`, and `a` and `b` are
//! the convolutions of `x` and `y` with their own sidelobes. A sequence arises from two rings, one
//! for each sign in the hole, and is taken only from the cheaper: the one with
//! `g + D ≤ (3L − 1)/2`, where `D` counts all lags that differ. docs/algorithms.md derives both.
//!
//! Nearly all of this belongs to one side alone. So each pattern gets a **profile**, with one
//! position a byte lane, and a pair is tested at all positions by a few additions.

use super::MAX_HALF;
use super::images::Images;
use super::join::Pairing;
use super::side::Side;
use super::tally::NO_LIMIT;
use crate::Result;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// What one pattern contributes at as many positions as fit a vector.
#[derive(Clone, Copy)]
struct Profile<V> {
    entries: V,
    convolution: V,
    /// Its share of `g + D_A − L`, but for the term that joins the sides. For odd `L`, where
    /// `D_A` does not split, it counts each lag with one spin on each side as differing.
    gain: V,
    /// Its share of `g + D − L`, likewise.
    dearness: V,
}

/// One and a half turns of a ring's negative spins, forwards and backwards from position 0. The
/// two sides' shares combine by exclusive or.
type Turns = [u128; 2];

/// A list with the profiles of its patterns.
struct Profiled<V> {
    /// The excess and the range of patterns of each bucket.
    buckets: Vec<(usize, std::ops::Range<usize>)>,
    turns: Vec<Turns>,
    /// For each vector of positions, one profile a pattern.
    profiles: Vec<Vec<Profile<V>>>,
}

/// What the support alone says about each position.
struct Layout {
    half: usize,
    /// The shares of `gain` and `dearness`.
    offsets: [[i8; MAX_WIDTH]; 2],
    /// The positions of the twisted side, counted from each hole.
    twists: [u64; MAX_HALF],
    /// The lags that `gain` counted as differing without looking.
    assumed: [u64; MAX_HALF],
}

pub struct Holes<V> {
    lists: [Profiled<V>; 2],
    layout: Layout,
}

impl<V: Lanes> Holes<V> {
    pub fn new() -> Self {
        let empty = || Profiled { buckets: Vec::new(), turns: Vec::new(), profiles: Vec::new() };
        let layout = Layout { half: 0, offsets: [[0; _]; 2], twists: [0; _], assumed: [0; _] };
        Self { lists: [empty(), empty()], layout }
    }

    /// Hands to stage 4 each ring of the pairing with each hole that passes, turned to the hole.
    #[inline(always)]
    pub fn puncture(
        &mut self,
        pairing: &Pairing,
        threshold: i32,
        images: &mut Images<V>,
    ) -> Result {
        let least = pairing.lists.map(|list| list.least());
        let [Some(first), Some(second)] = least else { return Ok(()) };
        if first + second > pairing.limit {
            return Ok(());
        }
        V::outlined(
            #[inline(always)]
            || {
                self.layout.update(pairing.sides);
                self.lists[0].update(pairing, 0, pairing.limit - second, &self.layout.offsets);
                self.lists[1].update(pairing, 1, pairing.limit - first, &[[0; _]; 2]);
            },
        );

        let half = self.layout.half as i32;
        let costs = pairing.sides[0].floor + pairing.sides[1].floor;
        V::outlined(
            #[inline(always)]
            || {
                for (first_excess, first) in &self.lists[0].buckets {
                    for (second_excess, second) in &self.lists[1].buckets {
                        let excess = first_excess + second_excess;
                        if excess > pairing.limit {
                            break;
                        }
                        let periodic = pairing.floor / 4 + 16 * excess as i32;
                        let spare = (threshold - periodic + 1 - half / 2 * 2).div_euclid(4);
                        // By Cauchy and Schwarz, |a_t| + |b_t| is at most the root of 2L·h.
                        let fits_bytes =
                            2 * half * (costs + 4 * excess as i32) <= (127 - half).pow(2);
                        let ranges = [first.clone(), second.clone()];
                        if fits_bytes {
                            self.test_pairs(ranges, spare, images)?;
                        } else {
                            self.pass_pairs(ranges, images)?;
                        }
                    }
                }
                Ok(())
            },
        )
    }

    /// A hole leaves the energy `4(spare + gain)` for stage 4 to spend.
    #[inline(always)]
    fn test_pairs(
        &self,
        ranges: [std::ops::Range<usize>; 2],
        spare: i32,
        images: &mut Images<V>,
    ) -> Result {
        let layout = &self.layout;
        let half = layout.half;
        let too_low = V::splat((-spare - 1).clamp(-128, 127) as i8);
        let too_dear = V::splat(((half - 1) / 2 + 1) as i8);
        // The longer run goes inside.
        let [outer, inner] = if ranges[0].len() <= ranges[1].len() { [0, 1] } else { [1, 0] };
        for (vector, start) in (0..half).step_by(V::BYTES).enumerate() {
            let in_ring = low_bits((half - start).min(V::BYTES));
            for (a, a_turns) in self.lists[outer].patterns(vector, &ranges[outer]) {
                images.check_stop()?;
                for (b, b_turns) in self.lists[inner].patterns(vector, &ranges[inner]) {
                    // Half a turn on, x is the same and y is negated, and so this term is.
                    let joint = a
                        .convolution
                        .times_sign(b.entries)
                        .add(b.convolution.times_sign(a.entries));
                    let (gain, dearness) = (a.gain.add(b.gain), a.dearness.add(b.dearness));
                    let gains = [gain.add(joint), gain.sub(joint)];
                    let near =
                        gains[0].greater(too_low) & too_dear.greater(dearness.add(joint)) & in_ring;
                    let far =
                        gains[1].greater(too_low) & too_dear.greater(dearness.sub(joint)) & in_ring;
                    if near | far == 0 {
                        continue;
                    }
                    let turns = [a_turns[0] ^ b_turns[0], a_turns[1] ^ b_turns[1]];
                    let mut bytes = [0; 2 * MAX_WIDTH];
                    gains[0].store(&mut bytes);
                    gains[1].store(&mut bytes[Self::SPAN..]);
                    for (word, lanes) in Self::words(near, far) {
                        for lane in SetBits(lanes) {
                            let lane = 64 * word + lane;
                            let (position, far) = (start + lane % Self::SPAN, lane / Self::SPAN);
                            let (ring, agreeing) = layout.turn(turns, position, far);
                            if let Ok(spare) = usize::try_from(
                                spare + i32::from(bytes[lane % bytes.len()]) - agreeing,
                            ) {
                                images.push(ring, spare / 2)?;
                            }
                        }
                    }
                }
            }
        }
        Ok(())
    }

    const SPAN: usize = V::BYTES;

    /// Two masks as one run of bits, in as few words as hold it.
    #[inline(always)]
    fn words(near: u64, far: u64) -> impl Iterator<Item = (usize, u64)> {
        let both = u128::from(near) | u128::from(far) << Self::SPAN;
        (0..Self::SPAN.div_ceil(32)).map(move |word| (word, (both >> (64 * word)) as u64))
    }

    /// Hands on every hole, for rings so dear that their profiles may have wrapped.
    #[inline(always)]
    fn pass_pairs(&self, ranges: [std::ops::Range<usize>; 2], images: &mut Images<V>) -> Result {
        let [first, second] = ranges;
        for a in &self.lists[0].turns[first] {
            for b in &self.lists[1].turns[second.clone()] {
                for hole in 0..2 * self.layout.half {
                    let (ring, _) = self.layout.turn([a[0] ^ b[0], 0], hole / 2, hole % 2);
                    images.push(ring, NO_LIMIT)?;
                }
            }
        }
        Ok(())
    }
}

impl Layout {
    #[inline(always)]
    fn update(&mut self, sides: [&Side; 2]) {
        let half = sides[0].half;
        self.half = half;
        let twist = sides[0].second_turn(0) | sides[1].second_turn(0);
        let [forwards, backwards] = turns(half, [twist, twist]);
        let twisted_size = twist.count_ones() as usize;
        // The lags of D_A, where they do not split.
        let unsplit = if half % 2 == 1 { (u64::MAX / 3) & low_bits(half) & !1 } else { 0 };
        for t in 0..half {
            self.twists[t] = (forwards >> t) as u64 & low_bits(half);
            self.assumed[t] = (self.twists[t] ^ (backwards >> (half - t)) as u64) & unsplit;
            let size = if twist >> t & 1 == 1 { twisted_size } else { half - twisted_size };
            // The two spins at distance L/2 are half a turn apart, so they differ on the twisted side.
            let middle =
                if half % 2 == 0 { (self.twists[t] >> (half / 2) & 1) as usize } else { 0 };
            let differing_a =
                if half % 2 == 1 { half / 2 } else { half / 4 + middle * (half / 2 % 2) };
            let differing = (half - 1) / 2 + middle;
            self.offsets[0][t] = (size + differing_a) as i8 - half as i8;
            self.offsets[1][t] = (size + differing) as i8 - half as i8;
        }
    }

    /// The two halves of the ring from the hole at `position + far·L`, and how many of the lags
    /// that were assumed to differ do not.
    #[inline(always)]
    fn turn(&self, [forwards, backwards]: Turns, position: usize, far: usize) -> ([u64; 2], i32) {
        let hole = position + far * self.half;
        let first = (forwards >> (hole % 128)) as u64 & ((1 << self.half) - 1);
        let mut agreeing = 0;
        if self.half % 2 == 1 {
            let mirrored = (backwards >> ((2 * self.half - hole) % 128)) as u64;
            agreeing = (!(first ^ mirrored) & self.assumed[position]).count_ones() as i32;
        }
        ([first, first ^ self.twists[position]], agreeing)
    }
}

/// The [`Turns`] of a ring, given as its two halves.
#[inline(always)]
fn turns(half: usize, [first, second]: [u64; 2]) -> Turns {
    let (first, second) = (u128::from(first), u128::from(second));
    let forwards = first | second << half | first << (2 * half);
    let from_the_end = forwards.reverse_bits() >> (127 - 2 * half) & ((1 << (2 * half)) - 1);
    [forwards, from_the_end | from_the_end << (2 * half)]
}

impl<V: Lanes> Profiled<V> {
    #[inline(always)]
    fn patterns(
        &self,
        vector: usize,
        range: &std::ops::Range<usize>,
    ) -> impl Iterator<Item = (&Profile<V>, &Turns)> {
        self.profiles[vector][range.clone()].iter().zip(&self.turns[range.clone()])
    }

    /// Profiles the patterns of one side of the pairing, up to an excess.
    #[inline(always)]
    fn update(
        &mut self,
        pairing: &Pairing,
        which: usize,
        limit: usize,
        offsets: &[[i8; MAX_WIDTH]; 2],
    ) {
        let side = pairing.sides[which];
        self.buckets.clear();
        self.turns.clear();
        self.profiles.resize_with(side.half.div_ceil(V::BYTES), Vec::new);
        self.profiles.iter_mut().for_each(Vec::clear);
        let mut entries = [0; 3 * MAX_HALF + MAX_WIDTH];
        for (excess, patterns) in pairing.lists[which].up_to(limit) {
            self.buckets.push((excess, self.turns.len()..self.turns.len() + patterns.len()));
            for &signs in patterns {
                side.write_entries(signs, &mut entries);
                self.turns.push(turns(side.half, [signs, side.second_turn(signs)]));
                for (vector, profiles) in self.profiles.iter_mut().enumerate() {
                    let start = vector * V::BYTES;
                    let mut profile = Profile::<V>::new(side, signs, &entries[start..]);
                    profile.gain = profile.gain.add(V::load(&offsets[0][start..]));
                    profile.dearness = profile.dearness.add(V::load(&offsets[1][start..]));
                    profiles.push(profile);
                }
            }
        }
    }
}

impl<V: Lanes> Profile<V> {
    /// Without the support's offsets. The lanes are the positions from `entries[L]` on.
    #[inline(always)]
    fn new(side: &Side, signs: u64, entries: &[i8]) -> Self {
        let half = side.half;
        let (mut convolution, mut mirrored, mut mirrored_a) = (V::zero(), V::zero(), V::zero());
        for index in 0..side.lags() {
            let (after, before) =
                (V::load(&entries[half + index + 1..]), V::load(&entries[half - index - 1..]));
            let sidelobe = V::splat(side.correlation(signs, index) as i8);
            convolution =
                convolution.add(sidelobe.times_sign(after)).add(sidelobe.times_sign(before));
            // This product stands for the lags k and L − k.
            let product = after.times_sign(before);
            mirrored = mirrored.add(product);
            if half % 2 == 1 {
                mirrored_a = mirrored_a.add(product.max(V::zero()));
            } else if index % 2 == 0 {
                mirrored_a = mirrored_a.add(product);
            }
        }
        if side.has_middle_lag() {
            let sidelobe = V::splat(side.correlation(signs, side.lags()) as i8);
            convolution =
                convolution.add(sidelobe.times_sign(V::load(&entries[half + half / 2..])));
        }
        let entries = V::load(&entries[half..]);
        let own = convolution.times_sign(entries);
        Self { entries, convolution, gain: own.sub(mirrored_a), dearness: own.sub(mirrored) }
    }
}
