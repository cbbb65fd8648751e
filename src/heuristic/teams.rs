//! The landscape, and the number of walkers, that is fastest at each length.

use super::energy::{Energy, SkewEnergy};
use super::peak::Peak;
use super::periodic::Periodic;
use super::powers::Powers;
use super::walkers::{Team, Walkers};
use crate::sequence::Objective;
use crate::simd::{Backend, Kernel, Lanes};

/// Up to here, the change of energy in a flip fits 16 bits with a margin of ten deviations.
pub const LONGEST_SHORT: usize = 2000;

pub fn new_team(n: usize, objective: Objective, skew: bool, backend: Backend) -> Box<dyn Team> {
    backend.run(NewTeam { n, objective, skew })
}

struct NewTeam {
    n: usize,
    objective: Objective,
    skew: bool,
}

impl Kernel for NewTeam {
    type Output = Box<dyn Team>;

    fn run<V: Lanes>(self) -> Self::Output {
        let Self { n, objective, skew } = self;
        // Longer walkers keep the processor busy alone, and would crowd each other out of its cache.
        let size = if n <= 200 { 4 } else { 1 };
        match (objective, n) {
            (Objective::Energy, ..=LONGEST_SHORT) if skew => {
                Walkers::<V, _>::team(size, || SkewEnergy::<V>::new(n))
            }
            (Objective::Energy, ..=LONGEST_SHORT) => {
                Walkers::<V, _>::team(size, || Energy::<V>::new(n))
            }
            (Objective::Energy, _) => {
                Walkers::<V, _>::team(1, || Powers::<1>::new(n, objective, skew))
            }
            (Objective::PeriodicEnergy, _) => Walkers::<V, _>::team(1, || Periodic::<V>::new(n)),
            (_, ..=800) => Walkers::<V, _>::team(1, || Peak::<V>::new(n)),
            (_, ..=30_000) => Walkers::<V, _>::team(1, || Powers::<3>::new(n, objective, skew)),
            _ => Walkers::<V, _>::team(1, || Powers::<4>::new(n, objective, skew)),
        }
    }
}
