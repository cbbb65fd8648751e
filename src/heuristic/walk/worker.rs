//! What one thread of a heuristic search has, and the record that all of them share.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use fastrand::Rng;
use parking_lot::Mutex;

use crate::run::StopFlag;
use crate::simd::Backend;
use crate::{Error, Result};

/// A sequence, of any length, with its value of the measure. The better one is the lesser.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Candidate {
    pub value: u64,
    pub spins: Vec<i8>,
}

impl Candidate {
    /// Any real one is better.
    pub const NONE: Self = Self { spins: Vec::new(), value: u64::MAX };

    pub fn or_better(self, other: Self) -> Self {
        if other.value < self.value { other } else { self }
    }
}

/// What all threads of a search see and add to.
pub struct Board {
    /// The spins of an answer.
    len: usize,
    /// Ends the search once the record is this low.
    target: Option<u64>,
    /// Ends each thread after so many steps.
    steps: Option<u64>,
    pub backend: Backend,
    pub nodes: AtomicU64,
    began: Instant,
    /// The value of the best, for a look without the lock.
    record: AtomicU64,
    best: Mutex<(Candidate, Vec<(f64, u64)>)>,
}

impl Board {
    pub fn new(len: usize, target: Option<u64>, steps: Option<u64>, backend: Backend) -> Self {
        Self {
            began: Instant::now(),
            len,
            target,
            steps,
            backend,
            nodes: 0.into(),
            record: u64::MAX.into(),
            best: Mutex::new((Candidate::NONE, Vec::new())),
        }
    }

    pub fn record(&self) -> u64 {
        self.record.load(Relaxed)
    }

    fn is_on_target(&self) -> bool {
        Some(self.record()) <= self.target
    }

    pub fn best(&self) -> Candidate {
        self.best.lock().0.clone()
    }

    pub fn history(&self) -> Vec<(f64, u64)> {
        self.best.lock().1.clone()
    }

    /// Keeps a candidate that has the length of the search and beats the record.
    pub fn offer(&self, candidate: &Candidate) {
        if candidate.spins.len() == self.len && candidate.value < self.record() {
            let (best, history) = &mut *self.best.lock();
            if candidate.value < best.value {
                best.clone_from(candidate);
                history.push((self.began.elapsed().as_secs_f64(), best.value));
                self.record.store(best.value, Relaxed);
            }
        }
    }
}

pub struct Worker<'a> {
    pub board: &'a Board,
    pub rng: Rng,
    pub steps_left: u64,
    pub stop: &'a StopFlag,
}

impl<'a> Worker<'a> {
    pub fn new(board: &'a Board, rng: Rng, stop: &'a StopFlag) -> Self {
        Self { board, rng, steps_left: board.steps.unwrap_or(u64::MAX), stop }
    }

    /// Offers a candidate, and stops all threads once the target is reached.
    pub fn offer(&self, candidate: &Candidate) {
        self.board.offer(candidate);
        if self.board.is_on_target() {
            self.stop.raise();
        }
    }

    /// Notes some steps that have each ranked so many moves.
    pub fn count(&mut self, steps: u64, moves: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
        self.board.nodes.fetch_add(steps * moves as u64, Relaxed);
    }

    /// Fails once this thread has to end.
    pub fn check(&self) -> Result {
        if self.steps_left == 0 || self.board.is_on_target() {
            Err(Error::Stopped)
        } else {
            self.stop.check()
        }
    }
}
