//! Which spins have to stay put, and the best move among the others.

use std::ops::Range;

use fastrand::Rng;

use super::shorts::update;
use crate::simd::{Lanes, MAX_WIDTH};

/// The steps after which the counters start again, and with them every spin is free.
const EPOCH: i16 = 1 << 14;

#[derive(Default)]
pub struct Tabu {
    /// The last step at which each spin is held. Those that are no moves are held for ever.
    held_until: Vec<i16>,
    moves: Range<usize>,
    longest_hold: u64,
    step: i16,
}

impl Tabu {
    pub fn new(moves: Range<usize>, longest_hold: u64) -> Self {
        let mut held_until = vec![i16::MAX; moves.end.max(1).next_multiple_of(MAX_WIDTH / 2)];
        held_until[moves.clone()].fill(0);
        Self { held_until, moves, longest_hold, step: 1 }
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
            *self = Self::new(self.moves.clone(), self.longest_hold);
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
            // The least short less 1 wraps to the greatest.
            let rank = rank.max_shorts(V::splat_short(i16::MIN).sub_shorts(held));
            lowest = lowest.min_shorts(rank);
            rank
        });
        let mut shorts = [0; MAX_WIDTH / 2];
        lowest.store_shorts(&mut shorts);
        let lowest = V::splat_short(
            shorts[..V::SHORTS].iter().fold(i16::MAX, |lowest, &rank| lowest.min(rank)),
        );

        let mut best = 0;
        for (vector, ranks) in ranks.chunks_exact(V::SHORTS).enumerate().rev() {
            let equal_bytes = (V::load_shorts(ranks) ^ lowest).at_most(0);
            let equal = equal_bytes & equal_bytes >> 1 & (u64::MAX / 3);
            let position = vector * V::SHORTS + equal.trailing_zeros() as usize / 2;
            best = std::hint::select_unpredictable(equal == 0, best, position);
        }
        if best < self.moves.end { best } else { 0 }
    }
}
