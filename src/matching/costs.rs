//! Lower bounds on a pair's cost, `Σ w (a + b − t)²`, in bytes.
//!
//! Here `a = U²` and `b = V²` are the powers of the halves, and the target `t` lies `μ` below `N`.
//! A half energy within `T` means a cost within the budget `2nT + nμ²`. Each term is
//! `own(a) + own(b) + residual(a, b)`, where `own(a) = max(0, a − t)²`. Powers are integers, in
//! eighths, and every rounding lowers a cost.

use super::amplitudes::{
    AMPLITUDE_BITS, AMPLITUDE_ERROR, Amplitudes, Frequencies, MAX_FREQUENCIES,
};
use super::halves::Parity;

/// Costs are scaled to a byte so that the budget is this. 255 is left for a sum that has saturated.
pub const BUDGET: u8 = 254;
/// A [`level`] that no amplitude has, used as padding. Its residual with every code is 0.
pub const NO_LEVEL: u8 = 255;

const POWER_BITS: u32 = 3;
const SQUARE_TO_POWER: u32 = 2 * AMPLITUDE_BITS - POWER_BITS;
/// Keeps an own cost within 32 bits.
const MOST_EXCESS: i32 = 4095;
const LEVEL_BITS: u32 = 5;
const TOP_LEVEL: u8 = NO_LEVEL - 1;

/// A cost for each of the 16 codes.
pub type Table = [u8; 16];

/// An amplitude in eighths, rounded down. The top level has no upper end.
#[inline(always)]
pub fn level(amplitude: i16) -> u8 {
    (amplitude >> LEVEL_BITS).min(TOP_LEVEL.into()) as u8
}

/// `t`
pub fn target(n: usize) -> i32 {
    (((2 * n - 1) << POWER_BITS) * 4 / 5) as i32
}

#[inline(always)]
pub fn least_power(amplitude: i32) -> i32 {
    (amplitude - AMPLITUDE_ERROR).max(0).pow(2) >> SQUARE_TO_POWER
}

#[inline(always)]
fn most_power(amplitude: i32) -> i32 {
    ((amplitude + AMPLITUDE_ERROR).pow(2) >> SQUARE_TO_POWER) + 1
}

/// At most the half energy, `Σ w (a + b − N)² / 2n`, and close to it.
#[inline(always)]
pub fn least_half_energy(
    n: usize,
    frequencies: &Frequencies,
    [even, odd]: &[Amplitudes; 2],
) -> u64 {
    let mean = (2 * n as i32 - 1) << POWER_BITS;
    let mut sum = 0;
    for index in 0..MAX_FREQUENCIES {
        let (u, v) = (even[index].into(), odd[index].into());
        let (least, most) = (least_power(u) + least_power(v), most_power(u) + most_power(v));
        let gap = (least - mean).max(mean - most).clamp(0, MOST_EXCESS);
        sum += frequencies.weights[index] * gap * gap;
    }
    (sum as u32 / ((2 * n as u32) << (2 * POWER_BITS))).into()
}

/// The least and the greatest power whose level is from `first` up to, but not, `end`.
fn powers(first: u8, end: u8) -> (i64, i64) {
    let amplitude = |level| i32::from(level) << LEVEL_BITS;
    let most = if end > TOP_LEVEL { i32::MAX } else { most_power(amplitude(end)) };
    (least_power(amplitude(first)).into(), most.into())
}

/// The first level of each of the 16 codes, and then the end of the last. A **code** is an
/// amplitude cut down to four bits. The codes are evenly spaced, and the last begins at `1.1 √t`.
fn first_levels(target: i32) -> [u8; 17] {
    let reach = (target << POWER_BITS).isqrt() as usize * 11 / 10;
    std::array::from_fn(|code| if code < 16 { (reach * code / 15) as u8 } else { NO_LEVEL })
}

pub struct Costs {
    target: i32,
    budget: u64,
    weights: [i32; MAX_FREQUENCIES],
    /// The index of `j = 0`, if it is among the frequencies.
    zero: Option<usize>,
    /// For each level.
    pub codes: [u8; 256],
    /// For each level of one half, the least residual with a code of the other.
    pub residuals: [Table; 256],
    /// For each level of one half, two tables: the least residual with a code or any above it, and
    /// with a code or any below it. Together they bound a box from its lowest and highest codes.
    pub from_and_to: [[Table; 2]; 256],
}

impl Costs {
    pub fn new(n: usize, frequencies: &Frequencies, threshold: u64) -> Self {
        let target = target(n);
        let shift = (((2 * n - 1) << POWER_BITS) - target as usize) as u64;
        let firsts = first_levels(target);
        let code = |level| firsts[1..16].partition_point(|&first| usize::from(first) <= level);
        let mut costs = Self {
            target,
            budget: n as u64 * (((2 * threshold) << (2 * POWER_BITS)) + shift * shift),
            weights: frequencies.weights,
            zero: frequencies.index_of(0),
            codes: std::array::from_fn(|level| code(level) as u8),
            residuals: [[0; 16]; 256],
            from_and_to: [[[0; 16]; 2]; 256],
        };
        for level in 0..=TOP_LEVEL {
            for code in 0..16 {
                let (a, b) = (powers(level, level + 1), powers(firsts[code], firsts[code + 1]));
                let [from, to] = costs.least_residuals(a, b);
                let level = usize::from(level);
                costs.residuals[level][code] = from.max(to);
                [costs.from_and_to[level][0][code], costs.from_and_to[level][1][code]] = [from, to];
            }
        }
        costs
    }

    /// The residual falls to 0 as `a + b` rises to the target, and past that it rises with both.
    /// So one bound comes from the least powers, and one from the greatest.
    fn least_residuals(&self, a: (i64, i64), b: (i64, i64)) -> [u8; 2] {
        let target = i64::from(self.target);
        let own = |power: i64| (power - target).max(0).pow(2);
        let too_much = own(a.0 + b.0) - own(a.0) - own(b.0);
        let too_little = (target - a.1 - b.1).max(0).pow(2);
        [too_much, too_little].map(|residual| self.byte(2 * residual as u64))
    }

    #[inline(always)]
    fn byte(&self, cost: u64) -> u8 {
        (cost * u64::from(BUDGET) / self.budget).min(255) as u8
    }

    /// The own cost of a half, unless that alone is over the budget.
    #[inline(always)]
    pub fn own(&self, layout: Parity, amplitudes: &Amplitudes) -> Option<u8> {
        let mut cost = 0;
        for (&amplitude, weight) in amplitudes.iter().zip(self.weights) {
            cost +=
                weight * (least_power(amplitude.into()) - self.target).clamp(0, MOST_EXCESS).pow(2);
        }
        if let (Parity::Even, Some(zero)) = (layout, self.zero) {
            // V(0) = 0, so nothing makes up for too little power there.
            cost += (self.target - most_power(amplitudes[zero].into())).max(0).pow(2);
        }
        (cost as u64 <= self.budget).then(|| self.byte(cost as u64))
    }
}
