//! Each stage against its naive definition, up to the longest lengths and on every back end.

use fastrand::Rng;

use super::super::forms::Parities;
use super::super::holes::Holes;
use super::super::images::Images;
use super::super::join::{Join, LastStage};
use super::super::lists::{Limit, List, Lister};
use super::super::pairings::{Pairing, Pairings};
use super::super::side::Side;
use super::super::sieve::Sieve;
use super::super::supports::Supports;
use super::super::{Fold, MAX_HALF};
use super::naive::*;
use crate::brute_force::{good_sequence, problem, with_job};
use crate::problem::Kind::{Energy, PeriodicEnergy};
use crate::run::{Finds, StopFlag};
use crate::sequence::spin;
use crate::simd::{Backend, Lanes, SetBits, low_bits};

fn fold(n: usize) -> Fold {
    Fold::new(problem(Energy, n), Backend::widest())
}

fn least_image(support: u64, half: usize) -> u64 {
    let maps = multipliers(half).flat_map(|u| (0..half).map(move |t| (u, t)));
    maps.map(|(u, t)| SetBits(support).map(|i| 1 << ((u * i + t) % half)).sum()).min().unwrap()
}

#[test]
fn the_units_hold_the_least_support_of_each_class_once() {
    for half in 1..=17 {
        let (supports, mut unit, mut listed) = (Supports::new(half), Vec::new(), Vec::new());
        for index in 0..supports.units() {
            supports.list(index, &mut unit);
            listed.extend(unit.iter().copied());
        }
        listed.sort_unstable();
        let light =
            (0..1u64 << half).filter(|s| half % 2 == 0 || 2 * s.count_ones() as usize <= half);
        assert!(listed.into_iter().eq(light.filter(|&s| least_image(s, half) == s)), "L = {half}");
    }
}

#[test]
fn random_long_supports_are_listed_by_their_least_image() {
    let (mut rng, mut unit) = (Rng::with_seed(1), Vec::new());
    for half in 18..=MAX_HALF {
        let supports = Supports::new(half);
        for _ in 0..20 {
            let size = rng.usize(half / 4..=half / 2);
            let least = least_image(random_positions(&mut rng, half, size), half);
            supports.list((least >> 6) % supports.units(), &mut unit);
            assert!(unit.contains(&least));
            assert!(unit.iter().take(20).all(|&support| least_image(support, half) == support));
        }
    }
}

fn check_lists<V: Lanes>() {
    let (mut rng, mut lister, parities) = (Rng::with_seed(2), Lister::<V>::new(), Parities::new());
    for half in 1..=MAX_HALF {
        for (twisted, most) in [(false, 8), (true, 12), (half % 4 < 2, 18)] {
            let side =
                Side::new(half, random_positions(&mut rng, half, most.min(half * 3 / 4)), twisted);
            let mut all: Vec<_> =
                subsets(side.free_positions()).map(|signs| (side.excess(signs), signs)).collect();
            all.sort_unstable();
            for limit in (0..10).chain([15, 16, 27, 28, 40, 300, 100_000]) {
                let mut listed = Vec::new();
                lister.start(&side);
                while !lister.is_done() {
                    lister
                        .next_part(&side, Limit::Excess(limit), &parities, &StopFlag::default())
                        .unwrap();
                    listed.extend(
                        lister.list.up_to(limit).flat_map(|(excess, all)| {
                            all.iter().map(move |&signs| (excess, signs))
                        }),
                    );
                }
                listed.sort_unstable();
                assert!(
                    listed == all[..all.partition_point(|p| p.0 <= limit)],
                    "L = {half}, limit {limit}"
                );
            }
        }
    }
}

#[test]
fn a_list_holds_exactly_the_patterns_within_its_limit() {
    on_every_back_end!(check_lists);
}

