//! Some codes with all their counted correlations, which a flip updates in one pass.
//!
//! The pair `a ≤ b` has a row of `C_k = Σ a_i b_{i+k}`. So flipping `a_p` changes `C_k` by
//! `−2 a_p b_{p+k}`, flipping `b_p` changes it by `−2 b_p a_{p−k}`, and both happen where `a = b`.

use std::marker::PhantomData;
use std::ops::Range;

use super::Specification;
use crate::heuristic::fft::Transforms;
use crate::heuristic::walk::shorts::{Shorts, fold_shorts, sum_of_squares, take_vector, update};
use crate::simd::{Lanes, SetBits};

/// How far beyond its last spin the neighbours of a code may be read.
const OVERHANG: usize = 128;

/// The lags of a row: all from the first to the last that counts.
struct Lags {
    first: isize,
    /// −1 for a lag that counts. The others have 0, here and in the row.
    mask: Shorts,
}

impl Lags {
    fn new<V: Lanes>(counted: &[isize]) -> Self {
        let [first, last] = [counted.iter().min(), counted.iter().max()].map(|k| *k.unwrap_or(&0));
        let mut mask = Shorts::zeros::<V>(last.abs_diff(first) + 1);
        counted.iter().for_each(|lag| mask[lag.abs_diff(first)] = -1);
        Self { first, mask }
    }
}

