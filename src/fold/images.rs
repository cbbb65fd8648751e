//! Stage 4: every decimation and cut of the rings, a batch at a time.
//!
//! The energy is the ring's floor plus 8 times the excesses of `Q_j/2` for `0 < j < L`, so those may
//! sum to at most the ring's **slack**. Rings of like slack share a batch, whose floors `cuts`
//! supplies. A ring with a hole has one cut, at the hole. The rare survivor is evaluated exactly.

use super::batch::Batch;
use super::cuts::{Cuts, add_floor};
use super::tally::{NO_LIMIT, Tally, with_digits};
use super::{Fold, decimations};
use crate::Result;
use crate::run::Job;
use crate::simd::Lanes;

/// A ring joins the batch of the least of these slacks that covers its own.
const SLACKS: [usize; 13] = [0, 1, 2, 3, 4, 5, 6, 7, 9, 11, 15, 23, NO_LIMIT];

const BATCH_OF_SLACK: [u8; 32] = {
    let mut table = [0; 32];
    let (mut slack, mut batch) = (0, 0);
    while slack < table.len() {
        batch += (SLACKS[batch] < slack) as usize;
        table[slack] = batch as u8;
        slack += 1;
    }
    table
};

/// A **sliding** lag is updated from each cut to the next. Lags below this one reject little and
/// have few products, so they are counted afresh, and only at the cuts that need them.
const FIRST_SLIDING_LAG: usize = 3;

pub struct Images<'a, V> {
    fold: &'a Fold,
    job: &'a Job<'a>,
    decimations: Vec<Vec<u8>>,
    batches: Box<[Batch; SLACKS.len()]>,
    cuts: Box<Cuts<V>>,
}

impl<'a, V: Lanes> Images<'a, V> {
    #[inline(always)]
    pub fn new(fold: &'a Fold, job: &'a Job<'a>) -> Self {
        Self {
            fold,
            job,
            decimations: decimations(fold.half).collect(),
            batches: SLACKS.map(|_| Batch::new()).into(),
            cuts: Box::new(Cuts::new()),
        }
    }

    /// Takes a ring, with its hole, if any, at position 0.
    #[inline(always)]
    pub fn push(&mut self, ring: [u64; 2], slack: usize) -> Result {
        let index = usize::from(BATCH_OF_SLACK[slack.min(BATCH_OF_SLACK.len() - 1)]);
        if self.batches[index].push::<V>(ring) { self.search_batch(index) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn flush(&mut self) -> Result {
        for index in 0..SLACKS.len() {
            if self.batches[index].len > 0 {
                self.search_batch(index)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn search_batch(&mut self, index: usize) -> Result {
        let (half, has_hole, slack) = (self.fold.half, self.fold.has_hole(), SLACKS[index]);
        self.batches[index].show(slack, self.job);
        let unused = V::outlined(
            #[inline(always)]
            || {
                self.cuts.planes.load(&self.batches[index], half, has_hole);
                self.batches[index].unused()
            },
        );
        with_digits!(slack, DIGITS => V::outlined(#[inline(always)] || {
            let empty = Tally::<V, DIGITS>::new(slack, unused);
            for decimation in 0..self.decimations.len() {
                self.job.stop.check()?;
                if has_hole {
                    let sources = &self.decimations[decimation];
                    let tally = self.cuts.cut_at_hole(empty, sources, half);
                    self.batches[index].offer(tally.over(), sources, 1, self.job)?;
                } else {
                    self.try_all_cuts(empty, index, decimation)?;
                }
            }
            Ok(())
        }))?;
        self.batches[index].len = 0;
        Ok(())
    }

    #[inline(always)]
    fn try_all_cuts<const DIGITS: usize>(
        &mut self,
        empty: Tally<V, DIGITS>,
        index: usize,
        decimation: usize,
    ) -> Result {
        let half = self.fold.half;
        // The sliding lags come in pairs of an even and an odd `Q_j/2`, enough of them to reject
        // all lanes at most cuts.
        let first = FIRST_SLIDING_LAG + (half + FIRST_SLIDING_LAG) % 2;
        let pairs = (5 + SLACKS[index] * 5 / 6).min(half.saturating_sub(first) / 2);
        let sliding = first..first + 2 * pairs;
        self.cuts.decimate(&self.decimations[decimation], half);
        for j in sliding.clone() {
            self.cuts.sliding[j] = self.cuts.count(self.cuts.uncut[j], half, j, 0).digits(1);
        }
        for cut in 0..2 * half {
            let mut tally = self.cuts.slide(empty, half + cut, sliding.clone());
            if tally.all_over() {
                continue;
            }
            for j in (1..half).filter(|j| !sliding.contains(j)) {
                add_floor(&mut tally, self.cuts.count(self.cuts.uncut[j], half + cut, j, 0));
                if tally.all_over() {
                    break;
                }
            }
            self.batches[index].offer(
                tally.over(),
                &self.decimations[decimation],
                cut,
                self.job,
            )?;
        }
        Ok(())
    }
}
