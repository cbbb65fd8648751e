//! Steps of the tabu search on each landscape. A node is a neighbour that a step ranks.

use std::sync::Arc;

use labs_rs::heuristic::baseline::{self, Baseline};
use labs_rs::heuristic::codes::{self, Constraints, Counted, Options, Specification};
use labs_rs::heuristic::plain_walk;
use labs_rs::problem::{Kind, Problem};
use labs_rs::simd::Backend;

use super::{Case, Work};

/// The name of a problem, its kind, a length, and a number of steps.
const WALKS: [(&str, Kind, usize, u64); 10] = [
    ("energy", Kind::Energy, 56, 1_000_000),
    ("energy", Kind::Energy, 500, 100_000),
    ("energy", Kind::Energy, 10_000, 1000),
    ("skew", Kind::SkewEnergy, 101, 1_000_000),
    ("skew", Kind::SkewEnergy, 551, 100_000),
    ("skew", Kind::SkewEnergy, 10_001, 1000),
    ("peak", Kind::PeakSidelobe, 200, 100_000),
    ("peak", Kind::PeakSidelobe, 16_383, 1000),
    ("peak", Kind::PeakSidelobe, 65_535, 1000),
    ("ring", Kind::PeriodicEnergy, 100, 100_000),
];

/// The number of codes, their length, and a number of steps.
const FAMILIES: [(usize, usize, u64); 2] = [(4, 64, 100_000), (20, 1023, 2000)];

pub fn cases(backend: Backend) -> Vec<Case> {
    let case = |(name, kind, n, steps): (&str, Kind, usize, u64)| {
        Case::new(format!("walk/{name}/{n}/{steps}-steps"), backend, move || -> Work {
            let problem = Problem::new(kind, n).unwrap();
            Box::new(move || plain_walk(problem, steps, backend))
        })
    };
    let families = FAMILIES.map(|family| codes_case(family, backend));
    WALKS.map(case).into_iter().chain(families).chain([baseline_case(backend)]).collect()
}

fn baseline_case(backend: Backend) -> Case {
    let (n, max_evaluations) = (40, 10_000_000);
    Case::new(
        format!("walk/memetic/{n}/{max_evaluations}-evaluations"),
        backend,
        move || -> Work {
            Box::new(move || {
                let (is_memetic, first) = (true, Vec::new());
                let options =
                    baseline::Options { n, is_memetic, target: 0, max_evaluations, first, seed: 0 };
                let mut baseline = Baseline::new(options).unwrap();
                baseline.advance(u64::MAX, backend);
                baseline.tally.evaluations
            })
        },
    )
}

fn codes_case((count, n, steps): (usize, usize, u64), backend: Backend) -> Case {
    Case::new(format!("walk/codes/{count}x{n}/{steps}-steps"), backend, move || -> Work {
        let constraints =
            Constraints { fixed: vec![0; n], max_imbalance: n, max_run: 6, periodic: false };
        let counted = Counted { lags: Vec::from_iter(1..n), ..Counted::default() };
        let specification =
            Arc::new(Specification::new(count, constraints, counted, false).unwrap());
        Box::new(move || {
            let (specification, steps) = (Arc::clone(&specification), Some(steps));
            let options =
                Options { specification, seed: 0, target: None, steps, starts: Vec::new() };
            let walk = codes::start(options, 1, backend).unwrap();
            walk.crew.join().unwrap();
            walk.nodes()
        })
    })
}
