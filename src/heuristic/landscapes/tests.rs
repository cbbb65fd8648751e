//! Each landscape against the definition of its cost.

use fastrand::Rng;

use super::*;
use crate::brute_force::problem;
use crate::heuristic::starts::random_sequence;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::tabu::Tabu;
use crate::sequence::{self, correlation};

/// Walks a while, and checks the value at each step. `judge` is given the best value so far, the
/// chosen move, and the sequence after each move that the tabu allows.
fn check_walk<L: Landscape>(
    mut landscape: L,
    problem: Problem,
    mut judge: impl FnMut(u64, &[i8], &[Vec<i8>]),
) {
    let mut rng = Rng::with_seed(problem.n as u64);
    let mut spins = random_sequence(problem, &mut rng);
    landscape.reset(&spins);
    let moves = Vec::from_iter(landscape.moves());
    let (mut tabu, mut record) = (Tabu::new(landscape.moves(), landscape.longest_hold()), u64::MAX);
    let flipped = |spins: &[i8], p: usize| {
        let mut spins = spins.to_vec();
        spins[p] *= -1;
        problem.completed(&spins)
    };
    for _ in 0..60 {
        assert_eq!(
            (landscape.spins(), landscape.value()),
            (spins.clone(), problem.measure().of(&spins))
        );
        record = record.min(landscape.value());
        let allowed = (0..moves.len()).filter(|&p| tabu.allows(moves[p]));
        let allowed: Vec<_> = allowed.map(|p| flipped(&spins, p)).collect();
        let position = landscape.choose(&tabu, record);
        spins = flipped(&spins, moves.iter().position(|&number| number == position).unwrap());
        if !allowed.is_empty() {
            judge(record, &spins, &allowed);
        }
        tabu.hold(position, &mut rng);
        landscape.flip(position);
        landscape.settle(position);
    }
}

struct CheckLandscapes;

impl Kernel for CheckLandscapes {
    type Output = ();

    fn run<V: Lanes>(self) {
        let lowest_energy = |_, chosen: &[i8], allowed: &[Vec<i8>]| {
            assert_eq!(allowed.iter().min_by_key(|s| sequence::energy(s)).unwrap(), chosen);
        };
        let a_record_or_a_low_cost = |record: u64, chosen: &[i8], allowed: &[Vec<i8>]| {
            let (n, beats) = (chosen.len(), |s: &[i8]| sequence::peak_sidelobe(s) < record);
            let band = |lag: usize| (lag - 1) / peak::band_len(n);
            let costs = Vec::from_iter((0..=band(n - 1)).map(|band| peak::costs(band, record)));
            let cost = |s: &[i8]| -> i64 {
                (1..n).map(|k| costs[band(k)][correlation(s, k).unsigned_abs() as usize]).sum()
            };
            // The lowest bits of the tables count for half a unit a lag, and the sums saturate.
            let is_low =
                allowed.iter().all(|s| !beats(s) && cost(chosen) <= cost(s) + n as i64 / 2);
            assert!(beats(chosen) || is_low || record < 4);
        };
        for n in (2..36).chain([63, 64, 65, 101, 131]) {
            check_walk(Energy::<V>::new(n), problem(Kind::Energy, n), lowest_energy);
            let peak = problem(Kind::PeakSidelobe, n);
            check_walk(Peak::<V>::new(n), peak, a_record_or_a_low_cost);
            let ring = problem(Kind::PeriodicEnergy, n);
            check_walk(Periodic::<V>::new(n), ring, |_, chosen, allowed| {
                assert_eq!(
                    allowed.iter().min_by_key(|s| sequence::periodic_energy(s)).unwrap(),
                    chosen
                );
            });
        }
    }
}

#[test]
fn every_step_takes_the_best_allowed_move_and_tracks_the_value() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(CheckLandscapes));
}

struct CheckGuided;

/// Checks walks at some lengths. Rounded pulls may spoil the choice of a move, but only seldom.
fn check_guided<V: Lanes, const STRANDS: usize, const WIDTH: usize>(lengths: &[usize]) {
    let (mut steps, mut best_moves) = (0, 0);
    for &n in lengths {
        let kind = if STRANDS == 1 { Kind::Energy } else { Kind::SkewEnergy };
        let cost = |s: &[i8]| -> i32 {
            (1..n).map(|k| i32::from(guided::weight(n, k, 6.0)) * correlation(s, k).pow(2)).sum()
        };
        let landscape = Guided::<V, STRANDS, WIDTH>::new(n, 6.0);
        check_walk(landscape, problem(kind, n), |_, chosen, allowed| {
            assert!(allowed.iter().any(|spins| spins == chosen));
            let own = cost(chosen);
            let cheaper = allowed.iter().filter(|spins| cost(spins) < own).count();
            assert!(cheaper <= 3, "n = {n}: {cheaper} moves are cheaper");
            (steps, best_moves) = (steps + 1, best_moves + usize::from(cheaper == 0));
        });
    }
    assert!(100 * best_moves >= 90 * steps, "{best_moves} of {steps} moves were the best");
}

impl Kernel for CheckGuided {
    type Output = ();

    fn run<V: Lanes>(self) {
        check_guided::<V, 1, 48>(&[1, 2, 3, 4, 7, 16, 17, 31, 32, 33, 46, 47, 48]);
        check_guided::<V, 1, 64>(&[49, 50, 63, 64]);
        check_guided::<V, 1, 0>(&[65, 80, 96, 97, 128]);
        check_guided::<V, 2, 32>(&[1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 63, 65, 125, 127]);
        check_guided::<V, 2, 0>(&[129, 131, 191, 193, 259]);
    }
}

#[test]
fn guided_steps_take_the_lowest_weighted_cost_and_track_the_energy() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(CheckGuided));
}

/// Judges a move by a cost: fewer than half of the allowed moves may be cheaper.
fn in_the_better_half(cost: impl Fn(&[i8]) -> u128) -> impl Fn(u64, &[i8], &[Vec<i8>]) {
    move |_, chosen, allowed| {
        assert!(allowed.iter().any(|spins| spins == chosen));
        let own = cost(chosen);
        let cheaper = allowed.iter().filter(|spins| cost(spins) < own).count();
        assert!(2 * cheaper < allowed.len(), "{cheaper} of {} are cheaper", allowed.len());
    }
}

#[test]
fn the_long_landscape_takes_good_moves_and_tracks_the_value() {
    let sum_of_powers = |exponent: u32| {
        move |spins: &[i8]| {
            let sizes = (1..spins.len()).map(|k| correlation(spins, k).unsigned_abs());
            sizes.map(|size| u128::from(size).pow(exponent)).sum()
        }
    };
    let problems = [
        (Kind::Energy, 160),
        (Kind::Energy, 161),
        (Kind::SkewEnergy, 161),
        (Kind::SkewEnergy, 163),
    ];
    for energy in problems.map(|(kind, n)| problem(kind, n)) {
        check_walk(Powers::<1>::new(energy), energy, in_the_better_half(sum_of_powers(2)));
    }
    let peak = problem(Kind::PeakSidelobe, 130);
    check_walk(Powers::<3>::new(peak), peak, in_the_better_half(sum_of_powers(8)));
    check_walk(Powers::<4>::new(peak), peak, in_the_better_half(sum_of_powers(16)));
}
