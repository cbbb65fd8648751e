//! Stage 4 in a box: every decimation and cut of the rings, with one ring a bit lane.
//!
//! At a cut, let `z` of the `m` products of lag `j` across it be negative, so that
//! `C_{M−j} = m − 2z` and `C_j = P_j − C_{M−j}`. Both are within their cap just when `z` lies in a
//! **window** that depends on the ring alone:
//!
//! ```text
//! 0 ≤ z − (m − cap)/2 − max(0, −P_j/2) ≤ cap − |P_j/2|
//! ```
//!
//! The middle term is the cut's **place** in the window. It is counted modulo 8, so a cut far
//! outside may pass. The rare survivor is evaluated exactly.

use super::Caps;
use crate::Result;
use crate::fold::batch::{Batch, Planes};
use crate::fold::counter::Counter;
use crate::fold::{MAX_HALF, MAX_LENGTH, decimations, source_lag};
use crate::run::Job;
use crate::simd::Lanes;

/// The digits of a place can tell nothing about a greater cap.
const GREATEST_CAP: i32 = 7;

/// So many pairs of lags slide over all cuts, which nearly always leaves no lane.
const SLIDING_PAIRS: usize = 6;

#[derive(Clone, Copy)]
struct Window<V> {
    /// `max(0, −P/2)`
    shift: Counter<V, 3>,
    /// `cap − |P/2|`
    last: Counter<V, 3>,
}

pub struct Images<'a, V> {
    job: &'a Job<'a>,
    decimations: Vec<Vec<u8>>,
    batch: Batch,
    cuts: Box<Cuts<V>>,
}

impl<'a, V: Lanes> Images<'a, V> {
    #[inline(always)]
    pub fn new(half: usize, job: &'a Job<'a>) -> Self {
        let windows = [Window { shift: Counter::splat(0), last: Counter::splat(0) }; _];
        let caps = Caps::new(job.finds.problem().n, 0);
        let cuts = Box::new(Cuts {
            caps,
            planes: Planes::new(),
            windows,
            starts: [Counter::splat(0); _],
            failed: [V::zero(); _],
        });
        Self { job, decimations: decimations(half).collect(), batch: Batch::new(), cuts }
    }

    /// Takes a ring, with its hole, if any, at position 0.
    #[inline(always)]
    pub fn push(&mut self, ring: [u64; 2]) -> Result {
        if self.batch.push::<V>(ring) { self.flush() } else { Ok(()) }
    }

    #[inline(never)]
    pub fn flush(&mut self) -> Result {
        let Self { job, ref decimations, ref mut batch, ref mut cuts } = *self;
        job.stop.check()?;
        let caps = Caps::new(job.finds.problem().n, job.finds.sought());
        V::outlined(
            #[inline(always)]
            || {
                let unused = batch.unused();
                cuts.load(batch, caps);
                for sources in decimations {
                    if caps.holes() == 1 {
                        batch.offer(cuts.cut_at_hole(unused, sources), sources, 1, job)?;
                        continue;
                    }
                    cuts.slide_over_all(unused, sources);
                    for cut in 0..2 * caps.half() {
                        batch.offer(cuts.finish(cut, sources), sources, cut, job)?;
                    }
                }
                Ok(())
            },
        )?;
        batch.len = 0;
        Ok(())
    }
}

struct Cuts<V> {
    caps: Caps,
    planes: Planes<V, 4>,
    /// For each lag of the ring as it came.
    windows: [Window<V>; MAX_HALF],
    /// For each lag of a decimation, `(cap − m)/2`.
    starts: [Counter<V, 3>; MAX_HALF],
    /// For each cut, the lanes that a sliding lag has ruled out.
    failed: [V; MAX_LENGTH],
}

impl<V: Lanes> Cuts<V> {
    #[inline(always)]
    fn load(&mut self, batch: &Batch, caps: Caps) {
        let (half, holes) = (caps.half(), caps.holes() as usize);
        self.caps = caps;
        self.planes.load(batch, half, holes == 1);
        for k in 1..half {
            // In a wanted ring `|P/2|` is at most the cap, so four digits hold it with its sign.
            let half_sum = Counter::splat((half - holes) as isize).minus(self.planes.negative[k]);
            let (value, is_negative) = (half_sum.digits::<3>(0), half_sum.0[3]);
            let shift = Counter::splat(0).minus(value).only_in(is_negative);
            let positive_part = value.only_in(is_negative ^ V::fill(true));
            let last = if caps.at(k) > GREATEST_CAP {
                Counter::splat(GREATEST_CAP as isize)
            } else {
                Counter::splat(caps.at(k) as isize).minus(shift).minus(positive_part)
            };
            self.windows[k] = Window { shift, last };
            self.starts[k] = Counter::splat((caps.at(k) as isize - (k - holes) as isize) / 2);
        }
    }

    /// The place of a cut in the window of lag `j` of a decimation, and the last place there.
    #[inline(always)]
    fn place(&self, sources: &[u8], cut: usize, j: usize) -> [Counter<V, 3>; 2] {
        let (half, holes) = (self.caps.half(), self.caps.holes() as usize);
        let Window { shift, last } = self.windows[source_lag(sources, half, j)];
        let mut place = self.starts[j].minus(shift);
        for (&before, &after) in self.planes.across(half + cut, j, holes) {
            place.add_at(0, before ^ after);
        }
        [place, last]
    }

    /// Adds to `failed` the lanes that fail in one decimation of rings with a hole.
    #[inline(always)]
    fn cut_at_hole(&mut self, mut failed: V, sources: &[u8]) -> V {
        for j in 1..self.caps.half() {
            let [place, last] = self.place(sources, 0, j);
            failed = failed | place.exceeds(last);
            if failed.is_all_ones() {
                break;
            }
            self.planes.reach(sources, self.caps.half(), j);
        }
        failed
    }

    /// Tests all cuts of a decimation at the sliding lags.
    #[inline(always)]
    fn slide_over_all(&mut self, unused: V, sources: &[u8]) {
        let half = self.caps.half();
        self.planes.decimate(sources);
        self.failed[..2 * half].fill(unused);
        for j in (2..half).rev().step_by(2).take(SLIDING_PAIRS) {
            let [mut long, long_last] = self.place(sources, 0, j);
            let [mut short, short_last] = self.place(sources, 0, j - 1);
            let line = &self.planes.line;
            let (after, before) = (line[half + j - 1..].windows(2), line[half - j..].windows(2));
            let moves = line[half..].iter().zip(after).zip(before);
            for (failed, ((&passed, after), before)) in
                self.failed[..2 * half].iter_mut().zip(moves)
            {
                // A window with an odd `L − j` ends at an odd place, so its lowest digit decides nothing.
                let is_long_out = long.digits::<2>(1).exceeds(long_last.digits(1));
                *failed = *failed | is_long_out | short.exceeds(short_last);
                long.slide(passed ^ after[1], passed ^ before[0]);
                short.slide(passed ^ after[0], passed ^ before[1]);
            }
        }
    }

    /// The lanes that fail at a cut, at a sliding lag or at another.
    #[inline(always)]
    fn finish(&self, cut: usize, sources: &[u8]) -> V {
        let mut failed = self.failed[cut];
        for j in (1..self.caps.half()).rev().skip(2 * SLIDING_PAIRS) {
            if failed.is_all_ones() {
                break;
            }
            let [place, last] = self.place(sources, cut, j);
            failed = failed | place.exceeds(last);
        }
        failed
    }
}
