//! What the tests of the exact searches compare with.

use crate::heuristic::{Options, Walk};
use crate::run::{self, Finds, Job, Search, StopFlag};
use crate::sequence::{Objective, energy, from_bits, skew_symmetric};
use crate::simd::Backend;
use crate::symmetry::{canonical, is_canonical};

/// Canonical members, row after row, in the order of [`Finds::rows`].
pub type Rows = Vec<i8>;

/// Every symmetry class of a length, with its value of an objective.
pub struct Classes(Vec<(u64, Vec<i8>)>);

impl Classes {
    pub fn all(n: usize, objective: Objective, skew: bool) -> Self {
        let variables = if skew { n.div_ceil(2) } else { n };
        // A canonical member starts with two + spins.
        let heads = (0..1 << variables).step_by(4).map(|bits| from_bits(bits, variables));
        let sequences = heads.map(|head| if skew { skew_symmetric(&head) } else { head });
        let mut members: Vec<_> = sequences.filter(|spins| is_canonical(spins)).collect();
        members.sort_by_cached_key(|spins| (energy(spins), std::cmp::Reverse(spins.clone())));
        Self(members.into_iter().map(|spins| (objective.of(&spins), spins)).collect())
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
    run::to_the_end(search, finds.unwrap(), threads).unwrap().rows().unwrap().0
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

/// A sequence of low energy, with that energy.
pub fn good_sequence(n: usize, skew: bool, seed: u64, steps: u64) -> (Vec<i8>, u64) {
    let options = Options {
        n,
        objective: Objective::Energy,
        skew,
        seed,
        target: None,
        steps: Some(steps),
        start: None,
    };
    let walk = Walk::start(options, 1, Backend::widest()).unwrap();
    walk.crew.join().unwrap();
    let (spins, energy) = walk.best();
    (canonical(&spins).collect(), energy)
}
