//! Correlations of long sequences, by fast Fourier transforms.
//!
//! In 64-bit floating point the error at a million spins is about 10⁻⁹, so rounding makes the
//! correlations exact.

use std::sync::Arc;

use realfft::num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

const SIZES_FIT: &str = "the buffers were made for these transforms";

/// Adding this leaves the nearest integer in the low bits of a float, which is quicker than a cast.
const ROUNDING: f64 = (3u64 << 51) as f64;

/// For sequences of up to one length.
pub struct Transforms {
    n: usize,
    forwards: Arc<dyn RealToComplex<f64>>,
    backwards: Arc<dyn ComplexToReal<f64>>,
    values: Vec<f64>,
    spectra: [Vec<Complex64>; 2],
    scratch: Vec<Complex64>,
}

impl Transforms {
    pub fn new(n: usize) -> Self {
        // At least 2n, so that nothing wraps round, and with small factors.
        let sizes = [1, 3, 5, 9].map(|odd| 2 * odd * n.div_ceil(odd).next_power_of_two());
        let size = sizes.into_iter().fold(usize::MAX, usize::min);
        let mut planner = RealFftPlanner::new();
        let (forwards, backwards) =
            (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
        let scratch = forwards.get_scratch_len().max(backwards.get_scratch_len());
        Self {
            n,
            values: forwards.make_input_vec(),
            spectra: [forwards.make_output_vec(), forwards.make_output_vec()],
            scratch: vec![Complex64::ZERO; scratch],
            forwards,
            backwards,
        }
    }

    /// `C_k` from lag 0.
    pub fn correlations(&mut self, spins: &[i8]) -> impl Iterator<Item = i32> {
        self.transform(0, spins.iter().map(|&s| s.into()));
        self.spectra[0].iter_mut().for_each(|value| *value = value.norm_sqr().into());
        self.transform_back(self.n).map(rounded)
    }

    /// What [`Self::cross_correlations`] takes for a sequence.
    pub fn spectrum(&mut self, spins: &[i8]) -> Vec<Complex64> {
        self.transform(0, spins.iter().map(|&s| s.into()));
        self.spectra[0].clone()
    }

    /// Writes `Σ_i a_i b_{i+k}` for the lags `k` up to −1 to `negative`, and from 0 on to `others`.
    #[inline(always)]
    pub fn cross_correlations(
        &mut self,
        a: &[Complex64],
        b: &[Complex64],
        negative: &mut [i16],
        others: &mut [i16],
    ) {
        for (product, (a, b)) in self.spectra[0].iter_mut().zip(a.iter().zip(b)) {
            *product = a.conj() * b;
        }
        let _ = self.transform_back(0);
        // The negative lags are at the end.
        let (size, scale) = (self.values.len(), 1.0 / self.values.len() as f64);
        for (start, shorts) in [(size - negative.len(), negative), (0, others)] {
            for (short, value) in shorts.iter_mut().zip(&self.values[start..]) {
                *short = rounded(scale * value) as i16;
            }
        }
    }

    /// `Σ_i s_i s_{m−i}` for each `m < 2n`.
    pub fn convolution(&mut self, spins: &[i8]) -> impl Iterator<Item = i32> {
        self.transform(0, spins.iter().map(|&s| s.into()));
        self.spectra[0].iter_mut().for_each(|value| *value *= *value);
        self.transform_back(2 * self.n).map(rounded)
    }

    /// `Σ_i weights[|p − i|] · spins[i]` for each `p`. The weight of lag 0 must be 0.
    pub fn weighted_sums(&mut self, spins: &[f32], weights: &[f32]) -> impl Iterator<Item = f64> {
        self.transform(0, spins.iter().map(|&s| s.into()));
        self.transform(1, weights.iter().map(|&weight| weight.into()));
        // The weights of the negative lags mirror those given, so their spectrum is the conjugate.
        // The two spectra add up to twice the real part.
        let [products, of_weights] = &mut self.spectra;
        products.iter_mut().zip(of_weights).for_each(|(value, weight)| *value *= 2.0 * weight.re);
        self.transform_back(self.n)
    }

    fn transform(&mut self, spectrum: usize, values: impl ExactSizeIterator<Item = f64>) {
        self.values[values.len().min(self.n)..].fill(0.0);
        self.values[..self.n].iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        self.forwards
            .process_with_scratch(&mut self.values, &mut self.spectra[spectrum], &mut self.scratch)
            .expect(SIZES_FIT);
    }

    fn transform_back(&mut self, len: usize) -> impl Iterator<Item = f64> {
        self.backwards
            .process_with_scratch(&mut self.spectra[0], &mut self.values, &mut self.scratch)
            .expect(SIZES_FIT);
        let scale = 1.0 / self.values.len() as f64;
        self.values[..len].iter().map(move |value| value * scale)
    }
}

#[inline(always)]
fn rounded(value: f64) -> i32 {
    (value + ROUNDING).to_bits() as i32
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::brute_force::problem;
    use crate::heuristic::starts::random_sequence;
    use crate::problem::Kind::Energy;
    use crate::sequence::correlation;

    #[test]
    fn transforms_give_the_correlations_and_the_weighted_sums() {
        let mut rng = Rng::with_seed(1);
        for n in (1..70).chain([1000, 1153]) {
            let (spins, mut transforms) =
                (random_sequence(problem(Energy, n), &mut rng), Transforms::new(n));
            assert!(transforms.correlations(&spins).eq((0..n).map(|k| correlation(&spins, k))));
            let floats = Vec::from_iter(spins.iter().map(|&s| f32::from(s)));
            let weights = Vec::from_iter((0..n).map(|k| (k * k % 7) as f32));
            let sum = |p: usize| (0..n).map(|i| weights[p.abs_diff(i)] * floats[i]).sum::<f32>();
            let sums = transforms.weighted_sums(&floats, &weights).map(|sum| sum.round() as f32);
            assert!(sums.eq((0..n).map(sum)));
        }
    }
}
