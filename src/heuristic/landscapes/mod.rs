//! The landscapes, each a sequence with the cost of every flip, and the choice among them.
//!
//! | part | landscape |
//! | --- | --- |
//! | `energy`, on `field` | the energy at the shorter lengths, with or without skew symmetry |
//! | `peak` | the peak sidelobe at the shorter lengths |
//! | `powers` | either of those at long lengths |
//! | `periodic` | the periodic energy |

mod energy;
mod field;
mod peak;
mod periodic;
mod powers;
#[cfg(test)]
mod tests;

use crate::heuristic::walk::{Team, Walkers};
use crate::problem::{Kind, Problem};
use crate::simd::{Backend, Kernel, Lanes};
use energy::{Energy, SkewEnergy};
use peak::Peak;
use periodic::Periodic;
use powers::Powers;

/// Up to here, the change of energy in a flip fits 16 bits with a margin of ten deviations.
pub const LONGEST_SHORT: usize = 2000;

/// The landscape, and the number of walkers, that is fastest for a problem.
pub fn new_team(problem: Problem, backend: Backend) -> Box<dyn Team> {
    backend.run(NewTeam(problem))
}

struct NewTeam(Problem);

impl Kernel for NewTeam {
    type Output = Box<dyn Team>;

    fn run<V: Lanes>(self) -> Self::Output {
        let Self(problem @ Problem { kind, n }) = self;
        // Longer walkers keep the processor busy alone, and would crowd each other out of its cache.
        let size = if n <= 200 { 4 } else { 1 };
        match (kind, n) {
            (Kind::Energy, ..=LONGEST_SHORT) => Walkers::<V, _>::team(size, || Energy::<V>::new(n)),
            (Kind::SkewEnergy, ..=LONGEST_SHORT) => {
                Walkers::<V, _>::team(size, || SkewEnergy::<V>::new(n))
            }
            (Kind::Energy | Kind::SkewEnergy, _) => {
                Walkers::<V, _>::team(1, || Powers::<1>::new(problem))
            }
            (Kind::PeakSidelobe, ..=800) => Walkers::<V, _>::team(1, || Peak::<V>::new(n)),
            (Kind::PeakSidelobe, ..=30_000) => {
                Walkers::<V, _>::team(1, || Powers::<3>::new(problem))
            }
            (Kind::PeakSidelobe, _) => Walkers::<V, _>::team(1, || Powers::<4>::new(problem)),
            (Kind::PeriodicEnergy, _) => Walkers::<V, _>::team(1, || Periodic::<V>::new(n)),
        }
    }
}
