//! The landscapes, each a sequence with the cost of every flip, and the choice among them.
//!
//! | part | landscape |
//! | --- | --- |
//! | `guided` | the energy with weighted lags, with or without skew symmetry, in quadratic time |
//! | `energy` | the plain energy at middling lengths, in linear time |
//! | `peak` | the peak sidelobe at the shorter lengths |
//! | `powers` | the energy or the peak sidelobe at long lengths |
//! | `periodic` | the periodic energy |

mod energy;
pub mod guided;
mod peak;
mod periodic;
mod powers;
#[cfg(test)]
mod tests;

use crate::heuristic::walk::{Team, Walkers};
use crate::problem::{Kind, Problem};
use crate::simd::{Backend, Kernel, Lanes};
pub use energy::Energy;
use guided::Guided;
use peak::Peak;
use periodic::Periodic;
use powers::Powers;

/// Up to here, the rank of a flip, which is a quarter of its change of the energy, fits 16 bits
/// with a margin of ten standard deviations.
pub const LONGEST_SHORT: usize = 2000;
/// Beyond this, general walks only refine good sequences, and take the linear step.
pub const LONGEST_GUIDED: usize = 128;

/// The landscape, and the number of walkers, that is fastest for a problem.
pub fn new_team(problem: Problem, backend: Backend) -> Box<dyn Team> {
    backend.run(NewTeam(problem))
}

struct NewTeam(Problem);

impl Kernel for NewTeam {
    type Output = Box<dyn Team>;

    fn run<V: Lanes>(self) -> Self::Output {
        let Self(problem @ Problem { kind, n }) = self;
        match (kind, n) {
            (Kind::Energy, ..=48) => guided_team::<V, 1, 48>(problem),
            (Kind::Energy, ..=64) => guided_team::<V, 1, 64>(problem),
            (Kind::Energy, ..=LONGEST_GUIDED) => guided_team::<V, 1, 0>(problem),
            (Kind::Energy, ..=LONGEST_SHORT) => {
                Walkers::<V, _>::team(team_size(n), |_| Energy::<V>::new(n))
            }
            (Kind::SkewEnergy, ..=127) => guided_team::<V, 2, 32>(problem),
            (Kind::SkewEnergy, ..=LONGEST_SHORT) => guided_team::<V, 2, 0>(problem),
            (Kind::Energy | Kind::SkewEnergy, _) => {
                Walkers::<V, _>::team(1, |_| Powers::<1>::new(problem))
            }
            (Kind::PeakSidelobe, ..=800) => Walkers::<V, _>::team(1, |_| Peak::<V>::new(n)),
            (Kind::PeakSidelobe, ..=30_000) => {
                Walkers::<V, _>::team(1, |_| Powers::<3>::new(problem))
            }
            (Kind::PeakSidelobe, _) => Walkers::<V, _>::team(1, |_| Powers::<4>::new(problem)),
            (Kind::PeriodicEnergy, _) => Walkers::<V, _>::team(1, |_| Periodic::<V>::new(n)),
        }
    }
}

/// The walkers per thread. On a long sequence one walker keeps the processor busy, and several
/// would crowd each other out of its cache.
fn team_size(n: usize) -> usize {
    if n <= 200 { 4 } else { 1 }
}

fn guided_team<V: Lanes, const STRANDS: usize, const WIDTH: usize>(
    problem: Problem,
) -> Box<dyn Team> {
    let ratios = guided::ratios(problem);
    Walkers::<V, _>::team(ratios.len(), |i| Guided::<V, STRANDS, WIDTH>::new(problem.n, ratios[i]))
}
