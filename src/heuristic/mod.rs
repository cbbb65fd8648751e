//! Tabu search: good sequences quickly, with no proof.
//!
//! A walker starts from a random sequence and always flips the spin that gives the lowest cost,
//! uphill if need be. A flipped spin stays put for a random number of steps, which keeps the walk
//! from turning back. A [`Landscape`] knows the costs of all flips at once.
//!
//! A step is a short chain of dependent instructions. So each thread has several walkers, which
//! take every part of a step in turn and fill each other's waits.

mod energy;
mod field;
mod peak;
mod shorts;
mod tabu;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;
use parking_lot::Mutex;
use tabu::Tabu;

use crate::error::{check_length, check_skew_length};
use crate::run::{Crew, StopFlag};
use crate::sequence::{self, Objective, skew_symmetric, spin};
use crate::simd::{Backend, Kernel, Lanes};
use crate::symmetry::canonical;
use crate::{Error, Result};

/// Up to here, the change of energy in a flip fits 16 bits with a margin of ten deviations.
pub const MAX_LENGTH: usize = 2000;

/// A sequence with the costs of its neighbours. Mark every method `#[inline(always)]`.
trait Landscape {
    /// How many of them share a thread.
    const WALKERS: usize;

    fn new(n: usize) -> Self;
    /// The spins that can be flipped are the first so many.
    fn moves(&self) -> usize;
    fn reset(&mut self, spins: &[i8]);
    fn spins(&self) -> Vec<i8>;
    /// The objective, as far as it is tracked. A record is evaluated afresh.
    fn value(&self) -> u64;
    /// The best move that the tabu allows. `record` is the best value so far.
    fn choose(&mut self, tabu: &Tabu, record: u64) -> usize;
    fn flip(&mut self, position: usize);
    /// Completes a flip.
    #[inline(always)]
    fn settle(&mut self, _position: usize) {}
}

#[derive(Clone)]
pub struct Options {
    pub n: usize,
    pub objective: Objective,
    pub skew: bool,
    pub seed: u64,
    /// Ends the search once the objective is this low.
    pub target: Option<u64>,
    /// Ends each thread after so many steps.
    pub steps: Option<u64>,
    /// Where the first walk of each thread begins, unless it is far worse than a random sequence.
    pub start: Option<Vec<i8>>,
}

impl Options {
    fn random_sequence(&self, rng: &mut Rng) -> Vec<i8> {
        let mut spins: Vec<i8> = (0..self.n).map(|_| spin(rng.bool())).collect();
        if self.skew {
            spins = skew_symmetric(&spins[..self.n.div_ceil(2)]);
        }
        spins
    }

    fn check(&self) -> Result {
        check_length(self.n, MAX_LENGTH, "the heuristic search")?;
        if self.skew {
            check_skew_length(self.n)?;
            if self.objective != Objective::Energy {
                return Err(Error::Invalid(
                    "the skew-symmetric heuristic minimises only the energy".into(),
                ));
            }
        }
        let Some(start) = &self.start else { return Ok(()) };
        if start.len() != self.n {
            return Err(Error::Invalid(format!("start has {} spins, not {}", start.len(), self.n)));
        }
        if self.skew && skew_symmetric(&start[..self.n.div_ceil(2)]) != *start {
            return Err(Error::Invalid("start is not skew-symmetric".into()));
        }
        Ok(())
    }
}

struct Shared {
    options: Options,
    best: Mutex<(Vec<i8>, u64)>,
    nodes: AtomicU64,
}

impl Shared {
    /// A walk ends after this many steps for each move, and another begins.
    const WALK_LENGTH: usize = 50;

