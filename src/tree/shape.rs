//! The variables of a search, in the order in which the tree fixes them.
//!
//! A general sequence takes them from the left and the right end in turn. A skew-symmetric one
//! takes them from the left, and each also fixes its mirror image. Bit `v` of a node is set when
//! variable `v` is negative.

use crate::problem::Problem;
use crate::sequence::spin;
use crate::symmetry::is_canonical;

/// A variable or its negation.
#[derive(Clone, Copy, Debug)]
pub struct Literal {
    pub variable: usize,
    pub negated: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub n: usize,
    pub skew: bool,
}

impl Shape {
    pub fn of(problem: Problem) -> Self {
        Self { n: problem.n, skew: problem.is_skew() }
    }

    pub fn variables(self) -> usize {
        if self.skew { self.n.div_ceil(2) } else { self.n }
    }

    pub fn literal(self, position: usize) -> Literal {
        let mirror = self.n - 1 - position;
        let (depth, right) = (position.min(mirror), position > mirror);
        if self.skew {
            Literal { variable: depth, negated: right && (position - self.n / 2) % 2 == 1 }
        } else {
            Literal { variable: 2 * depth + usize::from(right), negated: false }
        }
    }

    /// The spins of a node, with 0 where it has not fixed them.
    pub fn spins(self, node: u128, fixed: usize) -> Vec<i8> {
        let value = |Literal { variable, negated }| {
            if variable < fixed { spin((node >> variable & 1 == 1) != negated) } else { 0 }
        };
        (0..self.n).map(|position| value(self.literal(position))).collect()
    }

    /// Every lag with an odd number of products costs at least 1.
    pub fn least_energy(self) -> u64 {
        self.n as u64 / 2
    }

    /// All energies differ from the least by a multiple of this.
    pub fn energy_step(self) -> u64 {
        if self.skew { 8 } else { 4 }
    }

    /// How many variables the root of a unit fixes. It leaves at least one.
    pub fn border_variables(self) -> usize {
        if self.variables() <= 4 { 0 } else { 2 * (self.variables() / 5).clamp(2, 12) }
    }

    /// How many borders start with two + spins, as negation and alternation allow.
    pub fn borders(self) -> u64 {
        1 << self.border_variables().saturating_sub(2)
    }

    /// The node of a border, if that is the canonical one of its class.
    pub fn border(self, index: u64) -> Option<u128> {
        let index = u128::from(index);
        // The second spin is variable 1 under skew symmetry, and otherwise variable 2.
        let node = if self.skew { index << 2 } else { (index & 1) << 1 | (index >> 1) << 3 };
        is_canonical(&self.spins(node, self.border_variables())).then_some(node)
    }
}
