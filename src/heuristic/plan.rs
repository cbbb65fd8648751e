//! Which starts serve a problem at each length, and how long their walks are.
//!
//! The figures beside the lengths are what one source alone gives in 2 s on one Zen 3 thread, as
//! the mean over several lengths of a range. Those for the energy are merit factors.

use super::landscapes::{LONGEST_GUIDED, LONGEST_SHORT};
use super::starts::galois;
use crate::problem::{Kind, Problem};
use crate::{Error, Result};

const LONGEST_WITHOUT_CHIRPS: usize = 140;
const LONGEST_WITH_CHIRPS: usize = 700;

#[derive(Clone, Copy)]
pub enum Source {
    /// Long walks from random sequences.
    Random,
    /// The same among skew-symmetric sequences, of the nearest odd lengths.
    RandomSkew,
    /// Short skew-symmetric walks from chirps and from the best so far.
    Chirps,
    Constructions,
}

pub struct Plan {
    /// They take turns, a round each.
    pub sources: &'static [Source],
    /// The constructions of a length that are tried at the outset, besides the characters.
    pub more_constructions: fn(usize) -> Vec<Vec<i8>>,
    /// Of a walk from a random sequence.
    pub random_steps: usize,
    /// Of a walk that refines a good sequence.
    pub refining_steps: usize,
    /// Whether refining also tries changes at the ends.
    pub edits_ends: bool,
    /// The rough time of a step, at the lengths that exact searches reach.
    pub step_seconds: f64,
}

/// The skew-symmetric problems of the odd lengths on both sides of `n`, or twice its own.
pub fn nearest_skew(n: usize) -> [Problem; 2] {
    [(n - 1) | 1, n | 1].map(|n| Problem { kind: Kind::SkewEnergy, n })
}

/// The problems that a device walks on in a search, or why it cannot serve that.
pub fn on_a_device(problem @ Problem { kind, n }: Problem) -> Result<Vec<Problem>> {
    if !matches!(kind, Kind::Energy | Kind::SkewEnergy) {
        return Err(Error::Invalid(format!(
            "a device serves only the energy, not the {}",
            kind.name()
        )));
    }
    if n > LONGEST_WITH_CHIRPS {
        return Err(Error::Invalid(format!(
            "a device serves the heuristic up to n = {LONGEST_WITH_CHIRPS}, not {n}: beyond that, \
             constructions beat its walks"
        )));
    }
    let walked = |source: &Source| match source {
        Source::Random => vec![problem],
        Source::RandomSkew | Source::Chirps => nearest_skew(n).into(),
        Source::Constructions => Vec::new(),
    };
    let mut problems = Vec::from_iter(Plan::with_device(problem).sources.iter().flat_map(walked));
    problems.sort_by_key(|problem| (problem.is_skew(), problem.n));
    problems.dedup();
    Ok(problems)
}

impl Plan {
    /// A GPU has the skew-symmetric optimum in a moment, so its general walks go on to longer lengths.
    pub fn with_device(problem: Problem) -> Self {
        match (problem.kind, problem.n) {
            (Kind::Energy, 101..=LONGEST_GUIDED) => {
                Self { sources: &[Source::RandomSkew, Source::Random], ..Self::of(problem) }
            }
            _ => Self::of(problem),
        }
    }

    pub fn of(Problem { kind, n }: Problem) -> Self {
        use Source::*;
        const MOSTLY_CONSTRUCTIONS: &[Source] =
            &[Random, Constructions, Constructions, Constructions];
        let energy = Self {
            sources: match n {
                // At 61 to 70, general walks give 8.58, and skew-symmetric ones 8.23.
                ..=70 => &[Random],
                // General walks give 7.84 and skew-symmetric ones 7.88 at 71 to 80, and 7.27 and
                // 8.30 at 81 to 100. General walks stay, since the skew-symmetric ones have found
                // their optimum within a second.
                71..=100 => &[Random, RandomSkew],
                // At 121 to 140, random starts give 8.72, and chirps less.
                101..=LONGEST_WITHOUT_CHIRPS => &[RandomSkew],
                // Random starts give 7.73 at 141 to 170, where chirps draw level, and 7.42 at 171
                // to 200.
                141..=170 => &[Chirps, RandomSkew],
                // At 351 to 450, constructions give only 6.14.
                171..=450 => &[Chirps],
                // Constructions give 6.21 at 451 to 550, and 6.24 at 651 to 750, where they pass
                // the chirps. More time helps chirps, and adds little to constructions.
                451..=LONGEST_WITH_CHIRPS => &[Chirps, Chirps, Constructions],
                _ => &[Constructions],
            },
            more_constructions: |_| Vec::new(),
            random_steps: 50 * n,
            refining_steps: 50 + n / 100,
            edits_ends: n <= LONGEST_SHORT,
            step_seconds: 80e-9 * (n as f64 / 56.0).max(1.0).powi(2),
        };
        match kind {
            Kind::Energy => energy,
            Kind::SkewEnergy => Self {
                sources: if n <= LONGEST_WITHOUT_CHIRPS { &[Random] } else { energy.sources },
                random_steps: 25 * n,
                edits_ends: false,
                step_seconds: 100e-9 * (n as f64 / 127.0).max(1.0).powi(2),
                ..energy
            },
            Kind::PeakSidelobe => Self {
                sources: match n {
                    // Random starts and constructions both give level 10.0 at 200 to 249, and 11.2
                    // at 250 to 299. They give 12.6 and 11.8 at 300 to 349.
                    ..=250 => &[Random],
                    251..=350 => MOSTLY_CONSTRUCTIONS,
                    // 13.6 and 13.0 at 350 to 400.
                    _ => &[Constructions],
                },
                refining_steps: 100 + n / 8,
                step_seconds: 1e-6,
                ..energy
            },
            Kind::PeriodicEnergy => Self {
                sources: match n {
                    // As N²/2E: random starts give 6.5 at 111 to 146, and constructions 6.1.
                    ..=150 => &[Random],
                    // Random starts give 5.8 and constructions 5.7 at 161 to 265, or both over 20
                    // where a construction nearly fits the length. Both give 5.2 at 321 to 365.
                    151..=350 => MOSTLY_CONSTRUCTIONS,
                    _ => &[Constructions],
                },
                more_constructions: galois::rings,
                step_seconds: 200e-9,
                ..energy
            },
        }
    }
}
