//! The fold for the peak sidelobe, where a **box** takes the place of the budget.
//!
//! `caps` has the box. Stages 1 and 2 are those of the energy. `join` is stage 3, and `images` is
//! stage 4.
//!
//! The hole of an odd length is filled with the negative of the spin opposite to it, which puts it on
//! the side `y`.

mod images;
mod join;

pub use images::Images;
pub use join::Join;

use super::pairings::Pairing;
use crate::Result;
use crate::run::Job;
use crate::simd::Lanes;

/// Stages 3 and 4 together.
pub struct Stages<'a, V> {
    job: &'a Job<'a>,
    join: Join<V>,
    images: Images<'a, V>,
}

impl<'a, V: Lanes> Stages<'a, V> {
    #[inline(always)]
    pub fn new(half: usize, job: &'a Job<'a>) -> Self {
        Self { job, join: Join::default(), images: Images::new(half, job) }
    }

    #[inline(never)]
    pub fn search(&mut self, pairing: &Pairing) -> Result {
        V::outlined(
            #[inline(always)]
            || {
                self.join.rings(
                    pairing,
                    self.job,
                    #[inline(always)]
                    |ring| self.images.push(ring),
                )
            },
        )
    }

    pub fn flush(&mut self) -> Result {
        self.images.flush()
    }
}
