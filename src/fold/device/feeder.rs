//! The worker of a thread that feeds a device. It lists supports, launches them, and has the
//! processor repeat a sample of every batch.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use fastrand::Rng;

use super::card::Card;
use super::programs::SEARCHED;
use super::stream::{Arrivals, Goal, MOST_SUPPORTS};
use crate::device::{LAUNCH_TIME, Opening};
use crate::fold::Fold;
use crate::run::{Job, Performer, Worker, next_size};
use crate::{Error, Result};

/// What the processor takes of a batch should last no longer, since a stop loses the batch.
const PROCESSOR_TIME: Duration = Duration::from_secs(1);
/// The sample of a batch takes this share of the time of its launches.
const SHARE_FOR_SAMPLES: f64 = 0.03;
/// It goes on until a support has had rings, or so many have had none.
const MOST_EMPTY_SAMPLES: usize = 32;

/// What the device says has reached stage 4 from one support.
struct Claim {
    support: u64,
    threshold: i32,
    arrivals: Arrivals,
}

pub struct Feeder {
    fold: Arc<Fold>,
    opening: Arc<Opening<Card>>,
    /// The supports that a launch should have.
    launch_size: usize,
    /// The most units that keep to [`PROCESSOR_TIME`].
    most_units: usize,
    /// The units and the supports that it has listed.
    listed: (usize, usize),
    rng: Rng,
}

impl Feeder {
    pub fn new(fold: Arc<Fold>, opening: Arc<Opening<Card>>) -> Self {
        Self { fold, opening, launch_size: 1, most_units: 1, listed: (0, 0), rng: Rng::new() }
    }

    /// Searches supports on the device, and returns those that its kernels cannot take.
    fn feed(&mut self, card: &Card, mut supports: &[u64], job: &Job) -> Result<Vec<u64>> {
        let (mut claims, mut handed_back, mut spent) = (Vec::new(), Vec::new(), Duration::ZERO);
        while !supports.is_empty() {
            let threshold = self.fold.threshold(job);
            if threshold > self.fold.highest_device_threshold() {
                handed_back.extend(supports);
                break;
            }
            // Equal parts, so that no launch is left with a few supports.
            let parts = (supports.len() + self.launch_size / 2) / self.launch_size;
            let size = supports.len().div_ceil(parts.max(1)).min(MOST_SUPPORTS);
            let (part, rest) = supports.split_at(size);
            let (outcome, time) =
                card.launch(&self.fold, part, Goal::up_to(threshold), job.stop)?;
            spent += time;
            let Some(outcome) = outcome else {
                self.launch_size = size.div_ceil(3);
                if size == 1 {
                    handed_back.extend(part);
                    supports = rest;
                }
                continue;
            };

            for (&support, report) in part.iter().zip(&outcome.reports) {
                if report.fate == SEARCHED {
                    job.nodes.fetch_add(report.patterns.into(), Relaxed);
                    claims.push(Claim { support, threshold, arrivals: report.arrivals });
                } else {
                    handed_back.push(support);
                }
            }
            for spins in outcome.sequences(&self.fold) {
                job.stop.check()?;
                job.finds.offer(&spins)?;
            }

            let within_pool = (size * card.room.pool / 2).div_ceil(outcome.pooled.max(1));
            // With less than a support for each compute unit, a launch would end no sooner.
            let in_time = next_size(size, time, LAUNCH_TIME).max(card.compute_units);
            self.launch_size = in_time.min(within_pool).min(MOST_SUPPORTS);
            supports = rest;
        }
        self.repeat_a_sample(claims, spent.mul_f64(SHARE_FOR_SAMPLES), job)?;
        Ok(handed_back)
    }

    /// The device has reported on every support, and cannot know which are drawn. An audit has them
    /// all repeated, and sees their rings.
    fn repeat_a_sample(&mut self, mut claims: Vec<Claim>, time: Duration, job: &Job) -> Result {
        let (deadline, mut owed) = (Instant::now() + time, MOST_EMPTY_SAMPLES);
        let is_audit = job.finds.probe.is_some();
        while !claims.is_empty() && (owed > 0 || is_audit || Instant::now() < deadline) {
            let claim = claims.swap_remove(self.rng.usize(..claims.len()));
            let mut show = |ring: [u64; 2], slack| job.show([[ring[0], ring[1], slack as u64]]);
            let expected = self.fold.arrivals(
                claim.support,
                Goal::up_to(claim.threshold),
                job.stop,
                &mut show,
            )?;
            if claim.arrivals != expected {
                return Err(mismatch(claim, expected));
            }
            owed = if expected.count > 0 { 0 } else { owed.saturating_sub(1) };
        }
        Ok(())
    }
}

fn mismatch(Claim { support, threshold, arrivals }: Claim, expected: Arrivals) -> Error {
    let [reported, expected] = [arrivals, expected]
        .map(|it| format!("{} rings with the checksum {:08x}", it.count, it.checksum));
    Error::Device(format!(
        "it computes wrongly. For support {support:#x} at threshold {threshold} it has {reported}, \
         and the processor {expected}. The work since its last good check does not count. Its \
         earlier units passed only samples, so for a proof search them again on other hardware"
    ))
}

impl Worker for Feeder {
    fn is_ready(&mut self) -> Result<bool> {
        Ok(self.opening.get()?.is_some())
    }

    /// The units that make one launch.
    fn batch_size(&self) -> u64 {
        let (units, supports) = self.listed;
        (self.launch_size * units / supports.max(1)).clamp(1, self.most_units) as u64
    }

    fn search(&mut self, units: &[u64], job: &Job) -> Result<Performer> {
        let opening = Arc::clone(&self.opening);
        let card = opening.get()?.expect("it is ready");
        let mut supports = Vec::new();
        for &unit in units {
            supports.extend(self.fold.supports_of(unit, job)?);
        }
        self.listed = (self.listed.0 + units.len(), self.listed.1 + supports.len());

        let handed_back = self.feed(card, &supports, job).map_err(|error| opening.blame(error))?;
        let (is_all_handed_back, started) =
            (!supports.is_empty() && handed_back.len() == supports.len(), Instant::now());
        if !handed_back.is_empty() {
            self.fold.search_supports(&mut [Ok(handed_back)].into_iter(), job)?;
        }
        self.most_units = next_size(units.len(), started.elapsed(), PROCESSOR_TIME);
        let device = Performer::Device(Arc::clone(&opening.device.name));
        Ok(if is_all_handed_back { Performer::Processor } else { device })
    }
}
