//! Stages 2 to 4 of the energy's fold, on OpenCL devices. docs/algorithms/fold-on-a-gpu.md has the
//! rules and their proofs.
//!
//! | module | job |
//! | --- | --- |
//! | `kernels/`, `programs` | the OpenCL sources, and their constants for one length |
//! | `stream` | one **launch** of all kernels on some supports, with the checks of its counts |
//! | `reference` | what a launch must report, as the processor works it out |
//! | `trial` | what a device must pass before it counts |
//! | `card` | an open device |
//! | `feeder` | the worker: it lists supports, launches them, and repeats a sample |

mod card;
mod feeder;
mod programs;
mod reference;
mod stream;
#[cfg(test)]
mod tests;
mod trial;

use std::sync::Arc;

use card::Card;
use feeder::Feeder;

use super::{Ending, Fold, MAX_LENGTH};
use crate::device::{Device, Opening};
use crate::problem::{Kind, Problem};
use crate::run::Worker;
use crate::simd::Backend;
use crate::{Error, Result};

/// Below this, the processor ends a search in a millisecond or two.
pub const MIN_LENGTH: usize = 30;

/// More threads only wait for a device, with work in hand that a stop would lose.
const MOST_FEEDERS_A_DEVICE: usize = 16;

/// The devices of one search. They compile their programs and pass their trial in the background.
pub struct Fleet {
    fold: Arc<Fold>,
    cards: Vec<Arc<Opening<Card>>>,
}

impl Fleet {
    /// Refuses a problem that no device serves.
    pub fn check(Problem { kind, n }: Problem) -> Result {
        let refusal = if kind != Kind::Energy {
            format!("a device serves only the energy, not the {}", kind.name())
        } else if !(MIN_LENGTH..=MAX_LENGTH).contains(&n) {
            format!("a device serves lengths from {MIN_LENGTH} to {MAX_LENGTH}, not {n}")
        } else {
            return Ok(());
        };
        Err(Error::Invalid(refusal))
    }

    pub fn open(problem: Problem, backend: Backend, devices: Vec<Device>) -> Result<Self> {
        Self::check(problem)?;
        let fold = Arc::new(Fold::new(problem, backend));
        let open = |device: Device| {
            let fold = Arc::clone(&fold);
            Opening::start(device.clone(), move |stop| Card::tried(&fold, device, stop))
        };
        let cards = devices.into_iter().map(open).collect::<Result<_>>()?;
        Ok(Self { fold, cards })
    }

    pub fn search(&self) -> &Fold {
        &self.fold
    }

    /// Whether every device has passed its trial. It fails if one has not.
    pub fn is_open(&self) -> Result<bool> {
        Opening::are_open(&self.cards)
    }

    /// The workers for up to so many threads, but at least one for each device.
    pub fn workers(&self, threads: usize) -> Vec<Box<dyn Worker>> {
        let count = threads.clamp(self.cards.len(), MOST_FEEDERS_A_DEVICE * self.cards.len());
        let feeder = |card| Box::new(Feeder::new(Arc::clone(&self.fold), Arc::clone(card))) as _;
        self.cards.iter().cycle().take(count).map(feeder).collect()
    }
}

impl Fold {
    /// The highest threshold at which the kernels' bytes are proven to lose nothing.
    fn highest_device_threshold(&self) -> i32 {
        match self.ending {
            Ending::Holes => 508 - self.half as i32,
            _ => 575,
        }
    }
}
