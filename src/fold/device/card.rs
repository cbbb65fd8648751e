//! One device, opened for one length.

use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex};

use super::programs::{Room, sources};
use super::stream::{Goal, Outcome, Stream};
use super::trial;
use crate::device::{Context, Device};
use crate::fold::Fold;
use crate::run::{StopFlag, without_panic};
use crate::{Error, Result};

/// While one launch ends or is read, the others keep the device busy.
pub const STREAMS: usize = 3;
/// The groups that a compute unit of a GPU holds at a time.
const GROUPS_A_UNIT: usize = 12;
/// A driver's compiler runs on the thread that calls it, and recurses deeply.
const COMPILER_STACK_BYTES: usize = 16 << 20;
const STOP_POLL: Duration = Duration::from_millis(5);

pub struct Card {
    pub compute_units: usize,
    pub room: Room,
    idle: Mutex<Vec<Stream>>,
    freed: Condvar,
}

/// The groups of a launch and the room of its buffers. All streams take at most half of a card of
/// 2 GB, and under 6 GB of any.
pub fn dimensions(device: &Device) -> (usize, Room) {
    let share = (device.memory / 16).min(device.largest_buffer).min(1 << 30) as usize;
    let room = Room { list: 1 << 15, pool: share / 8, finds: 1 << 20 };
    let groups = device.compute_units * if device.is_gpu { GROUPS_A_UNIT } else { 1 };
    (groups.min(share / 2 / (8 * room.list)).max(1), room)
}

impl Card {
    /// A card that has passed its trial.
    pub fn tried(fold: &Fold, device: Device, stop: &StopFlag) -> Result<Self> {
        let (groups, room) = dimensions(&device);
        let card = Self::new(fold, device, groups, room, &sources(fold, room), stop)?;
        card.with_stream(stop, |stream| trial::run(fold, stream, stop))?;
        Ok(card)
    }

    pub fn new(
        fold: &Fold,
        device: Device,
        groups: usize,
        room: Room,
        sources: &[String],
        stop: &StopFlag,
    ) -> Result<Self> {
        let context = Context::new(device)?;
        // One at a time, since some drivers crash if they compile on several threads.
        let build = |source: &String| stop.check().and_then(|()| context.build(source));
        let programs: Vec<_> = sources.iter().map(build).collect::<Result<_>>()?;
        let streams = (0..STREAMS).map(|_| Stream::new(fold, &context, &programs, groups, room));
        let idle = Mutex::new(streams.collect::<Result<_>>()?);
        Ok(Self { compute_units: context.device.compute_units, room, idle, freed: Condvar::new() })
    }

    /// [`Stream::launch`] on the next stream that is free, with the time that it took there.
    pub fn launch(
        &self,
        fold: &Fold,
        supports: &[u64],
        goal: Goal,
        stop: &StopFlag,
    ) -> Result<(Option<Outcome>, Duration)> {
        self.with_stream(stop, |stream| {
            let started = Instant::now();
            Ok((stream.launch(fold, supports, goal, stop)?, started.elapsed()))
        })
    }

    pub fn with_stream<T>(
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

/// A card that opens on a thread of its own. A search does not wait for that thread, since a
/// compiler cannot be stopped. Dropping the opening ends its trial.
pub struct Opening {
    pub device: Device,
    card: Arc<OnceLock<Result<Card>>>,
    stop: Arc<StopFlag>,
}

/// Each thread that opens a card holds a reference.
static OPENERS: LazyLock<Arc<()>> = LazyLock::new(Arc::default);

/// Whether a driver may be compiling. The process may crash if it runs its exit handlers meanwhile,
/// since those tear the compiler down.
pub fn is_any_opening() -> bool {
    Arc::strong_count(&OPENERS) > 1
}

impl Opening {
    pub fn start(
        device: Device,
        open: impl FnOnce(&StopFlag) -> Result<Card> + Send + 'static,
    ) -> Result<Arc<Self>> {
        let opening = Self { device, card: Arc::default(), stop: Arc::default() };
        let (card, stop) = (Arc::clone(&opening.card), Arc::clone(&opening.stop));
        let opener = Arc::clone(&OPENERS);
        let work = move || {
            let _ = card.set(without_panic(|| open(&stop)));
            drop((card, opener));
        };
        let started = thread::Builder::new().stack_size(COMPILER_STACK_BYTES).spawn(work);
        started.map_err(|cause| Error::Threads(format!("cannot start a thread: {cause}")))?;
        Ok(Arc::new(opening))
    }

    /// The card, once it is open.
    pub fn get(&self) -> Result<Option<&Card>> {
        self.card.get().map(Result::as_ref).transpose().map_err(|error| self.blame(error.clone()))
    }

    /// Names the device in an error of its making.
    pub fn blame(&self, error: Error) -> Error {
        match error {
            Error::Device(cause) => {
                Error::Device(format!("cannot use the device {}: {cause}", self.device.name))
            }
            other => other,
        }
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        self.stop.raise();
    }
}
