//! The fold search: list the rings whose periodic correlations are small, and cut those open.
//!
//! For an even length `M = 2L`, let `P_k = C_k + C_{M−k}` and `Q_k = C_k − C_{M−k}`. Then
//! `ΣP_k² + ΣQ_k² = 4E`, so a threshold on `E` sets a budget for `ΣP_k²`. That sum is the same for
//! all rotations and decimations of the ring, and it splits into two independent parts when the
//! ring is folded in half. An odd length is a ring with a hole.
//! docs/algorithms/fold.md has the proofs.
//!
//! | stage | module | yields |
//! | --- | --- | --- |
//! | 1 | `supports` | the ways to fold, one for each class |
//! | 2 | `pairings` and `lists`, on `side`, `forms` and `block` | the cheap sign patterns of each side |
//! | 3 | `join`, and `holes`, `profiles` and `mirrors` for odd lengths | the rings within the budget |
//! | 4 | `sieve` for odd lengths, and `images` on `cuts` | their decimations and cuts that are within the threshold |
//!
//! [`device`] has stages 2 to 4 of the energy once more, for a GPU.

mod batch;
mod block;
mod caps;
mod counter;
mod cuts;
pub mod device;
mod forms;
mod holes;
mod images;
mod join;
mod lists;
mod mirrors;
mod pairings;
mod peak;
mod profiles;
mod side;
mod sieve;
mod sparse;
mod supports;
mod tally;
#[cfg(test)]
mod tests;

use std::sync::atomic::Ordering::Relaxed;

use num_integer::gcd;
use supports::Supports;

use crate::Result;
use crate::problem::{Kind, Problem};
use crate::run::{Job, Search};
use crate::simd::{Backend, Kernel, Lanes};

/// The stages, for `cargo bench` to run one at a time.
#[doc(hidden)]
pub mod stages {
    pub use super::holes::{Holes, TakesHoles};
    pub use super::images::Images;
    pub use super::join::rings_with_slack;
    pub use super::lists::List;
    pub use super::pairings::{Pairing, Pairings};
    pub use super::side::Side;
    pub use super::sieve::Sieve;
    pub use super::supports::Supports;
}

/// A side's correlations read `L + L/2` of its entries from one 64-bit word, so `L` is at most 42.
pub const MAX_LENGTH: usize = 84;
const MAX_HALF: usize = MAX_LENGTH / 2;

/// The four searches that share stages 1 and 2, by what becomes of their rings.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The periodic energy: a ring within the budget is an answer.
    Rings,
    /// The energy at an even length: a ring is decimated and cut in every way.
    Cuts,
    /// The energy at an odd length: a ring loses a spin, and is cut there.
    Holes,
    /// The peak sidelobe: a box takes the place of the budget.
    Box,
}

pub struct Fold {
    n: usize,
    /// `L`
    half: usize,
    ending: Ending,
    supports: Supports,
    backend: Backend,
}

impl Fold {
    /// For a problem that the table of [`methods`](crate::methods) gives to the fold.
    pub fn new(Problem { kind, n }: Problem, backend: Backend) -> Self {
        let half = n.div_ceil(2);
        let ending = match kind {
            Kind::PeriodicEnergy => Ending::Rings,
            Kind::PeakSidelobe => Ending::Box,
            Kind::Energy | Kind::SkewEnergy if n % 2 == 0 => Ending::Cuts,
            Kind::Energy | Kind::SkewEnergy => Ending::Holes,
        };
        Self { n, half, ending, supports: Supports::new(half), backend }
    }

    fn has_hole(&self) -> bool {
        self.n % 2 == 1
    }

    /// The job's threshold, cut down to one that still admits every sequence.
    fn threshold(&self, job: &Job) -> i32 {
        job.finds.sought().min(self.n.pow(3) as u64) as i32
    }

    /// Stage 1, for one unit.
    fn supports_of(&self, unit: u64, job: &Job) -> Result<Vec<u64>> {
        job.stop.check()?;
        let mut supports = Vec::new();
        self.backend.vectorised(
            #[inline(always)]
            || self.supports.list(unit, &mut supports),
        );
        supports.retain(|&support| job.wants(support));
        Ok(supports)
    }

    /// Stages 2 to 4, on the processor.
    fn search_supports(&self, lists: SupportLists, job: &Job) -> Result {
        self.backend.run(SearchSupports { fold: self, lists, job })
    }

    /// The greatest `ΣP_k²` of a ring that has to be tried.
    pub fn budget(&self, threshold: i32) -> i32 {
        if self.ending == Ending::Rings {
            return threshold;
        }
        let padding = match self.n % 4 {
            1 => self.n,
            3 => self.n - 2,
            _ => 0,
        };
        4 * (threshold + padding as i32) - 8 * (self.half as i32 / 2)
    }
}

impl Search for Fold {
    fn units(&self) -> u64 {
        self.supports.units()
    }

    fn scheme(&self) -> &'static str {
        "supports-1"
    }

    fn search(&self, units: &[u64], job: &Job) -> Result {
        self.search_supports(&mut units.iter().map(|&unit| self.supports_of(unit, job)), job)
    }
}

/// One table of **sources** for each multiplier `u`, up to sign. Entry `L + i` is `ui mod 2L`: the
/// position in the ring that spin `i` of the decimated ring comes from. `i` runs from `−L` to
/// `3L − 1`, so that reading across a cut never has to wrap.
fn decimations(half: usize) -> impl Iterator<Item = Vec<u8>> {
    let period = 2 * half;
    let sources = move |u| (0..2 * period).map(|i| ((i + half) * u % period) as u8).collect();
    (1..=half).filter(move |&u| gcd(u, period) == 1).map(sources)
}

/// The lag of the ring that is lag `j` of a decimation.
#[inline(always)]
fn source_lag(sources: &[u8], half: usize, j: usize) -> usize {
    sources[half + j].min(sources[half - j]).into()
}

/// Supports that are listed as they are needed, which bounds the memory.
type SupportLists<'a> = &'a mut dyn Iterator<Item = Result<Vec<u64>>>;

struct SearchSupports<'a> {
    fold: &'a Fold,
    lists: SupportLists<'a>,
    job: &'a Job<'a>,
}

impl Kernel for SearchSupports<'_> {
    type Output = Result;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Result {
        let Self { fold, lists, job } = self;
        let mut join = join::Join::<V>::new(fold, job);
        for supports in lists {
            for support in supports? {
                job.nodes.fetch_add(join.search(support)?, Relaxed);
            }
        }
        join.finish()
    }
}
