//! Codes whose runs are short: one that is much like a given code, and a random one.

use std::collections::VecDeque;

use fastrand::Rng;

use super::Constraints;
use crate::sequence::spin;

/// The least and the greatest of some sums of spins, if there is any.
type Sums = Option<(i32, i32)>;

/// The most that one correlation steers a spin in `random`. For the peak, only those within this of
/// the greatest steer at all.
const STEERING_RANGE: i32 = 32;

/// A random code with no run above `max_run`, and with low correlations at these short `lags`.
///
/// Cutting the long runs of a random code would leave correlations in proportion to its length.
/// A walk cannot always mend those: with runs of at most 2, no flip changes their number. So each
/// spin leans towards the sign that lowers the peak so far, or the energy.
pub fn random(n: usize, max_run: usize, lags: &[usize], is_energy: bool, rng: &mut Rng) -> Vec<i8> {
    let (mut code, mut correlations) = (Vec::with_capacity(n), vec![0i32; lags.len()]);
    let (mut last, mut run) = (0, 0);
    for i in 0..n {
        let partners = lags.iter().map(|&lag| i.checked_sub(lag).map_or(0, |j| i32::from(code[j])));
        let peak = correlations.iter().fold(0, |peak, c| c.abs().max(peak));
        let weight = |c: &i32| match is_energy {
            true => c * STEERING_RANGE / peak.max(STEERING_RANGE),
            false => c.signum() * (STEERING_RANGE + c.abs() - peak).max(0),
        };
        let lean: i32 = correlations.iter().zip(partners.clone()).map(|(c, s)| weight(c) * s).sum();
        let chance = rng.i32(-2 * STEERING_RANGE..2 * STEERING_RANGE);
        let next = if run == max_run { -last } else { spin(lean > chance) };
        correlations.iter_mut().zip(partners).for_each(|(c, s)| *c += s * i32::from(next));
        (last, run) = (next, if next == last { run + 1 } else { 1 });
        code.push(next);
    }
    code
}

/// An open line with these fixed spins that meets the other constraints, and is much like `wish`.
/// It lays one run after another, and ends each as near to where the wish does as leaves a way to
/// complete the code.
pub fn with_short_runs(constraints: &Constraints, wish: &[i8], fixed: &[i8]) -> Option<Vec<i8>> {
    let (n, bound) = (wish.len(), constraints.max_imbalance.min(wish.len()) as i32);
    let rests = rests(fixed, constraints.max_run);
    let can_balance = |total: i32, sums: Sums| {
        sums.is_some_and(|(least, most)| total + least <= bound && total + most >= -bound)
    };
    let mut spin =
        [wish[0], -wish[0]].into_iter().find(|&s| can_balance(0, rests[0][side(s)].sums))?;
    let (mut code, mut total) = (Vec::with_capacity(n), 0);
    while code.len() < n {
        let start = code.len();
        let longest = rests[start][side(spin)].longest_run;
        let wished = wish[start..][..longest].iter().take_while(|&&s| s == spin).count();
        let total_with = |len: usize| total + i32::from(spin) * len as i32;
        let len = (0..=longest)
            .flat_map(|distance| [wished.saturating_sub(distance), wished + distance])
            .filter(|len| (1..=longest).contains(len))
            .find(|&len| can_balance(total_with(len), rests[start + len][side(-spin)].sums))?;
        code.resize(start + len, spin);
        (total, spin) = (total_with(len), -spin);
    }
    Some(code)
}

/// The spins from some position on, if a run of a given sign begins there.
#[derive(Clone, Copy)]
struct Rest {
    /// The most that this run can have.
    longest_run: usize,
    /// Every constraint bounds a sum of consecutive spins. So the sums that the rest can have leave
    /// no gaps, but for their parity, and two numbers describe them.
    sums: Sums,
}

fn side(spin: i8) -> usize {
    usize::from(spin < 0)
}

/// The `Rest` of each position and `side`, in linear time.
fn rests(fixed: &[i8], max_run: usize) -> Vec<[Rest; 2]> {
    let mut rests = vec![[Rest { longest_run: 0, sums: Some((0, 0)) }; 2]; fixed.len() + 1];
    let mut windows: [[Window; 2]; 2] = Default::default();
    for (start, spin) in (0..fixed.len()).rev().flat_map(|start| [(start, 1), (start, -1)]) {
        let next = rests[start + 1];
        let longest_run =
            if fixed[start] == -spin { 0 } else { max_run.min(next[side(spin)].longest_run + 1) };
        // The windows hold the sums as if the run began at position 0, so that all starts share them.
        let run_to = |end: usize| i32::from(spin) * end as i32;
        let [lows, negated_highs] = &mut windows[side(spin)];
        if let Some((least, most)) = next[side(-spin)].sums {
            lows.push(start + 1, least + run_to(start + 1));
            negated_highs.push(start + 1, -most - run_to(start + 1));
        }
        let last = start + longest_run;
        let sums = (lows.least_up_to(last).zip(negated_highs.least_up_to(last)))
            .map(|(low, negated_high)| (low - run_to(start), -negated_high - run_to(start)));
        rests[start][side(spin)] = Rest { longest_run, sums };
    }
    rests
}

/// The least value in a window of positions that slides down.
#[derive(Default)]
struct Window(VecDeque<(usize, i32)>);

impl Window {
    fn push(&mut self, position: usize, value: i32) {
        while self.0.back().is_some_and(|&(_, other)| other >= value) {
            self.0.pop_back();
        }
        self.0.push_back((position, value));
    }

    fn least_up_to(&mut self, last: usize) -> Option<i32> {
        while self.0.front()?.0 > last {
            self.0.pop_front();
        }
        Some(self.0.front()?.1)
    }
}
