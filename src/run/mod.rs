//! The one driver of the exact searches: units of work, threads, the shared best, and stopping.
//!
//! A [`Run`] takes any ranges of units and reports the ones that it finished. Time limits,
//! progress, checkpoints, shards and clusters are built on that alone.

mod crew;
mod finds;
mod pool;
mod probe;
mod queue;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub use crew::{Crew, StopFlag};
pub use finds::{Finds, MAX_CLASSES};
use parking_lot::Mutex;
pub use pool::WORKING_BYTES;
pub(crate) use pool::pool;
pub use probe::{Arrival, Probe};
use queue::Queue;
pub use queue::Shuffle;

use crate::{Error, Result};

/// A thread takes units in batches that last about this long: enough to fill the kernels' vectors,
/// and little to lose when a run stops.
const BATCH_TIME: Duration = Duration::from_millis(60);

/// An exact search, as a numbered set of units that together cover its space.
pub trait Search: Send + Sync {
    fn units(&self) -> u64;

    /// Names the numbering. Checkpoints store it, so any change to what a unit holds, or to
    /// the driver's shuffle, needs a new name.
    fn scheme(&self) -> &'static str;

    /// The most bytes that a thread takes for lists, beyond [`WORKING_BYTES`] and its finds.
    fn list_bytes(&self) -> usize {
        0
    }

    /// Offers to the job every sequence in these units up to the value that its finds seek.
    fn search(&self, units: &[u64], job: &Job) -> Result;
}

/// What a search sees of its run.
pub struct Job<'a> {
    pub finds: &'a Finds,
    pub stop: &'a StopFlag,
    pub nodes: &'a AtomicU64,
}

impl Job<'_> {
    /// Whether to search a part of a unit. Only a [`Probe`] ever says no.
    #[inline(always)]
    pub fn wants(&self, part: u64) -> bool {
        self.finds.probe.as_ref().is_none_or(|probe| probe.meet(part))
    }

    /// Shows a [`Probe`], if there is one, what has reached the last stage.
    #[inline(always)]
    pub fn show(&self, arrivals: impl IntoIterator<Item = Arrival>) {
        if let Some(probe) = &self.finds.probe {
            arrivals.into_iter().for_each(|arrival| probe.note(arrival));
        }
    }
}

/// A range of units that was searched to its end.
#[derive(Clone, Debug)]
pub struct Finished {
    pub units: Range<u64>,
    /// On one thread.
    pub time: Duration,
}

struct Shared {
    search: Arc<dyn Search>,
    finds: Arc<Finds>,
    shuffle: Shuffle,
    queue: Mutex<Queue>,
    finished: Mutex<Vec<Finished>>,
    nodes: AtomicU64,
}

impl Shared {
    fn work(&self, stop: &StopFlag) -> Result {
        let job = Job { finds: &self.finds, stop, nodes: &self.nodes };
        let mut batch_size = 1;
        loop {
            stop.check()?;
            let Some(units) = self.queue.lock().take(batch_size) else { return Ok(()) };
            let batch: Vec<u64> = units.clone().map(|unit| self.shuffle.apply(unit)).collect();
            let started = Instant::now();
            self.search.search(&batch, &job)?;
            let time = started.elapsed();
            self.finished.lock().push(Finished { units, time });
            let growth = BATCH_TIME.div_duration_f64(time).clamp(0.25, 4.0);
            batch_size = (batch.len() as f64 * growth).ceil() as u64;
        }
    }
}

/// An exact search under way. Dropping it stops the threads.
pub struct Run {
    shared: Arc<Shared>,
    pub crew: Crew,
}

impl Run {
    pub fn start(
        search: Arc<dyn Search>,
        finds: Arc<Finds>,
        ranges: Vec<Range<u64>>,
        threads: usize,
    ) -> Result<Self> {
        let units = search.units();
        if let Some(range) =
            ranges.iter().find(|range| range.start > range.end || range.end > units)
        {
            return Err(Error::Invalid(format!("{range:?} is no range of the {units} units")));
        }
        let shared = Arc::new(Shared {
            search,
            finds,
            shuffle: Shuffle::new(units),
            queue: Mutex::new(Queue::new(ranges, threads)),
            finished: Mutex::default(),
            nodes: AtomicU64::new(0),
        });
        let worker = Arc::clone(&shared);
        let crew = Crew::start(threads, move |_, stop| worker.work(stop))?;
        Ok(Self { shared, crew })
    }

    /// The ranges finished since the last call. What they hold is among the finds already.
    pub fn take_finished(&self) -> Vec<Finished> {
        std::mem::take(&mut self.shared.finished.lock())
    }

    pub fn nodes(&self) -> u64 {
        self.shared.nodes.load(Relaxed)
    }
}

/// Searches every unit.
pub fn to_the_end(search: Arc<dyn Search>, finds: Finds, threads: usize) -> Result<Arc<Finds>> {
    let finds = Arc::new(finds);
    let all = 0..search.units();
    Run::start(search, Arc::clone(&finds), vec![all], threads)?.crew.join()?;
    Ok(finds)
}
