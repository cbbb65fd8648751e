//! Opening a device in the background, since its driver takes seconds to compile.

use std::sync::{Arc, LazyLock, OnceLock};
use std::thread;

use super::Device;
use crate::run::{StopFlag, without_panic};
use crate::{Error, Result};

/// A driver's compiler runs on the thread that calls it, and recurses deeply.
const COMPILER_STACK_BYTES: usize = 16 << 20;

/// A device that opens on a thread of its own, and is then a `Card`. A search does not wait for that
/// thread, since a compiler cannot be stopped. Dropping the opening ends the rest of its work.
pub struct Opening<Card> {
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

impl<Card: Send + Sync + 'static> Opening<Card> {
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

    /// Whether all are open. It fails if one could not be opened.
    pub fn are_open(all: &[Arc<Self>]) -> Result<bool> {
        all.iter().try_fold(true, |others, one| Ok(one.get()?.is_some() && others))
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

impl<Card> Drop for Opening<Card> {
    fn drop(&mut self) {
        self.stop.raise();
    }
}
