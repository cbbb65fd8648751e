//! The sequences that walks begin from.
//!
//! | part | starts |
//! | --- | --- |
//! | this one | random sequences |
//! | `chirps`, with `elite` | waves of rising frequency, and changes to the best results from them |
//! | `characters`, `windows` and `galois` | constructions: sequences with a formula, and their best pieces |
//! | `edits` | changes at the ends, which also change the length |

pub mod characters;
pub mod chirps;
pub mod edits;
pub mod elite;
pub mod galois;
#[cfg(test)]
mod tests;
pub mod windows;

use fastrand::Rng;

use crate::problem::Problem;
use crate::sequence::spin;

pub fn random_sequence(problem: Problem, rng: &mut Rng) -> Vec<i8> {
    problem.completed(&random_spins(problem.free_spins(), rng))
}

pub fn random_spins(count: usize, rng: &mut Rng) -> Vec<i8> {
    let mut bytes = vec![0; count];
    rng.fill(&mut bytes);
    bytes.into_iter().map(|byte| spin(byte & 1 == 1)).collect()
}
