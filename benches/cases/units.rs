//! A fixed sample of the units of long searches, at the threshold of their optimum.

use std::sync::atomic::AtomicU64;

use labs_rs::run::{Finds, Job, Shuffle, StopFlag};
use labs_rs::simd::Backend;

use super::proofs::Known;
use super::{Case, Work};

/// A search, a length, and a number of units that takes a tenth of a second or more.
pub const FOLDS: [(&str, usize, u64); 4] =
    [("fold", 69, 2), ("fold", 70, 3), ("fold", 71, 2), ("fold", 72, 4)];
const OTHERS: [(&str, usize, u64); 8] = [
    ("match", 121, 1),
    ("tree", 48, 50),
    ("skew", 89, 100),
    ("peak", 51, 2000),
    ("peak_fold", 55, 2),
    ("peak_fold", 68, 3),
    ("ring", 72, 300),
    ("orbits", 47, 20),
];

/// The `count` units that a search takes after its first, which is far from typical.
pub fn sample(units: u64, count: u64) -> Vec<u64> {
    let shuffle = Shuffle::new(units);
    (1..=count).map(|unit| shuffle.apply(unit)).collect()
}

/// Calls `work` with a job that nothing stops, and returns the nodes that it counted.
pub fn with_job(finds: &Finds, work: impl FnOnce(&Job)) -> u64 {
    let nodes = AtomicU64::new(0);
    work(&Job { finds, stop: &StopFlag::default(), nodes: &nodes });
    nodes.into_inner()
}

pub fn cases(backend: Backend) -> Vec<Case> {
    let case = |(name, n, count): (&'static str, usize, u64)| {
        Case::new(format!("units/{name}/{n}"), backend, move || -> Work {
            let known = Known::new(name, n);
            let search = known.search(backend);
            let units = sample(search.units(), count);
            Box::new(move || with_job(&known.finds(), |job| search.search(&units, job).unwrap()))
        })
    };
    FOLDS.into_iter().chain(OTHERS).map(case).collect()
}
