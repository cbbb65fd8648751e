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
//! `g + D ≤ (3L − 1)/2`, where `D` counts all lags that differ.
//! docs/algorithms/fold.md derives both.
//!
//! So a hole is tested by two numbers, and passes if neither is negative. Its **spare** is a
//! quarter of what the energy bound leaves of the threshold. Its **margin** is
//! `(3L − 1)/2 − g − D`.
//!
//! Nearly every term of both depends on one side alone. So each pattern gets a **profile** of its
//! terms, and one pattern is tested against a vector of the other side's by a few additions per
//! position.

use std::ops::Range;

use super::lists::List;
use super::mirrors::Mirror;
use super::pairings::Pairing;
use super::profiles::{Profiles, row, sampled};
use super::side::Side;
use super::sparse::Sparse;
use super::{MAX_HALF, MAX_LENGTH};
use crate::Result;
use crate::run::StopFlag;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// Where the rings with a hole go on to.
pub trait TakesHoles {
    /// Takes rings with their hole at position 0, each with its slack, where 255 is no limit. One
    /// call brings at most `2L · V::BYTES` of them: every hole of one vector of rings.
    fn take(&mut self, rings: impl Iterator<Item = ([u64; 2], u8)>) -> Result;
}

/// Hole `2t` is at position `t`, and hole `2t + 1` is half a turn on. The tests of a vector of
/// pairs are laid out by hole and then by lane.
struct Tests {
    spares: [i8; MAX_LENGTH * MAX_WIDTH],
    /// One bit a test.
    failed: [u8; MAX_LENGTH * MAX_WIDTH / 8],
    passed: Sparse<{ MAX_LENGTH + 1 }>,
}

pub struct Holes<V> {
    half: usize,
    /// For each hole, the bits to flip after rotating the signs so that the hole is at position 0.
    /// They are the positions of `y` that then come from its second turn, where it is negated. The
    /// result is the first half of the ring, and the mask at `hole ^ 1` gives the second.
    twists: [u64; MAX_LENGTH],
    sampled: [i8; MAX_HALF],
    lists: Box<[Profiles<V>; 2]>,
    tests: Box<Tests>,
}

impl<V: Lanes> Holes<V> {
    #[inline(always)]
    pub fn new(half: usize) -> Self {
        let lists = Box::new([Profiles::new(), Profiles::new()]);
        let tests = Box::new(Tests { spares: [0; _], failed: [0; _], passed: Sparse::new() });
        Self { half, twists: [0; _], sampled: [0; _], lists, tests }
    }

    /// Hands to stage 4 each ring of the pairing with each hole that passes, turned to the hole.
    #[inline(never)]
    pub fn puncture(
        &mut self,
        pairing: &Pairing,
        threshold: i32,
        stop: &StopFlag,
        next: &mut impl TakesHoles,
    ) -> Result {
        let Pairing { sides, lists, floor, limit } = *pairing;
        let [Some(first), Some(second)] = lists.map(List::least) else { return Ok(()) };
        if first + second > limit {
            return Ok(());
        }
        let half = sides[0].half as i32;
        let spare = (threshold - floor / 4 + 1 - half / 2 * 2).div_euclid(4);
        V::outlined(
            #[inline(always)]
            || {
                self.lay_out(sides[usize::from(sides[1].twisted)]);
                for (which, (least_other, spare)) in
                    [(second, Some(spare)), (first, None)].into_iter().enumerate()
                {
                    self.lists[which].update(
                        sides[which],
                        lists[which],
                        limit - least_other,
                        spare,
                    );
                }
            },
        );

        // A hole's spare and margin sum to at most `spare + L`. If that fits a signed byte, so do
        // both at every wanted hole. Elsewhere they may wrap, which can only pass a needless hole.
        let fits_bytes = spare + half <= 127;
        // In every pair within the limit, one pattern has an excess of at most half the limit. Such
        // patterns are few, so each is taken singly and tested against vectors of the other list.
        let cheap = self.lists.each_ref().map(|list| list.count_up_to(limit / 2));
        V::outlined(
            #[inline(always)]
            || {
                for (which, skipped) in [0, cheap[0]].into_iter().enumerate() {
                    for index in 0..cheap[which] {
                        stop.check()?;
                        let others = skipped
                            ..self.lists[1 - which]
                                .count_up_to(limit - self.lists[which].excesses[index]);
                        if fits_bytes {
                            self.test_pairs(which, index, others, sides[which].positions, next)?;
                        } else {
                            self.pass_pairs(which, index, others, next)?;
                        }
                    }
                }
                Ok(())
            },
        )
    }

    #[inline(always)]
    fn lay_out(&mut self, twisted: &Side) {
        for (t, mirror) in Mirror::all(twisted).enumerate() {
            let wrapped = mirror.after & !low_bits(self.half - t);
            (self.twists[2 * t], self.twists[2 * t + 1]) = (wrapped, wrapped ^ mirror.after);
            self.sampled[t] = sampled(mirror) as i8;
        }
    }

