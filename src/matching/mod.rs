//! The match search: list the even and the odd spins of skew-symmetric sequences apart, and match
//! their spectra. docs/algorithms/match.md has the proofs.
//!
//! With `n = (N + 1)/2`, the power at the frequency `θ_j = πj/2n` is `U² + V²`, where `U` depends
//! on the even spins alone and `V` on the odd ones. The energy is the mean of two half energies,
//! one from the even `j` and one from the odd, so one of them is within any threshold that the
//! energy is within. Each parity is searched in turn:
//!
//! - [`halves`], [`amplitudes`] and [`multipliers`] give the amplitudes and the symmetries of a half.
//! - [`costs`] bounds a half energy from below, in bytes.
//! - [`bands`] holds a tile of the even halves as a tree, and [`leaders`] picks the odd halves.
//! - [`scan`] matches one odd half against the tree, and [`unit`] ties these together.

mod amplitudes;
mod bands;
mod byte_tables;
mod costs;
mod half_spectrum;
mod halves;
mod leaders;
mod multipliers;
mod scan;
#[cfg(test)]
mod tests;
mod unit;

use half_spectrum::HalfSpectrum;
use halves::{HalfLayout, Parity};
use unit::Unit;

use crate::Result;
use crate::run::{Job, Search};
use crate::simd::Backend;

/// At this length a parity has up to 48 frequencies, which fill three vectors of 16 shorts, and
/// every amplitude still fits 16 bits.
pub const MAX_LENGTH: usize = 187;

/// The most free spins in a tile. A larger tile prunes better, and takes more memory.
const MOST_TILE_BITS: usize = 23;
/// Short lengths still have 16 tiles, so that several threads can share them.
const LEAST_FIXED_BITS: usize = 4;
/// About this many orbits of odd halves meet a tile in one unit. Building the tile then takes a
/// tenth of the unit's time, and a unit takes seconds.
const ORBITS_A_SLICE: u64 = 1 << 20;

pub struct Match {
    n: usize,
    spectra: [HalfSpectrum; 2],
    tile_bits: usize,
    tiles: u64,
    slices: u64,
    backend: Backend,
}

impl Match {
    /// For an odd length up to [`MAX_LENGTH`].
    pub fn new(length: usize, backend: Backend) -> Self {
        let n = length.div_ceil(2);
        let spectra = Parity::BOTH.map(|parity| HalfSpectrum::new(n, parity));
        let [even, odd] = Parity::BOTH.map(|parity| HalfLayout { n, parity }.free_spins());
        let tile_bits = even.saturating_sub(LEAST_FIXED_BITS).min(MOST_TILE_BITS);
        let slices = (1u64 << odd).div_ceil(spectra[0].images.len() as u64 * ORBITS_A_SLICE);
        Self { n, spectra, tile_bits, tiles: 1 << (even - tile_bits), slices, backend }
    }
}

impl Search for Match {
    fn units(&self) -> u64 {
        2 * self.tiles * self.slices
    }

    fn scheme(&self) -> &'static str {
        "tiles-1"
    }

    fn list_bytes(&self) -> usize {
        let inner = self.spectra.iter().map(|spectrum| spectrum.frequencies.inner);
        Unit::most_bytes(1 << self.tile_bits, inner.fold(1, usize::max))
    }

    fn search(&self, units: &[u64], job: &Job) -> Result {
        units.iter().try_for_each(|&unit| self.backend.run(Unit::new(self, unit, job)))
    }
}
