//! What every code of a family must meet, and the way from any code to one that does.

use fastrand::Rng;

use super::runs::with_short_runs;
use crate::{Error, Result};

#[derive(Clone)]
pub struct Constraints {
    /// For each position its spin, or 0 where that is free.
    pub fixed: Vec<i8>,
    /// The greatest `|Σ s|`.
    pub max_imbalance: usize,
    /// The longest run of equal spins.
    pub max_run: usize,
    /// Whether a run goes on around the ring.
    pub periodic: bool,
}

pub fn sum(code: &[i8]) -> i32 {
    code.iter().map(|&s| i32::from(s)).sum()
}

impl Constraints {
    pub fn is_balanced(&self, sum: i32) -> bool {
        sum.unsigned_abs() as usize <= self.max_imbalance
    }

    /// Whether a flip keeps the fixed spins and the longest run, and leaves a code whose spins add up
    /// to `sum` at most one flip out of balance. Without that, a zero sum would allow no flip.
    #[inline(always)]
    pub fn allow_flip(&self, code: &[i8], sum: i32, position: usize) -> bool {
        self.fixed[position] == 0
            && (sum - 2 * i32::from(code[position])).unsigned_abs() as usize
                <= self.max_imbalance + 2
            && self.is_short_run(code, position, -code[position])
    }

    /// Whether the run through a position is short enough, with `spin` in that place.
    #[inline(always)]
    fn is_short_run(&self, code: &[i8], position: usize, spin: i8) -> bool {
        let (before, after) = (&code[..position], &code[position + 1..]);
        let (wraps_forwards, wraps_back) =
            if self.periodic { (before, after) } else { (&[][..], &[][..]) };
        let is_equal = |s: &&i8| **s == spin;
        self.max_run >= code.len()
            || after.iter().chain(wraps_forwards).take_while(is_equal).count()
                + wraps_back.iter().chain(before).rev().take_while(is_equal).count()
                < self.max_run
    }

    pub fn allow(&self, code: &[i8]) -> bool {
        let is_run_start = |i: &usize| *i == 0 || code[i - 1] != code[*i];
        self.fixed.iter().zip(code).all(|(&fixed, &s)| fixed != -s)
            && self.is_balanced(sum(code))
            && (0..code.len()).filter(is_run_start).all(|i| self.is_short_run(code, i, code[i]))
    }

    /// A code that meets the constraints and is much like `wish`, or that very one if it does.
    /// It fails only if there is no such code at all.
    pub fn repaired(&self, wish: &[i8], rng: &mut Rng) -> Result<Vec<i8>> {
        let cause = "however the free spins are set, the code breaks max_run or max_imbalance";
        self.repair(wish, rng)
            .ok_or_else(|| Error::Invalid(format!("no code can meet this: {cause}")))
    }

    fn repair(&self, wish: &[i8], rng: &mut Rng) -> Option<Vec<i8>> {
        let n = wish.len();
        let mut code =
            Vec::from_iter(self.fixed.iter().zip(wish).map(|(&f, &s)| if f == 0 { s } else { f }));
        // The flips that balance it are scattered, since a block of them would correlate.
        let (mut total, mut free) =
            (sum(&code), Vec::from_iter((0..n).filter(|&i| self.fixed[i] == 0)));
        rng.shuffle(&mut free);
        for i in free {
            if !self.is_balanced(total) && total.signum() == i32::from(code[i]) {
                code[i] = -code[i];
                total += 2 * i32::from(code[i]);
            }
        }
        if self.allow(&code) || !self.is_balanced(total) {
            return self.is_balanced(total).then_some(code);
        }
        if !self.periodic {
            return with_short_runs(self, &code, &self.fixed);
        }
        // Cut the ring open between two runs, and repair it as a line. Any valid ring has such a
        // boundary among any `max_run` places in a row. Begin at one where `code` has a boundary
        // already, since that is the likeliest to work.
        let before = |i: usize| (i + n - 1) % n;
        let first_cut = (0..n).find(|&i| code[i] != code[before(i)]).unwrap_or(0);
        let cuts = (first_cut..first_cut + self.max_run).map(|cut| cut % n);
        for cut in cuts.filter(|&cut| self.fixed[cut] * self.fixed[before(cut)] != 1) {
            let [wish, fixed] =
                [&code, &self.fixed].map(|ring| [&ring[cut..], &ring[..cut]].concat());
            for spin in
                [wish[0], -wish[0]].into_iter().filter(|&s| fixed[0] != -s && fixed[n - 1] != s)
            {
                let with_ends = [&[spin], &fixed[1..n - 1], &[-spin]].concat();
                if let Some(mut ring) = with_short_runs(self, &wish, &with_ends) {
                    ring.rotate_right(cut);
                    return Some(ring);
                }
            }
            // If not even the open line can be repaired, no other cut will help.
            with_short_runs(self, &wish, &fixed)?;
        }
        None
    }
}
