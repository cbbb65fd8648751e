//! Who searches the units: a thread with the processor alone, or one that feeds a device.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Job, Search};
use crate::Result;

/// What one thread of a run searches with. Unlike a [`Search`], it keeps state between batches.
pub trait Worker: Send {
    /// Whether it can take units yet. The others share them out while it cannot.
    fn is_ready(&mut self) -> Result<bool> {
        Ok(true)
    }

    /// The number of units that it wants for its next batch.
    fn batch_size(&self) -> u64;

    /// Does what [`Search::search`] does. The units count as finished once this has succeeded.
    fn search(&mut self, units: &[u64], job: &Job) -> Result<Performer>;
}

/// What searched a batch.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Performer {
    Processor,
    /// With its name.
    Device(Arc<str>),
}

/// The size of a batch that should take `wanted`, after one of `size` took `time`.
pub fn next_size(size: usize, time: Duration, wanted: Duration) -> usize {
    (size as f64 * wanted.div_duration_f64(time).clamp(0.25, 4.0)).ceil() as usize
}

/// The processor takes units in batches that last about this long: enough to fill the kernels'
/// vectors, and little to lose when a run stops.
const BATCH_TIME: Duration = Duration::from_millis(60);

struct Processor {
    search: Arc<dyn Search>,
    batch_size: usize,
}

/// One worker for each of so many threads.
pub fn on_processor(search: &Arc<dyn Search>, threads: usize) -> Vec<Box<dyn Worker>> {
    let worker = |_| Box::new(Processor { search: Arc::clone(search), batch_size: 1 }) as _;
    (0..threads).map(worker).collect()
}

impl Worker for Processor {
    fn batch_size(&self) -> u64 {
        self.batch_size as u64
    }

    fn search(&mut self, units: &[u64], job: &Job) -> Result<Performer> {
        let started = Instant::now();
        self.search.search(units, job)?;
        self.batch_size = next_size(units.len(), started.elapsed(), BATCH_TIME);
        Ok(Performer::Processor)
    }
}
