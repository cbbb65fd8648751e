//! The source of the walk's kernel, with the constants of one problem.

use crate::device::source::{defines, files, listed};
use crate::heuristic::landscapes::guided;
use crate::problem::Problem;

/// The threads of a group.
pub const GROUP: usize = 32;
/// A rank ends in the number of its move, which is the position of its spin and below this.
const NUMBERS: i32 = 512;
/// Above those bits, a rank is so much finer than a pull.
const RANKS_A_PULL: i32 = 4;
const NO_MOVE: [i32; 2] = [1 << 30, 0];

/// The words of a walker's row: a seed or an energy, and then a bit for each free spin.
pub fn row_words(problem: Problem) -> usize {
    1 + problem.free_spins().div_ceil(32)
}

pub fn source(problem: Problem, has_dp4a: bool) -> String {
    let (shape, ratios) = (Shape::of(problem), guided::ratios(problem));
    let weights = Vec::from_iter(ratios.iter().map(|&ratio| shape.weights(ratio)));
    let head = defines(&[
        ("N", &problem.n),
        ("STRANDS", &shape.strands),
        ("FREE_SPINS", &problem.free_spins()),
        ("WORDS", &shape.words),
        ("MOVE_WORDS", &shape.move_words),
        ("ROW_WORDS", &row_words(problem)),
        ("GROUP", &GROUP),
        ("NUMBERS", &NUMBERS),
        ("RANKS_A_PULL", &RANKS_A_PULL),
        ("LONGEST_HOLD", &guided::longest_hold(shape.strands)),
        ("HAS_DP4A", &u8::from(has_dp4a)),
        ("RATIOS", &ratios.len()),
        ("WEIGHTS", &listed(weights.iter().flatten().map(|weight| (256.0 * weight).round()))),
        ("RANK_PARTS", &listed(weights.iter().flat_map(|weights| shape.rank_parts(weights)))),
    ]);
    head + files!("lines.cl", "ranks.cl", "walk.cl")
}

struct Shape {
    n: usize,
    strands: usize,
    /// Of four bytes each: for the longest strand, and for its moves.
    words: usize,
    move_words: usize,
}

impl Shape {
    fn of(problem: Problem) -> Self {
        let (strands, longest) = (1 + usize::from(problem.is_skew()), problem.free_spins());
        let move_words = (longest / strands).div_ceil(4).max(1);
        Self { n: problem.n, strands, words: longest.div_ceil(4), move_words }
    }

    /// The factor of the pulls for each word, which is that of a lag in its middle.
    fn weights(&self, ratio: f64) -> Vec<f64> {
        let Self { n, strands, .. } = *self;
        let lag = |word: usize| (strands * (8 * word + 3)).div_ceil(2).min(n - 1);
        let weight = |word| f64::from(guided::weight(n, lag(word), ratio));
        (0..self.words).map(|word| weight(word) * guided::scale(n, strands)).collect()
    }

    /// The table of that name in kernels/ranks.cl, for one ratio.
    fn rank_parts(&self, weights: &[f64]) -> Vec<i32> {
        let moves = |turn: usize| (0..self.move_words).map(move |m| (turn / 4, 4 * m + turn % 4));
        let parts = |(line, x)| self.parts_of_move(weights, line, x);
        (0..4 * self.strands).flat_map(moves).flat_map(parts).collect()
    }

    fn parts_of_move(&self, weights: &[f64], line: usize, x: usize) -> [i32; 2] {
        let (len, is_skew) = ((self.n - line).div_ceil(self.strands), self.strands == 2);
        if x >= len / self.strands {
            return NO_MOVE;
        }
        let weight = |lag: usize| self.strands as f64 * weights[lag / 4];
        let total = |lags: usize| (1..=lags).map(weight).sum::<f64>();
        let facing = if is_skew { weight(len - 1 - 2 * x) } else { 0.0 };
        let rest = total(x) + total(len - 1 - x) - facing;
        // The mirror sum has lag 0 in it too, so one of its weights comes off the rest.
        let reach = x.min(len - 1 - x);
        let mirror = 2.0 * (weight(0) + total(reach)) / (reach + 1) as f64;
        let rank = |pulls: f64| (f64::from(RANKS_A_PULL) * pulls).round() as i32 * NUMBERS;
        let sign = if is_skew && len % 2 == 0 { -1 } else { 1 };
        [rank(rest - mirror) + (self.strands * x + line) as i32, sign * rank(mirror)]
    }
}
