//! Some codes with all their counted correlations, which a flip updates in one pass.
//!
//! The pair `a ≤ b` has a row of `C_k = Σ a_i b_{i+k}`. So flipping `a_p` changes `C_k` by
//! `−2 a_p b_{p+k}`, flipping `b_p` changes it by `−2 b_p a_{p−k}`, and both happen where `a = b`.
//!
//! Those formulas read beyond the ends of a code, and what stands there decides which correlation a
//! row holds: zeros, a preamble before the code, copies of it for a ring, or negated copies for the
//! odd correlations. Where both even and odd ones count, each has a **layer** of codes and rows.

use std::marker::PhantomData;
use std::ops::Range;

use super::Specification;
use super::open::OpenCorrelations;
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

/// The greatest size of the shorts of some vectors.
struct Peak<V>(V, V);

impl<V: Lanes> Peak<V> {
    #[inline(always)]
    fn new() -> Self {
        Self(V::zero(), V::zero())
    }

    #[inline(always)]
    fn note(&mut self, shorts: V) -> V {
        *self = Self(self.0.min_shorts(shorts), self.1.max_shorts(shorts));
        shorts
    }

    #[inline(always)]
    fn get(&self) -> i16 {
        fold_shorts(self.1.max_shorts(V::zero().sub_shorts(self.0)), 0, i16::max)
    }
}

/// The layer and the other code of each row that a code has.
#[inline(always)]
fn partners(layers: usize, count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..layers * count).map(move |i| if i < count { (0, i) } else { (1, i - count) })
}

pub struct Family<V> {
    n: usize,
    count: usize,
    /// How many spins stand on either side of a code, before the overhang.
    reach: usize,
    /// For each layer, what multiplies the copies beside a code.
    wraps: &'static [i8],
    preamble: Vec<i8>,
    /// Of a code with itself, and of a pair.
    lags: [Lags; 2],
    /// For the pairs `(0, 0), (0, 1), (1, 1), (0, 2)` and so on, a row for each layer.
    rows: Shorts,
    /// For each layer, each code with what stands beside it. A last code is all zeros.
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
        let (reach, wraps) = (specification.reach(), specification.wraps);
        let spins = (wraps.len() * count + 1) * (n + 2 * (reach + OVERHANG));
        let pairs = count * (count - 1) / 2;
        let places = count * lags[0].mask.len() + pairs * lags[1].mask.len();
        let mut family = Self {
            n,
            count,
            reach,
            wraps,
            preamble: specification.preamble.clone(),
            rows: Shorts::zeros::<V>(wraps.len() * places),
            lags,
            bytes: vec![0; spins],
            shorts: [vec![0; spins], vec![0; spins]],
            peaks: vec![0; wraps.len() * (count + pairs)],
            rows_with_peak: vec![0; n + 1],
            peak: 0,
            energy: specification.is_energy.then_some(0),
            lanes: PhantomData,
        };
        for code in 0..count {
            for (distance, &spin) in (1..).zip(specification.preamble.iter().rev()) {
                family.put(family.origin(code) - distance, spin);
            }
        }
        family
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

    /// Where the first spin of a code is in `bytes`. The codes are numbered on through the layers.
    #[inline(always)]
    pub fn origin(&self, code: usize) -> usize {
        code * self.n + (2 * code + 1) * (self.reach + OVERHANG)
    }

    #[inline(always)]
    pub fn code(&self, code: usize) -> &[i8] {
        &self.bytes[self.origin(code)..][..self.n]
    }

    /// The origin of the code of zeros.
    #[inline(always)]
    fn zeros(&self) -> usize {
        self.origin(self.wraps.len() * self.count)
    }

    /// The number of the row of two codes, and its place in `rows`.
    #[inline(always)]
    fn row(&self, layer: usize, a: usize, b: usize) -> (usize, Range<usize>) {
        let (first, second, layers) = (a.min(b), a.max(b), self.wraps.len());
        let number = second * (second + 1) / 2 + first;
        let [own, pair] = [self.lags[0].mask.len(), self.lags[1].mask.len()];
        let len = if a == b { own } else { pair };
        let start = layers * (second * own + (number - second) * pair) + layer * len;
        (layers * number + layer, start..start + len)
    }

