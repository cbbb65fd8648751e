//! Tabu search on any landscape.
//!
//! A walker always flips the spin that gives the lowest cost, uphill if need be. A flipped spin
//! stays put for a random number of steps, which keeps the walk from turning back. At each deep
//! minimum the walker also looks at the [`shifts`] of its sequence, but does not go there.
//!
//! At short lengths a step is a short chain of dependent instructions, which leaves the processor
//! partly idle. So a thread has a **team** of independent walkers. They take each part of a step in
//! turn, and the processor overlaps their work.

pub mod race;
pub mod shifts;
pub mod shorts;
pub mod strand;
pub mod tabu;
pub mod worker;

use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;

use crate::Result;
use crate::simd::Lanes;
use shifts::{Minimum, Shifts};
use tabu::Tabu;
use worker::{Candidate, Worker};

/// A sequence with the costs of its neighbours. Mark every method `#[inline(always)]`.
pub trait Landscape {
    /// A flipped spin stays put for 1 to this many steps.
    #[inline(always)]
    fn longest_hold(&self) -> u64 {
        6
    }
    /// The numbers of the moves, in the order of the spins that they flip. Under skew symmetry a
    /// move flips a spin with its mirror image, so only the first half has moves.
    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone;
    fn reset(&mut self, spins: &[i8]);
    fn spins(&self) -> Vec<i8>;
    /// The measure, as far as it is tracked.
    fn value(&self) -> u64;
    /// The measure for certain, at more cost.
    #[inline(always)]
    fn exact_value(&self) -> u64 {
        self.value()
    }
    /// The best move that the tabu allows. `record` is the value to beat.
    fn choose(&mut self, tabu: &Tabu, record: u64) -> usize;
    fn flip(&mut self, position: usize);
    /// Completes a flip.
    #[inline(always)]
    fn settle(&mut self, _position: usize) {}
    /// The sequence, if it is so near to the `record` that its shifts are worth a try.
    #[inline(always)]
    fn deep_minimum(&self, _record: u64) -> Option<Minimum<'_>> {
        None
    }
}

pub trait Team {
    fn size(&self) -> usize;

    /// Sends each walker from a start of its own for some steps. Whatever beats `best` replaces it,
    /// and is offered to the search.
    fn walk(
        &mut self,
        starts: &mut dyn FnMut(&mut Rng) -> Vec<i8>,
        steps: usize,
        best: &mut Candidate,
        worker: &mut Worker,
    ) -> Result;

    /// Takes the last walks further. Returns the sum of the values on the way.
    fn go_on(&mut self, steps: usize, best: &mut Candidate, worker: &mut Worker) -> Result<u64>;
}

struct Walker<L> {
    landscape: L,
    tabu: Tabu,
    position: usize,
}

pub struct Walkers<V, L> {
    walkers: Vec<Walker<L>>,
    shifts: Shifts<V>,
}

impl<V: Lanes, L: Landscape + 'static> Walkers<V, L> {
    /// `landscape` is given the number of each walker.
    pub fn team(size: usize, landscape: impl Fn(usize) -> L) -> Box<dyn Team> {
        let walker = |i| Walker { landscape: landscape(i), tabu: Tabu::default(), position: 0 };
        Box::new(Self { walkers: (0..size).map(walker).collect(), shifts: Shifts::new() })
    }

    /// Returns the steps taken, which are fewer if the search is stopped, and the sum of the values.
    #[inline(always)]
    fn step(&mut self, steps: u64, best: &mut Candidate, worker: &mut Worker) -> (u64, u64) {
        let (record, mut sum) = (worker.board.record(), 0u64);
        for step in 0..steps {
            if worker.stop.check().is_err() {
                return (step, sum);
            }
            for Walker { landscape, tabu, position } in &mut self.walkers {
                *position = landscape.choose(tabu, record.min(best.value));
                tabu.hold(*position, &mut worker.rng);
            }
            for Walker { landscape, position, .. } in &mut self.walkers {
                landscape.flip(*position);
            }
            for Walker { landscape, position, .. } in &mut self.walkers {
                landscape.settle(*position);
                sum = sum.saturating_add(landscape.value());
                if landscape.value() < best.value {
                    Self::keep(landscape, best, worker);
                }
                if let Some(minimum) = landscape.deep_minimum(record.min(best.value))
                    && self.shifts.improve(minimum, best)
                {
                    worker.offer(best);
                }
            }
        }
        (steps, sum)
    }

    #[cold]
    fn keep(landscape: &L, best: &mut Candidate, worker: &Worker) {
        let value = V::outlined(
            #[inline(always)]
            || landscape.exact_value(),
        );
        if value < best.value {
            *best = Candidate { spins: landscape.spins(), value };
            worker.offer(best);
        }
    }
}

impl<V: Lanes, L: Landscape + 'static> Team for Walkers<V, L> {
    fn size(&self) -> usize {
        self.walkers.len()
    }

    fn walk(
        &mut self,
        starts: &mut dyn FnMut(&mut Rng) -> Vec<i8>,
        steps: usize,
        best: &mut Candidate,
        worker: &mut Worker,
    ) -> Result {
        for Walker { landscape, tabu, .. } in &mut self.walkers {
            worker.check()?;
            let spins = starts(&mut worker.rng);
            V::outlined(
                #[inline(always)]
                || landscape.reset(&spins),
            );
            *tabu = Tabu::new(landscape.moves(), landscape.longest_hold());
            if landscape.value() < best.value {
                Self::keep(landscape, best, worker);
            }
        }
        self.go_on(steps, best, worker).map(drop)
    }

    fn go_on(&mut self, steps: usize, best: &mut Candidate, worker: &mut Worker) -> Result<u64> {
        let (size, moves) =
            (self.walkers.len() as u64, self.walkers[0].landscape.moves().len() as u64);
        let steps = worker.steps_left.div_ceil(size).min(steps.max(1) as u64);
        let (taken, sum) = V::outlined(
            #[inline(always)]
            || self.step(steps, best, worker),
        );
        worker.steps_left = worker.steps_left.saturating_sub(size * steps);
        worker.board.nodes.fetch_add(taken * size * moves, Relaxed);
        worker.check().map(|()| sum)
    }
}
