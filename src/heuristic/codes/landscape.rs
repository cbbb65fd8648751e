//! The landscape of a family: `Σ |C|^α` over all its counted correlations.
//!
//! The codes take turns. A turn ranks all flips of one code, and takes the best that the tabu and
//! the constraints allow. Under a steep cost only the greatest few correlations in a hundred matter,
//! so ranking a whole code takes little longer than trying a few of its flips would.
//!
//! A flip may take a code one step out of balance, and its turn then lasts until it is back. Only
//! balanced families have a value, so no other is ever kept.

use std::sync::Arc;

use super::costs::Costs;
use super::family::Family;
use super::ranking::{BLOCK, Term, rank};
use super::{Specification, constraints};
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::tabu::Tabu;
use crate::simd::Lanes;

/// The most terms times blocks that one turn ranks, which takes some 30 ms. A code that needs more
/// is ranked in parts, one part per round of turns.
const MOST_WORK: usize = 1 << 24;
/// What a surcharge gains, in 256ths, at each turn that finds its correlation at or above `level`.
/// A search for the energy has no surcharges.
const SURCHARGE_GAIN: u16 = 8;
/// A surcharge is cut by one part in this many at each turn whose ranking includes its correlation.
const SURCHARGE_LIFE: u16 = 64;
/// In a family with more correlations than this, several share a surcharge, to save memory.
pub const MOST_SURCHARGES: usize = 1 << 26;
/// The steps of `bar` per unit of cost. A passed turn raises it by one step, and any other turn
/// lowers it by two.
const BAR_STEPS: i32 = 8;

pub struct Codes<V> {
    specification: Arc<Specification>,
    family: Family<V>,
    /// About the lowest peak of this walk, for which the costs are made.
    level: usize,
    costs: Costs,
    /// A correlation that keeps the peak from falling is costed as if it were so much greater.
    surcharges: Vec<u16>,
    /// The code whose turn it is, and the sum of its spins.
    code: usize,
    sum: i32,
    terms: Vec<Term>,
    /// How each flip of the code from `first` on changes the cost. Where that is too much work to
    /// find for all of them, each round of turns takes the next part of the codes.
    changes: Vec<i32>,
    first: usize,
    /// How many more flips that gain may be taken from these changes.
    reuses: usize,
    /// A code of a family passes its turn if its best flip would cost more than this.
    bar: i32,
}

impl<V: Lanes> Codes<V> {
    pub fn new(specification: Arc<Specification>) -> Self {
        let family = Family::new(&specification);
        Self {
            surcharges: vec![0; family.places().min(MOST_SURCHARGES)],
            specification,
            family,
            level: 0,
            costs: Costs::default(),
            code: 0,
            sum: 0,
            terms: Vec::new(),
            changes: Vec::new(),
            first: 0,
            reuses: 0,
            bar: 0,
        }
    }

    fn take_level(&mut self) {
        self.level = self.family.peak;
        self.costs = match self.family.energy {
            Some(_) => Costs::of_energy(self.level),
            None => Costs::of_peak(self.level, self.specification.n()),
        };
    }

    #[inline(always)]
    fn is_balanced(&self) -> bool {
        self.specification.constraints.is_balanced(self.sum)
    }

