//! Tabu search on any landscape.
//!
//! A walker always flips the spin that gives the lowest cost, uphill if need be. A flipped spin
//! stays put for a random number of steps, which keeps the walk from turning back. At each deep
//! minimum the walker also looks at the [`shifts`] of its sequence, but does not go there.
//!
//! At short lengths a step is a short chain of dependent instructions, which leaves the processor
//! partly idle. So a thread has a **team** of independent walkers. They take each part of a step in
//! turn, and the processor overlaps their work.

pub mod shifts;
pub mod shorts;
pub mod strand;
pub mod tabu;
pub mod worker;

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

    /// Treats a sequence that was found elsewhere as a walk would, and returns its value.
    fn visit(&mut self, spins: &[i8], best: &mut Candidate, worker: &Worker) -> u64;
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

    /// Returns the steps taken, which are fewer if the search is stopped.
    #[inline(always)]
    fn step(&mut self, steps: u64, best: &mut Candidate, worker: &mut Worker) -> u64 {
        let record = worker.board.record();
        for step in 0..steps {
            if worker.stop.check().is_err() {
                return step;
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
                Self::judge(landscape, &mut self.shifts, record, best, worker);
            }
        }
        steps
    }

    /// Keeps the sequence, or a shift of it, if that beats `best`.
    #[inline(always)]
    fn judge(
        landscape: &L,
        shifts: &mut Shifts<V>,
        record: u64,
        best: &mut Candidate,
        worker: &Worker,
    ) {
        if landscape.value() < best.value {
            Self::keep(landscape, best, worker);
        }
        if let Some(minimum) = landscape.deep_minimum(record.min(best.value))
            && shifts.improve(minimum, best)
        {
            worker.offer(best);
        }
    }

    /// Not inlined, so that its long code stands once.
    #[inline(never)]
    fn reset(landscape: &mut L, spins: &[i8]) {
        V::outlined(
            #[inline(always)]
            || landscape.reset(spins),
        );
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
            Self::reset(landscape, &starts(&mut worker.rng));
            *tabu = Tabu::new(landscape.moves(), landscape.longest_hold());
            if landscape.value() < best.value {
                Self::keep(landscape, best, worker);
            }
        }
        let (size, moves) = (self.walkers.len() as u64, self.walkers[0].landscape.moves().len());
        let steps = worker.steps_left.div_ceil(size).min(steps.max(1) as u64);
        let taken = V::outlined(
            #[inline(always)]
            || self.step(steps, best, worker),
        );
        worker.count(taken * size, moves);
        worker.check()
    }

    fn visit(&mut self, spins: &[i8], best: &mut Candidate, worker: &Worker) -> u64 {
        let landscape = &mut self.walkers[0].landscape;
        Self::reset(landscape, spins);
        V::outlined(
            #[inline(always)]
            || {
                Self::judge(landscape, &mut self.shifts, worker.board.record(), best, worker);
                landscape.exact_value()
            },
        )
    }
}
