//! Families of codes under constraints. docs/algorithms.md describes the method.
//!
//! | part | job |
//! | --- | --- |
//! | `specification` | which correlations count, and the limits of size |
//! | `constraints` | fixed spins, balance and runs, and the repair of a code that breaks them |
//! | `runs` | the part of that repair which keeps runs short, and random codes with short runs |
//! | `family` | the codes with their correlations, and a flip |
//! | `costs`, `ranking` | what one correlation costs, and what every flip of a code does |
//! | `landscape` | the choice of a flip |
//! | `free_walks` | one short code from the walks of the free problems |

mod constraints;
mod costs;
mod family;
mod free_walks;
mod landscape;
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
pub use specification::{MAX_COUNT, MAX_LENGTH, MAX_SIZE, Specification};

use super::Walk;
use super::walk::worker::{Board, Candidate, Worker};
use super::walk::{Team, Walkers};
use crate::Result;
use crate::memory::{MEGABYTE, spare};
use crate::simd::{Backend, Kernel, Lanes};

/// Each thread has a family of its own, and only as many threads run as fit in this.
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
    let Options { specification, seed, target, steps, starts } = options;
    let bytes = specification.thread_bytes();
    let threads = threads.min(MOST_BYTES / bytes);
    spare(bytes, "a family of this size")?;
    spare(threads * bytes, "this search; ask for fewer threads")?;
    let board = Board::new(specification.spins(), target, steps, backend);
    let mut rng = Rng::with_seed(seed);
    open(&specification, starts, &board, &mut rng)?;
    Walk::spawn(board, threads, rng, move |_, worker| search(&specification, worker))
}

/// Offers each start to the board, and a random family.
fn open(
    specification: &Specification,
    mut starts: Vec<Vec<i8>>,
    board: &Board,
    rng: &mut Rng,
) -> Result {
    starts.push(specification.random(rng)?);
    for start in starts {
        let spins = specification.repaired(&start, rng)?;
        board.offer(&Candidate { value: board.backend.run(Value(specification, &spins)), spins });
    }
    Ok(())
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

struct Value<'a>(&'a Specification, &'a [i8]);

impl Kernel for Value<'_> {
    type Output = u64;

    fn run<V: Lanes>(self) -> u64 {
        let mut family = Family::<V>::new(self.0);
        family.reset(self.1);
        family.value()
    }
}

struct NewTeam<'a>(&'a Arc<Specification>);

impl Kernel for NewTeam<'_> {
    type Output = Box<dyn Team>;

    fn run<V: Lanes>(self) -> Self::Output {
        Walkers::<V, _>::team(1, |_| Codes::<V>::new(Arc::clone(self.0)))
    }
}
