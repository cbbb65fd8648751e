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
    judge: impl Fn(u64, &[i8], &[Vec<i8>]),
) {
    let mut rng = Rng::with_seed(problem.n as u64);
    let mut spins = random_sequence(problem, &mut rng);
    landscape.reset(&spins);
    let (mut tabu, mut record) = (Tabu::new(0..landscape.moves(), L::LONGEST_HOLD), u64::MAX);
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
        let allowed = (0..landscape.moves()).filter(|&p| tabu.allows(p));
        let allowed: Vec<_> = allowed.map(|p| flipped(&spins, p)).collect();
        let position = landscape.choose(&tabu, record);
        spins = flipped(&spins, position);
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
        let a_record_or_low_cubes = |record: u64, chosen: &[i8], allowed: &[Vec<i8>]| {
            let beats = |s: &[i8]| sequence::peak_sidelobe(s) < record;
            let cubes =
                |s: &[i8]| (1..s.len()).map(|k| correlation(s, k).abs().pow(3)).sum::<i32>();
            // Each lag is rounded to a sixteenth of the record's cube.
            let rounding = (chosen.len() as u64 * record.pow(3) / 32) as i32;
            let is_low = allowed.iter().all(|s| !beats(s) && cubes(chosen) <= cubes(s) + rounding);
            assert!(beats(chosen) || is_low || record < 4);
        };
        for n in (2..36).chain([63, 64, 65, 101, 131]) {
            check_walk(Energy::<V>::new(n), problem(Kind::Energy, n), lowest_energy);
            let peak = problem(Kind::PeakSidelobe, n);
            check_walk(Peak::<V>::new(n), peak, a_record_or_low_cubes);
            let ring = problem(Kind::PeriodicEnergy, n);
            check_walk(Periodic::<V>::new(n), ring, |_, chosen, allowed| {
                assert_eq!(
                    allowed.iter().min_by_key(|s| sequence::periodic_energy(s)).unwrap(),
                    chosen
                );
            });
            if n % 2 == 1 {
                let skew = problem(Kind::SkewEnergy, n);
                check_walk(SkewEnergy::<V>::new(n), skew, lowest_energy);
            }
        }
    }
}

#[test]
fn every_step_takes_the_best_allowed_move_and_tracks_the_value() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(CheckLandscapes));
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
