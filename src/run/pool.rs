//! Starting threads, on a machine that may refuse them or the memory that they need.

use std::io::{self, ErrorKind};
use std::sync::mpsc;
use std::thread;

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::memory::{MEGABYTE, spare};
use crate::{Error, Result};

const STACK_BYTES: usize = 2 * MEGABYTE;
/// An upper bound on what one thread of any search allocates, apart from its finds and any long
/// lists. Those are reserved in a way that fails with an error.
pub const WORKING_BYTES: usize = 4 * MEGABYTE;

/// Past this, a pool has no more threads than there are cores. Idle threads look for work in each
/// other's queues, which takes thousands of them on a few cores many seconds.
const MOST_THREADS_BEYOND_THE_CORES: usize = 256;

/// The cores that this process may use, by its affinity and by the quota of its container.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Each call has a pool of its own: a forked child would inherit a global pool without its threads.
pub fn pool(threads: usize) -> Result<ThreadPool> {
    let useful = match threads {
        0 => return Err(Error::Invalid("a search needs at least one thread".into())),
        1..=MOST_THREADS_BEYOND_THE_CORES => threads,
        _ => cores().clamp(MOST_THREADS_BEYOND_THE_CORES, threads),
    };
    start(useful).map_err(|cause| {
        Error::Threads(match threads {
            1 => format!("cannot start a thread: {cause}"),
            _ => format!("cannot start {threads} threads: {cause}; ask for fewer threads"),
        })
    })
}

/// A thread that finds no memory as it starts aborts the process. So threads start one at a time,
/// each after a check that its stack fits. The memory for their work stays reserved until all have
/// started.
fn start(threads: usize) -> io::Result<ThreadPool> {
    let hold = |bytes| spare(bytes, "threads").map_err(|_| io::Error::from(ErrorKind::OutOfMemory));
    let _working = (0..threads).map(|_| hold(WORKING_BYTES)).collect::<io::Result<Vec<_>>>()?;
    hold(threads.isqrt() * MEGABYTE)?; // for rayon's queues
    let (started, has_started) = mpsc::sync_channel(1);
    let spawn = |worker: ThreadBuilder| {
        hold(2 * STACK_BYTES)?;
        thread::Builder::new().stack_size(STACK_BYTES).spawn(|| worker.run())?;
        has_started.recv().map_err(io::Error::other)
    };
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(move |_| started.send(()).unwrap_or_default())
        .spawn_handler(spawn)
        .build()
        .map_err(io::Error::other)
}
