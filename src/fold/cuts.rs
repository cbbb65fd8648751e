//! `Q_j/2` modulo 8 at the cuts of a batch of rings, with one ring per bit lane.
//!
//! Cut a ring, and let `z_j` of the products of lag `j` across the cut be negative, and `D_j` of all
//! its products of that lag. Then `Q_j/2 = L − j − D_j + 2z_j`. A hole changes nothing in this but
//! that its products are left out. Decimation only permutes the `D_j`, and `z_j` slides from one cut
//! to the next in constant time. The two higher digits of `Q_j/2` are the `ζ` of the tally.

use super::batch::Planes;
use super::counter::Counter;
use super::tally::Tally;
use super::{MAX_HALF, source_lag};
use crate::simd::Lanes;

pub struct Cuts<V> {
    pub planes: Planes<V, 3>,
    /// `L − j − D_j` of the decimated ring.
    pub uncut: [Counter<V, 3>; MAX_HALF],
    /// `ζ` of the sliding lags at the current cut.
    pub sliding: [Counter<V, 2>; MAX_HALF],
}

#[inline(always)]
pub fn add_floor<V: Lanes, const DIGITS: usize>(
    tally: &mut Tally<V, DIGITS>,
    Counter([odd, low, high]): Counter<V, 3>,
) {
    tally.add_one_of(low.and_not(odd), (low ^ high) & odd, high.and_not(low | odd));
}

impl<V: Lanes> Cuts<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            planes: Planes::new(),
            uncut: [Counter::splat(0); _],
            sliding: [Counter::splat(0); _],
        }
    }

    /// `L − j − D_j` of a decimation.
    #[inline(always)]
    fn uncut(&self, sources: &[u8], half: usize, j: usize) -> Counter<V, 3> {
        Counter::splat((half - j) as isize)
            .minus(self.planes.negative[source_lag(sources, half, j)])
    }

    #[inline(always)]
    pub fn decimate(&mut self, sources: &[u8], half: usize) {
        self.planes.decimate(sources);
        for j in 1..half {
            self.uncut[j] = self.uncut(sources, half, j);
        }
    }

    /// `Q_j/2` for the cut before `line[cut]`, without the first `skipped` products across it.
    #[inline(always)]
    pub fn count(
        &self,
        mut value: Counter<V, 3>,
        cut: usize,
        j: usize,
        skipped: usize,
    ) -> Counter<V, 3> {
        let [before, after] = self.planes.across(cut, j, skipped);
        for (&before, &after) in before.iter().zip(after) {
            value.add_at(1, before ^ after);
        }
        value
    }

    /// Tallies the sliding lags at the cut before `line[cut]`, and moves them to the next cut.
    #[inline(always)]
    pub fn slide<const DIGITS: usize>(
        &mut self,
        mut tally: Tally<V, DIGITS>,
        cut: usize,
        lags: std::ops::Range<usize>,
    ) -> Tally<V, DIGITS> {
        if lags.is_empty() {
            return tally;
        }
        let line = &self.planes.line;
        let passed = line[cut];
        let after = line[cut + lags.start..cut + lags.end].as_chunks::<2>().0;
        let before = line[cut + 1 - lags.end..cut + 1 - lags.start].as_chunks::<2>().0;
        let pairs = self.sliding[lags].as_chunks_mut::<2>().0;
        for (([even, odd], after), before) in pairs.iter_mut().zip(after).zip(before.iter().rev()) {
            tally.add_even(*even);
            tally.add_two(odd.0[0] ^ odd.0[1]);
            even.slide(passed ^ after[0], passed ^ before[1]);
            odd.slide(passed ^ after[1], passed ^ before[0]);
        }
        tally
    }

    /// Tallies one decimation of rings with a hole, until no lane is left.
    #[inline(always)]
    pub fn cut_at_hole<const DIGITS: usize>(
        &mut self,
        mut tally: Tally<V, DIGITS>,
        sources: &[u8],
        half: usize,
    ) -> Tally<V, DIGITS> {
        for j in 1..half {
            add_floor(&mut tally, self.count(self.uncut(sources, half, j), half, j, 1));
            if tally.all_over() {
                break;
            }
            self.planes.reach(sources, half, j);
        }
        tally
    }
}
