//! A driver that is built on LLVM, as PoCL is, takes over the signals when it starts.

use libc::{SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use libc::{c_int, sigaction};

const SIGNALS: [c_int; 9] =
    [SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];

/// Puts the application's handlers back when it is dropped.
pub struct Handlers([sigaction; SIGNALS.len()]);

impl Handlers {
    pub fn saved() -> Self {
        // SAFETY: zeros are a valid `sigaction`, and a null action only reads the present one.
        Self(SIGNALS.map(|signal| unsafe {
            let mut handler = std::mem::zeroed();
            sigaction(signal, std::ptr::null(), &mut handler);
            handler
        }))
    }
}

impl Drop for Handlers {
    fn drop(&mut self) {
        for (signal, handler) in SIGNALS.into_iter().zip(&self.0) {
            // SAFETY: this is the handler that the signal had.
            unsafe { sigaction(signal, handler, std::ptr::null_mut()) };
        }
    }
}