    #[inline(always)]
    fn put(&mut self, at: usize, spin: i8) {
        let last = self.bytes.len() - 1;
        self.bytes[at] = spin;
        (self.shorts[0][at], self.shorts[1][last - at]) = (spin.into(), spin.into());
    }

    #[inline(always)]
    fn set(&mut self, code: usize, position: usize, spin: i8) {
        for (layer, &wrap) in self.wraps.iter().enumerate() {
            let at = self.origin(layer * self.count + code) + position;
            self.put(at, spin);
            if wrap != 0 {
                self.put(at - self.n, wrap * spin);
                self.put(at + self.n, wrap * spin);
            }
        }
    }

    /// Takes new codes, one after another. It gives up once their value has reached `bar`, or
    /// where they are too few, and then only that value is of use.
    #[inline(always)]
    pub fn reset(&mut self, spins: &[i8], bar: u64) {
        let n = self.n;
        spins.iter().enumerate().for_each(|(i, &spin)| self.set(i / n, i % n, spin));
        let mut open = OpenCorrelations::new(spins, n, &self.preamble);
        self.rows_with_peak.fill(0);
        (self.peak, self.energy) = (0, self.energy.and(Some(0)));
        for (a, b) in (0..spins.len() / n).flat_map(|b| (0..=b).map(move |a| (a, b))) {
            let values = open.of(a, b);
            let from = |shift: isize| &values[(values.len() / 2).wrapping_add_signed(shift)..];
            for (layer, &wrap) in self.wraps.iter().enumerate() {
                let ((number, place), lags) =
                    (self.row(layer, a, b), &self.lags[usize::from(a != b)]);
                let (row, wrap) = (&mut self.rows[place], V::splat_short(wrap.into()));
                // Around a ring the lags k and k ± n are one, and open codes have only one of the
                // last two.
                let [direct, below, above] = [0, -1, 1].map(|i| from(lags.first + i * n as isize));
                let mut peak = Peak::new();
                update!(_ in row, c in direct, below in below, above in above, mask in lags.mask => {
                    peak.note(c.add_shorts(below.add_shorts(above).mul_shorts(wrap)) & mask)
                });
                self.energy = self.energy.map(|energy| energy + sum_of_squares(row));
                self.note_peak(number, peak.get());
            }
            if self.value() >= bar {
                return;
            }
        }
    }

    #[inline(always)]
    fn note_peak(&mut self, row: usize, peak: i16) {
        self.peaks[row] = peak;
        self.rows_with_peak[peak as usize] += 1;
        self.peak = self.peak.max(peak as usize);
    }

    #[inline(always)]
    pub fn flip(&mut self, code: usize, position: usize) {
        let spin = self.code(code)[position];
        let factor = V::splat_short((-2 * spin).into());
        for (layer, other) in partners(self.wraps.len(), self.count) {
            let ((number, place), lags) =
                (self.row(layer, code, other), &self.lags[usize::from(code != other)]);
            let at = self.origin(layer * self.count + other) + position;
            // The spins at each lag after and before the position, or else the zeros at the end.
            let zeros = &self.shorts[0][self.zeros() - self.reach..];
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
            let mut peak = Peak::new();
            update!(c in row, after in after, before in before, mask in lags.mask => {
                peak.note(c.add_shorts(after.add_shorts(before).mul_shorts(factor)) & mask)
            });
            if let Some(energy) = &mut self.energy {
                *energy += sum_of_squares(row);
            }
            self.rows_with_peak[self.peaks[number] as usize] -= 1;
            self.note_peak(number, peak.get());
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
        let zeros = self.zeros() as u32;
        for (layer, other) in partners(self.wraps.len(), self.count) {
            let ((number, place), lags) =
                (self.row(layer, code, other), &self.lags[usize::from(code != other)]);
            if self.peaks[number] < least {
                continue;
            }
            let row = &self.rows[place.clone()];
            let origin = self.origin(layer * self.count + other) as u32;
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
