//! Good sequences quickly, with no proof, at any length. docs/algorithms.md describes the methods.
//!
//! | part | job |
//! | --- | --- |
//! | `plan` | which starts serve a problem at each length, and for how many steps |
//! | `rounds` | one thread at work on that plan |
//! | `walk` | tabu search on any landscape, and what the threads share |
//! | `landscapes` | the cost of every flip, for each problem and range of lengths |
//! | `starts` | the sequences that walks begin from |
//! | `codes` | families of codes under constraints: their own landscape, starts and rounds |
//! | `baseline` | the published searches that other optimisers are compared with |
//! | `fft` | correlations of long sequences |

pub mod baseline;
pub mod codes;
mod fft;
mod landscapes;
mod plan;
mod rounds;
mod starts;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;
use starts::windows::Windows;
use walk::worker::{Board, Candidate, Worker};

use crate::Result;
use crate::error::check_length;
use crate::memory::spare;
use crate::problem::Problem;
use crate::run::{Crew, StopFlag};
use crate::simd::Backend;

pub const MAX_LENGTH: usize = 1 << 20;

/// An upper bound on one thread's memory per spin. Most of it is for the Fourier transforms.
const BYTES_A_SPIN: usize = 256;
/// The threads together work on at most so many spins, which bounds the memory.
const MOST_SPINS: usize = 8 * MAX_LENGTH;

#[derive(Clone)]
pub struct Options {
    pub problem: Problem,
    pub seed: u64,
    /// Ends the search once the measure is this low. So does the problem's lower bound.
    pub target: Option<u64>,
    /// Ends each thread after so many steps.
    pub steps: Option<u64>,
    /// Each thread refines this first.
    pub start: Option<Vec<i8>>,
}

impl Options {
    /// A search with no start, that only the problem's lower bound ends.
    pub fn new(problem: Problem, seed: u64) -> Self {
        Self { problem, seed, target: None, steps: None, start: None }
    }
}

/// The rough time of one step on one thread.
pub fn step_seconds(problem: Problem) -> f64 {
    plan::Plan::of(problem).step_seconds
}

/// One walk from random starts on the calling thread, with no plan around it, for `cargo bench`.
/// Returns the number of neighbours that its `steps` ranked.
pub fn plain_walk(problem: Problem, steps: u64, backend: Backend) -> u64 {
    let board = Board::new(problem.n, None, Some(steps), backend);
    let (stop, mut best) = (StopFlag::default(), Candidate::NONE);
    let mut worker = Worker::new(&board, Rng::with_seed(0), &stop);
    let mut starts = |rng: &mut Rng| starts::random_sequence(problem, rng);
    // It ends as any thread does that has used up its steps.
    let end = landscapes::new_team(problem, backend).walk(
        &mut starts,
        usize::MAX,
        &mut best,
        &mut worker,
    );
    debug_assert_eq!(end, Err(crate::Error::Stopped));
    board.nodes.load(Relaxed)
}

/// A heuristic search under way. Dropping it stops the threads.
pub struct Walk {
    board: Arc<Board>,
    pub crew: Crew,
}

impl Walk {
    /// Returns once it has a first sequence, which takes up to some tenths of a second.
    pub fn start(options: Options, threads: usize, backend: Backend) -> Result<Self> {
        let (problem, n) = (options.problem, options.problem.n);
        check_length(n, MAX_LENGTH, "the heuristic search")?;
        if let Some(start) = &options.start {
            problem.check_member(start, "start")?;
        }
        let threads = threads.min(MOST_SPINS / n);
        spare(n * BYTES_A_SPIN, "a heuristic search of this length")?;
        spare(threads * n * BYTES_A_SPIN, "this search; ask for fewer threads")?;
        let mut rng = Rng::with_seed(options.seed);
        let target = options.target.max(problem.lower_bound());
        let (board, windows) =
            (Board::new(n, target, options.steps, backend), Windows::of(problem));
        rounds::open(&options, &windows, &board, &mut rng);
        Self::spawn(board, threads, rng, move |worker| rounds::search(&options, &windows, worker))
    }

    /// Has each thread `search`, with a seed of its own.
    fn spawn(
        board: Board,
        threads: usize,
        mut rng: Rng,
        search: impl Fn(&mut Worker) -> Result + Send + Sync + 'static,
    ) -> Result<Self> {
        let board = Arc::new(board);
        let (seeds, common) =
            (Vec::from_iter((0..threads).map(|_| rng.u64(..))), Arc::clone(&board));
        let crew = Crew::start(threads, move |thread, stop| {
            search(&mut Worker::new(&common, Rng::with_seed(seeds[thread]), stop))
        })?;
        Ok(Self { board, crew })
    }

    /// The best sequence so far, and its value of the measure.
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
