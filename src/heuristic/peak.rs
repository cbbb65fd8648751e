//! The peak sidelobe level, reached by way of `Σ C_k⁴`.
//!
//! The level itself is the same for most neighbours, so the fourth powers rank the moves. A
//! neighbour that sets a record in the level is taken regardless. Single precision holds every
//! correlation exactly, and each move's sum is added up in one order on all back ends.

use super::Landscape;
use super::tabu::Tabu;
use crate::sequence::correlation;

/// So many moves are ranked together.
const MOVE_BLOCK: usize = 16;

pub struct Peak {
    n: usize,
    /// `s_i` at index `n + i`, between zeros.
    spins: Vec<f32>,
    /// `C_k` at index `k − 1`.
    correlations: Vec<f32>,
    level: f32,
}

impl Peak {
    #[inline(always)]
    fn update_level(&mut self) {
        self.level =
            self.correlations.iter().map(|c| c.abs().to_bits()).max().map_or(0.0, f32::from_bits);
    }
}

impl Landscape for Peak {
    const WALKERS: usize = 1;

    fn new(n: usize) -> Self {
        Self { n, spins: vec![0.0; 3 * n + MOVE_BLOCK], correlations: vec![0.0; n - 1], level: 0.0 }
    }

    fn moves(&self) -> usize {
        self.n
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        self.spins[self.n..].iter_mut().zip(spins).for_each(|(slot, &s)| *slot = s.into());
        for (index, c) in self.correlations.iter_mut().enumerate() {
            *c = correlation(spins, index + 1) as f32;
        }
        self.update_level();
    }

    fn spins(&self) -> Vec<i8> {
        self.spins[self.n..2 * self.n].iter().map(|&s| s as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.level as u64
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, record: u64) -> usize {
        let record_square = (record * record) as f32;
        let mut best = (f32::INFINITY, 0);
        for start in (0..self.n).step_by(MOVE_BLOCK) {
            let first = self.n + start;
            let deltas: [f32; MOVE_BLOCK] = std::array::from_fn(|i| -2.0 * self.spins[first + i]);
            let after = self.spins[first + 1..].windows(MOVE_BLOCK);
            let before = self.spins[..first + MOVE_BLOCK - 1].windows(MOVE_BLOCK).rev();
            let (mut sums, mut peaks) = ([0.0f32; MOVE_BLOCK], [0; MOVE_BLOCK]);
            for ((c, after), before) in self.correlations.iter().zip(after).zip(before) {
                for i in 0..MOVE_BLOCK {
                    let flipped = c + deltas[i] * (after[i] + before[i]);
                    let square = flipped * flipped;
                    sums[i] += square * square;
                    // Numbers that are not negative are ordered as their bits are.
                    peaks[i] = peaks[i].max(square.to_bits() as i32);
                }
            }
            for (i, position) in (start..self.n).take(MOVE_BLOCK).enumerate() {
                if peaks[i] < record_square.to_bits() as i32 {
                    return position;
                }
                if sums[i] < best.0 && tabu.allows(position) {
                    best = (sums[i], position);
                }
            }
        }
        best.1
    }

    #[inline(always)]
    fn flip(&mut self, position: usize) {
        let centre = self.n + position;
        let delta = -2.0 * self.spins[centre];
        let neighbours = self.spins[centre + 1..].iter().zip(self.spins[..centre].iter().rev());
        for (c, (after, before)) in self.correlations.iter_mut().zip(neighbours) {
            *c += delta * (after + before);
        }
        self.spins[centre] += delta;
        self.update_level();
    }
}
