//! The one driver of the exact searches: units of work, threads, the shared best, and stopping.
//!
//! A [`Sweep`] hands any ranges of units to its [`Worker`]s, and reports the ones that it finished. Time limits,
//! progress, checkpoints, shards and clusters are built on that alone.

mod crew;
mod finds;
mod pool;
mod probe;
mod queue;
#[cfg(test)]
mod tests;
mod worker;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

pub(crate) use crew::without_panic;
pub use crew::{Crew, StopFlag};
pub use finds::{Finds, MAX_CLASSES};
use parking_lot::Mutex;
pub(crate) use pool::pool;
pub use pool::{WORKING_BYTES, cores};
pub use probe::{Arrival, Probe};
use queue::Queue;
pub use queue::Shuffle;
pub use worker::{Performer, Worker, next_size, on_processor};

use crate::{Error, Result};

/// How often a worker that is not ready is asked again.
const READY_POLL: Duration = Duration::from_millis(2);

/// An exact search, as a numbered set of units that together cover its space. It is a cheap
/// description that touches no device.
pub trait Search: Send + Sync {
    fn units(&self) -> u64;

    /// Names the numbering. Checkpoints store it, so any change to what a unit holds, or to
    /// the driver's shuffle, needs a new name.
    fn scheme(&self) -> &'static str;

    /// The most bytes that a thread takes for lists, beyond [`WORKING_BYTES`] and its finds.
    fn list_bytes(&self) -> usize {
        0
    }

    /// Offers to the job every sequence in these units up to the value that its finds seek, by the
    /// processor.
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
    pub performer: Performer,
}

struct Shared {
    finds: Arc<Finds>,
    shuffle: Shuffle,
    queue: Mutex<Queue>,
    finished: Mutex<Vec<Finished>>,
    nodes: AtomicU64,
}

impl Shared {
    fn work(&self, worker: &mut dyn Worker, stop: &StopFlag) -> Result {
        let job = Job { finds: &self.finds, stop, nodes: &self.nodes };
        while !worker.is_ready()? && !self.queue.lock().is_empty() {
            stop.check()?;
            std::thread::sleep(READY_POLL);
        }
        loop {
            stop.check()?;
            let Some(units) = self.queue.lock().take(worker.batch_size()) else { return Ok(()) };
            let batch: Vec<u64> = units.clone().map(|unit| self.shuffle.apply(unit)).collect();
            let started = Instant::now();
            let performer = worker.search(&batch, &job)?;
            self.finished.lock().push(Finished { units, time: started.elapsed(), performer });
        }
    }
}

/// An exact search under way. Dropping it stops the threads.
pub struct Sweep {
    shared: Arc<Shared>,
    pub crew: Crew,
    /// One for each worker.
    pub threads: usize,
}

impl Sweep {
    /// Gives each worker a thread.
    pub fn start(
        search: &dyn Search,
        finds: Arc<Finds>,
        ranges: Vec<Range<u64>>,
        workers: Vec<Box<dyn Worker>>,
    ) -> Result<Self> {
        let (units, threads) = (search.units(), workers.len());
        if let Some(range) =
            ranges.iter().find(|range| range.start > range.end || range.end > units)
        {
            return Err(Error::Invalid(format!("{range:?} is no range of the {units} units")));
        }
        let shared = Arc::new(Shared {
            finds,
            shuffle: Shuffle::new(units),
            queue: Mutex::new(Queue::new(ranges, threads)),
            finished: Mutex::default(),
            nodes: AtomicU64::new(0),
        });
        let (run, workers) = (Arc::clone(&shared), Mutex::new(workers));
        let crew = Crew::start(threads, move |_, stop| {
            let mut worker = workers.lock().pop().expect("there is a worker for each thread");
            run.work(&mut *worker, stop)
        })?;
        Ok(Self { shared, crew, threads })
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
    Sweep::start(&*search, Arc::clone(&finds), vec![all], on_processor(&search, threads))?
        .crew
        .join()?;
    Ok(finds)
}
