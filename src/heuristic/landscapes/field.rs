//! The gradient of the energy at every spin, kept up to date in linear time a flip.
//!
//! With `C` extended to all lags, positive and negative, let
//!
//! ```text
//! g_j = Σ_i C_{j−i} s_i        V_m = Σ_i s_i s_{m−i}
//! ```
//!
//! When spin `p` changes by `δ`, all three follow by adding shifted copies of each other:
//!
//! ```text
//! C′_k = C_k + δ(s_{p+k} + s_{p−k})    for k ≠ 0
//! V′_m = V_m + 2δ s_{m−p}              for m ≠ 2p
//! g′_j = g_j + δ(C_{j−p} + C′_{j−p} + V_{j+p}) + 4s_j
//! ```
//!
//! All of it is in 16 bits and wraps, so it is exact again wherever the true values fit.

use std::marker::PhantomData;

use crate::heuristic::walk::shorts::{Shorts, add_multiple, update};
use crate::simd::Lanes;

/// The arrays of the module's formulas, as far as the first `moves` spins need them. Zeros pad
/// each to whole vectors, and stand for the spins beyond the ends.
pub struct Field<V> {
    pub n: usize,
    origin: usize,
    /// `s_i` at index `origin + i`.
    spins: Vec<i16>,
    /// `s_i` at index `origin + n − i`.
    reversed: Vec<i16>,
    /// `s_{2i}` and `s_{2i+1}` at index `origin + i`.
    by_parity: [Vec<i16>; 2],
    /// `C_k` at index `n + k`.
    correlations: Shorts,
    convolution: Shorts,
    pub gradient: Shorts,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Field<V> {
    pub fn new(n: usize, moves: usize) -> Self {
        let zeros = Shorts::zeros::<V>;
        let (gradient, origin) = (zeros(moves.max(1)), 2 * (n + V::SHORTS));
        Self {
            n,
            origin,
            spins: vec![0; 2 * origin + n],
            reversed: vec![0; 2 * origin + n],
            by_parity: [vec![0; 2 * origin], vec![0; 2 * origin]],
            correlations: zeros(n + gradient.len()),
            convolution: zeros(n + gradient.len()),
            gradient,
            lanes: PhantomData,
        }
    }

    /// The spins from the first on.
    #[inline(always)]
    pub fn spins(&self) -> &[i16] {
        &self.spins[self.origin..]
    }

    pub fn sequence(&self) -> Vec<i8> {
        self.spins()[..self.n].iter().map(|&s| s as i8).collect()
    }

    #[inline(always)]
    pub fn correlation(&self, lag: usize) -> i32 {
        self.correlations[self.n - lag].into()
    }

    /// `V_{2p}`
    #[inline(always)]
    pub fn mirrored(&self, p: usize) -> i32 {
        self.convolution[2 * p].into()
    }

    /// Exact, since no correlation can wrap.
    #[inline(always)]
    pub fn energy(&self) -> u64 {
        let mut energy = 0;
        for &c in &self.correlations[..self.n] {
            energy += u64::from(i32::from(c).pow(2) as u32);
        }
        energy
    }

    /// `s_{2j−p}` from `j = 0` on: the spins that mirror `p` about each `j`.
    #[inline(always)]
    pub fn partners(&self, p: usize) -> &[i16] {
        &self.by_parity[p % 2][self.origin - p.div_ceil(2)..]
    }

    #[inline(always)]
    fn set_spin(&mut self, i: usize, value: i16) {
        self.spins[self.origin + i] = value;
        self.reversed[self.origin + self.n - i] = value;
        self.by_parity[i % 2][self.origin + i / 2] = value;
    }

    #[inline(always)]
    pub fn reset(&mut self, spins: &[i8]) {
        let n = self.n;
        spins.iter().enumerate().for_each(|(i, &s)| self.set_spin(i, s.into()));
        self.correlations.fill(0);
        for (i, &s) in spins.iter().enumerate() {
            add_multiple::<V>(&mut self.correlations, s.into(), &self.spins[self.origin + i - n..]);
        }
        self.convolution.fill(0);
        self.gradient.fill(0);
        for (i, &s) in spins.iter().enumerate() {
            add_multiple::<V>(&mut self.convolution, s.into(), &self.spins[self.origin - i..]);
            add_multiple::<V>(&mut self.gradient, s.into(), &self.correlations[n - i..]);
        }
    }

    #[inline(always)]
    pub fn flip(&mut self, p: usize) {
        let (n, origin, spins, reversed) = (self.n, self.origin, &self.spins, &self.reversed);
        let change = -2 * spins[origin + p];
        let (delta, four) = (V::splat_short(change), V::splat_short(4));

        // C′ is written out here, so that nothing is read just after it was written.
        update!(
            g in &mut self.gradient, c in self.correlations[n - p..], v in self.convolution[p..],
                s in spins[origin..], mirror in reversed[origin + n - 2 * p..] => g
                .add_shorts(c.add_shorts(c).add_shorts(v).mul_shorts(delta))
                .add_shorts(s.add_shorts(s).add_shorts(mirror).mul_shorts(four))
        );
        update!(
            c in &mut self.correlations, after in spins[origin + p - n..], before in reversed[origin - p..] =>
                c.add_shorts(after.add_shorts(before).mul_shorts(delta))
        );
        add_multiple::<V>(&mut self.convolution, 2 * change, &spins[origin - p..]);

        // Those sums took the product of the spin with itself to change.
        self.correlations[n] = n as i16;
        if let Some(v) = self.convolution.get_mut(2 * p) {
            *v += 4;
        }
        if let Some(g) = self.gradient.get_mut(p) {
            *g = g.wrapping_add(4 * change);
        }
        self.set_spin(p, change / 2);
    }

    /// Flips `p` and its mirror image in a skew-symmetric sequence, where their product is `sign`
    /// and the odd lags stay 0. The gradient lacks the terms in `C′` until [`Field::settle_pair`].
    #[inline(always)]
    pub fn flip_pair(&mut self, p: usize, sign: i16) {
        let (n, origin, spins) = (self.n, self.origin, &self.spins);
        let (q, change) = (n - 1 - p, -2 * spins[origin + p]);
        let (delta, signs, four) =
            (V::splat_short(change), V::splat_short(sign), V::splat_short(4));
        update!(
            g in &mut self.gradient,
            c_p in self.correlations[n - p..], v_p in self.convolution[p..],
            c_q in self.correlations[n - q..], v_q in self.convolution[q..],
            s in spins[origin..], after in spins[origin + q - p..], before in spins[origin + p - q..] => g
                .add_shorts(c_q.add_shorts(v_q).mul_shorts(signs).add_shorts(c_p).add_shorts(v_p).mul_shorts(delta))
                .add_shorts(after.add_shorts(before).mul_shorts(signs).add_shorts(s).add_shorts(s).mul_shorts(four))
        );
        let even_lags = V::splat_word(0x0000_0002_0000_0002 << (16 * (n % 2))).mul_shorts(delta);
        update!(
            c in &mut self.correlations,
            after in spins[origin + p - n..], before in self.reversed[origin - p..] =>
                c.add_shorts(after.add_shorts(before).mul_shorts(even_lags))
        );
        let twice = delta.add_shorts(delta);
        update!(
            v in &mut self.convolution, of_p in spins[origin - p..], of_q in spins[origin - q..] =>
                v.add_shorts(of_q.mul_shorts(signs).add_shorts(of_p).mul_shorts(twice))
        );

        // Those sums took the products among the two spins to change.
        self.correlations[n] = n as i16;
        self.correlations[n + p - q] += 4 * sign;
        self.convolution[2 * p] += 4;
        self.convolution[n - 1] += 8 * sign;
        if let Some(c) = self.correlations.get_mut(n + q - p) {
            *c += 4 * sign;
        }
        if let Some(v) = self.convolution.get_mut(2 * q) {
            *v += 4;
        }
        self.set_spin(p, change / 2);
        self.set_spin(q, sign * change / 2);
    }

    #[inline(always)]
    pub fn settle_pair(&mut self, p: usize) {
        let (n, q) = (self.n, self.n - 1 - p);
        let (delta_p, delta_q) =
            (V::splat_short(2 * self.spins()[p]), V::splat_short(2 * self.spins()[q]));
        update!(
            g in &mut self.gradient, c_p in self.correlations[n - p..], c_q in self.correlations[n - q..] =>
                g.add_shorts(c_p.mul_shorts(delta_p)).add_shorts(c_q.mul_shorts(delta_q))
        );
    }
}
