//! The fold for the peak sidelobe: whole searches, and each stage against its definition.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::super::caps::Caps;
use super::super::forms::Parities;
use super::super::lists::{Limit, List, Lister};
use super::super::pairings::Pairing;
use super::super::peak::{Images, Join};
use super::super::side::Side;
use super::super::{Fold, MAX_HALF, MAX_LENGTH};
use super::naive::*;
use crate::brute_force::{Classes, found, good_sequence, problem, with_job};
use crate::problem::Kind::PeakSidelobe;
use crate::run::{Finds, StopFlag, to_the_end};
use crate::sequence::{correlation, from_bits};
use crate::simd::{Backend, Lanes, low_bits};
use crate::tree::{Bound, Tree};

fn up_to(n: usize, level: u64) -> crate::Result<Finds> {
    Finds::up_to(problem(PeakSidelobe, n), level)
}

#[test]
fn classes_equal_brute_force_at_every_level() {
    compare_with_brute_force(1..=15);
}

#[test]
fn slow_classes_equal_brute_force_at_greater_lengths() {
    compare_with_brute_force(16..=20);
}

fn compare_with_brute_force(lengths: std::ops::RangeInclusive<usize>) {
    for n in lengths {
        let problem = problem(PeakSidelobe, n);
        let classes = Classes::all(problem);
        for backend in Backend::under_test() {
            let fold = || Fold::new(problem, backend);
            for level in (0..=9).chain([u64::MAX - 1]) {
                let rows = found(fold(), up_to(n, level), 1 + n % 2);
                assert!(rows == classes.up_to(level), "n = {n} at level {level} on {backend:?}");
            }
            // Here the level falls while the search runs.
            assert!(found(fold(), Finds::lowest(problem), 2) == classes.up_to(classes.least()));
            let one = Finds::lowest(problem).unwrap().without_ties();
            let proven = to_the_end(std::sync::Arc::new(fold()), one, 2).unwrap();
            assert_eq!(proven.threshold(), classes.least());
        }
    }
}

