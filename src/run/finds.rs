//! The symmetry classes that a search has found, and the threshold that follows from them.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;

use crate::error::check_length;
use crate::sequence::{Objective, energy, spin};
use crate::symmetry::canonical;
use crate::{Error, Result};

/// The most classes that a search keeps. They take some 60 bytes each.
pub const MAX_CLASSES: usize = 10_000_000;

const WORDS: usize = 3;

/// Ordered by ascending energy, and then by descending spins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Class {
    energy: u64,
    /// The canonical member, first spin in the highest bit.
    bits: [u64; WORDS],
}

pub struct Finds {
    n: usize,
    objective: Objective,
    /// Whether a lower value displaces all before it.
    tightens: bool,
    /// Only falls, and only while `classes` is locked. A stale reading merely prunes less.
    threshold: AtomicU64,
    classes: Mutex<BTreeSet<Class>>,
}

impl Finds {
    /// Keeps the classes with the lowest value of the objective. Offer a good sequence before a long
    /// search: the fold works through a whole support at the threshold with which it began it.
    pub fn lowest(n: usize, objective: Objective) -> Result<Self> {
        Self::new(n, objective, true, u64::MAX)
    }

    /// Keeps every class whose value is at most `threshold`.
    pub fn up_to(n: usize, objective: Objective, threshold: u64) -> Result<Self> {
        Self::new(n, objective, false, threshold)
    }

    fn new(n: usize, objective: Objective, tightens: bool, threshold: u64) -> Result<Self> {
        check_length(n, 64 * WORDS, "an exact search")?;
        Ok(Self { n, objective, tightens, threshold: threshold.into(), classes: Mutex::default() })
    }

    pub fn length(&self) -> usize {
        self.n
    }

    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The highest value that is still wanted; `u64::MAX` before the first find.
    #[inline]
    pub fn threshold(&self) -> u64 {
        self.threshold.load(Relaxed)
    }

    /// Evaluates a sequence from the definition, and keeps its class if that is wanted.
    pub fn offer(&self, spins: &[i8]) -> Result {
        assert_eq!(spins.len(), self.n);
        let value = self.objective.of(spins);
        if value > self.threshold() {
            return Ok(());
        }
        let energy = if self.objective == Objective::Energy { value } else { energy(spins) };
        let mut class = Class { energy, bits: [0; WORDS] };
        for (i, s) in canonical(spins).into_iter().enumerate() {
            class.bits[i / 64] |= u64::from(s < 0) << (63 - i % 64);
        }

        let mut classes = self.classes.lock();
        if self.tightens && value < self.threshold() {
            self.threshold.store(value, Relaxed);
            classes.clear();
        }
        if value <= self.threshold() {
            classes.insert(class);
        }
        if classes.len() > MAX_CLASSES { Err(Error::TooManyClasses) } else { Ok(()) }
    }

    pub fn count(&self) -> usize {
        self.classes.lock().len()
    }

    /// The canonical members, row after row, and their energies.
    pub fn rows(&self) -> (Vec<i8>, Vec<u64>) {
        let classes = self.classes.lock();
        let mut spins = Vec::with_capacity(classes.len() * self.n);
        for class in classes.iter() {
            spins.extend((0..self.n).map(|i| spin(class.bits[i / 64] >> (63 - i % 64) & 1 == 1)));
        }
        (spins, classes.iter().map(|class| class.energy).collect())
    }
}