    /// Tests one pattern, whose side has the positions in `own`, against a range of the other list.
    #[inline(always)]
    fn test_pairs(
        &mut self,
        which: usize,
        index: usize,
        others: Range<usize>,
        own: u64,
        next: &mut impl TakesHoles,
    ) -> Result {
        let (half, one, many, tests) =
            (self.half, &self.lists[which], &self.lists[1 - which], &mut *self.tests);
        let (profile, signs) = ((one.vector_of(index), index % V::BYTES), one.signs[index]);
        let mut first = others.start;
        while first < others.end {
            let start = first / V::BYTES * V::BYTES;
            tests.run::<V, true>(profile, many.vector_of(start), own, &self.sampled, half);
            tests.run::<V, false>(
                profile,
                many.vector_of(start),
                !own & low_bits(half),
                &self.sampled,
                half,
            );

            let lanes =
                low_bits(others.end - start) & low_bits(V::BYTES) & !low_bits(first - start);
            let wanted = lanes * (u64::MAX / low_bits(V::BYTES));
            let words = tests.failed[..half * V::BYTES / 4].as_chunks().0.iter();
            tests.passed.extend(words.map(|&failed| wanted & !u64::from_le_bytes(failed)).zip(0..));
            let others_signs = &many.signs[start..];
            next.take(tests.passed.drain().map(|(bit, word)| {
                let test = 64 * word as usize + bit;
                let ring = turn(
                    signs | others_signs[test % V::BYTES],
                    test / V::BYTES,
                    half,
                    &self.twists,
                );
                (ring, tests.spares[test] as u8 / 2)
            }))?;
            first = start + V::BYTES;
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
        next: &mut impl TakesHoles,
    ) -> Result {
        for other in others {
            let signs = self.lists[which].signs[index] | self.lists[1 - which].signs[other];
            let turned = |hole| (turn(signs, hole, self.half, &self.twists), u8::MAX);
            next.take((0..2 * self.half).map(turned))?;
        }
        Ok(())
    }
}

impl Tests {
    /// Tests the profile in one lane of `one` against all those in `many`, for the two holes at
    /// each of `positions`. `OWN` tells whether those positions are on the side of `one`.
    #[inline(always)]
    fn run<V: Lanes, const OWN: bool>(
        &mut self,
        (one, lane): (&[i8], usize),
        many: &[i8],
        positions: u64,
        sampled: &[i8; MAX_HALF],
        half: usize,
    ) {
        let stride = Profiles::<V>::STRIDE;
        for t in SetBits(positions) {
            assert!(t < MAX_HALF && lane < V::BYTES);
            let (one, many) =
                (&one[t * stride..(t + 1) * stride], &many[t * stride..(t + 1) * stride]);
            let (links, spares, margins) = (
                both::<V>(one, lane, many, row::LINK),
                both::<V>(one, lane, many, row::SPARE),
                both::<V>(one, lane, many, row::MARGIN),
            );
            // `joint` is the one term of `g` that depends on both sides. Half a turn on, `x` is the
            // same and `y` is negated, so the hole at `t + L` takes this term negated.
            let joint = if OWN { links.1.times_sign(links.0) } else { links.0.times_sign(links.1) };
            let (spare, margin) = (spares.0.add(spares.1), margins.0.add(margins.1));
            let mut spares = [spare.add(joint), spare.sub(joint)];
            if half % 2 == 1 {
                let samples = both::<V>(one, lane, many, row::SAMPLES);
                let differing = (samples.0 ^ samples.1).count_ones();
                spares =
                    [spares[0].add(differing), spares[1].add(V::splat(sampled[t])).sub(differing)];
            }
            for (far, margin) in [margin.sub(joint), margin.add(joint)].into_iter().enumerate() {
                let first = (2 * t + far) * V::BYTES;
                spares[far].store(&mut self.spares[first..]);
                let failed = (spares[far] | margin).negative_bytes().to_le_bytes();
                self.failed[first / 8..][..V::WORDS].copy_from_slice(&failed[..V::WORDS]);
            }
        }
    }
}

/// A row of one profile in all lanes, and that row of a vector of profiles.
#[inline(always)]
fn both<V: Lanes>(one: &[i8], lane: usize, many: &[i8], row: usize) -> (V, V) {
    (V::splat(one[row * V::BYTES + lane]), V::load(&many[row * V::BYTES..]))
}

/// The two halves of a ring, from a hole on.
#[inline(always)]
fn turn(signs: u64, hole: usize, half: usize, twists: &[u64; MAX_LENGTH]) -> [u64; 2] {
    let rotated = (signs >> (hole / 2) | signs << (half - hole / 2)) & ((1 << half) - 1);
    [rotated ^ twists[hole], rotated ^ twists[hole ^ 1]]
}
