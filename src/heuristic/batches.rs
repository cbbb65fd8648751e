//! Batches of walks, on the processor or on a device.

use std::thread::sleep;
use std::time::Duration;

use fastrand::Rng;

use super::device::Card;
use super::landscapes::new_team;
use super::walk::worker::{Candidate, Worker};
use super::walk::{Team, shifts};
use crate::device::Opening;
use crate::problem::Problem;
use crate::sequence::peak_sidelobe;
use crate::simd::Backend;
use crate::{Error, Result};

const OPENING_POLL: Duration = Duration::from_millis(2);

/// The device that a thread feeds.
#[derive(Clone, Copy)]
pub struct Seat<'a> {
    pub opening: &'a Opening<Card>,
    /// Otherwise the thread walks on the processor until the device is open.
    pub waits: bool,
}

impl<'a> Seat<'a> {
    fn card(self, worker: &Worker) -> Result<Option<&'a Card>> {
        while self.waits && self.opening.get()?.is_none() {
            worker.check()?;
            sleep(OPENING_POLL);
        }
        self.opening.get()
    }
}

pub struct Batch {
    /// On the processor, in whole teams. A device has as many as fill it.
    pub walks: usize,
    pub steps: usize,
    /// Only lower values are wanted,
    pub bar: u64,
    /// and of a device's walks only so many.
    pub most: usize,
}

/// The means to walk on one problem.
pub struct Batches<'a> {
    pub problem: Problem,
    pub team: Box<dyn Team>,
    seat: Option<Seat<'a>>,
}

impl<'a> Batches<'a> {
    pub fn new(problem: Problem, backend: Backend, seat: Option<Seat<'a>>) -> Self {
        Self { problem, team: new_team(problem, backend), seat }
    }

    /// Walks from the free spins that `starts` gives, and offers what it finds to the search.
    /// It returns the best sequence of each walk that beats the bar, the best first.
    pub fn walk(
        &mut self,
        Batch { walks, steps, bar, most }: Batch,
        starts: &mut dyn FnMut(&mut Rng) -> Vec<i8>,
        worker: &mut Worker,
    ) -> Result<Vec<Candidate>> {
        let (problem, mut found) = (self.problem, Vec::new());
        let to_beat = Candidate { value: bar, ..Candidate::NONE };
        if let Some(seat) = self.seat
            && let Some(card) = seat.card(worker)?
        {
            let blame = |error| seat.opening.blame(error);
            let margin = if problem.is_skew() { 0 } else { shifts::energy_added(problem.n) };
            let deep = bar.saturating_add(margin);
            for claim in card.walk(problem, starts, steps, deep, worker).map_err(blame)?.take(most)
            {
                let mut best = to_beat.clone();
                let value = self.team.visit(&claim.spins, &mut best, worker);
                check(&claim, value).map_err(blame)?;
                worker.stop.check()?;
                found.push(best);
            }
            worker.check()?;
        } else {
            for _ in 0..walks.div_ceil(self.team.size()) {
                let mut best = to_beat.clone();
                let mut starts = |rng: &mut Rng| problem.completed(&starts(rng));
                self.team.walk(&mut starts, steps, &mut best, worker)?;
                found.push(best);
            }
        }
        found.retain(|best| best.value < bar);
        found.sort();
        Ok(found)
    }
}

/// A device may be wrong about an energy only where a correlation does not fit its byte.
fn check(claim: &Candidate, value: u64) -> Result {
    if claim.value == value || peak_sidelobe(&claim.spins) > i8::MAX as u64 {
        return Ok(());
    }
    Err(Error::Device(format!(
        "it computes wrongly. It gave the energy {} for a sequence that has {value}",
        claim.value
    )))
}
