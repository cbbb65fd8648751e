//! Which starts serve a problem at each length, and how long their walks are.

use super::landscapes::LONGEST_SHORT;
use super::starts::galois;
use crate::problem::{Kind, Problem};

#[derive(Clone, Copy)]
pub enum Source {
    /// Long walks from random sequences.
    Random,
    /// The same among skew-symmetric sequences, of the nearest odd lengths.
    RandomSkew,
    /// Short skew-symmetric walks in restriction classes, from chirps and from the best so far.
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

impl Plan {
    pub fn of(Problem { kind, n }: Problem) -> Self {
        use Source::*;
        const MOSTLY_CONSTRUCTIONS: &[Source] =
            &[Random, Constructions, Constructions, Constructions];
        let energy = Self {
            sources: match n {
                ..=70 => &[Random],
                71..=100 => &[Random, RandomSkew],
                101..=120 => &[RandomSkew],
                121..=170 => &[Chirps, RandomSkew],
                171..=400 => &[Chirps],
                401..=600 => &[Chirps, Chirps, Constructions],
                _ => &[Constructions],
            },
            more_constructions: |_| Vec::new(),
            random_steps: 50 * n,
            refining_steps: 50 + n / 100,
            edits_ends: n <= LONGEST_SHORT,
            step_seconds: 70e-9 * (n as f64 / 50.0).max(1.0),
        };
        match kind {
            Kind::Energy => energy,
            Kind::SkewEnergy => Self {
                sources: if n <= 120 { &[Random] } else { energy.sources },
                random_steps: 25 * n,
                edits_ends: false,
                step_seconds: 120e-9 * (n as f64 / 100.0).max(0.5),
                ..energy
            },
            Kind::PeakSidelobe => Self {
                sources: match n {
                    ..=250 => &[Random],
                    251..=350 => MOSTLY_CONSTRUCTIONS,
                    _ => &[Constructions],
                },
                refining_steps: 100 + n / 8,
                step_seconds: 1e-6,
                ..energy
            },
            Kind::PeriodicEnergy => Self {
                sources: match n {
                    ..=150 => &[Random],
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
