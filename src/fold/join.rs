//! Stage 3: the pairs of sign patterns that together are within the budget.
//!
//! With `d` the difference of the sides' sizes, `ΣP_k² = 4d² + 16(h(x) + h(y))`. So a support has a
//! floor of that sum, and each unit of excess on either side adds 64.

use super::Fold;
use super::forms::Parities;
use super::holes::Holes;
use super::images::Images;
use super::lists::Lister;
use super::mirrors::least_asymmetry;
use super::pairing::Pairing;
use super::side::Side;
use crate::Result;
use crate::run::Job;
use crate::sequence::from_bits;
use crate::simd::Lanes;

pub struct Join<'a, V> {
    fold: &'a Fold,
    job: &'a Job<'a>,
    parities: Parities<V>,
    /// For the smaller side and the larger.
    listers: Box<[Lister<V>; 2]>,
    holes: Holes<V>,
    images: Images<'a, V>,
}

impl<'a, V: Lanes> Join<'a, V> {
    #[inline(always)]
    pub fn new(fold: &'a Fold, job: &'a Job<'a>) -> Self {
        let listers = Box::new([Lister::new(), Lister::new()]);
        Self {
            fold,
            job,
            parities: Parities::new(),
            listers,
            holes: Holes::new(fold.half),
            images: Images::new(fold, job),
        }
    }

    /// Hands the rings of a support to stage 4, and returns the number of patterns tried.
    #[inline(always)]
    pub fn search(&mut self, support: u64) -> Result<u64> {
        let (fold, stop, parities) = (self.fold, self.job.stop, &self.parities);
        let threshold = fold.threshold(self.job);
        let imbalance = 2 * support.count_ones() as i32 - fold.half as i32;
        let [x, y] = &Side::both(fold.half, support);
        let floor = 4 * imbalance.pow(2) + 16 * (x.floor + y.floor);
        let asymmetry = if fold.has_hole() { least_asymmetry(y) } else { 0 };
        let Ok(room) = usize::try_from(fold.budget(threshold) - floor - 16 * asymmetry) else {
            return Ok(0);
        };
        let limit = room / 64;
        let sides @ [small_side, large_side] = if imbalance <= 0 { [x, y] } else { [y, x] };
        let [small, large] = &mut *self.listers;

        // The larger side nearly always uses up some of the limit, so the smaller one is at first
        // listed only to less than all of it.
        let mut listed_to = limit - (limit / 2).min(3);
        let mut patterns = small.start(small_side);
        small.next_part(small_side, listed_to, parities, stop)?;
        let mut is_whole = small.is_done();
        let least = if is_whole { small.list.least().unwrap_or(listed_to + 1) } else { 0 };
        let Some(large_limit) = limit.checked_sub(least) else { return Ok(patterns) };

        patterns += large.start(large_side);
        while !large.is_done() {
            large.next_part(large_side, large_limit, parities, stop)?;
            let Some(needed) = large.list.least().map(|least| limit - least) else { continue };
            if !is_whole || needed > listed_to {
                small.start(small_side);
                small.next_part(small_side, needed, parities, stop)?;
                (is_whole, listed_to) = (small.is_done(), needed);
            }
            loop {
                let pairing = Pairing { sides, lists: [&small.list, &large.list], floor, limit };
                if fold.has_hole() {
                    self.holes.puncture(&pairing, threshold, &mut self.images)?;
                } else if fold.is_periodic {
                    offer_rings(&pairing, self.job)?;
                } else {
                    pairing.rings(
                        #[inline(always)]
                        |ring, excess| self.images.push(ring, room / 32 - 2 * excess),
                    )?;
                }
                if small.is_done() {
                    break;
                }
                small.next_part(small_side, needed, parities, stop)?;
            }
        }
        Ok(patterns)
    }

    /// Searches the rings that are still waiting for a full batch.
    #[inline(always)]
    pub fn finish(&mut self) -> Result {
        self.holes.flush(&mut self.images)?;
        self.images.flush()
    }
}

/// For the periodic problem, where a ring within the budget is an answer.
#[inline(never)]
fn offer_rings(pairing: &Pairing, job: &Job) -> Result {
    let half = pairing.sides[0].half;
    pairing.rings(|[first, second], excess| {
        job.stop.check()?;
        if pairing.floor as u64 + 64 * excess as u64 > job.finds.sought() {
            return Ok(());
        }
        job.finds.offer(&from_bits(u128::from(first) | u128::from(second) << half, 2 * half))
    })
}
