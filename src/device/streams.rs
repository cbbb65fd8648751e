//! The queues of one device with their buffers, which its threads borrow in turn.

use std::time::Duration;

use parking_lot::{Condvar, Mutex};

use crate::Result;
use crate::run::StopFlag;

/// While one launch ends or is read, the others keep the device busy.
pub const STREAMS: usize = 3;
/// The aim for a launch from its start to its end, while it shares the device with the other
/// streams. A display's watchdog ends one after two seconds.
pub const LAUNCH_TIME: Duration = Duration::from_millis(250);
const STOP_POLL: Duration = Duration::from_millis(5);

pub struct Streams<Stream> {
    idle: Mutex<Vec<Stream>>,
    freed: Condvar,
}

impl<Stream> Streams<Stream> {
    pub fn new(stream: impl Fn() -> Result<Stream>) -> Result<Self> {
        let idle = (0..STREAMS).map(|_| stream()).collect::<Result<_>>()?;
        Ok(Self { idle: Mutex::new(idle), freed: Condvar::new() })
    }

    /// Lends the next stream that is free.
    pub fn with<T>(
        &self,
        stop: &StopFlag,
        work: impl FnOnce(&mut Stream) -> Result<T>,
    ) -> Result<T> {
        let mut idle = self.idle.lock();
        let mut stream = loop {
            stop.check()?;
            match idle.pop() {
                Some(stream) => break stream,
                None => self.freed.wait_for(&mut idle, STOP_POLL),
            };
        };
        drop(idle);
        let outcome = work(&mut stream);
        self.idle.lock().push(stream);
        self.freed.notify_one();
        outcome
    }
}
