//! Each landscape against the definition of its cost.

use fastrand::Rng;

use super::*;
use crate::heuristic::Options;
use crate::heuristic::starts::random_sequence;
use crate::heuristic::tests::options;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::tabu::Tabu;
use crate::sequence::{self, correlation, skew_symmetric};

/// Walks a while, and checks the value at each step. `judge` is given the best value so far, the
/// chosen move, and the sequence after each move that the tabu allows.
fn check_walk<L: Landscape>(
    mut landscape: L,
    &Options { n, objective, skew, .. }: &Options,
    judge: impl Fn(u64, &[i8], &[Vec<i8>]),
) {
    let mut rng = Rng::with_seed(n as u64);
    let mut spins = random_sequence(n, skew, &mut rng);
    landscape.reset(&spins);
    let (mut tabu, mut record) = (Tabu::new(0..landscape.moves(), L::LONGEST_HOLD), u64::MAX);
    let flipped = |spins: &[i8], p: usize| {
        let mut spins = spins.to_vec();
        spins[p] *= -1;
        if skew { skew_symmetric(&spins[..n.div_ceil(2)]) } else { spins }
    };
    for _ in 0..60 {
        assert_eq!((landscape.spins(), landscape.value()), (spins.clone(), objective.of(&spins)));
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
            check_walk(Energy::<V>::new(n), &options(n, Objective::Energy, false), lowest_energy);
            let peak = options(n, Objective::PeakSidelobe, false);
            check_walk(Peak::<V>::new(n), &peak, a_record_or_low_cubes);
            let ring = options(n, Objective::PeriodicEnergy, false);
            check_walk(Periodic::<V>::new(n), &ring, |_, chosen, allowed| {
                assert_eq!(
                    allowed.iter().min_by_key(|s| sequence::periodic_energy(s)).unwrap(),
                    chosen
                );
            });
            if n % 2 == 1 {
                let skew = options(n, Objective::Energy, true);
                check_walk(SkewEnergy::<V>::new(n), &skew, lowest_energy);
            }
        }
    }
}

#[test]
fn every_step_takes_the_best_allowed_move_and_tracks_the_value() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(CheckLandscapes));
}

#[test]
fn the_long_landscape_takes_good_moves_and_tracks_the_value() {
    let in_the_better_half = |_, chosen: &[i8], allowed: &[Vec<i8>]| {
        let better = allowed.iter().filter(|s| sequence::energy(s) < sequence::energy(chosen));
        assert!(2 * better.count() < allowed.len());
    };
    for (n, skew) in [(160, false), (161, false), (161, true), (163, true)] {
        let landscape = Powers::<1>::new(n, Objective::Energy, skew);
        check_walk(landscape, &options(n, Objective::Energy, skew), in_the_better_half);
    }
    let landscape = Powers::<3>::new(130, Objective::PeakSidelobe, false);
    check_walk(landscape, &options(130, Objective::PeakSidelobe, false), |_, chosen, allowed| {
        assert!(allowed.iter().any(|s| s == chosen));
    });
}
