//! The symmetry classes that a search has found, and the threshold that follows from them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;

use super::Probe;
use crate::error::check_length;
use crate::memory::{MEGABYTE, spare, with_room};
use crate::problem::Problem;
use crate::sequence::{check_spins, spin};
use crate::{Error, Result};

/// The most classes that a search keeps. They take 32 bytes each.
pub const MAX_CLASSES: usize = 10_000_000;

const WORDS: usize = 3;

const WHAT: &str = "the symmetry classes that qualify";

/// Ordered by ascending energy, and then by descending spins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Class {
    energy: u64,
    /// The canonical member, first spin in the highest bit.
    bits: [u64; WORDS],
}

impl Class {
    fn new(energy: u64, canonical: &[i8]) -> Self {
        let mut bits = [0; WORDS];
        for (i, &s) in canonical.iter().enumerate() {
            bits[i / 64] |= u64::from(s < 0) << (63 - i % 64);
        }
        Self { energy, bits }
    }
}

pub struct Finds {
    problem: Problem,
    /// Whether a lower value displaces all before it.
    tightens: bool,
    /// Only falls, and only while `classes` is locked. A stale reading merely prunes less.
    threshold: AtomicU64,
    /// Whether a search must find every class at the threshold, or only a lower one.
    wants_ties: bool,
    /// No search need look above this, whatever the threshold.
    ceiling: AtomicU64,
    /// In any order and with repeats, until they are settled. Unlike a tree, a vector grows in a few
    /// large steps, each of which can fail without aborting.
    classes: Mutex<Vec<Class>>,
    /// Only an audit has one.
    pub probe: Option<Probe>,
}

impl Finds {
    /// Keeps the classes with the lowest value of the measure. Offer a good sequence before a long
    /// search: the fold works through a whole support at the threshold with which it began it.
    pub fn lowest(problem: Problem) -> Result<Self> {
        Self::new(problem, true, u64::MAX)
    }

    /// Keeps every class whose value is at most `threshold`.
    pub fn up_to(problem: Problem, threshold: u64) -> Result<Self> {
        Self::new(problem, false, threshold)
    }

    fn new(problem: Problem, tightens: bool, threshold: u64) -> Result<Self> {
        check_length(problem.n, 64 * WORDS, "an exact search")?;
        let (threshold, ceiling, classes) = (threshold.into(), u64::MAX.into(), Mutex::default());
        Ok(Self { problem, tightens, threshold, wants_ties: true, ceiling, classes, probe: None })
    }

    /// Makes a search look only for values below the threshold. It then proves the lowest value, but
    /// need not find more than one class of it.
    pub fn without_ties(self) -> Self {
        Self { wants_ties: false, ..self }
    }

    /// Not while a search runs.
    pub fn set_ceiling(&self, ceiling: u64) {
        self.ceiling.store(ceiling, Relaxed);
    }

    pub fn problem(&self) -> Problem {
        self.problem
    }

    /// The highest value that is still wanted; `u64::MAX` before the first find.
    #[inline]
    pub fn threshold(&self) -> u64 {
        self.threshold.load(Relaxed)
    }

    /// The highest value that a search has to look for.
    #[inline]
    pub fn sought(&self) -> u64 {
        self.threshold().saturating_sub((!self.wants_ties).into()).min(self.ceiling.load(Relaxed))
    }

    /// Evaluates a sequence from the definition, and keeps its class if that is wanted.
    pub fn offer(&self, spins: &[i8]) -> Result {
        assert_eq!(spins.len(), self.problem.n);
        check_spins(spins, "a find")?;
        let measure = self.problem.measure();
        let value = measure.of(spins);
        if value > self.threshold() {
            return Ok(());
        }
        let canonical = &mut [0; 64 * WORDS][..spins.len()];
        measure.write_canonical(spins, canonical)?;
        let class = Class::new(measure.energy(spins, value), canonical);

        let mut classes = self.classes.lock();
        if self.tightens && value < self.threshold() {
            self.threshold.store(value, Relaxed);
            classes.clear();
        }
        if value <= self.threshold() {
            if classes.len() == classes.capacity() {
                make_room(&mut classes)?;
            }
            classes.push(class);
        }
        Ok(())
    }

    /// The number of classes, which may be above the cap.
    pub fn count(&self) -> usize {
        let mut classes = self.classes.lock();
        let _ = settle(&mut classes);
        classes.len()
    }

    /// The canonical members, row after row, and their energies.
    pub fn rows(&self) -> Result<(Vec<i8>, Vec<u64>)> {
        let mut classes = self.classes.lock();
        settle(&mut classes)?;
        let mut spins = with_room(classes.len() * self.problem.n, WHAT)?;
        let mut energies = with_room(classes.len(), WHAT)?;
        for class in classes.iter() {
            spins.extend(
                (0..self.problem.n).map(|i| spin(class.bits[i / 64] >> (63 - i % 64) & 1 == 1)),
            );
            energies.push(class.energy);
        }
        Ok((spins, energies))
    }
}

/// Sorts the classes and drops the repeats.
fn settle(classes: &mut Vec<Class>) -> Result {
    classes.sort_unstable();
    classes.dedup();
    if classes.len() > MAX_CLASSES { Err(Error::TooManyClasses) } else { Ok(()) }
}

fn make_room(classes: &mut Vec<Class>) -> Result {
    settle(classes)?;
    let until_past_the_cap = MAX_CLASSES + MAX_CLASSES / 8 - classes.len();
    let more = classes.len().clamp(64, until_past_the_cap);
    // The threads' small allocations need room too.
    let _room = spare((32 * classes.len()).min(8 * MEGABYTE), WHAT)?;
    classes.try_reserve_exact(more).map_err(|_| Error::Memory(WHAT))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::brute_force::{Classes, problem};
    use crate::problem::Kind::Energy;
    use crate::sequence::from_bits;

    #[test]
    fn each_class_is_kept_once_however_often_it_is_offered() {
        let finds = Finds::up_to(problem(Energy, 12), 100).unwrap();
        (0..3 << 12).for_each(|bits| finds.offer(&from_bits(bits, 12)).unwrap());
        let expected = Classes::all(problem(Energy, 12)).up_to(100);
        assert_eq!(finds.count(), expected.len() / 12);
        assert_eq!(finds.rows().unwrap().0, expected);
    }

    #[test]
    fn the_cap_is_exact() {
        let class = |energy| Class { energy, bits: [0; WORDS] };
        let mut classes: Vec<_> =
            (0..MAX_CLASSES as u64).chain([MAX_CLASSES as u64 - 1]).map(class).collect();
        assert_eq!(make_room(&mut classes), Ok(()));
        classes.push(class(u64::MAX));
        assert_eq!(make_room(&mut classes), Err(Error::TooManyClasses));
    }
}
