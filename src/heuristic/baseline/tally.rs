//! The count of a run's evaluations, and the best that they have met.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Instant;

use crate::heuristic::walk::worker::Candidate;

/// The evaluations so far, the seconds from the start, and the new lowest energy.
pub type Improvement = (u64, f64, u64);

pub struct Tally {
    pub evaluations: u64,
    pub best: Candidate,
    pub history: Vec<Improvement>,
    target: u64,
    max_evaluations: u64,
    began: Instant,
}

impl Tally {
    pub(super) fn new(target: u64, max_evaluations: u64) -> Self {
        let (best, history, began) = (Candidate::NONE, Vec::new(), Instant::now());
        Self { evaluations: 0, best, history, target, max_evaluations, began }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.evaluations == self.max_evaluations
            || (self.evaluations > 0 && self.best.value <= self.target)
    }

    /// Counts one evaluation, and breaks if that ends the run.
    pub(super) fn count(
        &mut self,
        energy: u64,
        spins: impl FnOnce() -> Vec<i8>,
    ) -> ControlFlow<()> {
        self.evaluations += 1;
        if energy < self.best.value {
            self.best = Candidate { spins: spins(), value: energy };
            self.history.push((self.evaluations, self.began.elapsed().as_secs_f64(), energy));
        }
        if self.has_ended() { Break(()) } else { Continue(()) }
    }

    /// Counts many evaluations at once, unless one of them improves on the best or ends the run.
    #[inline(always)]
    pub(super) fn count_if_uneventful(&mut self, evaluations: u64, lowest_energy: u64) -> bool {
        let is_uneventful = lowest_energy >= self.best.value
            && evaluations < self.max_evaluations - self.evaluations;
        if is_uneventful {
            self.evaluations += evaluations;
        }
        is_uneventful
    }
}
