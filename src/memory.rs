//! Memory that may not be there. A failed allocation aborts a Rust program, and Python with it.
//!
//! So a large vector is reserved with [`with_room`], and small allocations that add up come after
//! a [`spare`] block has shown that there is room for them.

use std::hint::black_box;

use crate::{Error, Result};

pub const MEGABYTE: usize = 1 << 20;

/// An empty vector that takes `len` items without growing. `what` names them in the error.
pub fn with_room<T>(len: usize, what: &'static str) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).map_err(|_| Error::Memory(what))?;
    Ok(items)
}

/// Reserves `bytes` without touching them, to check that so much memory can be had. Dropping the
/// block frees that room for other allocations.
pub fn spare(bytes: usize, what: &'static str) -> Result<Vec<u8>> {
    // The compiler would take an unused allocation to succeed.
    with_room(bytes, what).map(black_box)
}
