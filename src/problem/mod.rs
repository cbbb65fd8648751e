//! A problem: what is minimised, among which sequences, and at which length.
//!
//! The driver, the bindings and Python take a [`Problem`] and ask it for what they need. Only this
//! module, the table of [`methods`](crate::methods) and the kernels look at its [`Kind`].

mod measure;
#[cfg(test)]
mod tests;

pub use measure::Measure;
use num_integer::gcd;

use crate::sequence::{check_spins, skew_symmetric};
use crate::{Error, Result, rings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Energy,
    /// The energy, among skew-symmetric sequences only.
    SkewEnergy,
    PeakSidelobe,
    PeriodicEnergy,
}

impl Kind {
    pub const ALL: [Self; 4] =
        [Self::Energy, Self::SkewEnergy, Self::PeakSidelobe, Self::PeriodicEnergy];

    /// As messages call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Energy => "energy",
            Self::SkewEnergy => "skew-symmetric energy",
            Self::PeakSidelobe => "peak sidelobe",
            Self::PeriodicEnergy => "periodic energy",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub kind: Kind,
    pub n: usize,
}

impl Problem {
    /// Refuses a length at which the problem has no sequence.
    pub fn new(kind: Kind, n: usize) -> Result<Self> {
        let problem = Self { kind, n };
        if n == 0 {
            return Err(Error::Invalid("the length n must be at least 1".into()));
        }
        if problem.is_skew() && n.is_multiple_of(2) {
            return Err(Error::Invalid(format!(
                "a skew-symmetric sequence mirrors about a centre spin, so n must be odd, not {n}"
            )));
        }
        Ok(problem)
    }

    #[inline]
    pub fn measure(self) -> Measure {
        match self.kind {
            Kind::Energy | Kind::SkewEnergy => Measure::Energy,
            Kind::PeakSidelobe => Measure::PeakSidelobe,
            Kind::PeriodicEnergy => Measure::PeriodicEnergy,
        }
    }

    /// Whether it keeps to skew-symmetric sequences.
    #[inline]
    pub fn is_skew(self) -> bool {
        self.kind == Kind::SkewEnergy
    }

    /// How many spins at the start of a sequence can be chosen freely. They determine the rest.
    pub fn free_spins(self) -> usize {
        if self.is_skew() { self.n.div_ceil(2) } else { self.n }
    }

    /// The one sequence of the problem that shares its free spins with `spins`.
    pub fn completed(self, spins: &[i8]) -> Vec<i8> {
        let free = &spins[..self.free_spins()];
        if self.is_skew() { skew_symmetric(free) } else { free.to_vec() }
    }

    /// Refuses what is no sequence of the problem. The message begins with `what`.
    pub fn check_member(self, spins: &[i8], what: &str) -> Result {
        check_spins(spins, what)?;
        let fault = if spins.len() != self.n {
            format!("has {} spins, but n is {}", spins.len(), self.n)
        } else if self.is_skew() && self.completed(spins) != spins {
            "must be skew-symmetric when skew is set".into()
        } else {
            return Ok(());
        };
        Err(Error::Invalid(format!("{what} {fault}")))
    }

    /// The measure of a sequence of the problem.
    pub fn value(self, spins: &[i8]) -> Result<u64> {
        self.check_member(spins, "the sequence")?;
        Ok(self.measure().of(spins))
    }

    /// A value below which no sequence lies, for problems where many lengths meet it. A sequence
    /// of this value is optimal however it was found.
    pub fn lower_bound(self) -> Option<u64> {
        (self.kind == Kind::PeriodicEnergy).then(|| rings::least_possible(self.n))
    }

    /// The most sequences of the problem that one symmetry class can have.
    pub fn class_size(self) -> usize {
        let n = self.n;
        match self.kind {
            Kind::Energy | Kind::PeakSidelobe => 8,
            // Reversal only repeats an alternation of the signs.
            Kind::SkewEnergy => 4,
            Kind::PeriodicEnergy => {
                let decimations = (1..=n).filter(|&u| gcd(u, n) == 1).count();
                let signs = if n.is_multiple_of(2) { 4 } else { 2 };
                signs * n * decimations
            }
        }
    }
}