fn check_pairings<V: Lanes>() {
    let (mut rng, mut pairings) = (Rng::with_seed(7), Pairings::<V>::default());
    for half in (12..=36).chain([33, 34, 35, 36, 37, MAX_HALF]) {
        // Here the threshold is the budget itself.
        let fold = Fold::new(problem(PeriodicEnergy, 2 * half), Backend::widest());
        let size = half / 2 - half % 3 % 2;
        let support = random_positions(&mut rng, half, size);
        let sides = Side::both(half, support);
        let floor = 4 * (half - 2 * size).pow(2) as i32 + 16 * (sides[0].floor + sides[1].floor);
        let [xs, ys] = sides.map(|side| {
            let mut counts = [0; 11];
            let excesses = subsets(side.free_positions()).map(|signs| side.excess(signs));
            excesses.filter(|&excess| excess <= 10).for_each(|excess| counts[excess] += 1);
            counts
        });
        for limit in 0..=10 {
            let (threshold, mut rings) = (floor + 64 * limit as i32, 0);
            let count = |pairing: &Pairing| {
                for (excess, small) in pairing.lists[0].up_to(limit) {
                    let partners = pairing.lists[1].up_to(limit - excess);
                    rings += partners.map(|(_, large)| small.len() * large.len()).sum::<usize>();
                }
                Ok(())
            };
            pairings.each(&fold, support, threshold, &StopFlag::default(), count).unwrap();
            let expected = (0..=limit).map(|x| xs[x] * ys[..=limit - x].iter().sum::<usize>());
            assert_eq!(rings, expected.sum::<usize>(), "L = {half}, limit {limit}");
        }
    }
}

#[test]
fn slow_the_pairings_of_a_support_hold_each_pair_within_the_limit_once() {
    on_every_back_end!(check_pairings);
}

fn check_join<V: Lanes>() {
    let mut rng = Rng::with_seed(3);
    for n in 15..=26usize {
        let (half, fold) = (n.div_ceil(2), fold(n));
        for size in half / 2 - 1..=half / 2 + 1 {
            let support = random_positions(&mut rng, half, size);
            let [finds, expected] =
                [(); 2].map(|()| Finds::up_to(problem(Energy, n), (n * n / 5) as u64).unwrap());
            with_job(&finds, |job| {
                let mut join = Join::<V>::new(&fold, job);
                join.search(support).and_then(|_| join.finish()).unwrap();
            });
            let free = Side::both(half, support).iter().map(Side::free_positions).sum();
            for ring in subsets(free).map(|signs| ring(half, support, signs)) {
                let starts = (0..2 * half).filter(|&t| n % 2 == 0 || is_cheaper(&ring, t));
                starts.for_each(|start| offer_images(&expected, &ring, start));
            }
            assert!(finds.rows() == expected.rows(), "n = {n}");
        }
    }
}

#[test]
fn slow_a_support_yields_what_all_its_rings_do() {
    on_every_back_end!(check_join);
}

fn is_cheaper(ring: &[i8], hole: usize) -> bool {
    let mut other = ring.to_vec();
    other[hole] *= -1;
    square_sums(ring, ring.len()).0 <= square_sums(&other, ring.len()).0
}

/// The ring of a good sequence, so that its slack is small as in a real search, but turned and
/// decimated at random. For odd `n` it is the cheaper padding, and the hole comes with it.
fn good_ring(n: usize, rng: &mut Rng) -> (Vec<i8>, usize, u64) {
    let (mut ring, energy) = good_sequence(problem(Energy, n), rng.u64(..), 20_000);
    if n % 2 == 1 {
        ring.insert(0, 1);
        ring[0] = if is_cheaper(&ring, 0) { 1 } else { -1 };
    }
    let (ring, hole) = disguised(&ring, rng);
    (ring, hole, energy)
}

fn check_images<V: Lanes>() {
    let mut rng = Rng::with_seed(4);
    for n in 5..=2 * MAX_HALF {
        let (mut ring, hole, best) = good_ring(n, &mut rng);
        ring.rotate_left(hole * (n % 2));
        let floor = match n % 2 {
            0 => square_sums(&ring, n).0 / 4 + 2 * (n as i32 / 4),
            _ => energy_floor(&ring[1..]),
        };
        for threshold in [best, best + 250] {
            let [finds, expected] =
                [(); 2].map(|()| Finds::up_to(problem(Energy, n), threshold).unwrap());
            with_job(&finds, |job| {
                let fold = fold(n);
                let mut images = Images::<V>::new(&fold, job);
                // Other rings put this one in a random lane.
                let slack = (threshold as usize - floor as usize) / 8;
                for _ in 0..if n > 30 && threshold == best { rng.usize(..V::BITS) } else { 0 } {
                    images.push([rng.u64(..) & low_bits(fold.half), 0], slack).unwrap();
                }
                images.push(halves(&ring), slack).and_then(|()| images.flush()).unwrap();
            });
            (0..if n % 2 == 0 { n } else { 1 })
                .for_each(|start| offer_images(&expected, &ring, start));
            assert!(
                finds.count() > 0 && finds.rows() == expected.rows(),
                "n = {n} up to {threshold}"
            );
        }
    }
}

