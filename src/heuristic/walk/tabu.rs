//! Which spins have to stay put, and the best move among the others.

use fastrand::Rng;

use super::shorts::{equal_shorts, least_short, update};
use crate::simd::{Lanes, MAX_WIDTH};

/// The steps after which the counters start again, and with them every spin is free.
const EPOCH: i16 = 1 << 14;
const FOR_EVER: i16 = i16::MAX;

#[derive(Default)]
pub struct Tabu {
    /// The last step at which each spin is held. Those that are no moves are held for ever.
    held_until: Vec<i16>,
    longest_hold: u64,
    step: i16,
}

impl Tabu {
    /// Any position that is not among the `moves` is never chosen, and the first move must be 0.
    pub fn new(moves: impl Iterator<Item = usize> + Clone, longest_hold: u64) -> Self {
        let len = moves.clone().max().unwrap_or(0) + 1;
        // A landscape pads its ranks to whole vectors, so `best` may read past the last move.
        let mut held_until = vec![FOR_EVER; len + MAX_WIDTH];
        moves.for_each(|position| held_until[position] = 0);
        Self { held_until, longest_hold, step: 1 }
    }

    #[inline(always)]
    pub fn allows(&self, position: usize) -> bool {
        self.held_until[position] < self.step
    }

    /// Notes the flip of a spin, which ends a step.
    #[inline(always)]
    pub fn hold(&mut self, position: usize, rng: &mut Rng) {
        self.held_until[position] =
            self.step + 1 + ((u64::from(rng.u32(..)) * self.longest_hold) >> 32) as i16;
        self.step += 1;
        if self.step == EPOCH {
            self.held_until.iter_mut().filter(|held| **held != FOR_EVER).for_each(|held| *held = 0);
            self.step = 1;
        }
    }

    /// The first allowed move of the lowest rank, or move 0 if all are held. It spoils the ranks.
    #[inline(always)]
    pub fn best<V: Lanes>(&self, ranks: &mut [i16]) -> usize {
        let (step, one, worst) =
            (V::splat_short(self.step - 1), V::splat_short(1), V::splat_short(i16::MAX));
        let mut lowest = worst;
        update!(rank in ranks, held_until in self.held_until => {
            let held = held_until.sub_shorts(step).max_shorts(V::zero()).min_shorts(one);
            // `held` is 1 for a held spin and else 0. `i16::MIN − 1` wraps to `i16::MAX`, so this
            // gives a held spin the worst rank and leaves the others alone.
            let rank = rank.max_shorts(V::splat_short(i16::MIN).sub_shorts(held));
            lowest = lowest.min_shorts(rank);
            rank
        });
        let lowest = V::splat_short(least_short(lowest));

        let mut best = 0;
        for (vector, ranks) in ranks.chunks_exact(V::SHORTS).enumerate().rev() {
            let equal = equal_shorts(V::load_shorts(ranks), lowest);
            let position = vector * V::SHORTS + equal.trailing_zeros() as usize / 2;
            best = std::hint::select_unpredictable(equal == 0, best, position);
        }
        best
    }
}
