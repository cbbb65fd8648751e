//! Tabu search: good sequences quickly, with no proof.
//!
//! Each thread walks from a random sequence, always flipping the spin that gives the lowest cost,
//! uphill if need be. A flipped spin stays put for a random number of steps, which keeps the walk
//! from turning back. A [`Landscape`] knows the costs of all flips at once.

mod energy;
mod peak;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;
use parking_lot::Mutex;

use crate::error::{check_length, check_skew_length};
use crate::run::{Crew, StopFlag};
use crate::sequence::{Objective, skew_symmetric, spin};
use crate::simd::Backend;
use crate::symmetry::canonical;
use crate::{Error, Result};

/// The change of energy in a flip then fits 32 bits, whatever the sequence.
pub const MAX_LENGTH: usize = 10_000;

/// Moves come in whole vectors. The spare ones are never free.
const MOVE_BLOCK: usize = 8;

/// A sequence with the costs of its neighbours. Mark every method `#[inline(always)]`.
trait Landscape {
    /// The spins that can be flipped are the first so many.
    fn moves(&self) -> usize;
    fn reset(&mut self, spins: &[i8]);
    fn spins(&self) -> Vec<i8>;
    /// The objective.
    fn value(&self) -> u64;
    /// Ranks the moves, lowest first. A move that brings the objective below `record` must rank
    /// first and below the number returned, which lets it overrule the tabu.
    fn rank_moves(&mut self, record: u64, ranks: &mut [i32]) -> i32;
    fn flip(&mut self, position: usize);
    /// The least and the greatest number of steps for which a flipped spin stays put.
    fn tenure(&self) -> (i32, i32);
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
    /// Where the first walk of each thread begins.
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
    /// A walk is cut off after this many steps for each move, and another begins.
    const WALK_LENGTH: usize = 2000;

    #[inline(always)]
    fn walk(&self, mut landscape: impl Landscape, mut rng: Rng, stop: &StopFlag) -> Result {
        let moves = landscape.moves();
        let mut ranks = vec![0; moves.next_multiple_of(MOVE_BLOCK)];
        let mut free_from = vec![i32::MAX; ranks.len()];
        let (shortest, longest) = landscape.tenure();
        let mut steps_left = self.options.steps.unwrap_or(u64::MAX);
        let mut start = self.options.start.clone();
        let mut record = self.best.lock().1;
        while steps_left > 0 {
            stop.check()?;
            landscape
                .reset(&start.take().unwrap_or_else(|| self.options.random_sequence(&mut rng)));
            free_from[..moves].fill(0);
            let length = steps_left.min((Self::WALK_LENGTH * moves) as u64) as i32;
            let mut step = 0;
            loop {
                if landscape.value() < record {
                    record = self.offer(landscape.spins(), landscape.value(), stop);
                }
                if step == length || stop.check().is_err() {
                    break;
                }
                let overruling = landscape.rank_moves(record, &mut ranks);
                let position = choose(&mut ranks, &free_from, step, overruling).min(moves - 1);
                landscape.flip(position);
                step += 1;
                free_from[position] = step + rng.i32(shortest..=longest);
            }
            steps_left -= step as u64;
            self.nodes.fetch_add(step as u64 * moves as u64, Relaxed);
        }
        Ok(())
    }

    /// Returns the best value so far.
    #[cold]
    fn offer(&self, spins: Vec<i8>, value: u64, stop: &StopFlag) -> u64 {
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

/// The first move of the lowest rank among those that are free or overrule the tabu.
#[inline(always)]
fn choose(ranks: &mut [i32], free_from: &[i32], step: i32, overruling: i32) -> usize {
    let mut lowest = [i32::MAX; MOVE_BLOCK];
    let blocks = ranks.as_chunks_mut::<MOVE_BLOCK>().0;
    for (ranks, free_from) in blocks.iter_mut().zip(free_from.as_chunks::<MOVE_BLOCK>().0) {
        let mut allowed = *ranks;
        for i in 0..MOVE_BLOCK {
            let is_allowed =
                (free_from[i] <= step) | ((allowed[i] < overruling) & (free_from[i] != i32::MAX));
            allowed[i] = if is_allowed { allowed[i] } else { i32::MAX };
            lowest[i] = lowest[i].min(allowed[i]);
        }
        *ranks = allowed;
    }
    let lowest = lowest.into_iter().fold(i32::MAX, i32::min);
    let mut first = [u32::MAX; MOVE_BLOCK];
    for (block, ranks) in blocks.iter().enumerate() {
        for i in 0..MOVE_BLOCK {
            first[i] = first[i].min(if ranks[i] == lowest {
                (block * MOVE_BLOCK + i) as u32
            } else {
                u32::MAX
            });
        }
    }
    first.into_iter().fold(u32::MAX, u32::min) as usize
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
            let Options { n, objective, skew, target, .. } = walker.options;
            if Some(value) <= target {
                return Ok(());
            }
            let rng = Rng::with_seed(seeds[thread]);
            backend.vectorised(
                #[inline(always)]
                || match objective {
                    Objective::Energy if skew => walker.walk(energy::SkewEnergy::new(n), rng, stop),
                    Objective::Energy => walker.walk(energy::Energy::new(n), rng, stop),
                    Objective::PeakSidelobe => walker.walk(peak::Peak::new(n), rng, stop),
                },
            )
        })?;
        Ok(Self { shared, crew })
    }

    /// The canonical best sequence so far, and its value of the objective.
    pub fn best(&self) -> (Vec<i8>, u64) {
        let (spins, value) = self.shared.best.lock().clone();
        (canonical(&spins), value)
    }

    /// The neighbours ranked in the walks that have ended.
    pub fn nodes(&self) -> u64 {
        self.shared.nodes.load(Relaxed)
    }
}
fn knob(name: &str, default: i32) -> i32 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}
