//! Stage 4 in a box: every decimation and cut of the rings, with one ring per bit lane.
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

use crate::Result;
use crate::fold::batch::{Batch, Planes};
use crate::fold::caps::Caps;
use crate::fold::counter::Counter;
use crate::fold::{MAX_HALF, MAX_LENGTH, decimations, source_lag};
use crate::run::Job;
use crate::simd::Lanes;

/// The greatest cap that is tested. A place has three binary digits, so a lag with a greater cap
/// passes every cut.
const GREATEST_CAP: i32 = 7;

/// How many pairs of the longest lags are tested at every cut, by updating their places from one
/// cut to the next. At most cuts these reject every lane, and the shorter lags are not needed.
const SLIDING_PAIRS: usize = 6;

pub struct Images<'a, V> {
    job: &'a Job<'a>,
    decimations: Vec<Vec<u8>>,
    batch: Batch,
    cuts: Box<Cuts<V>>,
}

impl<'a, V: Lanes> Images<'a, V> {
    #[inline(always)]
    pub fn new(half: usize, job: &'a Job<'a>) -> Self {
        let cuts = Box::new(Cuts {
            half,
            holes: job.finds.problem().n % 2,
            planes: Planes::new(),
            windows: [Window { place: Counter::splat(0), last: Counter::splat(0) }; _],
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
        batch.show(0, job);
        V::outlined(
            #[inline(always)]
            || {
                let unused = batch.unused();
                cuts.load(batch, Caps::new(job.finds.problem().n, job.finds.sought()));
                for sources in decimations {
                    if cuts.holes == 1 {
                        batch.offer(cuts.cut_at_hole(unused, sources), sources, 1, job)?;
                    } else {
                        cuts.slide_over_all(unused, sources);
                        for cut in 0..2 * cuts.half {
                            batch.offer(cuts.finish(cut, sources), sources, cut, job)?;
                        }
                    }
                }
                Ok(())
            },
        )?;
        batch.len = 0;
        Ok(())
    }
}

/// A place in the window of one lag, which runs from 0 to `last`.
#[derive(Clone, Copy)]
struct Window<V> {
    place: Counter<V, 3>,
    last: Counter<V, 3>,
}

impl<V: Lanes> Window<V> {
    /// The lanes whose place is outside.
    #[inline(always)]
    fn missed(self) -> V {
        self.place.exceeds(self.last)
    }

    /// A cheaper [`Window::missed`], which may overlook some lanes. It overlooks none where `last`
    /// is 1 or 3.
    #[inline(always)]
    fn clearly_missed(self) -> V {
        let ([_, two, four], [_, last_two, last_four]) = (self.place.0, self.last.0);
        (four | two.and_not(last_two)).and_not(last_four)
    }
}

struct Cuts<V> {
    half: usize,
    /// 1 for an odd length, and else 0.
    holes: usize,
    planes: Planes<V, 4>,
    /// The window of each lag of the ring before decimation, with the place of a cut at which
    /// `z = ⌊m/2⌋`.
    windows: [Window<V>; MAX_HALF],
    /// For each cut, the lanes that a sliding lag has ruled out.
    failed: [V; MAX_LENGTH],
}

impl<V: Lanes> Cuts<V> {
    #[inline(always)]
    fn load(&mut self, batch: &Batch, caps: Caps) {
        self.planes.load(batch, self.half, self.holes == 1);
        let half_of_products = Counter::splat((self.half - self.holes) as isize);
        for k in 1..self.half {
            // In a wanted ring `|P/2|` is at most the cap, so four digits hold it with its sign.
            let half_sum = half_of_products.minus(self.planes.negative[k]);
            let (value, is_negative) = (half_sum.digits::<3>(0), half_sum.0[3]);
            let negative_part = Counter::splat(0).minus(value).only_in(is_negative);
            let positive_part = value.only_in(is_negative ^ V::fill(true));
            let cap = caps.at(k);
            let last = if cap > GREATEST_CAP {
                Counter::splat(GREATEST_CAP as isize)
            } else {
                Counter::splat(cap as isize).minus(negative_part).minus(positive_part)
            };
            let place = Counter::splat(cap as isize / 2).minus(negative_part);
            self.windows[k] = Window { place, last };
        }
    }

    /// The window of lag `j` of a decimation, at a cut.
    #[inline(always)]
    fn window(&self, sources: &[u8], cut: usize, j: usize) -> Window<V> {
        let mut window = self.windows[source_lag(sources, self.half, j)];
        let [before, after] = self.planes.across(self.half + cut, j, self.holes);
        let ((before, odd_before), (after, odd_after)) = (before.as_chunks(), after.as_chunks());
        // The stored place assumes one negative product in each pair. So add 1 if the first is
        // negative, and subtract 1 if the second is not.
        for (&[a, b], &[c, d]) in before.iter().zip(after) {
            window.place.slide(a ^ c, b ^ d ^ V::fill(true));
        }
        for (&a, &c) in odd_before.iter().zip(odd_after) {
            window.place.add_at(0, a ^ c);
        }
        window
    }

    /// Adds to `failed` the lanes that fail in one decimation of rings with a hole.
    #[inline(always)]
    fn cut_at_hole(&mut self, mut failed: V, sources: &[u8]) -> V {
        for j in 1..self.half {
            failed = failed | self.window(sources, 0, j).missed();
            if failed.is_all_ones() {
                break;
            }
            self.planes.reach(sources, self.half, j);
        }
        failed
    }

    /// Tests all cuts of a decimation at the sliding lags.
    #[inline(always)]
    fn slide_over_all(&mut self, unused: V, sources: &[u8]) {
        let half = self.half;
        self.planes.decimate(sources);
        self.failed[..2 * half].fill(unused);
        for j in (2..half).rev().step_by(2).take(SLIDING_PAIRS) {
            // The longer lag has an odd `L − j`, so its `last` is odd, which suits
            // `clearly_missed`.
            let (mut longer, mut shorter) =
                (self.window(sources, 0, j), self.window(sources, 0, j - 1));
            let line = &self.planes.line;
            let (after, before) = (line[half + j - 1..].windows(2), line[half - j..].windows(2));
            let moves = line[half..].iter().zip(after).zip(before);
            for (failed, ((&passed, after), before)) in
                self.failed[..2 * half].iter_mut().zip(moves)
            {
                *failed = *failed | longer.clearly_missed() | shorter.missed();
                longer.place.slide(passed ^ after[1], passed ^ before[0]);
                shorter.place.slide(passed ^ after[0], passed ^ before[1]);
            }
        }
    }

    /// The lanes that fail at a cut, at a sliding lag or at a shorter one.
    #[inline(always)]
    fn finish(&self, cut: usize, sources: &[u8]) -> V {
        let mut failed = self.failed[cut];
        for j in 1..self.half.saturating_sub(2 * SLIDING_PAIRS) {
            if failed.is_all_ones() {
                break;
            }
            failed = failed | self.window(sources, cut, j).missed();
        }
        failed
    }
}
