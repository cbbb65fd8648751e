//! What can go wrong.

use crate::run::MAX_CLASSES;

pub type Result<T = ()> = std::result::Result<T, Error>;

/// What a long function calls every few milliseconds. It gives up if that fails.
pub type Poll<'a> = &'a mut dyn FnMut() -> Result;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The caller asked for something that no search serves.
    #[error("{0}")]
    Invalid(String),
    #[error("more than {MAX_CLASSES} symmetry classes qualify; lower max_energy")]
    TooManyClasses,
    #[error("there is not enough memory for {0}")]
    Memory(&'static str),
    /// Unwinds a worker that was asked to stop. It never reaches the caller.
    #[error("the search was stopped")]
    Stopped,
    #[error("{0}")]
    Threads(String),
    /// A device has failed, or has computed wrongly.
    #[error("{0}")]
    Device(String),
}

/// Refuses a length outside `1..=max`. `what` names the computation in the message.
pub(crate) fn check_length(n: usize, max: usize, what: &str) -> Result {
    if (1..=max).contains(&n) {
        return Ok(());
    }
    Err(Error::Invalid(format!("{what} takes lengths from 1 to {max}, not {n}")))
}
