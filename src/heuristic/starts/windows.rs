//! The best window of a character. A window slides to the next in linear time.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;

use super::characters::{Character, characters};
use crate::heuristic::fft::Transforms;
use crate::heuristic::walk::worker::{Board, Candidate};
use crate::problem::Problem;

/// The most updates of a lag that are spent on one character, at `n` per window. They take some
/// milliseconds. That covers every rotation up to 4,096 spins, and beyond that the rotations near
/// the character's centre.
pub const WORK: usize = 1 << 24;

/// The characters of a problem, which the threads of a search share out.
pub struct Windows {
    problem: Problem,
    /// The most promising first, and how many of them the threads have taken.
    pub characters: Vec<Character>,
    taken: AtomicUsize,
}

impl Windows {
    pub fn of(problem: Problem) -> Self {
        Self { problem, characters: characters(problem), taken: 0.into() }
    }

    pub fn best(
        &self,
        character: Character,
        board: &Board,
        transforms: &mut Transforms,
    ) -> Candidate {
        let count = character.period().min(WORK / self.problem.n);
        best_around(self.problem, character, 0, count, board, transforms)
    }

    /// The best window of a character that no thread has taken. After those, a fair window of a
    /// random one: refining it may lead lower than refining the best did.
    pub fn next(&self, board: &Board, transforms: &mut Transforms, rng: &mut Rng) -> Candidate {
        if let Some(&character) = self.characters.get(self.taken.fetch_add(1, Relaxed)) {
            return self.best(character, board, transforms);
        }
        let count = self.characters.len();
        let character = self.characters[rng.usize(..count).min(rng.usize(..count))];
        // Within this reach, chance matters more than the distance from the best centre.
        let reach = (0.15 * (self.problem.n as f64).sqrt().sqrt().powi(3)) as isize;
        best_around(self.problem, character, rng.isize(-reach..=reach), 16, board, transforms)
    }
}

/// The best of `count` windows, whose middle one is `offset` from the character's centre.
fn best_around(
    problem: Problem,
    character: Character,
    offset: isize,
    count: usize,
    board: &Board,
    transforms: &mut Transforms,
) -> Candidate {
    let (n, measure) = (problem.n, problem.measure());
    // Only the window about the centre is skew-symmetric.
    let (offset, count) = if problem.is_skew() { (0, 1) } else { (offset, count) };
    // Adding four periods changes no spin, and keeps `first` from going below 0.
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
