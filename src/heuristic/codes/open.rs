//! The correlations of open codes, each behind the preamble if there is one, by Fourier transforms.

use realfft::num_complex::Complex64;

use crate::heuristic::fft::Transforms;
use crate::simd::MAX_WIDTH;

pub struct OpenCorrelations {
    n: usize,
    transforms: Transforms,
    spectra: Vec<Vec<Complex64>>,
    /// For each code, what the preamble adds to its correlations at the lags from 1 on.
    of_preamble: Vec<Vec<i16>>,
    values: Vec<i16>,
}

impl OpenCorrelations {
    /// For codes of `n` spins, given one after another.
    pub fn new(spins: &[i8], n: usize, preamble: &[i8]) -> Self {
        let reach = n.max(preamble.len());
        let mut transforms = Transforms::new(reach);
        let spectra = Vec::from_iter(spins.chunks(n).map(|code| transforms.spectrum(code)));
        let before = transforms.spectrum(preamble);
        let of_preamble = Vec::from_iter(spectra.iter().map(|code| {
            let mut values = vec![0; preamble.len()];
            if !preamble.is_empty() {
                transforms.cross_correlations(code, &before, &mut [], &mut values);
            }
            values.reverse();
            values
        }));
        Self { n, transforms, spectra, of_preamble, values: vec![0; 2 * (n + reach + MAX_WIDTH)] }
    }

    /// `Σ a_i b_{i+k}` with lag 0 in the middle, and with room to read a length beyond any lag.
    ///
    /// At a negative lag `a` begins over the preamble of `b`, and at a positive one `b` over that
    /// of `a`.
    #[inline(always)]
    pub fn of(&mut self, a: usize, b: usize) -> &[i16] {
        let (middle, n) = (self.values.len() / 2, self.n);
        self.values.fill(0);
        let (negative, others) = self.values.split_at_mut(middle);
        let (a_spectrum, b_spectrum) = (&self.spectra[a], &self.spectra[b]);
        let overlapping = (&mut negative[middle - n..], &mut others[..n]);
        self.transforms.cross_correlations(a_spectrum, b_spectrum, overlapping.0, overlapping.1);
        negative.iter_mut().rev().zip(&self.of_preamble[a]).for_each(|(c, more)| *c += more);
        others[1..].iter_mut().zip(&self.of_preamble[b]).for_each(|(c, more)| *c += more);
        &self.values
    }
}
