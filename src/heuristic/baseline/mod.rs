//! The published searches that other optimisers are compared with: the memetic tabu search of
//! Gallardo, Cotta and Fernández, and its tabu walks alone. docs/baselines.md states their rules.
//!
//! A seed gives the same run in every release. So the rules, and the order in which they draw
//! random numbers, never change.

mod random;
mod tally;
#[cfg(test)]
mod tests;
mod walk;

use std::ops::ControlFlow::{self, Continue};

use random::Random;
pub use tally::{Improvement, Tally};
use walk::Walker;

use crate::error::check_length;
use crate::heuristic::walk::worker::Candidate;
use crate::problem::{Kind, Problem};
use crate::simd::{Backend, Kernel, Lanes};
use crate::{Error, Result};

/// Up to here, the rank of a flip, which is a quarter of its change of the energy, fits 16 bits for
/// every sequence.
pub const MAX_LENGTH: usize = 200;

const POPULATION: usize = 100;
const CROSSOVERS_IN_TEN: usize = 9;
const TOURNAMENT: usize = 3;

#[derive(Clone)]
pub struct Options {
    pub n: usize,
    /// Without a population to breed from, each walk begins at a random sequence.
    pub is_memetic: bool,
    pub target: u64,
    pub max_evaluations: u64,
    /// The members of the first population end to end, or the starts of the first walks.
    pub first: Vec<i8>,
    pub seed: u64,
}

/// One run, which works on the calling thread for as long as it is asked to.
pub struct Baseline {
    options: Options,
    random: Random,
    /// How many given or random sequences have been taken so far. Children do not count.
    founders: usize,
    population: Vec<Candidate>,
    pub tally: Tally,
}

impl Baseline {
    pub fn new(options: Options) -> Result<Self> {
        check_length(options.n, MAX_LENGTH, "a baseline")?;
        if options.max_evaluations == 0 {
            return Err(Error::Invalid("a run needs at least one evaluation".into()));
        }
        let problem = Problem::new(Kind::Energy, options.n)?;
        options
            .first
            .chunks(options.n)
            .try_for_each(|row| problem.check_member(row, "a member"))?;
        let tally = Tally::new(options.target, options.max_evaluations);
        let random = Random::new(options.seed);
        Ok(Self { options, random, founders: 0, population: Vec::new(), tally })
    }

    /// Works for about so many evaluations, and returns whether the run has ended.
    pub fn advance(&mut self, evaluations: u64, backend: Backend) -> bool {
        let pause = self.tally.evaluations.saturating_add(evaluations);
        self.tally.has_ended() || backend.run(Advance { baseline: self, pause }).is_break()
    }

    /// Adds a member to the first population, or makes one walk.
    #[inline(always)]
    fn take_turn<V: Lanes>(&mut self, walker: &mut Walker<V>) -> ControlFlow<()> {
        let given = self.options.first.len() / self.options.n;
        let size = if given == 0 { POPULATION } else { given };
        let breeds = self.options.is_memetic && self.population.len() == size;
        let start = if breeds { self.child() } else { self.founder() };
        let start = walker.evaluate(start, &mut self.tally)?;
        if self.options.is_memetic && !breeds {
            self.population.push(start);
            return Continue(());
        }
        let best = walker.walk(start, &mut self.random, &mut self.tally)?;
        let is_twin = |member: &Candidate| member.value == best.value && member.spins == best.spins;
        if breeds && !self.population.iter().any(is_twin) {
            self.population[self.random.below(size)] = best;
        }
        Continue(())
    }

    /// The next given sequence, or a random one when none is left.
    fn founder(&mut self) -> Vec<i8> {
        let given = self.options.first.chunks(self.options.n).nth(self.founders);
        self.founders += 1;
        match given {
            Some(spins) => spins.to_vec(),
            None => (0..self.options.n).map(|_| [1, -1][self.random.below(2)]).collect(),
        }
    }

    fn child(&mut self) -> Vec<i8> {
        let (n, population, random) = (self.options.n, &self.population, &mut self.random);
        let mut child: Vec<i8> = if random.below(10) < CROSSOVERS_IN_TEN {
            let parents = [parent(population, random), parent(population, random)];
            (0..n).map(|i| parents[random.below(2)][i]).collect()
        } else {
            population[random.below(population.len())].spins.clone()
        };
        child.iter_mut().filter(|_| random.below(n) == 0).for_each(|spin| *spin = -*spin);
        child
    }
}

/// The best of a few random members, and of equals the first drawn.
fn parent<'a>(population: &'a [Candidate], random: &mut Random) -> &'a [i8] {
    let drawn = (0..TOURNAMENT).map(|_| &population[random.below(population.len())]);
    &drawn.min_by_key(|member| member.value).expect("a tournament is not empty").spins
}

struct Advance<'a> {
    baseline: &'a mut Baseline,
    pause: u64,
}

impl Kernel for Advance<'_> {
    type Output = ControlFlow<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let mut walker = Walker::<V>::new(self.baseline.options.n);
        while self.baseline.tally.evaluations < self.pause {
            self.baseline.take_turn(&mut walker)?;
        }
        Continue(())
    }
}
