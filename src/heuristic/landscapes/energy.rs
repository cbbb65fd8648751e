//! The energy itself, with the change that each flip makes kept up to date in linear time.
//!
//! With `C` extended to all lags, positive and negative, let
//!
//! ```text
//! g_j = Σ_i C_{j−i} s_i        V_m = Σ_i s_i s_{m−i}        rest_j = 2N − 2 + V_{2j}
//! ```
//!
//! Flipping spin `j` changes the energy by four times its **rank**, `rest_j − s_j g_j`. When spin
//! `p` changes by `δ`, the arrays follow by adding shifted copies of each other:
//!
//! ```text
//! C′_k = C_k + δ(s_{p+k} + s_{p−k})    for k ≠ 0
//! V′_m = V_m + 2δ s_{m−p}              for m ≠ 2p
//! g′_j = g_j + δ(C_{j−p} + C′_{j−p} + V_{j+p}) + 4s_j
//! ```
//!
//! All of it is in 16 bits and wraps, so it is exact again wherever the true values fit.

use std::marker::PhantomData;

use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shorts::{Shorts, add_multiple, correlate, sum_of_squares, update};
use crate::heuristic::walk::strand::Strand;
use crate::heuristic::walk::tabu::Tabu;
use crate::simd::Lanes;

pub struct Energy<V> {
    spins: Strand,
    /// `C_k` at index `n + k`.
    correlations: Shorts,
    convolution: Shorts,
    gradient: Shorts,
    rest: Shorts,
    ranks: Shorts,
    energy: u64,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Energy<V> {
    pub fn new(n: usize) -> Self {
        let (zeros, width) = (Shorts::zeros::<V>, n.next_multiple_of(V::SHORTS));
        Self {
            spins: Strand::new(n),
            correlations: zeros(n + width),
            convolution: zeros(n + width),
            gradient: zeros(n),
            rest: zeros(n),
            ranks: zeros(n),
            energy: 0,
            lanes: PhantomData,
        }
    }

    /// The rank of each flip, in whole vectors. The lanes past the last spin mean nothing.
    #[inline(always)]
    pub fn ranks(&mut self) -> &mut [i16] {
        update!(
            _ in &mut self.ranks, rest in self.rest, s in self.spins.up_from(0, 0), g in self.gradient =>
                rest.sub_shorts(s.mul_shorts(g))
        );
        &mut self.ranks
    }
}

impl<V: Lanes> Landscape for Energy<V> {
    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        0..self.spins.len
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        let n = spins.len();
        spins.iter().enumerate().for_each(|(i, &s)| self.spins.set(i, s.into()));
        let (up, down) = (&self.spins.up_from(0, 0)[..n], &self.spins.down_from(n - 1, 0)[..n]);
        correlate::<V>(&mut self.correlations, up, self.spins.up_from(0, n));
        correlate::<V>(&mut self.convolution, down, self.spins.up_from(0, n - 1));
        correlate::<V>(&mut self.gradient, down, &self.correlations[1..]);
        for p in 0..n {
            self.rest[p] = 2 * n as i16 - 2 + self.convolution[2 * p];
        }
        self.energy = self.exact_value();
    }

    fn spins(&self) -> Vec<i8> {
        (0..self.spins.len).map(|i| self.spins.get(i) as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.energy
    }

    #[inline(always)]
    fn exact_value(&self) -> u64 {
        sum_of_squares(&self.correlations[..self.spins.len])
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        tabu.best::<V>(self.ranks())
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        let (n, spins, own_rest) = (self.spins.len, &self.spins, self.rest[p]);
        let rank = own_rest.wrapping_sub(spins.get(p).wrapping_mul(self.gradient[p]));
        self.energy = self.energy.wrapping_add_signed(4 * i64::from(rank));
        let change = -2 * spins.get(p);
        let (delta, four) = (V::splat_short(change), V::splat_short(4));

        // The formula for `g′` has `C′` expanded in terms of `C`. That avoids loading correlations
        // just after they were stored.
        update!(
            g in &mut self.gradient, c in self.correlations[n - p..], v in self.convolution[p..],
                s in spins.up_from(0, 0), mirror in spins.down_from(p, p) => g
                .add_shorts(c.add_shorts(c).add_shorts(v).mul_shorts(delta))
                .add_shorts(s.add_shorts(s).add_shorts(mirror).mul_shorts(four))
        );
        update!(
            c in &mut self.correlations, after in spins.up_from(p, n), before in spins.down_from(p, n) =>
                c.add_shorts(after.add_shorts(before).mul_shorts(delta))
        );
        add_multiple::<V>(&mut self.convolution, 2 * change, spins.up_from(0, p));
        add_multiple::<V>(&mut self.rest, 2 * change, spins.partners(p));

        // The updates above treated `s_p · s_p` as changing, but it stays 1. Correct the entries
        // that hold it.
        self.correlations[n] = n as i16;
        self.convolution[2 * p] += 4;
        self.rest[p] = own_rest;
        self.gradient[p] = self.gradient[p].wrapping_add(4 * change);
        self.spins.set(p, change / 2);
    }
}
