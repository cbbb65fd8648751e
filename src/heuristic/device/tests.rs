//! The kernel against the definitions, and whole searches on a device.

use std::sync::atomic::Ordering::Relaxed;

use super::*;
use crate::Error;
use crate::device::Opening;
use crate::heuristic::batches::{Batch, Batches, Seat};
use crate::heuristic::landscapes::guided;
use crate::heuristic::starts::{chirps, random_spins};
use crate::heuristic::walk::worker::Board;
use crate::heuristic::{Options, Walk};
use crate::problem::Kind;
use crate::sequence::{correlation, energy};
use crate::simd::Backend;

const STEPS: usize = 30;

fn general(n: usize) -> Problem {
    Problem::new(Kind::Energy, n).unwrap()
}

fn skew(n: usize) -> Problem {
    Problem::new(Kind::SkewEnergy, n).unwrap()
}

/// A card whose source has one text replaced.
fn altered(device: Device, problem: Problem, old: &str, new: &str) -> Result<Card> {
    let source = program::source(problem, device.has_dp4a);
    assert_eq!(source.matches(old).count(), 1);
    Card::of_sources(device, &[(problem, source.replace(old, new))], &StopFlag::default())
}

/// The rows of a bundle of walkers at the start and after each step, with their seeds.
fn courses(device: Device, problem: Problem) -> (Vec<u32>, Vec<Vec<Candidate>>) {
    let card = altered(device, problem, "if (energy < bar)", "").unwrap();
    let (mut rng, stop) = (Rng::with_seed(1), StopFlag::default());
    // From a random start, a long sequence has correlations and pulls that do not fit a byte.
    let mut start = |rng: &mut Rng| match problem.n {
        ..=140 => random_spins(problem.free_spins(), rng),
        n => chirps::chirp(n, rng),
    };
    let rows = new_rows(BUNDLE, &mut start, &mut rng);
    let after = |steps| {
        let (goal, mut rows) = (Goal { problem, steps, bar: 0 }, rows.clone());
        card.streams.with(&stop, |stream| stream.launch(goal, &mut rows, &stop)).unwrap();
        Vec::from_iter(rows.chunks(row_words(problem)).map(|row| claim_of(problem, row)))
    };
    (rows.chunks(row_words(problem)).map(|row| row[0]).collect(), (0..=STEPS).map(after).collect())
}

/// What the walk is guided by, after flipping one free spin.
fn weighted_energy(problem: Problem, spins: &[i8], flipped: usize, ratio: f64) -> i64 {
    let mut free = spins[..problem.free_spins()].to_vec();
    free[flipped] *= -1;
    let spins = problem.completed(&free);
    let weight = |lag| i64::from(guided::weight(problem.n, lag, ratio));
    (1..problem.n).map(|lag| weight(lag) * i64::from(correlation(&spins, lag)).pow(2)).sum()
}

fn next_hold(problem: Problem, state: &mut u32) -> usize {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    let longest = guided::longest_hold(1 + usize::from(problem.is_skew()));
    1 + ((u64::from(*state) * longest) >> 32) as usize
}

/// Checks every step of some walkers of each ratio. It returns, for each step, how many allowed
/// moves were better than the one that was taken.
fn better_moves(device: Device, problem: Problem) -> Vec<usize> {
    let (seeds, courses) = courses(device, problem);
    let (ratios, mut counts) = (guided::ratios(problem), Vec::new());
    let moves = problem.free_spins() - usize::from(problem.is_skew());
    for walker in (0..BUNDLE).step_by(if problem.n < 200 { 5 } else { 31 }) {
        let (mut random, mut free_from) = (seeds[walker] | 1, vec![0; moves]);
        for step in 0..STEPS {
            let (before, after) = (&courses[step][walker], &courses[step + 1][walker]);
            assert_eq!(after.value, energy(&after.spins), "{problem:?}");
            let is_flipped = |&i: &usize| before.spins[i] != after.spins[i];
            let [taken] = Vec::from_iter((0..problem.free_spins()).filter(is_flipped))[..] else {
                panic!("a step is not one move in {problem:?}");
            };
            assert!(free_from[taken] <= step, "a held spin is flipped in {problem:?}");
            let ratio = ratios[walker / GROUP % ratios.len()];
            let cost = |i| weighted_energy(problem, &before.spins, i, ratio);
            let bar = cost(taken);
            counts.push((0..moves).filter(|&i| free_from[i] <= step && cost(i) < bar).count());
            free_from[taken] = step + 1 + next_hold(problem, &mut random);
        }
    }
    counts
}