#[test]
fn slow_classes_equal_those_of_the_tree_above_the_least_level() {
    compare_with_the_tree([(21..=22, 5), (27..=30, 4), (37..=38, 3)]);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn classes_equal_those_of_the_tree_at_greater_lengths() {
    compare_with_the_tree([(23..=26, 5), (31..=36, 4), (39..=42, 3)]);
}

fn compare_with_the_tree(cases: [(std::ops::RangeInclusive<usize>, u64); 3]) {
    for (lengths, level) in cases {
        for n in lengths {
            let problem = problem(PeakSidelobe, n);
            let tree = Tree::new(problem, Bound::Combined, Backend::widest());
            let expected = found(tree, up_to(n, level), 2);
            assert!(expected.len() >= 4 * n);
            for backend in Backend::under_test() {
                let rows = found(Fold::new(problem, backend), up_to(n, level), 2);
                assert!(rows == expected, "n = {n} on {backend:?}");
            }
        }
    }
}

/// Leukhin and Potekhin (2013) print 83,417 for this count.
#[test]
#[ignore = "for `dev.py test --release`"]
fn the_tree_and_the_fold_both_find_83_427_classes_of_level_4_at_length_43() {
    let (problem, backend) = (problem(PeakSidelobe, 43), Backend::widest());
    let rows = found(Fold::new(problem, backend), up_to(43, 4), 2);
    assert_eq!(rows.chunks(43).filter(|row| problem.measure().of(row) == 4).count(), 83_427);
    assert!(rows == found(Tree::new(problem, Bound::Combined, backend), up_to(43, 4), 2));
}

/// The least level whose box holds a ring at the lags below `end`. For odd `n` its first spin is
/// the hole.
fn box_level(ring: &[i8], n: usize, end: usize) -> u64 {
    let c = |k: usize| correlation(&ring[n % 2..], k.min(n));
    let least_level = |k: usize| {
        let half_sum = (c(k) + c(ring.len() - k)).unsigned_abs() as usize / 2;
        half_sum + (half_sum + n - k) % 2
    };
    (1..end).map(least_level).max().unwrap() as u64
}

#[test]
fn a_ring_in_the_box_has_its_support_and_both_sides_in_it() {
    let mut rng = Rng::with_seed(1);
    for n in (2..=MAX_LENGTH).cycle().take(40_000) {
        let half = n.div_ceil(2);
        let mut ring = from_bits(rng.u128(..), 2 * half);
        if n % 2 == 1 {
            ring[0] = -ring[half];
        }
        let level = box_level(&ring, n, half + 1);
        assert!(level <= problem(PeakSidelobe, n).measure().of(&ring[n % 2..]));

        let (caps, [first, second]) = (Caps::new(n, level), halves(&ring));
        let support = !(first ^ second) & low_bits(half);
        assert!(caps.allow_imbalance(2 * support.count_ones() as i32 - half as i32));
        for side in Side::both(half, support) {
            assert!(is_in_box(&side, first & side.positions, caps), "n = {n}");
        }
    }
}

fn is_in_box(side: &Side, signs: u64, caps: Caps) -> bool {
    (1..=side.half / 2).all(|k| side.correlation(signs, k - 1).abs() <= caps.of_side(k))
}

fn check_lists<V: Lanes>() {
    let (mut rng, mut lister, parities) = (Rng::with_seed(2), Lister::<V>::new(), Parities::new());
    for n in 1..=MAX_LENGTH {
        let half = n.div_ceil(2);
        for (twisted, most) in [(false, 7), (true, 11), (half % 4 < 2, 17)] {
            let positions = random_positions(&mut rng, half, most.min(half * 3 / 4));
            let side = Side::new(half, positions, twisted);
            let patterns = Vec::from_iter(subsets(side.free_positions()));
            for caps in (0..=6).map(|level| Caps::new(n, level)) {
                let mut listed: Vec<u64> = Vec::new();
                lister.start(&side);
                while !lister.is_done() {
                    let stop = StopFlag::default();
                    lister.next_part(&side, Limit::Box(caps), &parities, &stop).unwrap();
                    listed.extend(lister.list.with_excess(0));
                }
                listed.sort_unstable();
                let expected = patterns.iter().filter(|&&signs| is_in_box(&side, signs, caps));
                assert!(listed.iter().eq(expected), "n = {n}");
            }
        }
    }
}

#[test]
fn slow_a_list_holds_exactly_the_patterns_in_the_box() {
    on_every_back_end!(check_lists);
}

/// The ring of a good sequence, turned and decimated at random, with the position of its hole and
/// the sequence's level.
fn good_ring(n: usize, rng: &mut Rng) -> (Vec<i8>, usize, u64) {
    let (mut ring, level) = good_sequence(problem(PeakSidelobe, n), rng.u64(..), 20_000);
    if n % 2 == 1 {
        ring.insert(0, -ring[n / 2]);
    }
    let (ring, hole) = disguised(&ring, rng);
    (ring, hole, level)
}

fn check_join<V: Lanes>() {
    let (mut rng, mut join) = (Rng::with_seed(3), Join::<V>::default());
    for n in 5..=MAX_LENGTH {
        let (half, (good, _, best)) = (n.div_ceil(2), good_ring(n, &mut rng));
        let [first, second] = halves(&good);
        let support = !(first ^ second) & low_bits(half);
        let sides = Side::both(half, support);
        // Patterns near the good ring's lie on both sides of the box's faces.
        let counts = if n % 2 == 0 { [12, 700] } else { [12, 12] };
        let patterns = [0, 1].map(|which| {
            let near = (0..counts[which]).map(|i| first ^ random_positions(&mut rng, half, i % 5));
            BTreeSet::from_iter(near.map(|signs| signs & sides[which].positions))
        });
        let lists = patterns.each_ref().map(|patterns| {
            let mut list = List::default();
            patterns.iter().for_each(|&signs| list.push(0, signs));
            list
        });
        let pairing =
            Pairing { sides: sides.each_ref(), lists: lists.each_ref(), floor: 0, limit: 0 };

        let mut all = Vec::new();
        for signs in patterns[0].iter().flat_map(|x| patterns[1].iter().map(move |y| x | y)) {
            let ring = ring(half, support, signs);
            let is_hole =
                |t: &usize| if n % 2 == 0 { *t == 0 } else { support >> (t % half) & 1 == 0 };
            for mut turned in (0..2 * half).filter(is_hole).map(|t| image(&ring, t, 1)) {
                if n % 2 == 1 && turned[0] < 0 {
                    turned.iter_mut().for_each(|s| *s = -*s);
                }
                // The support's test covers lag `L`.
                all.push((box_level(&turned, n, half), halves(&turned)));
            }
        }
        for level in [best - 1, best, best + 1, best + 2, best + 4, 100] {
            let mut joined = Vec::new();
            with_job(&up_to(n, level).unwrap(), |job| {
                let take = |ring| {
                    joined.push(ring);
                    Ok(())
                };
                join.rings(&pairing, job, take).unwrap();
            });
            let within = all.iter().filter(|ring| ring.0 <= level);
            let mut expected = Vec::from_iter(within.map(|ring| ring.1));
            joined.sort_unstable();
            expected.sort_unstable();
            assert!(joined == expected && (level < best || !joined.is_empty()), "n = {n}");
        }
    }
}

#[test]
fn slow_the_join_yields_exactly_the_rings_and_holes_in_the_box() {
    on_every_back_end!(check_join);
}

fn check_images<V: Lanes>() {
    let mut rng = Rng::with_seed(4);
    for n in 5..=2 * MAX_HALF {
        let (half, (mut ring, hole, best)) = (n.div_ceil(2), good_ring(n, &mut rng));
        ring.rotate_left(hole * (n % 2));
        for level in best..=best.max(9) {
            let [finds, expected] = [(); 2].map(|()| up_to(n, level).unwrap());
            with_job(&finds, |job| {
                let mut images = Images::<V>::new(half, job);
                // Other rings put this one in a random lane.
                for _ in 0..if n > 30 && level == best { rng.usize(..V::BITS) } else { 0 } {
                    images.push([rng.u64(..) & low_bits(half), 0]).unwrap();
                }
                images.push(halves(&ring)).and_then(|()| images.flush()).unwrap();
            });
            for start in 0..if n % 2 == 0 { n } else { 1 } {
                offer_images(&expected, &ring, start);
            }
            assert!(finds.count() > 0 && finds.rows() == expected.rows(), "n = {n} at {level}");
        }
    }
}

#[test]
fn slow_the_images_of_a_ring_are_those_within_the_level() {
    on_every_back_end!(check_images);
}
