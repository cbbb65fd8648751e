//! The whole search against known optima.

use super::*;

pub fn options(n: usize, objective: Objective, skew: bool) -> Options {
    Options { n, objective, skew, seed: 1, target: None, steps: None, start: None }
}

pub fn is_skew_symmetric(spins: &[i8]) -> bool {
    skew_symmetric(&spins[..spins.len().div_ceil(2)]) == spins
}

fn finish(options: Options, backend: Backend) -> (Vec<i8>, u64) {
    let walk = Walk::start(options, 1, backend).unwrap();
    walk.crew.join().unwrap();
    assert!(walk.history().is_sorted_by(|a, b| a.0 <= b.0 && a.1 > b.1));
    assert_eq!(walk.history().last().unwrap().1, walk.value());
    walk.best()
}

#[test]
fn a_seed_gives_one_result_on_every_back_end() {
    let problems = [
        (34, Objective::Energy, false, 65),
        (59, Objective::Energy, true, 205),
        (40, Objective::PeakSidelobe, false, 3),
    ];
    for (n, objective, skew, optimum) in problems {
        let options =
            Options { target: Some(optimum), steps: Some(1 << 26), ..options(n, objective, skew) };
        let expected = finish(options.clone(), Backend::widest());
        assert_eq!(expected.1, optimum);
        for backend in Backend::under_test() {
            assert_eq!(finish(options.clone(), backend), expected);
        }
    }
}

#[test]
fn every_plan_works_even_from_the_worst_start() {
    let problems =
        [(Objective::Energy, false), (Objective::Energy, true), (Objective::PeakSidelobe, false)];
    for n in (1..=12).chain([71, 110, 121, 150, 301, 450, 601, 801, 1999, 2000, 2001]) {
        for (objective, skew) in problems.into_iter().filter(|problem| !problem.1 || n % 2 == 1) {
            let start = if skew { skew_symmetric(&vec![1; n / 2 + 1]) } else { vec![1; n] };
            let options =
                Options { steps: Some(3000), start: Some(start), ..options(n, objective, skew) };
            let (spins, value) = finish(options, Backend::widest());
            assert_eq!((spins.len(), objective.of(&spins)), (n, value));
            assert!(!skew || is_skew_symmetric(&spins));
            let most = if objective == Objective::Energy { n * n / 8 + 3 } else { n.isqrt() + 1 };
            assert!(value <= most as u64, "n = {n} gave {value}");
        }
    }
}
