//! What the tests of the exact searches compare with.

use std::sync::Arc;

use crate::heuristic::{Options, Walk};
use crate::problem::{Kind, Problem};
use crate::run::{self, Finds, Job, Search, StopFlag};
use crate::sequence::{energy, from_bits};
use crate::simd::Backend;
use crate::symmetry::is_canonical;

/// Canonical members, row after row, in the order of [`Finds::rows`].
pub type Rows = Vec<i8>;

pub fn problem(kind: Kind, n: usize) -> Problem {
    Problem::new(kind, n).unwrap()
}

/// Every symmetry class of an aperiodic problem, with its value.
pub struct Classes(Vec<(u64, Vec<i8>)>);

impl Classes {
    pub fn all(problem: Problem) -> Self {
        let free = problem.free_spins();
        // A canonical member starts with two + spins.
        let heads = (0..1 << free).step_by(4).map(|bits| from_bits(bits, free));
        let sequences = heads.map(|head| problem.completed(&head));
        let mut members: Vec<_> = sequences.filter(|spins| is_canonical(spins)).collect();
        members.sort_by_cached_key(|spins| (energy(spins), std::cmp::Reverse(spins.clone())));
        Self(members.into_iter().map(|spins| (problem.measure().of(&spins), spins)).collect())
    }

    pub fn least(&self) -> u64 {
        self.0.iter().map(|class| class.0).min().unwrap()
    }

    pub fn up_to(&self, threshold: u64) -> Rows {
        self.0
            .iter()
            .filter(|class| class.0 <= threshold)
            .flat_map(|class| &class.1)
            .copied()
            .collect()
    }
}

/// What a search finds up to a threshold.
pub fn found(search: impl Search + 'static, finds: crate::Result<Finds>, threads: usize) -> Rows {
    run::to_the_end(Arc::new(search), finds.unwrap(), threads).unwrap().rows().unwrap().0
}

/// Calls `body` with a job that nothing stops.
pub fn with_job<R>(finds: &Finds, body: impl FnOnce(&Job) -> R) -> R {
    body(&Job { finds, stop: &StopFlag::default(), nodes: &0.into() })
}

/// A hash that depends on nothing but the numbers and their order, to pin a scheme with.
pub fn fingerprint(numbers: impl IntoIterator<Item = u64>) -> u64 {
    numbers
        .into_iter()
        .fold(0, |hash: u64, number| (hash.rotate_left(7) ^ number).wrapping_mul(0x0100_0000_01B3))
}

pub fn canonical(problem: Problem, spins: &[i8]) -> Vec<i8> {
    let mut canonical = spins.to_vec();
    problem.measure().write_canonical(spins, &mut canonical).unwrap();
    canonical
}

/// A canonical sequence of low value, with that value.
pub fn good_sequence(problem: Problem, seed: u64, steps: u64) -> (Vec<i8>, u64) {
    let options = Options { steps: Some(steps), ..Options::new(problem, seed) };
    let walk = Walk::start(options, 1, Backend::widest()).unwrap();
    walk.crew.join().unwrap();
    let (spins, value) = walk.best();
    (canonical(problem, &spins), value)
}
