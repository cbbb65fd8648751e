//! The whole fold search against brute force and against the tree.

/// Runs a generic function on every back end.
macro_rules! on_every_back_end {
    ($check:ident) => {{
        struct Check;
        impl crate::simd::Kernel for Check {
            type Output = ();

            fn run<V: Lanes>(self) {
                $check::<V>();
            }
        }
        Backend::under_test().into_iter().for_each(|backend| backend.run(Check));
    }};
}

mod naive;
mod peak;
mod stages;
mod theory;

use super::*;
use crate::brute_force::{Classes, fingerprint, found, good_sequence, problem};
use crate::problem::Kind::Energy;
use crate::run::{Finds, Shuffle};
use crate::tree::{Bound, Tree};

#[test]
fn states_equal_brute_force_from_below_the_optimum_to_everything() {
    compare_with_brute_force(1..=16);
}

#[test]
fn slow_states_equal_brute_force_at_greater_lengths() {
    compare_with_brute_force(17..=20);
}

fn compare_with_brute_force(lengths: std::ops::RangeInclusive<usize>) {
    for n in lengths {
        let classes = Classes::all(problem(Energy, n));
        let least = classes.least();
        let thresholds = (least.saturating_sub(5)..least + 22).chain([
            least + 40,
            least + 99,
            300,
            520,
            u64::MAX - 1,
        ]);
        for threshold in thresholds {
            let expected = classes.up_to(threshold);
            for backend in Backend::under_test() {
                let rows = found(
                    Fold::new(problem(Energy, n), backend),
                    Finds::up_to(problem(Energy, n), threshold),
                    1 + n % 2,
                );
                assert!(rows == expected, "n = {n} up to {threshold} on {backend:?}");
            }
        }
        for backend in Backend::under_test() {
            assert!(
                found(Fold::new(problem(Energy, n), backend), Finds::lowest(problem(Energy, n)), 2)
                    == classes.up_to(least)
            );
        }
    }
}

#[test]
fn states_equal_those_of_the_tree_up_to_40_above_the_optimum() {
    compare_with_the_tree(21..=33);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn states_equal_those_of_the_tree_at_greater_lengths() {
    compare_with_the_tree(34..=38);
}

fn compare_with_the_tree(lengths: std::ops::RangeInclusive<usize>) {
    for n in lengths {
        let finds = Finds::lowest(problem(Energy, n)).unwrap();
        finds.offer(&good_sequence(problem(Energy, n), 1, 10_000).0).unwrap();
        let fold = Fold::new(problem(Energy, n), Backend::widest());
        let threshold =
            crate::run::to_the_end(std::sync::Arc::new(fold), finds, 2).unwrap().threshold() + 40;
        let tree = Tree::new(problem(Energy, n), Bound::Combined, Backend::widest());
        let expected = found(tree, Finds::up_to(problem(Energy, n), threshold), 2);
        assert!(expected.len() > 5 * n);
        for backend in Backend::under_test() {
            let rows = found(
                Fold::new(problem(Energy, n), backend),
                Finds::up_to(problem(Energy, n), threshold),
                2,
            );
            assert!(rows == expected, "n = {n} on {backend:?}");
        }
    }
}

/// Checkpoints store this numbering. If this fails, the scheme needs a new name.
#[test]
fn the_scheme_keeps_its_numbering() {
    let (mut numbers, mut supports) = (Vec::new(), Vec::new());
    for n in 1..=MAX_LENGTH {
        let fold = Fold::new(problem(Energy, n), Backend::widest());
        assert_eq!(fold.scheme(), "supports-1");
        let shuffle = Shuffle::new(fold.units());
        for unit in 0..fold.units().min(5) {
            fold.supports.list(shuffle.apply(unit), &mut supports);
            numbers.extend(supports.iter().chain([&fold.units()]));
        }
    }
    assert_eq!(fingerprint(numbers), 1842080245597756957);
}
