//! Exact and heuristic searches for low-autocorrelation binary sequences.
//!
//! An exact search ([`tree`], [`fold`], [`matching`], [`orbits`]) is a numbered set of units of work, which
//! [`run`] spreads over threads. Every kernel is written once over the lanes of [`simd`].
//!
//! ```
//! use labs_rs::{fold::Fold, run::{self, Finds}, sequence::Objective, simd::Backend};
//!
//! let search = Fold::new(13, Backend::widest())?;
//! let finds = run::to_the_end(search, Finds::lowest(13, Objective::Energy)?, 2)?;
//! assert_eq!(finds.threshold(), 6);
//! # Ok::<(), labs_rs::Error>(())
//! ```

mod affine;
#[cfg(test)]
mod brute_force;
mod error;
pub mod fold;
pub mod heuristic;
pub mod matching;
pub mod measures;
mod memory;
pub mod orbits;
#[cfg(feature = "python")]
mod python;
pub mod rings;
pub mod run;
pub mod sequence;
pub mod simd;
pub mod spectrum;
pub mod symmetry;
pub mod text;
pub mod tree;

pub use error::{Error, Poll, Result};
