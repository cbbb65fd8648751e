//! Every back end finds the same whole sets of states as the portable one. These searches are short
//! enough for an emulator, where the comparisons with brute force take too long.

use labs_rs::heuristic::{Options, Walk};
use labs_rs::methods;
use labs_rs::problem::Kind::{self, Energy, PeakSidelobe, PeriodicEnergy, SkewEnergy};
use labs_rs::problem::Problem;
use labs_rs::run::{Finds, to_the_end};
use labs_rs::simd::Backend;
use labs_rs::tree::Bound;

/// `find` gives sequences of `n` spins, row after row, and at least `fewest` of them.
fn compare(n: usize, fewest: usize, find: impl Fn(Backend) -> Vec<i8>) {
    let expected = find(Backend::Portable);
    assert!(expected.len() >= fewest * n, "n = {n} has only {} rows", expected.len() / n);
    for backend in Backend::available().filter(|&backend| backend != Backend::Portable) {
        assert!(find(backend) == expected, "n = {n} differs on {}", backend.name());
    }
}

/// Each case is a length and a threshold.
fn states(kind: Kind, method: &str, bound: Bound, cases: &[(usize, u64)]) {
    for &(n, threshold) in cases {
        let problem = Problem::new(kind, n).unwrap();
        compare(n, 20, |backend| {
            let search = methods::search(problem, method, bound, backend).unwrap();
            let finds = Finds::up_to(problem, threshold).unwrap();
            to_the_end(search, finds, 1).unwrap().rows().unwrap().0
        });
    }
}

#[test]
fn the_tree() {
    for bound in Bound::ALL {
        states(Energy, "tree", bound, &[(12, 900), (19, 61), (22, 71)]);
    }
    states(Energy, "tree", Bound::Combined, &[(27, 89), (28, 86)]);
}

#[test]
fn the_skew_symmetric_tree() {
    states(SkewEnergy, "tree", Bound::Combined, &[(23, 4000), (41, 228), (51, 305), (57, 332)]);
}

#[test]
fn slow_the_match() {
    let cases = [(23, 4000), (41, 228), (51, 305), (57, 332), (67, 409)];
    states(SkewEnergy, "match", Bound::Combined, &cases);
}

#[test]
fn the_peak_sidelobe_tree() {
    states(PeakSidelobe, "tree", Bound::Combined, &[(14, 6), (21, 3), (26, 3)]);
}

#[test]
fn the_peak_sidelobe_fold() {
    let cases = [(13, 9), (14, 6), (21, 5), (23, 4), (26, 4), (33, 3), (36, 3)];
    states(PeakSidelobe, "fold", Bound::Combined, &cases);
}

#[test]
fn the_fold() {
    let short = [(13, 900), (14, 900), (23, 91), (24, 84), (25, 88), (26, 97)];
    states(Energy, "fold", Bound::Combined, &short);
    states(Energy, "fold", Bound::Combined, &[(35, 117), (36, 114), (37, 122), (42, 137)]);
}

#[test]
fn the_periodic_searches() {
    states(PeriodicEnergy, "orbits", Bound::Combined, &[(15, 900), (23, 214), (31, 190)]);
    states(PeriodicEnergy, "fold", Bound::Combined, &[(14, 900), (24, 160), (38, 212), (40, 176)]);
}

#[test]
fn seeded_walks() {
    for kind in Kind::ALL {
        for n in [33, 101, 301, 2051] {
            compare(n, 1, |backend| {
                let steps = Some(2000.min(300_000 / n as u64));
                let options = Options { steps, ..Options::new(Problem::new(kind, n).unwrap(), 1) };
                let walk = Walk::start(options, 1, backend).unwrap();
                walk.crew.join().unwrap();
                walk.best().0
            });
        }
    }
}
