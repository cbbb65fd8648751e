//! One of the two parities of frequencies, with all that the search needs of it.

use super::costs::least_half_energy;
use super::halves::{Pair, Parity, Side};
use super::multipliers::{Image, multipliers};
use super::spectra::{Frequencies, Spectra};
use crate::simd::Lanes;

pub struct HalfSpectrum {
    pub n: usize,
    pub frequencies: Frequencies,
    /// Of the even and of the odd halves, as are the images.
    pub spectra: [Spectra; 2],
    /// For each multiplier.
    pub images: Vec<[Image; 2]>,
}

impl HalfSpectrum {
    pub fn new(n: usize, parity: Parity) -> Self {
        let frequencies = Frequencies::new(n, parity);
        let sides = Parity::BOTH.map(|parity| Side { n, parity });
        Self {
            n,
            spectra: sides.map(|side| Spectra::new(side, &frequencies)),
            images: multipliers(n).map(|m| sides.map(|side| Image::new(m, side, parity))).collect(),
            frequencies,
        }
    }

    #[inline(always)]
    pub fn least_half_energy<V: Lanes>(&self, Pair([even, odd]): Pair) -> u64 {
        let amplitudes = [self.spectra[0].of::<V>(even), self.spectra[1].of::<V>(odd)];
        least_half_energy(self.n, &self.frequencies, &amplitudes)
    }
}