    #[inline(always)]
    fn walk<L: Landscape>(&self, mut rng: Rng, stop: &StopFlag) -> Result {
        let Options { n, steps, .. } = self.options;
        let mut walkers: Vec<_> =
            (0..L::WALKERS).map(|_| (L::new(n), Tabu::default(), 0)).collect();
        let moves = walkers[0].0.moves();
        let mut rounds_left = steps.unwrap_or(u64::MAX).div_ceil(L::WALKERS as u64);
        let mut start =
            self.options.start.clone().filter(|start| sequence::energy(start) <= (n * n) as u64);
        let mut record = self.best.lock().1;
        while rounds_left > 0 {
            for (landscape, tabu, _) in &mut walkers {
                stop.check()?;
                let spins = start.take().unwrap_or_else(|| self.options.random_sequence(&mut rng));
                landscape.reset(&spins);
                *tabu = Tabu::new(moves);
                record = self.offer(spins, stop);
            }
            let length = rounds_left.min((Self::WALK_LENGTH * moves) as u64);
            let mut rounds = 0;
            while rounds < length && stop.check().is_ok() {
                for (landscape, tabu, position) in &mut walkers {
                    *position = landscape.choose(tabu, record);
                    tabu.hold(*position, &mut rng);
                }
                for (landscape, _, position) in &mut walkers {
                    landscape.flip(*position);
                }
                for (landscape, _, position) in &mut walkers {
                    landscape.settle(*position);
                    if landscape.value() < record {
                        record = self.offer(landscape.spins(), stop);
                    }
                }
                rounds += 1;
            }
            rounds_left -= rounds.max(1);
            self.nodes.fetch_add(rounds * (L::WALKERS * moves) as u64, Relaxed);
        }
        Ok(())
    }

    /// Returns the best value so far.
    #[cold]
    fn offer(&self, spins: Vec<i8>, stop: &StopFlag) -> u64 {
        let value = self.options.objective.of(&spins);
        let mut best = self.best.lock();
        if value < best.1 {
            *best = (spins, value);
        }
        if Some(best.1) <= self.options.target {
            stop.raise();
        }
        best.1
    }
}

struct WalkOn<'a> {
    shared: &'a Shared,
    rng: Rng,
    stop: &'a StopFlag,
}

impl Kernel for WalkOn<'_> {
    type Output = Result;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Result {
        let Self { shared, rng, stop } = self;
        match shared.options.objective {
            Objective::Energy if shared.options.skew => V::outlined(
                #[inline(always)]
                || shared.walk::<energy::SkewEnergy<V>>(rng, stop),
            ),
            Objective::Energy => V::outlined(
                #[inline(always)]
                || shared.walk::<energy::Energy<V>>(rng, stop),
            ),
            Objective::PeakSidelobe => V::outlined(
                #[inline(always)]
                || shared.walk::<peak::Peak<V>>(rng, stop),
            ),
        }
    }
}

/// A heuristic search under way. Dropping it stops the threads.
pub struct Walk {
    shared: Arc<Shared>,
    pub crew: Crew,
}

impl Walk {
    pub fn start(options: Options, threads: usize, backend: Backend) -> Result<Self> {
        options.check()?;
        let mut rng = Rng::with_seed(options.seed);
        let first = options.start.clone().unwrap_or_else(|| options.random_sequence(&mut rng));
        let value = options.objective.of(&first);
        let seeds: Vec<u64> = (0..threads).map(|_| rng.u64(..)).collect();
        let shared = Arc::new(Shared {
            options,
            best: Mutex::new((first, value)),
            nodes: AtomicU64::new(0),
        });
        let walker = Arc::clone(&shared);
        let crew = Crew::start(threads, move |thread, stop| {
            backend.run(WalkOn { shared: &walker, rng: Rng::with_seed(seeds[thread]), stop })
        })?;
        Ok(Self { shared, crew })
    }

    /// The canonical best sequence so far, and its value of the objective.
    pub fn best(&self) -> (Vec<i8>, u64) {
        let (spins, value) = self.shared.best.lock().clone();
        (canonical(&spins).collect(), value)
    }

    /// The neighbours ranked in the walks that have ended.
    pub fn nodes(&self) -> u64 {
        self.shared.nodes.load(Relaxed)
    }
}
