//! Branch and bound from both ends (Mertens 1996), for three problems.
//!
//! A node fixes the outermost spins, its four children fix two more, and a child is dropped when a
//! lower bound on all its completions exceeds the threshold. The problems differ only in data:
//! `shape` says which spins are variables, and `plan` lists what each level has to add up. `bound`
//! follows a plan with one node a lane, and `descent` keeps the lanes full.

mod bound;
mod descent;
mod plan;
mod shape;
#[cfg(test)]
mod tests;

use plan::Level;
use shape::Shape;

use crate::Result;
use crate::problem::{Measure, Problem};
use crate::run::{Job, Search};
use crate::simd::Backend;

/// A lag's count of products has to fit a signed byte once it is centred.
pub const MAX_LENGTH: usize = 127;
pub const MAX_SKEW_LENGTH: usize = 191;

/// How a node bounds each `|C_k|`. Of its products, `f_k` hold a free spin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// No pruning above the leaves.
    None,
    /// `|C_k| − 2f_k`, with `C_k` of the completion whose free spins are all +.
    Mertens,
    /// `|c_k| − f_k` with `c_k` the sum of the fixed products, tightened by residues modulo 4 and
    /// by products that cancel.
    Combined,
}

impl Bound {
    pub const ALL: [Self; 3] = [Self::Combined, Self::Mertens, Self::None];

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Mertens => "mertens",
            Self::Combined => "combined",
        }
    }
}

pub struct Tree {
    shape: Shape,
    measure: Measure,
    backend: Backend,
    /// From the borders down to the leaves.
    levels: Vec<Level>,
}

impl Tree {
    /// For a problem that the table of [`methods`](crate::methods) gives to the tree.
    pub fn new(problem: Problem, bound: Bound, backend: Backend) -> Self {
        let (shape, measure) = (Shape::of(problem), problem.measure());
        let fixed = (shape.border_variables()..shape.variables()).step_by(2);
        let levels = fixed.map(|fixed| Level::new(shape, fixed, measure, bound)).collect();
        Self { shape, measure, backend, levels }
    }

    /// A threshold in the units of `bound`, or none if even the parity floor exceeds it. Costs
    /// saturate at 255, so that limit passes everything.
    fn limit(&self, threshold: u64) -> Option<u8> {
        let limit = match self.measure {
            Measure::PeakSidelobe => threshold.saturating_mul(threshold) / 4,
            _ => threshold.checked_sub(self.shape.least_energy())? / self.shape.energy_step(),
        };
        Some(u8::try_from(limit).unwrap_or(u8::MAX))
    }
}

impl Search for Tree {
    fn units(&self) -> u64 {
        self.shape.borders()
    }

    fn scheme(&self) -> &'static str {
        if self.shape.skew { "skew-borders-1" } else { "borders-1" }
    }

    fn search(&self, units: &[u64], job: &Job) -> Result {
        self.backend.run(descent::Descend { tree: self, units, job })
    }
}
