//! Stage 2 as a whole: the lists of both sides of a support, as far as they can be paired.
//!
//! With `d` the difference of the sides' sizes, `ΣP_k² = 4d² + 16(h(x) + h(y))`. So a support has a
//! floor of that sum, and each unit of excess on either side adds 64. A box limits each side alone,
//! so its pairings have a limit of 0 and no excess.

use super::caps::Caps;
use super::forms::Parities;
use super::lists::{Limit, List, Lister};
use super::mirrors::least_asymmetry;
use super::side::Side;
use super::{Ending, Fold};
use crate::Result;
use crate::run::StopFlag;
use crate::simd::Lanes;

/// The two sides of a support, with a list of each.
pub struct Pairing<'a> {
    pub sides: [&'a Side; 2],
    pub lists: [&'a List; 2],
    /// The least `ΣP_k²` that the support allows.
    pub floor: i32,
    /// The excess that the two sides may have together.
    pub limit: usize,
}

impl Pairing<'_> {
    /// Calls `take` with the negative spins of the two halves of each ring, and its excess.
    #[inline(always)]
    pub fn rings(&self, mut take: impl FnMut([u64; 2], usize) -> Result) -> Result {
        let twist = self.sides[0].second_turn(0) | self.sides[1].second_turn(0);
        for (small_excess, small_patterns) in self.lists[0].up_to(self.limit) {
            for (large_excess, large_patterns) in self.lists[1].up_to(self.limit - small_excess) {
                for a in small_patterns {
                    for b in large_patterns {
                        take([a | b, (a | b) ^ twist], small_excess + large_excess)?;
                    }
                }
            }
        }
        Ok(())
    }
}

pub struct Pairings<V> {
    parities: Parities<V>,
    /// For the smaller side and the larger.
    listers: Box<[Lister<V>; 2]>,
}

impl<V: Lanes> Default for Pairings<V> {
    #[inline(always)]
    fn default() -> Self {
        Self { parities: Parities::new(), listers: Box::new([Lister::new(), Lister::new()]) }
    }
}

impl<V: Lanes> Pairings<V> {
    /// Calls `take` with the pairings of a support, which are several where a list comes in parts.
    /// Returns the number of patterns tried.
    #[inline(always)]
    pub fn each(
        &mut self,
        fold: &Fold,
        support: u64,
        threshold: i32,
        stop: &StopFlag,
        mut take: impl FnMut(&Pairing) -> Result,
    ) -> Result<u64> {
        let parities = &self.parities;
        let imbalance = 2 * support.count_ones() as i32 - fold.half as i32;
        let caps = (fold.ending == Ending::Box).then(|| Caps::new(fold.n, threshold as u64));
        if caps.is_some_and(|caps| !caps.allow_imbalance(imbalance)) {
            return Ok(0);
        }
        let [x, y] = &Side::both(fold.half, support);
        let floor = 4 * imbalance.pow(2) + 16 * (x.floor + y.floor);
        let room = match fold.ending {
            Ending::Rings | Ending::Cuts => fold.budget(threshold) - floor,
            Ending::Holes => fold.budget(threshold) - floor - 16 * least_asymmetry(y),
            Ending::Box => 0,
        };
        let Ok(limit) = usize::try_from(room).map(|room| room / 64) else { return Ok(0) };
        let within = |excess| caps.map_or(Limit::Excess(excess), Limit::Box);
        let sides @ [small_side, large_side] = if imbalance <= 0 { [x, y] } else { [y, x] };
        let [small, large] = &mut *self.listers;

        // The larger side nearly always uses up some of the limit, so the smaller one is at first
        // listed only to less than all of it.
        let mut listed_to = limit - (limit / 2).min(3);
        let mut patterns = small.start(small_side);
        small.next_part(small_side, within(listed_to), parities, stop)?;
        let mut is_whole = small.is_done();
        let least = if is_whole { small.list.least().unwrap_or(listed_to + 1) } else { 0 };
        let Some(large_limit) = limit.checked_sub(least) else { return Ok(patterns) };

        patterns += large.start(large_side);
        while !large.is_done() {
            large.next_part(large_side, within(large_limit), parities, stop)?;
            let Some(needed) = large.list.least().map(|least| limit - least) else { continue };
            if !is_whole || needed > listed_to {
                small.start(small_side);
                small.next_part(small_side, within(needed), parities, stop)?;
                (is_whole, listed_to) = (small.is_done(), needed);
            }
            loop {
                take(&Pairing { sides, lists: [&small.list, &large.list], floor, limit })?;
                if small.is_done() {
                    break;
                }
                small.next_part(small_side, within(needed), parities, stop)?;
            }
        }
        Ok(patterns)
    }
}
