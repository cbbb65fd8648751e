//! What a family is to be: its size, its constraints, and the correlations that count.

use fastrand::Rng;

use super::landscape::MOST_SURCHARGES;
use super::{Constraints, runs};
use crate::error::check_length;
use crate::problem::{Kind, Problem};
use crate::sequence::spin;
use crate::simd::MAX_WIDTH;
use crate::{Error, Result};

/// A correlation fits a short.
pub const MAX_LENGTH: usize = i16::MAX as usize;
pub const MAX_COUNT: usize = 1024;
/// Of `count²` times the longer of a code and its preamble. That is about the number of correlations.
pub const MAX_SIZE: usize = 1 << 29;

/// The correlations that count.
#[derive(Clone, Default)]
pub struct Counted {
    /// These are distinct, and count for a code with itself. For a pair, so do their negatives and
    /// lag 0.
    pub lags: Vec<usize>,
    /// Whether each correlation of rings counts a second time, with its wrapped part negated.
    pub odd: bool,
    /// What is sent before each open code, with 0 for an unknown spin. The lags reach into it.
    pub preamble: Vec<i8>,
}

pub struct Specification {
    pub(super) count: usize,
    pub(super) constraints: Constraints,
    /// The lags that count for a code with itself, and for a pair. A lag may be listed twice.
    pub(super) lags: [Vec<isize>; 2],
    /// What multiplies the wrapped part of a correlation, for each way in which it counts: 0 for
    /// open codes, 1 for the even correlations of rings and −1 for the odd ones.
    pub(super) wraps: &'static [i8],
    pub(super) preamble: Vec<i8>,
    /// Whether the objective is the sum of the squares of those correlations, or else their peak.
    pub(super) is_energy: bool,
}

impl Specification {
    pub fn new(
        count: usize,
        constraints: Constraints,
        counted: Counted,
        is_energy: bool,
    ) -> Result<Self> {
        let (n, periodic) = (constraints.fixed.len(), constraints.periodic);
        let Counted { lags, odd, preamble } = counted;
        check_length(n, MAX_LENGTH, "the design of codes")?;
        let last_lag = if preamble.is_empty() { n - 1 } else { preamble.len() };
        let is_valid = (1..=MAX_COUNT).contains(&count)
            && last_lag <= MAX_LENGTH
            && count * count * n.max(last_lag) <= MAX_SIZE
            && lags.iter().all(|lag| (1..=last_lag).contains(lag))
            && constraints.fixed.iter().chain(&preamble).all(|s| (-1..=1).contains(s));
        if !is_valid {
            return Err(Error::Invalid("the count, a lag or a given spin is out of range".into()));
        }
        let wraps: &[i8] = match (periodic, odd, preamble.is_empty()) {
            (false, false, _) => &[0],
            (true, false, true) => &[1],
            (true, true, true) => &[1, -1],
            _ => return Err(Error::Invalid("odd needs rings, and a preamble open codes".into())),
        };
        // On a ring each lag takes its value nearest to 0, which keeps the rows of a zone short.
        let n = n as isize;
        let nearest = |k: isize| if periodic { n / 2 - (n / 2 - k).rem_euclid(n) } else { k };
        let lags = lags.iter().map(|&lag| lag as isize);
        // The lags k and n − k of a ring have one size, which an energy counts for each of them.
        let own = lags.clone().map(|k| if is_energy { k } else { nearest(k).abs() }).collect();
        let pair = lags.flat_map(|k| [k, -k]).chain([0]).map(nearest).collect();
        Ok(Self { count, constraints, lags: [own, pair], wraps, preamble, is_energy })
    }

    #[inline(always)]
    pub(super) fn n(&self) -> usize {
        self.constraints.fixed.len()
    }

    #[inline(always)]
    pub(super) fn spins(&self) -> usize {
        self.count * self.n()
    }

    /// No lag is longer than this.
    pub(super) fn reach(&self) -> usize {
        self.n().max(self.preamble.len())
    }

    /// The problem of one code with all its lags, if that is what the constraints are laid on.
    pub(super) fn without_constraints(&self) -> Option<Problem> {
        let kind = match (self.is_energy, self.constraints.periodic) {
            (true, false) => Kind::Energy,
            (true, true) => Kind::PeriodicEnergy,
            (false, false) => Kind::PeakSidelobe,
            (false, true) => return None,
        };
        let is_alone = self.count == 1 && self.wraps.len() == 1 && self.preamble.is_empty();
        let is_whole = is_alone && self.lags[0].len() == self.n() - 1;
        Problem::new(kind, self.n()).ok().filter(|_| is_whole)
    }

    /// An upper bound on one thread's memory. It needs a short for each correlation and for each
    /// surcharge, and then copies of the spins, their transforms and the terms of one code.
    pub(super) fn thread_bytes(&self) -> usize {
        let span = self.count * (self.reach() + MAX_WIDTH);
        let places = self.count * span;
        2 * (places + places.min(MOST_SURCHARGES)) + 200 * span
    }

    /// A family that meets the constraints and is much like `wish`. It fails only if none does.
    pub(super) fn repaired(&self, wish: &[i8], rng: &mut Rng) -> Result<Vec<i8>> {
        if wish.len() != self.spins() || wish.iter().any(|s| s.abs() != 1) {
            return Err(Error::Invalid(
                "a start must have a spin for each place of each code".into(),
            ));
        }
        let codes = wish.chunks(self.n()).map(|code| self.constraints.repaired(code, rng));
        Ok(codes.collect::<Result<Vec<_>>>()?.concat())
    }

    pub(super) fn random(&self, rng: &mut Rng) -> Result<Vec<i8>> {
        let (n, max_run) = (self.n(), self.constraints.max_run);
        // Runs of at most `r` leave correlations of about `n / 2^r` at the lags up to a few times
        // `r`. They matter where they are not small beside `√n`, the size of the others.
        let wish = if max_run <= n.ilog2() as usize / 2 + 1 {
            let counts = |&lag: &usize| self.lags[0].contains(&(lag as isize));
            let lags = Vec::from_iter((1..4 * max_run).filter(counts));
            (0..self.count)
                .flat_map(|_| runs::random(n, max_run, &lags, self.is_energy, rng))
                .collect()
        } else {
            Vec::from_iter((0..self.spins()).map(|_| spin(rng.bool())))
        };
        self.repaired(&wish, rng)
    }
}
