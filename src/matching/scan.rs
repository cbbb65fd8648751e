//! The kernel: an odd half against the boxes and the leaves of the even halves.
//!
//! One look-up and one saturating addition serve a frequency for a whole vector of even halves.

use bytemuck::cast_slice;

use super::amplitudes::{Amplitudes, MAX_FREQUENCIES};
use super::bands::{AXES, Band, Boxes, FAN, Plane, Row};
use super::costs::{BUDGET, Costs, NO_LEVEL, level};
use crate::simd::{Lanes, SetBits};

/// The frequencies that are added to a leaf before it is tested again.
const PASS: usize = 8;

#[derive(Clone, Copy)]
struct Step {
    level: u8,
    frequency: u8,
}

/// An odd half, ready to be matched.
#[repr(C, align(64))]
pub struct Query {
    /// What its own cost leaves of the budget.
    slack: u8,
    axis_levels: [u8; AXES],
    /// The inner frequencies, strongest first: those reject soonest.
    steps: [Step; MAX_FREQUENCIES],
    pub half: u64,
}

impl Query {
    #[inline(always)]
    pub fn new<V: Lanes>(half: u64, own: u8, amplitudes: &Amplitudes, inner: usize) -> Self {
        let mut levels = Row([NO_LEVEL; FAN]);
        for (index, &amplitude) in amplitudes.iter().enumerate() {
            levels.0[index] = if index < inner { level(amplitude) } else { NO_LEVEL };
        }
        let mut steps = [Step { level: NO_LEVEL, frequency: 0 }; MAX_FREQUENCIES];
        let mut taken = 0u64;
        for (frequency, &level) in (0..).zip(&levels.0[..inner]) {
            let stronger = inner as u32 - at_most::<V>(&levels, level).count_ones();
            let rank = stronger + (taken >> stronger).trailing_ones();
            taken |= 1 << rank;
            steps[rank as usize] = Step { level, frequency };
        }
        Self { slack: BUDGET - own, axis_levels: *levels.0.first_chunk().unwrap(), steps, half }
    }

    /// The boxes in which a partner may lie.
    #[inline(always)]
    pub fn boxes<V: Lanes>(&self, boxes: &Boxes, costs: &Costs) -> u64 {
        let mut within = 0;
        for lane in (0..FAN).step_by(V::BYTES) {
            let mut sum = load::<V>(&boxes.least_own, lane);
            for (&level, [low, high]) in self.axis_levels.iter().zip(&boxes.ranges) {
                let [from, to] = &costs.from_and_to[usize::from(level)];
                let (low, high) = (load::<V>(low, lane), load::<V>(high, lane));
                sum = sum.saturating_add(low.look_up(from).max_unsigned(high.look_up(to)));
            }
            within |= sum.at_most(self.slack) << lane;
        }
        within
    }

    /// Those of `leaves` that hold a half whose whole bound is within the budget. `sums` is left
    /// with their bounds, for [`Query::partners`].
    #[inline(always)]
    pub fn leaves<V: Lanes>(
        &self,
        band: &Band,
        mut leaves: u64,
        costs: &Costs,
        sums: &mut Plane,
    ) -> u64 {
        let passes = self.steps.as_chunks::<PASS>().0;
        leaves = self.pass::<V>(&passes[0], band, leaves, costs, Some(band.own), sums);
        for steps in &passes[1..] {
            if leaves == 0 || steps[0].level == NO_LEVEL {
                break;
            }
            leaves = self.pass::<V>(steps, band, leaves, costs, None, sums);
        }
        leaves
    }

    #[inline(always)]
    pub fn partners<V: Lanes>(&self, sums: &Row) -> u64 {
        at_most::<V>(sums, self.slack)
    }

    #[inline(always)]
    fn pass<V: Lanes>(
        &self,
        steps: &[Step; PASS],
        band: &Band,
        leaves: u64,
        costs: &Costs,
        start: Option<&Plane>,
        sums: &mut Plane,
    ) -> u64 {
        let (mut planes, mut tables) = ([band.own; PASS], [[0; 16]; PASS]);
        for (index, step) in steps.iter().enumerate() {
            planes[index] = &band.codes[usize::from(step.frequency)];
            tables[index] = costs.residuals[usize::from(step.level)];
        }
        let mut kept = 0;
        for leaf in SetBits(leaves) {
            let mut least = V::fill(true);
            for lane in (0..FAN).step_by(V::BYTES) {
                let mut sum = load::<V>(&start.unwrap_or(sums)[leaf], lane);
                for (plane, table) in planes.iter().zip(&tables) {
                    sum = sum.saturating_add(load::<V>(&plane[leaf], lane).look_up(table));
                }
                sum.store(bytemuck::cast_slice_mut(&mut sums[leaf].0[lane..]));
                least = least.min_unsigned(sum);
            }
            kept |= u64::from(least.at_most(self.slack) != 0) << leaf;
        }
        kept
    }
}

#[inline(always)]
fn load<V: Lanes>(row: &Row, lane: usize) -> V {
    V::load(cast_slice(&row.0[lane..]))
}

#[inline(always)]
fn at_most<V: Lanes>(row: &Row, limit: u8) -> u64 {
    let mut within = 0;
    for lane in (0..FAN).step_by(V::BYTES) {
        within |= load::<V>(row, lane).at_most(limit) << lane;
    }
    within
}
