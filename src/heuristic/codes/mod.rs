//! Families of codes under constraints. docs/algorithms/design.md describes the method.
//!
//! | part | job |
//! | --- | --- |
//! | `specification` | which correlations count, and the limits of size |
//! | `constraints` | fixed spins, balance and runs, and the repair of a code that breaks them |
//! | `runs` | the part of that repair which keeps runs short, and random codes with short runs |
//! | `family` | the codes with their correlations, and a flip |
//! | `open` | the correlations of new codes, from which a family starts |
//! | `costs`, `ranking` | what one correlation costs, and what every flip of a code does |
//! | `landscape` | the choice of a flip |
//! | `free_walks` | one short code from the walks of the free problems |

mod constraints;
mod costs;
mod family;
mod free_walks;
mod landscape;
mod open;
mod ranking;
mod runs;
mod specification;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use constraints::Constraints;
use family::Family;
use fastrand::Rng;
use landscape::Codes;
pub use specification::{Counted, MAX_COUNT, MAX_LENGTH, MAX_SIZE, Specification};

use super::Walk;
use super::walk::worker::{Board, Candidate, Worker};
use super::walk::{Team, Walkers};
use crate::Result;
use crate::memory::{MEGABYTE, spare};
use crate::simd::{Backend, Kernel, Lanes};

/// Each thread has a family of its own, and a second thread runs only if both fit in this.
const MOST_BYTES: usize = 1024 * MEGABYTE;

pub struct Options {
    pub specification: Arc<Specification>,
    pub seed: u64,
    /// Ends the search once the objective is this low.
    pub target: Option<u64>,
    /// Ends each thread after so many steps.
    pub steps: Option<u64>,
    /// Whole families, which are first repaired. The best of them is refined.
    pub starts: Vec<Vec<i8>>,
}

/// Returns once it has a first family. The best sequence of the walk is its codes end to end.
pub fn start(options: Options, threads: usize, backend: Backend) -> Result<Walk> {
    let Options { specification, seed, target, steps, mut starts } = options;
    let bytes = specification.thread_bytes();
    let threads = threads.min(MOST_BYTES / bytes).max(1);
    spare(bytes, "a family of this size")?;
    spare(threads * bytes, "this search; ask for fewer threads")?;
    let board = Board::new(specification.spins(), target, steps, backend);
    let mut rng = Rng::with_seed(seed);
    starts.push(specification.random(&mut rng)?);
    let repaired = starts.iter().map(|start| specification.repaired(start, &mut rng));
    backend.run(Offer(&specification, repaired.collect::<Result<_>>()?, &board));
    Walk::spawn(board, threads, rng, move |_, worker| search(&specification, worker))
}

/// All that one thread does: walks from the first family and from random ones in turn.
fn search(specification: &Arc<Specification>, worker: &mut Worker) -> Result {
    worker.check()?;
    let (mut team, first) =
        (worker.board.backend.run(NewTeam(specification)), worker.board.best().spins);
    // Tight constraints can confine a walk to a few codes, so the walks of small families are short.
    let steps = 4 * specification.spins().pow(2);
    let free_problem = free_walks::problem(specification, &mut worker.rng);
    loop {
        for start in [first.clone(), specification.random(&mut worker.rng)?] {
            let mut best = Candidate { value: worker.board.record(), ..Candidate::NONE };
            team.walk(&mut |_| start.clone(), steps, &mut best, worker)?;
        }
        if let Some(problem) = free_problem {
            // A free walk's step is three times as quick, so these take as long as the two walks
            // above.
            free_walks::walk(specification, problem, 6 * steps, worker)?;
        }
    }
}

/// Offers each of some families to the board.
struct Offer<'a>(&'a Specification, Vec<Vec<i8>>, &'a Board);

impl Kernel for Offer<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self(specification, mut starts, board) = self;
        let mut family = Family::<V>::new(specification);
        // Measuring a large family takes seconds. Its first two codes tell which to begin with, and
        // the others can then be given up early.
        starts.sort_by_cached_key(|spins| {
            family.reset(&spins[..spins.len().min(2 * specification.n())], u64::MAX);
            family.value()
        });
        for spins in starts {
            family.reset(&spins, board.record());
            board.offer(&Candidate { value: family.value(), spins });
        }
    }
}

struct NewTeam<'a>(&'a Arc<Specification>);

impl Kernel for NewTeam<'_> {
    type Output = Box<dyn Team>;

    fn run<V: Lanes>(self) -> Self::Output {
        Walkers::<V, _>::team(1, |_| Codes::<V>::new(Arc::clone(self.0)))
    }
}
