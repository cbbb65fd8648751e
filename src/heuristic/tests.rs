//! Each part against its definition, and the search against known optima.

use super::energy::{Energy, SkewEnergy};
use super::fft::Transforms;
use super::peak::Peak;
use super::periodic::Periodic;
use super::plan::random_sequence;
use super::powers::Powers;
use super::tabu::Tabu;
use super::walkers::Landscape;
use super::*;
use crate::sequence::{self, correlation};
use crate::simd::{Kernel, Lanes};

fn options(n: usize, objective: Objective, skew: bool) -> Options {
    Options { n, objective, skew, seed: 1, target: None, steps: None, start: None }
}

fn is_skew_symmetric(spins: &[i8]) -> bool {
    skew_symmetric(&spins[..spins.len().div_ceil(2)]) == spins
}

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

#[test]
fn transforms_give_the_correlations_and_the_weighted_sums() {
    let mut rng = Rng::with_seed(1);
    for n in (1..70).chain([1000, 1153]) {
        let (spins, mut transforms) = (random_sequence(n, false, &mut rng), Transforms::new(n));
        assert!(transforms.correlations(&spins).eq((0..n).map(|k| correlation(&spins, k))));
        let floats = Vec::from_iter(spins.iter().map(|&s| f32::from(s)));
        let weights = Vec::from_iter((0..n).map(|k| (k * k % 7) as f32));
        let sum = |p: usize| (0..n).map(|i| weights[p.abs_diff(i)] * floats[i]).sum::<f32>();
        let sums = transforms.weighted_sums(&floats, &weights).map(|sum| sum.round() as f32);
        assert!(sums.eq((0..n).map(sum)));
    }
}

#[test]
fn the_best_window_is_the_best_of_all_rotations() {
    for objective in [Objective::Energy, Objective::PeakSidelobe, Objective::PeriodicEnergy] {
        for n in [3, 4, 35, 60, 107] {
            let shared = Shared::new(options(n, objective, false), Backend::widest());
            assert!(!shared.characters.is_empty());
            for &character in &shared.characters {
                let best = windows::best_window(character, &shared, &mut Transforms::new(n));
                let rotations = 0..character.period();
                let least = rotations.map(|first| objective.of(&character.spins(first, n))).min();
                assert_eq!((Some(best.value), objective.of(&best.spins)), (least, best.value));
            }
        }
    }
}

#[test]
fn skew_symmetric_searches_have_skew_symmetric_constructions() {
    for n in (101..400).step_by(2).chain([2001, 10_001]) {
        let shared = Shared::new(options(n, Objective::Energy, true), Backend::widest());
        assert!(n < 200 || !shared.characters.is_empty(), "n = {n}");
        for &character in shared.characters.iter().take(9) {
            let window = windows::best_window(character, &shared, &mut Transforms::new(n));
            assert!(is_skew_symmetric(&window.spins), "n = {n}, {character:?}");
        }
    }
}

#[test]
fn starts_have_their_length_and_keep_what_they_should() {
    let mut rng = Rng::with_seed(1);
    for n in (121..200).step_by(2) {
        let chirp = chirps::chirp(n, &mut rng);
        for start in [chirps::slipped(&chirp.spins, &mut rng), chirp] {
            assert!(start.spins.len() == n && is_skew_symmetric(&start.spins));
            assert!((n / 11..n / 5).contains(&start.fixed));
        }
        let spins = random_sequence(n, false, &mut rng);
        assert_eq!(edits::edited(&spins, n, 0, &mut rng), spins);
        for len in n - 2..=n + 2 {
            let edited = edits::edited(&spins, len, 3, &mut rng);
            assert!(edited.len() == len && edited.windows(n - 10).any(|w| *w == spins[5..n - 5]));
        }
    }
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