#[test]
fn slow_each_step_takes_one_of_the_best_moves_and_knows_its_energy() {
    check_steps([general(45), skew(49)]);
}

/// With those above, the lengths cover each count of bytes in the last word of a line, and both
/// mirror signs.
#[test]
#[ignore = "for `dev.py test --release`"]
fn each_step_is_right_for_every_shape_of_a_line() {
    check_steps([46, 47, 64].map(general).into_iter().chain([43, 45, 47, 201].map(skew)));
}

/// The kernel rounds its pulls, so where two moves are close it may take the second best.
fn check_steps(problems: impl IntoIterator<Item = Problem>) {
    let Some(device) = Device::under_test() else { return };
    for problem in problems {
        let counts = better_moves(device.clone(), problem);
        let share = |most| counts.iter().filter(|&&it| it <= most).count() * 100 / counts.len();
        assert!(share(0) >= 85 && share(2) >= 98, "{problem:?}: {}, {}", share(0), share(2));
    }
}

fn search(device: &Device, problem: Problem, seed: u64, target: u64) -> (Vec<i8>, u64, u64) {
    let (target, devices) = (Some(target), vec![device.clone()]);
    let options = Options { target, devices, ..Options::new(problem, seed) };
    let walk = Walk::start(options, 1, Backend::under_test()[0]).unwrap();
    walk.crew.join().unwrap();
    let (spins, value) = walk.best();
    (spins, value, walk.nodes())
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn a_seed_repeats_a_search_on_one_thread() {
    let Some(device) = Device::under_test() else { return };
    let [first, again, other] = [1, 1, 2].map(|seed| search(&device, skew(201), seed, 3000));
    assert!(first.1 <= 3000 && first.1 == energy(&first.0));
    assert_eq!(first, again);
    assert_ne!(first.0, other.0);
}

/// One batch from random starts, with the steps that it counts.
fn batch(opening: &Opening<Card>, problem: Problem) -> Result<(Vec<Candidate>, u64)> {
    let (backend, stop) = (Backend::under_test()[0], StopFlag::default());
    let board = Board::new(problem.n, None, None, backend);
    let mut worker = Worker::new(&board, Rng::with_seed(1), &stop);
    let mut batches = Batches::new(problem, backend, Some(Seat { opening, waits: true }));
    let batch = Batch { walks: 1, steps: STEPS, bar: u64::MAX, most: 100 };
    let found = batches.walk(batch, &mut |rng| random_spins(problem.n, rng), &mut worker)?;
    Ok((found, board.nodes.load(Relaxed) / problem.n as u64))
}

#[test]
fn slow_the_host_measures_what_a_device_finds_and_refuses_a_wrong_energy() {
    let Some(device) = Device::under_test() else { return };
    let problem = general(45);
    let open = |new| {
        let own = device.clone();
        Opening::start(device.clone(), move |_| altered(own, problem, "row[0] = bar;", new))
    };
    let right = open("row[0] = bar;").unwrap();
    let (found, steps) = batch(&right, problem).unwrap();
    assert!(found.len() == 100 && found.is_sorted());
    assert!(found.iter().all(|best| best.value == energy(&best.spins)));
    assert_eq!(steps as usize, STEPS * right.get().unwrap().unwrap().walkers);

    let outcome = batch(&open("row[0] = bar - 4;").unwrap(), problem);
    assert!(matches!(outcome, Err(Error::Device(cause)) if cause.contains("computes wrongly")));
}
