//! Walks that ignore the constraints, for one short code with all its lags.
//!
//! The landscapes of the free problems reach a given peak some ten times sooner than that of a
//! family. So where the constraints are mild, it pays to let them find good codes, and to keep
//! those that happen to meet the constraints in one of their images. At N = 64 that gives a
//! balanced code of peak 4 in a few seconds, where the family's landscape takes forty.

use fastrand::Rng;

use super::Specification;
use crate::heuristic::landscapes::new_team;
use crate::heuristic::plan::{Plan, Source};
use crate::heuristic::starts::random_sequence;
use crate::heuristic::walk::worker::{Board, Candidate, Worker};
use crate::problem::Problem;
use crate::{Result, symmetry};

/// Constraints are mild if one random code in so many meets them.
const RAREST: usize = 100;

/// The problem whose walks are worth a try for a specification, if there is one.
pub fn problem(specification: &Specification, rng: &mut Rng) -> Option<Problem> {
    let problem = specification.without_constraints()?;
    let codes = (0..4 * RAREST).map(|_| random_sequence(problem, rng));
    let is_worth = matches!(Plan::of(problem).sources[0], Source::Random)
        && codes.filter(|code| specification.constraints.allow(code)).count() >= 4;
    is_worth.then_some(problem)
}

/// Walks for about so many steps, and offers whatever beats the record and meets the constraints.
pub fn walk(
    specification: &Specification,
    problem: Problem,
    steps: usize,
    worker: &mut Worker,
) -> Result {
    let (backend, steps_a_walk) = (worker.board.backend, Plan::of(problem).random_steps);
    // These walks get a board of length 0, which refuses every offer. So a code that fails the
    // constraints sets no record.
    let (board, mut team) = (Board::new(0, None, None, backend), new_team(problem, backend));
    let mut free = Worker::new(&board, worker.rng.fork(), worker.stop);
    for _ in 0..steps.div_ceil(steps_a_walk * team.size()) {
        worker.check()?;
        worker.steps_left = worker.steps_left.saturating_sub((steps_a_walk * team.size()) as u64);
        let mut best = Candidate { value: worker.board.record(), ..Candidate::NONE };
        let mut starts = |rng: &mut Rng| random_sequence(problem, rng);
        team.walk(&mut starts, steps_a_walk, &mut best, &mut free)?;
        if best.spins.is_empty() {
            continue;
        }
        for image in symmetry::orbit(&best.spins, &mut || Ok(()))?.chunks(problem.n) {
            if specification.constraints.allow(image) {
                // Alternation changes the energy of a ring of odd length.
                worker.offer(&Candidate {
                    spins: image.to_vec(),
                    value: problem.measure().of(image),
                });
            }
        }
    }
    Ok(())
}
