//! Long work on the calling thread, during which Python's other threads and Ctrl-C still act.

use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::{Error, Poll, Result};

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// Work of fewer steps keeps the GIL, since a busy thread would take far longer to hand it back.
const FEWEST_STEPS: usize = 1 << 16;

/// Runs `work`, which takes roughly `steps` nanoseconds, without the GIL. If a signal handler
/// raises an exception, the next poll fails, and that exception comes out.
pub fn detached<T: Send>(
    py: Python<'_>,
    steps: usize,
    work: impl FnOnce(Poll) -> Result<T> + Send,
) -> PyResult<T> {
    if steps < FEWEST_STEPS {
        return Ok(work(&mut || Ok(()))?);
    }
    let (mut raised, mut checked) = (None, Instant::now());
    let mut poll = || {
        if checked.elapsed() >= BETWEEN_SIGNAL_CHECKS {
            raised = Python::try_attach(|py| py.check_signals().err()).flatten();
            checked = Instant::now();
        }
        if raised.is_some() { Err(Error::Stopped) } else { Ok(()) }
    };
    let outcome = py.detach(|| work(&mut poll));
    outcome.map_err(|error| raised.unwrap_or_else(|| error.into()))
}