pub struct Family<V> {
    n: usize,
    count: usize,
    periodic: bool,
    /// Of a code with itself, and of a pair.
    lags: [Lags; 2],
    /// The rows of the pairs `(0, 0), (0, 1), (1, 1), (0, 2)` and so on.
    rows: Shorts,
    /// Each code between `n` zeros on either side, or between copies of itself if it is a ring.
    /// A last code is all zeros.
    pub bytes: Vec<i8>,
    /// The same as shorts, forwards and backwards.
    shorts: [Vec<i16>; 2],
    /// Of each row.
    peaks: Vec<i16>,
    /// How many rows have each peak.
    rows_with_peak: Vec<u32>,
    pub peak: usize,
    /// The sum of all squares, where that is wanted.
    pub energy: Option<u64>,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Family<V> {
    pub fn new(specification: &Specification) -> Self {
        let (n, count) = (specification.n(), specification.count);
        let lags = specification.lags.each_ref().map(|k| Lags::new::<V>(k));
        let (spins, pairs) = ((count + 1) * (3 * n + 2 * OVERHANG), count * (count - 1) / 2);
        Self {
            n,
            count,
            periodic: specification.constraints.periodic,
            rows: Shorts::zeros::<V>(count * lags[0].mask.len() + pairs * lags[1].mask.len()),
            lags,
            bytes: vec![0; spins],
            shorts: [vec![0; spins], vec![0; spins]],
            peaks: vec![0; count + pairs],
            rows_with_peak: vec![0; n + 1],
            peak: 0,
            energy: specification.is_energy.then_some(0),
            lanes: PhantomData,
        }
    }

    /// The energy if that is the objective, and otherwise the peak.
    #[inline(always)]
    pub fn value(&self) -> u64 {
        self.energy.unwrap_or(self.peak as u64)
    }

    /// The correlations have places below this.
    pub fn places(&self) -> usize {
        self.rows.len()
    }

    /// Where the first spin of a code is in `bytes`.
    #[inline(always)]
    pub fn origin(&self, code: usize) -> usize {
        code * (3 * self.n + 2 * OVERHANG) + self.n + OVERHANG
    }

    #[inline(always)]
    pub fn code(&self, code: usize) -> &[i8] {
        &self.bytes[self.origin(code)..][..self.n]
    }

    /// The number of the row of two codes, and its place in `rows`.
    #[inline(always)]
    fn row(&self, a: usize, b: usize) -> (usize, Range<usize>) {
        let (first, second) = (a.min(b), a.max(b));
        let number = second * (second + 1) / 2 + first;
        let [own, pair] = [self.lags[0].mask.len(), self.lags[1].mask.len()];
        let start = second * own + (number - second) * pair;
        (number, start..start + if a == b { own } else { pair })
    }

    #[inline(always)]
    fn set(&mut self, code: usize, position: usize, spin: i8) {
        let (at, n, last) = (self.origin(code) + position, self.n, self.bytes.len() - 1);
        for at in if self.periodic { [at - n, at, at + n] } else { [at; 3] } {
            self.bytes[at] = spin;
            (self.shorts[0][at], self.shorts[1][last - at]) = (spin.into(), spin.into());
        }
    }

    /// Takes new codes, one after another.
    pub fn reset(&mut self, spins: &[i8]) {
        let (n, mut transforms) = (self.n, Transforms::new(self.n));
        spins.iter().enumerate().for_each(|(i, &spin)| self.set(i / n, i % n, spin));
        let spectra = Vec::from_iter(spins.chunks(n).map(|code| transforms.spectrum(code)));
        self.rows_with_peak.fill(0);
        for (a, b) in (0..self.count).flat_map(|b| (0..=b).map(move |a| (a, b))) {
            let correlation = transforms.cross_correlations(&spectra[a], &spectra[b]);
            let ((number, place), lags) = (self.row(a, b), &self.lags[usize::from(a != b)]);
            let row = &mut self.rows[place];
            for ((c, &mask), lag) in row.iter_mut().zip(&*lags.mask).zip(lags.first..) {
                if mask != 0 {
                    let around = if lag < 0 { lag + n as isize } else { lag - n as isize };
                    *c = (correlation(lag) + if self.periodic { correlation(around) } else { 0 })
                        as i16;
                }
            }
            self.peaks[number] = row.iter().fold(0, |peak, c| c.abs().max(peak));
            self.rows_with_peak[self.peaks[number] as usize] += 1;
        }
        self.peak = self.peaks.iter().fold(0, |a, &b| b.max(a)) as usize;
        self.energy = self.energy.map(|_| sum_of_squares(&self.rows));
    }

    #[inline(always)]
    pub fn flip(&mut self, code: usize, position: usize) {
        let spin = self.code(code)[position];
        let factor = V::splat_short((-2 * spin).into());
        for other in 0..self.count {
            let ((number, place), lags) =
                (self.row(code, other), &self.lags[usize::from(code != other)]);
            let at = self.origin(other) + position;
            // The spins at each lag after and before the position, or else the zeros at the end.
            let zeros = &self.shorts[0][self.origin(self.count) - self.n..];
            let after = &self.shorts[0][at.wrapping_add_signed(lags.first)..];
            let before =
                &self.shorts[1][(self.bytes.len() - 1 - at).wrapping_add_signed(lags.first)..];
            let (after, before) = (
                if code <= other { after } else { zeros },
                if code >= other { before } else { zeros },
            );

            let row = &mut self.rows[place];
            if let Some(energy) = &mut self.energy {
                *energy -= sum_of_squares(row);
            }
            let (mut least, mut most) = (V::zero(), V::zero());
            update!(c in row, after in after, before in before, mask in lags.mask => {
                let c = c.add_shorts(after.add_shorts(before).mul_shorts(factor)) & mask;
                (least, most) = (least.min_shorts(c), most.max_shorts(c));
                c
            });
            if let Some(energy) = &mut self.energy {
                *energy += sum_of_squares(row);
            }
            let peak = fold_shorts(most.max_shorts(V::zero().sub_shorts(least)), 0, i16::max);
            self.rows_with_peak[std::mem::replace(&mut self.peaks[number], peak) as usize] -= 1;
            self.rows_with_peak[peak as usize] += 1;
            self.peak = self.peak.max(peak as usize);
        }
        while self.rows_with_peak[self.peak] == 0 {
            self.peak -= 1;
        }
        self.set(code, position, -spin);
    }

    /// Calls `visit` for each counted correlation of a code whose magnitude is at least `least`. It
    /// gets the value, the index in `rows`, and the indices in `bytes` of the two spins that
    /// multiply the code's first spin. A pair of different codes has only one such spin, and the
    /// other index points into zeros.
    #[inline(always)]
    pub fn each_correlation(
        &self,
        code: usize,
        least: i16,
        mut visit: impl FnMut(i32, usize, [u32; 2]),
    ) {
        let zeros = self.origin(self.count) as u32;
        for other in 0..self.count {
            let ((number, place), lags) =
                (self.row(code, other), &self.lags[usize::from(code != other)]);
            if self.peaks[number] < least {
                continue;
            }
            let (row, origin) = (&self.rows[place.clone()], self.origin(other) as u32);
            let (mut rest, mut masks) = (row, &*lags.mask);
            for start in (0..row.len()).step_by(V::SHORTS) {
                let (c, mask) = (take_vector::<V>(&mut rest), take_vector::<V>(&mut masks));
                let magnitude = c.max_shorts(V::zero().sub_shorts(c));
                let is_great = V::splat_short(least - 1).sub_shorts(magnitude) & mask;
                // The sign of a short is that of its second byte.
                for byte in SetBits(is_great.negative_bytes() & 0xAAAA_AAAA_AAAA_AAAA) {
                    let i = start + byte / 2;
                    let lag = (lags.first + i as isize) as i32;
                    let after = if code <= other { origin.wrapping_add_signed(lag) } else { zeros };
                    let before =
                        if code >= other { origin.wrapping_add_signed(-lag) } else { zeros };
                    visit(row[i].into(), place.start + i, [after, before]);
                }
            }
        }
    }
}
