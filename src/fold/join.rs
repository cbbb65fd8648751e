//! Stage 3: the pairs of sign patterns that together are within the budget, and their way to stage 4.

use super::holes::{Holes, TakesHoles};
use super::images::Images;
use super::pairings::{Pairing, Pairings};
use super::sieve::Sieve;
use super::{Ending, Fold, peak};
use crate::Result;
use crate::run::Job;
use crate::sequence::from_bits;
use crate::simd::Lanes;

pub struct Join<'a, V> {
    fold: &'a Fold,
    job: &'a Job<'a>,
    pairings: Pairings<V>,
    later: LaterStages<'a, V>,
}

/// Stages 3 and 4 of each [`Ending`].
enum LaterStages<'a, V> {
    Rings,
    Cuts(Images<'a, V>),
    Holes(Box<Holes<V>>, LastStage<'a, V>),
    Box(Box<peak::Stages<'a, V>>),
}

impl<'a, V: Lanes> Join<'a, V> {
    #[inline(always)]
    pub fn new(fold: &'a Fold, job: &'a Job<'a>) -> Self {
        let later = match fold.ending {
            Ending::Rings => LaterStages::Rings,
            Ending::Cuts => LaterStages::Cuts(Images::new(fold, job)),
            Ending::Holes => {
                LaterStages::Holes(Box::new(Holes::new(fold.half)), LastStage::new(fold, job))
            }
            Ending::Box => LaterStages::Box(Box::new(peak::Stages::new(fold.half, job))),
        };
        Self { fold, job, pairings: Pairings::default(), later }
    }

    /// Hands the rings of a support to stage 4, and returns the number of patterns tried.
    #[inline(always)]
    pub fn search(&mut self, support: u64) -> Result<u64> {
        let Self { fold, job, ref mut pairings, ref mut later } = *self;
        let threshold = fold.threshold(job);
        pairings.each(
            fold,
            support,
            threshold,
            job.stop,
            #[inline(always)]
            |pairing| match later {
                LaterStages::Rings => offer_rings(pairing, job),
                LaterStages::Cuts(images) => rings_with_slack(
                    pairing,
                    fold.budget(threshold),
                    #[inline(always)]
                    |ring, slack| images.push(ring, slack),
                ),
                LaterStages::Holes(holes, last) => {
                    holes.puncture(pairing, threshold, job.stop, last)
                }
                LaterStages::Box(stages) => stages.search(pairing),
            },
        )
    }

    /// Searches the rings that are still waiting for a full batch.
    #[inline(always)]
    pub fn finish(&mut self) -> Result {
        match &mut self.later {
            LaterStages::Rings => Ok(()),
            LaterStages::Cuts(images) => images.flush(),
            LaterStages::Holes(_, last) => last.flush(),
            LaterStages::Box(stages) => stages.flush(),
        }
    }
}

/// Stage 4 for rings with a hole, which must pass the sieve before their images are tried.
pub struct LastStage<'a, V> {
    sieve: Sieve<V>,
    images: Images<'a, V>,
}

impl<'a, V: Lanes> LastStage<'a, V> {
    #[inline(always)]
    pub fn new(fold: &'a Fold, job: &'a Job<'a>) -> Self {
        Self { sieve: Sieve::new(fold.half), images: Images::new(fold, job) }
    }

    #[inline(always)]
    pub fn flush(&mut self) -> Result {
        self.sieve.sift(true, |ring, slack| self.images.push(ring, slack))?;
        self.images.flush()
    }
}

impl<V: Lanes> TakesHoles for LastStage<'_, V> {
    #[inline(always)]
    fn take(&mut self, rings: impl Iterator<Item = ([u64; 2], u8)>) -> Result {
        self.sieve.extend(rings);
        self.sieve.sift(false, |ring, slack| self.images.push(ring, slack))
    }
}

/// For an even length: each ring of a pairing, with the slack that it leaves for its images.
#[inline(always)]
pub fn rings_with_slack(
    pairing: &Pairing,
    budget: i32,
    mut take: impl FnMut([u64; 2], usize) -> Result,
) -> Result {
    let most = (budget - pairing.floor) as usize / 32;
    pairing.rings(
        #[inline(always)]
        |ring, excess| take(ring, most - 2 * excess),
    )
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
        job.show([[first, second, 0]]);
        job.finds.offer(&from_bits(u128::from(first) | u128::from(second) << half, 2 * half))
    })
}
