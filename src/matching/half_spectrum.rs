//! One of the two parities of frequencies, with all that the search needs of it.

use super::amplitudes::{AmplitudeTables, Frequencies};
use super::costs::least_half_energy;
use super::halves::{HalfLayout, Pair, Parity};
use super::multipliers::{Image, multipliers};
use crate::simd::Lanes;

pub struct HalfSpectrum {
    pub n: usize,
    pub frequencies: Frequencies,
    /// Index 0 is for the even halves and index 1 for the odd, here and in `images`.
    pub tables: [AmplitudeTables; 2],
    /// For each multiplier.
    pub images: Vec<[Image; 2]>,
}

impl HalfSpectrum {
    pub fn new(n: usize, parity: Parity) -> Self {
        let frequencies = Frequencies::new(n, parity);
        let layouts = Parity::BOTH.map(|parity| HalfLayout { n, parity });
        Self {
            n,
            tables: layouts.map(|layout| AmplitudeTables::new(layout, &frequencies)),
            images: multipliers(n)
                .map(|m| layouts.map(|layout| Image::new(m, layout, parity)))
                .collect(),
            frequencies,
        }
    }

    #[inline(always)]
    pub fn least_half_energy<V: Lanes>(&self, Pair([even, odd]): Pair) -> u64 {
        let amplitudes = [self.tables[0].of::<V>(even), self.tables[1].of::<V>(odd)];
        least_half_energy(self.n, &self.frequencies, &amplitudes)
    }
}
