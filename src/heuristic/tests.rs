//! The whole search against known optima.

use super::*;
use crate::brute_force::problem;
use crate::problem::{Kind, Measure};

fn finish(options: Options, backend: Backend) -> (Vec<i8>, u64) {
    let walk = Walk::start(options, 1, backend).unwrap();
    walk.crew.join().unwrap();
    assert!(walk.history().is_sorted_by(|a, b| a.0 <= b.0 && a.1 > b.1));
    assert_eq!(walk.history().last().unwrap().1, walk.value());
    walk.best()
}

#[test]
fn a_seed_gives_one_result_on_every_back_end() {
    let optima = [
        (Kind::Energy, 34, 65),
        (Kind::SkewEnergy, 59, 205),
        (Kind::PeakSidelobe, 40, 3),
        (Kind::PeriodicEnergy, 36, 64),
    ];
    for (kind, n, optimum) in optima {
        let options = Options {
            target: Some(optimum),
            steps: Some(1 << 26),
            ..Options::new(problem(kind, n), 1)
        };
        let expected = finish(options.clone(), Backend::widest());
        assert_eq!(expected.1, optimum);
        for backend in Backend::under_test() {
            assert_eq!(finish(options.clone(), backend), expected);
        }
    }
}

#[test]
fn slow_every_plan_works_even_from_the_worst_start() {
    for n in (1..=12).chain([71, 110, 121, 150, 151, 301, 450, 601, 801, 1999, 2000, 2001]) {
        for problem in Kind::ALL.into_iter().flat_map(|kind| Problem::new(kind, n)) {
            let start = Some(problem.completed(&vec![1; n]));
            let options = Options { steps: Some(3000), start, ..Options::new(problem, 1) };
            let (spins, value) = finish(options, Backend::widest());
            assert_eq!(problem.check_member(&spins, "the result"), Ok(()));
            assert_eq!(problem.measure().of(&spins), value);
            // A merit factor of 4, where a random sequence has 1.
            let most = match problem.measure() {
                Measure::Energy => n * n / 8 + 3,
                Measure::PeriodicEnergy => n * n / 4 + 11,
                Measure::PeakSidelobe => n.isqrt() + 1,
            };
            assert!(value <= most as u64, "{problem:?} gave {value}");
        }
    }
}