#[test]
fn slow_the_images_of_a_ring_are_those_within_the_threshold() {
    on_every_back_end!(check_images);
}

/// The fewest lags with `Q_j ≡ 4 (mod 8)` in any decimation about the hole at position 0.
fn fewest_costly_lags(ring: &[i8]) -> usize {
    let count = |multiplier| {
        let spins = &image(ring, 0, multiplier)[1..];
        let c =
            |k: usize| spins.iter().zip(&spins[k..]).map(|(a, b)| i32::from(a * b)).sum::<i32>();
        let lags = 1..=(ring.len() / 2 - 1) / 2 * 2;
        lags.filter(|&j| (c(j) - c(ring.len() - j)).rem_euclid(8) == 4).count()
    };
    multipliers(ring.len()).map(count).min().unwrap()
}

fn check_sieve<V: Lanes>() {
    let mut rng = Rng::with_seed(6);
    for half in 1..=MAX_HALF {
        let (mut sieve, mut expected, mut passed) = (Sieve::<V>::new(half), Vec::new(), Vec::new());
        for is_last in [false, false, true] {
            let rings = (0..V::BITS / 2 + half).map(|_| {
                let ring: Vec<_> = (0..2 * half).map(|_| spin(rng.bool())).collect();
                let fewest = fewest_costly_lags(&ring);
                let slack =
                    rng.choice([fewest.saturating_sub(1), fewest, 8 << (half % 4)]).unwrap();
                if slack >= fewest.min(8) {
                    expected.push((halves(&ring), slack));
                }
                (halves(&ring), slack as u8)
            });
            sieve.extend(rings);
            let take = |ring, slack| {
                passed.push((ring, slack));
                Ok(())
            };
            sieve.sift(is_last, take).unwrap();
        }
        passed.sort_unstable();
        expected.sort_unstable();
        assert!(passed == expected, "L = {half}");
    }
}

#[test]
fn the_sieve_passes_exactly_the_rings_whose_count_is_within_their_slack() {
    on_every_back_end!(check_sieve);
}

fn check_holes<V: Lanes>() {
    let mut rng = Rng::with_seed(5);
    for n in (5..2 * MAX_HALF).step_by(2) {
        let (half, fold) = (n.div_ceil(2), fold(n));
        let (ring, _, best) = good_ring(n, &mut rng);
        let [first, second] = halves(&ring);
        let [x, y] = &Side::both(half, !(first ^ second) & low_bits(half));
        let lists = [x, y].map(|side| {
            let mut list = List::default();
            list.push(side.excess(first & side.positions), first & side.positions);
            list
        });
        let floor = 4 * (2 * x.positions.count_ones() as i32 - half as i32).pow(2)
            + 16 * (x.floor + y.floor);
        for threshold in [best, best + 60, best + 400, best + 900] {
            let limit = (fold.budget(threshold as i32) - floor) as usize / 64;
            let pairing = Pairing { sides: [x, y], lists: lists.each_ref(), floor, limit };
            let [finds, cheaper, all] =
                [(); 3].map(|()| Finds::up_to(problem(Energy, n), threshold).unwrap());
            with_job(&finds, |job| {
                let mut last = LastStage::<V>::new(&fold, job);
                Holes::<V>::new(half)
                    .puncture(&pairing, threshold as i32, job.stop, &mut last)
                    .unwrap();
                last.flush().unwrap();
            });
            for hole in 0..ring.len() {
                offer_images(&all, &ring, hole);
                if is_cheaper(&ring, hole) {
                    offer_images(&cheaper, &ring, hole);
                }
            }
            // A threshold too loose for bytes passes the dearer rings too.
            assert!(
                finds.count() > 0 && [cheaper.rows(), all.rows()].contains(&finds.rows()),
                "n = {n} up to {threshold}"
            );
        }
    }
}

#[test]
fn slow_the_holes_that_pass_are_all_that_matter() {
    on_every_back_end!(check_holes);
}
