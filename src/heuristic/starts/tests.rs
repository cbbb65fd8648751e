//! The starts and constructions against their definitions.

use super::*;
use crate::brute_force::problem;
use crate::heuristic::fft::Transforms;
use crate::heuristic::walk::worker::Board;
use crate::problem::Kind::{Energy, PeakSidelobe, PeriodicEnergy, SkewEnergy};
use crate::sequence::skew_symmetric;
use crate::simd::Backend;

fn is_skew_symmetric(spins: &[i8]) -> bool {
    problem(SkewEnergy, spins.len()).check_member(spins, "it").is_ok()
}

#[test]
fn the_best_window_is_the_best_of_all_rotations() {
    for kind in [Energy, PeakSidelobe, PeriodicEnergy] {
        for n in [3, 4, 35, 60, 107] {
            let board = Board::new(n, None, None, Backend::widest());
            let windows = windows::Windows::of(problem(kind, n));
            let measure = problem(kind, n).measure();
            assert!(!windows.characters.is_empty());
            for &character in &windows.characters {
                let best = windows.best(character, &board, &mut Transforms::new(n));
                let rotations = 0..character.period();
                let least = rotations.map(|first| measure.of(&character.spins(first, n))).min();
                assert_eq!((Some(best.value), measure.of(&best.spins)), (least, best.value));
            }
        }
    }
}

#[test]
fn skew_symmetric_searches_have_skew_symmetric_constructions() {
    for n in (101..400).step_by(2).chain([2001, 10_001]) {
        let board = Board::new(n, None, None, Backend::widest());
        let windows = windows::Windows::of(problem(SkewEnergy, n));
        assert!(n < 200 || !windows.characters.is_empty(), "n = {n}");
        for &character in windows.characters.iter().take(9) {
            let window = windows.best(character, &board, &mut Transforms::new(n));
            assert!(is_skew_symmetric(&window.spins), "n = {n}, {character:?}");
        }
    }
}

#[test]
fn starts_have_their_length_and_keep_what_they_should() {
    let mut rng = Rng::with_seed(1);
    for n in (121..200).step_by(2) {
        let chirp = chirps::chirp(n, &mut rng);
        for start in [chirps::slipped(&skew_symmetric(&chirp), &mut rng), chirp] {
            assert_eq!(start.len(), n.div_ceil(2));
            assert!(start[..n.isqrt() / 2].iter().all(|&spin| spin == 1), "a long run comes first");
        }
        let spins = random_sequence(problem(Energy, n), &mut rng);
        assert_eq!(edits::edited(&spins, n, 0, &mut rng), spins);
        for len in n - 2..=n + 2 {
            let edited = edits::edited(&spins, len, 3, &mut rng);
            assert!(edited.len() == len && edited.windows(n - 10).any(|w| *w == spins[5..n - 5]));
        }
    }
}
