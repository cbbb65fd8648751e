//! Every back end finds the same whole sets of states as the portable one. These searches are short
//! enough for an emulator, where the comparisons with brute force take too long.

use labs_rs::fold::Fold;
use labs_rs::heuristic::{Options, Walk};
use labs_rs::matching::Match;
use labs_rs::orbits::Orbits;
use labs_rs::run::{Finds, Search, to_the_end};
use labs_rs::sequence::Objective::{self, Energy, PeakSidelobe, PeriodicEnergy};
use labs_rs::simd::Backend;
use labs_rs::tree::{Bound, Tree};

/// `find` gives sequences of `n` spins, row after row, and at least `fewest` of them.
fn compare(n: usize, fewest: usize, find: impl Fn(Backend) -> Vec<i8>) {
    let expected = find(Backend::Portable);
    assert!(expected.len() >= fewest * n, "n = {n} has only {} rows", expected.len() / n);
    for backend in Backend::available().filter(|&backend| backend != Backend::Portable) {
        assert!(find(backend) == expected, "n = {n} differs on {}", backend.name());
    }
}

fn states<S: Search + 'static>(
    (n, threshold): (usize, u64),
    objective: Objective,
    search: impl Fn(Backend) -> labs_rs::Result<S>,
) {
    compare(n, 20, |backend| {
        let finds = Finds::up_to(n, objective, threshold).unwrap();
        to_the_end(search(backend).unwrap(), finds, 1).unwrap().rows().unwrap().0
    });
}

#[test]
fn the_tree() {
    for bound in [Bound::None, Bound::Mertens, Bound::Combined] {
        for case @ (n, _) in [(12, 900), (19, 61), (22, 71)] {
            states(case, Energy, |backend| Tree::new(n, Energy, false, bound, backend));
        }
    }
    for case @ (n, _) in [(27, 89), (28, 86)] {
        states(case, Energy, |backend| Tree::new(n, Energy, false, Bound::Combined, backend));
    }
}

#[test]
fn the_skew_symmetric_tree() {
    for case @ (n, _) in [(23, 4000), (41, 228), (51, 305), (57, 332)] {
        states(case, Energy, |backend| Tree::new(n, Energy, true, Bound::Combined, backend));
    }
}

#[test]
fn the_match() {
    for case @ (n, _) in [(23, 4000), (41, 228), (51, 305), (57, 332), (67, 409)] {
        states(case, Energy, |backend| Match::new(n, backend));
    }
}

#[test]
fn the_peak_sidelobe_tree() {
    for case @ (n, _) in [(14, 6), (21, 3), (26, 3)] {
        let tree = |backend| Tree::new(n, PeakSidelobe, false, Bound::Combined, backend);
        states(case, PeakSidelobe, tree);
    }
}

#[test]
fn the_fold() {
    let short = [(13, 900), (14, 900), (23, 91), (24, 84), (25, 88), (26, 97)];
    for case @ (n, _) in short.into_iter().chain([(35, 117), (36, 114), (37, 122), (42, 137)]) {
        states(case, Energy, |backend| Fold::new(n, backend));
    }
}

#[test]
fn the_periodic_searches() {
    for case @ (n, _) in [(15, 900), (23, 214), (31, 190)] {
        states(case, PeriodicEnergy, |backend| Orbits::new(n, backend));
    }
    for case @ (n, _) in [(14, 900), (24, 160), (38, 212), (40, 176)] {
        states(case, PeriodicEnergy, |backend| Fold::periodic(n, backend));
    }
}

#[test]
fn seeded_walks() {
    for (objective, skew) in
        [(Energy, false), (Energy, true), (PeakSidelobe, false), (PeriodicEnergy, false)]
    {
        for n in [33, 101, 301, 2051] {
            compare(n, 1, |backend| {
                let (target, steps, start) = (None, Some(2000.min(300_000 / n as u64)), None);
                let options = Options { n, objective, skew, seed: 1, target, steps, start };
                let walk = Walk::start(options, 1, backend).unwrap();
                walk.crew.join().unwrap();
                walk.best().0
            });
        }
    }
}
