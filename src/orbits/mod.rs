//! The orbit search, for the periodic energy at odd lengths.
//! docs/algorithms/periodic.md has the proofs.
//!
//! A ring is a word whose set bits are its more frequent spins. It is split into a **head** of high
//! bits and a **tail**.
//!
//! | part | job |
//! | --- | --- |
//! | `weights` | the numbers of set bits that a threshold allows, and what each leaves of it |
//! | this one | lists the heads that may begin the least word of a class |
//! | `scan` | tries all tails of the right weights on a vector of heads |

mod scan;
#[cfg(test)]
mod tests;
mod weights;

use scan::Scan;
use weights::Weights;

use crate::Result;
use crate::affine::{Affine, prime_from};
use crate::run::{Job, Search};
use crate::simd::{Backend, Kernel, Lanes};

pub const MAX_LENGTH: usize = 63;

/// A head's **prefix** is the head without this many of its lowest bits. Unit `i` holds the heads
/// whose prefix leaves the remainder `i` on division by the number of units, which is prime.
const BITS_AFTER_PREFIX: usize = 10;

pub struct Orbits {
    n: usize,
    /// The number of bits in the tail.
    tail: usize,
    units: u64,
    affine: Affine<8>,
    backend: Backend,
}

impl Orbits {
    /// For an odd length up to [`MAX_LENGTH`].
    pub fn new(n: usize, backend: Backend) -> Self {
        let units = prime_from(1 << (n / 2).saturating_sub(10));
        Self { n, tail: scan::tail_bits(n), units, affine: Affine::new(n), backend }
    }

    /// Calls `take` with each head of a unit that can have one of the weights.
    #[inline(always)]
    fn heads(&self, unit: u64, weights: &Weights, mut take: impl FnMut(u64) -> Result) -> Result {
        let (free, mut stack) = ((self.tail + BITS_AFTER_PREFIX).min(self.n), Vec::new());
        for prefix in (unit..1 << (self.n - free)).step_by(self.units as usize) {
            stack.push((prefix << free, free));
            while let Some((word, free)) = stack.pop() {
                if !weights.admit(word, free) || !self.affine.may_be_least(word, free) {
                    continue;
                }
                if free == self.tail {
                    take(word)?;
                } else {
                    stack.extend([1, 0].map(|bit| (word | bit << (free - 1), free - 1)));
                }
            }
        }
        Ok(())
    }
}

impl Search for Orbits {
    fn units(&self) -> u64 {
        self.units
    }

    fn scheme(&self) -> &'static str {
        "heads-1"
    }

    fn search(&self, units: &[u64], job: &Job) -> Result {
        self.backend.run(SearchUnits { orbits: self, units, job })
    }
}

struct SearchUnits<'a> {
    orbits: &'a Orbits,
    units: &'a [u64],
    job: &'a Job<'a>,
}

impl Kernel for SearchUnits<'_> {
    type Output = Result;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Result {
        let Self { orbits, units, job } = self;
        let mut scan = Scan::<V>::new(orbits, job);
        // The heads that wait for a full vector, by their weight.
        let mut batches = vec![Vec::new(); orbits.n + 1];
        for &unit in units {
            job.stop.check()?;
            orbits.heads(
                unit,
                &Weights::new(orbits.n, job.finds.sought()),
                #[inline(always)]
                |head| {
                    if !job.wants(head) {
                        return Ok(());
                    }
                    let batch = &mut batches[head.count_ones() as usize];
                    batch.push(head);
                    if batch.len() == V::BYTES { scan.empty(batch) } else { Ok(()) }
                },
            )?;
        }
        batches.iter_mut().filter(|batch| !batch.is_empty()).try_for_each(|batch| scan.empty(batch))
    }
}