    #[inline(always)]
    fn rank_code(&mut self) {
        // As local variables, these stay in registers.
        let (family, costs, surcharges) = (&self.family, &self.costs, &mut self.surcharges[..]);
        let mut terms = std::mem::take(&mut self.terms);
        let too_great = if family.energy.is_some() { i32::MAX } else { self.level as i32 };
        terms.clear();
        family.each_correlation(
            self.code,
            costs.least,
            #[inline(always)]
            |c, place, partners| {
                let surcharge = &mut surcharges[place % MOST_SURCHARGES];
                *surcharge -= *surcharge / SURCHARGE_LIFE;
                *surcharge += SURCHARGE_GAIN * u16::from(c.abs() >= too_great);
                let table = costs.table(c + c.signum() * i32::from((*surcharge + 128) / 256));
                terms.push(Term { table, partners });
            },
        );
        let (n, most) = (self.specification.n(), (MOST_WORK / terms.len().max(1)).max(1) * BLOCK);
        if self.code == 0 {
            self.first =
                Some(self.first + self.changes.len()).filter(|&next| next < n).unwrap_or(0);
        }
        self.changes.resize((n - self.first).min(most).next_multiple_of(BLOCK), 0);
        rank::<V>(&terms, &family.bytes[self.first..], family.origin(self.code), &mut self.changes);
        self.terms = terms;
        // Flips interact, so taking many of the gains at once would overshoot.
        self.reuses = self.costs.reuses;
        if self.reuses > 0 {
            let gains = self.changes.iter().take(n - self.first).filter(|&&change| change < 0);
            self.reuses = self.reuses.min(gains.count() / 16);
        }
    }

    /// The best flip that is allowed, as a position in the family, and its change of the cost.
    #[inline(always)]
    fn best(&self, tabu: &Tabu) -> Option<(usize, i32)> {
        let (code, constraints) = (self.family.code(self.code), &self.specification.constraints);
        let (mut best, mut lowest, offset) = (None, i32::MAX, self.code * code.len());
        let len = self.changes.len().min(code.len() - self.first);
        let (mut rest, end) = (self.changes[..len].iter(), self.first + len);
        while let Some(&change) = rest.find(|&&change| change < lowest) {
            let p = end - rest.len() - 1;
            if tabu.allows(offset + p) && constraints.allow_flip(code, self.sum, p) {
                (best, lowest) = (Some(offset + p), change);
            }
        }
        Some((best?, lowest))
    }

    /// If every code had to flip at every turn, a family would wander far above its minima. So a code
    /// passes when its best flip costs more than `bar`, which is steered to pass two turns in three.
    #[inline(always)]
    fn passes(&mut self, change: i32) -> bool {
        let passes =
            self.specification.count > 1 && self.is_balanced() && change > self.bar / BAR_STEPS;
        self.bar = (self.bar + if passes { 1 } else { -2 }).max(0);
        passes
    }
}

impl<V: Lanes> Landscape for Codes<V> {
    #[inline(always)]
    fn longest_hold(&self) -> u64 {
        2 * self.specification.count as u64 + 3
    }

    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        0..self.specification.spins()
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        self.family.reset(spins, u64::MAX);
        self.surcharges.fill(0);
        (self.sum, self.reuses) = (constraints::sum(self.family.code(self.code)), 0);
        self.take_level();
    }

    fn spins(&self) -> Vec<i8> {
        Vec::from_iter((0..self.specification.count).map(|code| self.family.code(code))).concat()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        if self.is_balanced() { self.family.value() } else { u64::MAX }
    }

    /// A code passes its turn by returning the position after the last spin, which `flip` ignores.
    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        if self.reuses > 0
            && let Some((position, ..0)) = self.best(tabu)
        {
            self.reuses -= 1;
            return position;
        }
        if self.specification.count > 1 && self.is_balanced() {
            self.code = (self.code + 1) % self.specification.count;
            self.sum = constraints::sum(self.family.code(self.code));
        }
        self.rank_code();
        match self.best(tabu) {
            Some((position, change)) if !self.passes(change) => position,
            _ => self.specification.spins(),
        }
    }

    #[inline(always)]
    fn flip(&mut self, position: usize) {
        if position < self.specification.spins() {
            let p = position - self.code * self.specification.n();
            self.sum -= 2 * i32::from(self.family.code(self.code)[p]);
            self.changes[p - self.first] = i32::MAX;
            self.family.flip(self.code, p);
            // A high level has long tables, which are not worth making anew for each small gain.
            if self.family.peak + self.level / 128 < self.level && self.is_balanced() {
                self.take_level();
            }
        }
    }
}
