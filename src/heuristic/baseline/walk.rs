//! The published tabu walk. Each step evaluates every single flip, barred or not.

use std::ops::ControlFlow::{self, Continue};

use super::{Random, Tally};
use crate::heuristic::landscapes::Energy;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shorts::{Shorts, equal_shorts, least_short, update};
use crate::heuristic::walk::worker::Candidate;
use crate::simd::{Lanes, SetBits};

const NEVER: i16 = i16::MAX;

pub struct Walker<V> {
    n: usize,
    landscape: Energy<V>,
    /// The first step at which each spin may flip again.
    free_from: Shorts,
    /// The rank of each flip that is allowed, and `NEVER` for the others.
    allowed: Shorts,
    /// `NEVER` in the lanes past the last spin, and the least short in the others.
    floors: Shorts,
    ties: Vec<usize>,
}

impl<V: Lanes> Walker<V> {
    pub fn new(n: usize) -> Self {
        let [free_from, allowed, mut floors] = [n; 3].map(Shorts::zeros::<V>);
        floors.fill(NEVER);
        floors[..n].fill(i16::MIN);
        Self { n, landscape: Energy::new(n), free_from, allowed, floors, ties: Vec::new() }
    }

    /// Goes to a sequence, which costs one evaluation.
    #[inline(always)]
    pub fn evaluate(&mut self, spins: Vec<i8>, tally: &mut Tally) -> ControlFlow<(), Candidate> {
        self.landscape.reset(&spins);
        tally.count(self.landscape.value(), || spins.clone())?;
        Continue(Candidate { spins, value: self.landscape.value() })
    }

    /// Walks on from `start`, the sequence last evaluated, and returns the best point on the way.
    #[inline(always)]
    pub fn walk(
        &mut self,
        start: Candidate,
        random: &mut Random,
        tally: &mut Tally,
    ) -> ControlFlow<(), Candidate> {
        let (mut best, steps) = (start, self.n / 2 + random.below(self.n));
        let mut spins = best.spins.clone();
        self.free_from.fill(0);
        for step in 0..steps {
            let rank = self.find_best_flips(step as i16, best.value);
            let energy = self.energy_after(rank);
            if !tally.count_if_uneventful(self.n as u64, energy) {
                self.count_each_flip(tally)?;
            }
            let position = self.ties[random.below(self.ties.len())];
            let tenure = steps / 10 + random.below((steps / 50).max(1));
            self.free_from[position] = (step + 1 + tenure) as i16;
            self.landscape.flip(position);
            spins[position] *= -1;
            if energy < best.value {
                best.spins.copy_from_slice(&spins);
                best.value = energy;
            }
        }
        Continue(best)
    }

    #[inline(always)]
    fn energy_after(&self, rank: i16) -> u64 {
        self.landscape.value().wrapping_add_signed(4 * i64::from(rank))
    }

    /// Lists the allowed flips of the lowest rank in `ties`, and returns that rank. A barred flip is
    /// allowed if it beats the walk's `best` energy.
    #[inline(always)]
    fn find_best_flips(&mut self, step: i16, best: u64) -> i16 {
        let gap = ((self.landscape.value() - best) / 4).min(NEVER as u64) as i16;
        let (step, gap, one) = (V::splat_short(step), V::splat_short(gap), V::splat_short(1));
        let (least, mut lowest) = (V::splat_short(i16::MIN), V::splat_short(NEVER));
        update!(
            _ in &mut self.allowed, rank in self.landscape.ranks(), free_from in self.free_from,
                floor in self.floors => {
                // Both are positive for a flip that is barred and does not beat the best.
                let (wait, lack) = (free_from.sub_shorts(step), rank.saturating_add_shorts(gap));
                let lack = lack.saturating_add_shorts(one);
                let is_out = wait.min_shorts(lack).max_shorts(V::zero()).min_shorts(one);
                // `i16::MIN − 1` wraps to `NEVER`, which a flip that is out thus gets as its rank.
                let rank = rank.max_shorts(floor).max_shorts(least.sub_shorts(is_out));
                lowest = lowest.min_shorts(rank);
                rank
            }
        );
        let lowest = least_short(lowest);
        self.ties.clear();
        for (vector, ranks) in self.allowed.chunks_exact(V::SHORTS).enumerate() {
            for bit in SetBits(equal_shorts(V::load_shorts(ranks), V::splat_short(lowest))) {
                self.ties.push(vector * V::SHORTS + bit / 2);
            }
        }
        lowest
    }

    /// Counts the evaluations of a step one by one, from the first spin to the last.
    #[cold]
    fn count_each_flip(&mut self, tally: &mut Tally) -> ControlFlow<()> {
        let ranks = V::outlined(
            #[inline(always)]
            || self.landscape.ranks()[..self.n].to_vec(),
        );
        ranks.into_iter().enumerate().try_for_each(|(position, rank)| {
            tally.count(self.energy_after(rank), || {
                let mut spins = self.landscape.spins();
                spins[position] *= -1;
                spins
            })
        })
    }
}
