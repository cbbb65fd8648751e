//! Good sequences quickly, with no proof, at any length. docs/algorithms.md describes the methods.
//!
//! | part | job |
//! | --- | --- |
//! | `plan` | combines the others, by length and objective |
//! | `walk` | tabu search on any landscape, and what the threads share |
//! | `landscapes` | the cost of every flip, for each problem and range of lengths |
//! | `starts` | the sequences that walks begin from |
//! | `fft` | correlations of long sequences |

mod fft;
mod landscapes;
mod plan;
mod starts;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;
use walk::worker::{Board, Worker};

use crate::error::{check_length, check_skew_length};
use crate::memory::spare;
use crate::orbits::least_possible;
use crate::run::Crew;
use crate::sequence::{Objective, skew_symmetric};
use crate::simd::Backend;
use crate::{Error, Result};

pub const MAX_LENGTH: usize = 1 << 20;

/// More than a thread takes for each spin, most of it for its transforms.
const BYTES_A_SPIN: usize = 256;
/// The threads together work on at most so many spins, which bounds the memory.
const MOST_SPINS: usize = 8 * MAX_LENGTH;

#[derive(Clone)]
pub struct Options {
    pub n: usize,
    pub objective: Objective,
    pub skew: bool,
    pub seed: u64,
    /// Ends the search once the objective is this low. So does the periodic energy's lower bound.
    pub target: Option<u64>,
    /// Ends each thread after so many steps.
    pub steps: Option<u64>,
    /// Each thread refines this first.
    pub start: Option<Vec<i8>>,
}

impl Options {
    fn check(&self) -> Result {
        check_length(self.n, MAX_LENGTH, "the heuristic search")?;
        if self.skew {
            check_skew_length(self.n)?;
            if self.objective != Objective::Energy {
                return Err(Error::Invalid(
                    "the skew-symmetric heuristic minimises only the energy".into(),
                ));
            }
        }
        let Some(start) = &self.start else { return Ok(()) };
        if start.len() != self.n {
            return Err(Error::Invalid(format!("start has {} spins, not {}", start.len(), self.n)));
        }
        if self.skew && skew_symmetric(&start[..self.n.div_ceil(2)]) != *start {
            return Err(Error::Invalid("start is not skew-symmetric".into()));
        }
        Ok(())
    }
}

/// A heuristic search under way. Dropping it stops the threads.
pub struct Walk {
    board: Arc<Board>,
    pub crew: Crew,
}

impl Walk {
    /// Returns once it has a first sequence, which takes up to some tenths of a second.
    pub fn start(mut options: Options, threads: usize, backend: Backend) -> Result<Self> {
        options.check()?;
        if options.objective == Objective::PeriodicEnergy {
            options.target = options.target.max(Some(least_possible(options.n)));
        }
        let threads = threads.min(MOST_SPINS / options.n);
        spare(options.n * BYTES_A_SPIN, "a heuristic search of this length")?;
        spare(threads * options.n * BYTES_A_SPIN, "this search; ask for fewer threads")?;
        let mut rng = Rng::with_seed(options.seed);
        let board = Arc::new(Board::new(options, backend));
        plan::open(&board, &mut rng);
        let (seeds, common) =
            (Vec::from_iter((0..threads).map(|_| rng.u64(..))), Arc::clone(&board));
        let crew = Crew::start(threads, move |thread, stop| {
            plan::search(&mut Worker::new(&common, Rng::with_seed(seeds[thread]), stop))
        })?;
        Ok(Self { board, crew })
    }

    /// The best sequence so far, and its value of the objective.
    pub fn best(&self) -> (Vec<i8>, u64) {
        let best = self.board.best();
        (best.spins, best.value)
    }

    /// That value alone.
    pub fn value(&self) -> u64 {
        self.board.record()
    }

    /// The seconds from the start and the value, at each improvement.
    pub fn history(&self) -> Vec<(f64, u64)> {
        self.board.history()
    }

    /// The neighbours ranked in the walks that have ended, and the constructions tried.
    pub fn nodes(&self) -> u64 {
        self.board.nodes.load(Relaxed)
    }
}
