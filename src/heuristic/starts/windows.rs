//! The best window of a character. A window slides to the next in linear time.

use std::sync::atomic::Ordering::Relaxed;

use fastrand::Rng;

use super::characters::Character;
use crate::heuristic::fft::Transforms;
use crate::heuristic::walk::worker::{Board, Candidate};

/// The lags to update for one character, which take some milliseconds. That covers every rotation
/// up to 4,096 spins, and beyond them those near the best.
pub const WORK: usize = 1 << 24;

pub fn best_window(character: Character, board: &Board, transforms: &mut Transforms) -> Candidate {
    best_around(
        character,
        0,
        character.period().min(WORK / board.options.problem.n),
        board,
        transforms,
    )
}

/// A fair window of a random character. Refining it may lead lower than refining the best did.
pub fn random_window(board: &Board, transforms: &mut Transforms, rng: &mut Rng) -> Candidate {
    let (n, count) = (board.options.problem.n, board.characters.len());
    let character = board.characters[rng.usize(..count).min(rng.usize(..count))];
    // Within this reach, chance matters more than the distance from the best centre.
    let reach = (0.15 * (n as f64).sqrt().sqrt().powi(3)) as isize;
    best_around(character, rng.isize(-reach..=reach), 16, board, transforms)
}

/// The best of `count` windows, whose middle one is `offset` from the character's centre.
fn best_around(
    character: Character,
    offset: isize,
    count: usize,
    board: &Board,
    transforms: &mut Transforms,
) -> Candidate {
    let problem = board.options.problem;
    let (n, measure) = (problem.n, problem.measure());
    // Only the window about the centre is skew-symmetric.
    let (offset, count) = if problem.is_skew() { (0, 1) } else { (offset, count) };
    // Four periods on, all is the same.
    let centre = (character.centre() + 4 * character.period()).wrapping_add_signed(offset);
    let first = centre - n / 2 - count / 2;
    let spins = character.spins(first, n + count);
    let mut correlations: Vec<i32> = transforms.correlations(&spins[..n]).collect();
    let reversed: Vec<i8> = spins.iter().rev().copied().collect();
    board.nodes.fetch_add(count as u64, Relaxed);

    let (value, start) = board.backend.vectorised(
        #[inline(always)]
        || {
            let (mut best, sidelobes) = ((u64::MAX, 0), &mut correlations[1..]);
            for start in 0..count {
                best = best.min((measure.of_sidelobes(sidelobes), start));
                let (leaving, entering) = (spins[start], spins[start + n]);
                let partners = spins[start + 1..].iter().zip(&reversed[count - start..]);
                for (c, (after, before)) in sidelobes.iter_mut().zip(partners) {
                    *c += i32::from(
                        i16::from(entering) * i16::from(*before)
                            - i16::from(leaving) * i16::from(*after),
                    );
                }
            }
            best
        },
    );
    Candidate { spins: spins[start..start + n].to_vec(), value }
}
