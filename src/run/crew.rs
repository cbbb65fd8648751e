//! Threads that work in the background until they are done or told to stop.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

use crate::{Error, Result};

#[derive(Default)]
pub struct StopFlag(AtomicBool);

impl StopFlag {
    pub fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    /// Workers call this at least every few milliseconds.
    #[inline]
    pub fn check(&self) -> Result {
        if self.0.load(Relaxed) { Err(Error::Stopped) } else { Ok(()) }
    }
}

/// Turns a panic into an error, for a thread that others wait for.
pub fn without_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let panicked = |_| Err(Error::Threads("a thread of the search panicked".into()));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(panicked)
}

struct Status {
    working: usize,
    outcome: Result,
}

struct Shared {
    stop: StopFlag,
    status: Mutex<Status>,
    ended: Condvar,
}

impl Shared {
    /// Notes the end of a thread. A failure stops the others.
    fn report(&self, outcome: Result) {
        let mut status = self.status.lock();
        if !matches!(outcome, Ok(()) | Err(Error::Stopped)) {
            self.stop.raise();
            status.outcome = outcome;
        }
        status.working -= 1;
        self.ended.notify_all();
    }
}

/// Dropping the crew stops its threads.
pub struct Crew(Arc<Shared>);

impl Crew {
    /// Calls `work` once on each thread, with the thread's index.
    pub fn start(
        threads: usize,
        work: impl Fn(usize, &StopFlag) -> Result + Send + Sync + 'static,
    ) -> Result<Self> {
        let pool = super::pool(threads)?;
        let shared = Arc::new(Shared {
            stop: StopFlag::default(),
            status: Mutex::new(Status { working: pool.current_num_threads(), outcome: Ok(()) }),
            ended: Condvar::new(),
        });
        let crew = Self(Arc::clone(&shared));
        pool.spawn_broadcast(move |thread| {
            shared.report(without_panic(|| work(thread.index(), &shared.stop)));
        });
        Ok(crew)
    }

    /// Whether all threads ended within `time`, or the error that ended them.
    pub fn wait(&self, time: Duration) -> Result<bool> {
        let mut status = self.0.status.lock();
        self.0.ended.wait_while_for(&mut status, |status| status.working > 0, time);
        status.outcome.clone().map(|()| status.working == 0)
    }

    pub fn join(&self) -> Result {
        let mut status = self.0.status.lock();
        self.0.ended.wait_while(&mut status, |status| status.working > 0);
        status.outcome.clone()
    }

    /// Returns once the threads have ended. [`Crew::wait`] still reports a failure.
    pub fn stop(&self) {
        self.0.stop.raise();
        let _ = self.join();
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.0.stop.raise();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_and_stops_the_other_threads() {
        let crew = Crew::start(2, |index, stop| {
            assert_eq!(index, 0);
            loop {
                stop.check()?;
            }
        });
        assert!(matches!(crew.unwrap().join(), Err(Error::Threads(_))));
    }
}
