//! Good sequences quickly, with no proof, at any length.
//! docs/algorithms/heuristic.md describes the methods.
//!
//! | part | job |
//! | --- | --- |
//! | `plan` | which starts serve a problem at each length, and for how many steps |
//! | `rounds` | one thread at work on that plan |
//! | `batches` | the walks of a round, on the processor or on a device |
//! | `device` | the guided walk in OpenCL |
//! | `walk` | tabu search on any landscape, and what the threads share |
//! | `landscapes` | the cost of every flip, for each problem and range of lengths |
//! | `starts` | the sequences that walks begin from |
//! | `codes` | families of codes under constraints: their own landscape, starts and rounds |
//! | `baseline` | the published searches that other optimisers are compared with |
//! | `fft` | correlations of long sequences |

pub mod baseline;
mod batches;
pub mod codes;
mod device;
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

use batches::Seat;
use device::Card;
use fastrand::Rng;
use starts::windows::Windows;
use walk::worker::{Board, Candidate, Worker};

use crate::Result;
use crate::device::{Device, Opening};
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
    /// The threads share these out, and send their walks there.
    pub devices: Vec<Device>,
}

impl Options {
    /// A search with no start, that only the problem's lower bound ends.
    pub fn new(problem: Problem, seed: u64) -> Self {
        Self { problem, seed, target: None, steps: None, start: None, devices: Vec::new() }
    }
}

/// Refuses a problem that no device serves.
pub fn check_served(problem: Problem) -> Result {
    plan::on_a_device(problem).map(drop)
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
    cards: Vec<Arc<Opening<Card>>>,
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
        let threads = threads.min(MOST_SPINS / n).max(options.devices.len());
        spare(n * BYTES_A_SPIN, "a heuristic search of this length")?;
        spare(threads * n * BYTES_A_SPIN, "this search; ask for fewer threads")?;
        let mut rng = Rng::with_seed(options.seed);
        let target = options.target.max(problem.lower_bound());
        let (board, windows) =
            (Board::new(n, target, options.steps, backend), Windows::of(problem));
        let open = |device: &Device| {
            let (own, problems) = (device.clone(), plan::on_a_device(problem)?);
            Opening::start(device.clone(), move |stop| Card::new(own, &problems, stop))
        };
        let cards: Vec<_> = options.devices.iter().map(open).collect::<Result<_>>()?;
        rounds::open(&options, &windows, &board, &mut rng);
        let shared = cards.clone();
        let walk = Self::spawn(board, threads, rng, move |thread, worker| {
            // A lone thread with a target waits for its device, so that a seed gives one result.
            let waits = threads == 1 && options.target.is_some();
            let opening = shared.iter().cycle().nth(thread);
            let seat = opening.map(|opening| Seat { opening, waits });
            rounds::search(&options, &windows, seat, worker)
        })?;
        Ok(Self { cards, ..walk })
    }

    /// Has each thread `search`, with its number and a seed of its own.
    fn spawn(
        board: Board,
        threads: usize,
        mut rng: Rng,
        search: impl Fn(usize, &mut Worker) -> Result + Send + Sync + 'static,
    ) -> Result<Self> {
        let board = Arc::new(board);
        let (seeds, common) =
            (Vec::from_iter((0..threads).map(|_| rng.u64(..))), Arc::clone(&board));
        let crew = Crew::start(threads, move |thread, stop| {
            search(thread, &mut Worker::new(&common, Rng::with_seed(seeds[thread]), stop))
        })?;
        Ok(Self { board, cards: Vec::new(), crew })
    }

    /// Whether every device has compiled its programs. It fails if one could not.
    pub fn is_open(&self) -> Result<bool> {
        Opening::are_open(&self.cards)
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
