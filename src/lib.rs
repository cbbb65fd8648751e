//! Exact and heuristic searches for low-autocorrelation binary sequences.
//!
//! A [`problem`] is solved by one of the exact [`methods`] ([`tree`], [`fold`], [`matching`],
//! [`orbits`]), or without proof by the [`heuristic`]. An exact search is a numbered set of units of
//! work, which [`run`] spreads over threads. Every kernel is written once over the lanes of [`simd`].
//! The fold also has kernels for a [`device`].
//!
//! ```
//! use labs_rs::problem::{Kind, Problem};
//! use labs_rs::{methods, run, simd::Backend, tree::Bound};
//!
//! let problem = Problem::new(Kind::Energy, 13)?;
//! let search = methods::search(problem, "auto", Bound::Combined, Backend::widest())?;
//! let finds = run::to_the_end(search, run::Finds::lowest(problem)?, 2)?;
//! assert_eq!(finds.threshold(), 6);
//! # Ok::<(), labs_rs::Error>(())
//! ```

mod affine;
#[cfg(test)]
mod brute_force;
pub mod device;
mod error;
pub mod fold;
pub mod heuristic;
pub mod matching;
pub mod measures;
mod memory;
pub mod methods;
pub mod orbits;
pub mod problem;
#[cfg(feature = "python")]
mod python;
pub mod rings;
pub mod run;
mod sequence;
pub mod simd;
pub mod spectrum;
pub mod symmetry;
pub mod text;
pub mod tree;

pub use error::{Error, Poll, Result};
