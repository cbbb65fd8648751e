//! Periodic sequences from number theory, whose windows have a merit factor near 6.34.
//!
//! Each **character** is a Legendre or a modified Jacobi symbol, times a pattern of period 4.
//! Jedwab, Katz and Schmidt (2013) proved the limit for all three patterns. It is reached by a
//! window of 1.058 periods. A sequence that repeats negated after `m` spins counts as having the
//! period `m`.

use crate::problem::{Measure, Problem};

/// A window's length over the period, where the merit factor is greatest.
const BEST_TURNS: f64 = 1.0578;
const TURNS: [f64; 2] = [0.95, 1.17];
/// No more are worth the time at any length.
const MOST_CHARACTERS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pattern {
    signs: [i8; 4],
    /// How many times it stretches the period.
    stretch: usize,
    /// Where the best windows have their centre, in quarters of the symbol's period.
    centre: usize,
}

const PATTERNS: [Pattern; 3] = [
    Pattern { signs: [1, 1, 1, 1], stretch: 1, centre: 3 },
    Pattern { signs: [1, 1, -1, -1], stretch: 2, centre: 4 },
    Pattern { signs: [1, 1, -1, 1], stretch: 4, centre: 4 },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Character {
    /// Two odd primes, or one and 1.
    primes: [usize; 2],
    pattern: Pattern,
}

impl Character {
    fn modulus(self) -> usize {
        self.primes[0] * self.primes[1]
    }

    pub fn period(self) -> usize {
        self.modulus() * self.pattern.stretch
    }

    /// The centre of the best windows.
    pub fn centre(self) -> usize {
        self.modulus() * self.pattern.centre / 4
    }

    /// Whether the windows about the centre are skew-symmetric.
    fn is_skew_symmetric(self) -> bool {
        self.pattern.stretch > 1 && self.modulus() % 4 == 1
    }

    /// `len` spins from position `first`, which counts modulo four periods.
    pub fn spins(self, first: usize, len: usize) -> Vec<i8> {
        let symbols = self.primes.map(legendre_symbols);
        let (mut places, signs) = (self.primes.map(|p| first % p), self.pattern.signs);
        let spin = |position: usize| {
            let symbol = match (symbols[0][places[0]], symbols[1][places[1]]) {
                (_, 0) => -1,
                (0, _) => 1,
                (a, b) => a * b,
            };
            for (place, p) in places.iter_mut().zip(self.primes) {
                *place = if *place + 1 == p { 0 } else { *place + 1 };
            }
            symbol * signs[position % 4]
        };
        (first..first + len).map(spin).collect()
    }
}

/// `(i | p)` for each `i < p`.
fn legendre_symbols(p: usize) -> Vec<i8> {
    let (mut symbols, mut square) = (vec![-1; p], 0);
    symbols[0] = (p == 1).into();
    for root in 1..=p / 2 {
        square += 2 * root - 1;
        square -= if square >= p { p } else { 0 };
        symbols[square] = 1;
    }
    symbols
}

/// Those that suit a search, the most promising first.
pub fn characters(problem: Problem) -> Vec<Character> {
    let n = problem.n as f64;
    let (best, shortest) = match problem.measure() {
        Measure::Energy => (n / BEST_TURNS, n / TURNS[1]),
        Measure::PeriodicEnergy => (n, n / TURNS[1]),
        // A window longer than the period has a sidelobe of size `n − period` at that lag, so the
        // period must be close to `n`.
        Measure::PeakSidelobe => (n, n - n.sqrt() / 2.0),
    };
    // The nearest periods are enough, and spare a long search most of the work.
    let reach = 4.0 * MOST_CHARACTERS as f64;
    let periods =
        shortest.max(best - reach) as usize..=(n / TURNS[0] + 4.0).min(best + reach) as usize;
    let mut all = Vec::new();
    for (period, pattern) in periods.flat_map(|period| PATTERNS.map(|pattern| (period, pattern))) {
        if period.is_multiple_of(pattern.stretch)
            && let Some(primes) = primes_of(period / pattern.stretch)
        {
            all.push(Character { primes, pattern });
        }
    }
    all.retain(|character| !problem.is_skew() || character.is_skew_symmetric());
    all.sort_by_key(|character| character.period().abs_diff(best as usize));
    all.truncate(MOST_CHARACTERS);
    all
}

/// `[p, 1]` if `modulus` is an odd prime `p`, or `[p, q]` if it is the product of two odd primes
/// with `p < q < 2p`.
fn primes_of(modulus: usize) -> Option<[usize; 2]> {
    let p = least_factor(modulus);
    let q = modulus.checked_div(p)?;
    (p > 2 && (q == 1 || (p < q && q < 2 * p && least_factor(q) == q))).then_some([p, q])
}

pub fn least_factor(m: usize) -> usize {
    (2..=m.isqrt()).find(|&d| m.is_multiple_of(d)).unwrap_or(m)
}
