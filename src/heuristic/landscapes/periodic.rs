//! The landscape of the periodic energy, at linear time a step.
//!
//! The formulas of `energy` hold here with all indices modulo `N`, and with `P` for `C`. Flipping
//! `s_p` changes the energy by `8(2N − 2 + V_{2p} − s_p g_p)`. The gradient may wrap for a very poor
//! long sequence, which can only spoil the choice of a move.

use std::marker::PhantomData;

use crate::heuristic::fft::Transforms;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shorts::Shorts;
use crate::heuristic::walk::tabu::Tabu;
use crate::problem::Measure;
use crate::simd::Lanes;

/// The first four arrays hold two turns.
pub struct Periodic<V> {
    n: usize,
    spins: Vec<i32>,
    reversed: Vec<i32>,
    correlations: Vec<i32>,
    convolution: Vec<i32>,
    gradient: Vec<i32>,
    changes: Vec<i32>,
    ranks: Shorts,
    transforms: Transforms,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Periodic<V> {
    pub fn new(n: usize) -> Self {
        Self {
            n,
            spins: Vec::new(),
            reversed: Vec::new(),
            correlations: Vec::new(),
            convolution: Vec::new(),
            gradient: Vec::new(),
            changes: vec![0; n],
            ranks: Shorts::zeros::<V>(n),
            transforms: Transforms::new(n),
            lanes: PhantomData,
        }
    }
}

impl<V: Lanes> Landscape for Periodic<V> {
    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        0..self.n
    }

    fn reset(&mut self, spins: &[i8]) {
        let n = self.n;
        self.spins = Vec::from_iter(spins.iter().map(|&s| i32::from(s))).repeat(2);
        self.reversed = self.spins.iter().rev().copied().collect();
        let open: Vec<_> = self.transforms.correlations(spins).chain([0]).collect();
        self.correlations = Vec::from_iter((0..n).map(|k| open[k] + open[n - k])).repeat(2);
        let open: Vec<_> = self.transforms.convolution(spins).collect();
        self.convolution = Vec::from_iter((0..n).map(|m| open[m] + open[n + m])).repeat(2);

        let floats = |values: &[i32]| Vec::from_iter(values[..n].iter().map(|&value| value as f32));
        let (spins, mut weights) = (floats(&self.spins), floats(&self.correlations));
        weights[0] = 0.0;
        let sums = self.transforms.weighted_sums(&spins, &weights).zip(&self.spins);
        self.gradient =
            sums.map(|(sum, s)| (sum.round() as i64 + n as i64 * i64::from(*s)) as i32).collect();
    }

    fn spins(&self) -> Vec<i8> {
        self.spins[..self.n].iter().map(|&s| s as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        Measure::Energy.of_sidelobes(&self.correlations[1..self.n])
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        let (mirrored, mut least) = (self.convolution.as_chunks::<2>().0, i32::MAX);
        let terms = self.spins.iter().zip(&self.gradient).zip(mirrored);
        for (change, ((s, g), [v, _])) in self.changes.iter_mut().zip(terms) {
            *change = v.wrapping_sub(s.wrapping_mul(*g));
            least = least.min(*change);
        }
        for (rank, change) in self.ranks.iter_mut().zip(&self.changes) {
            *rank = (change.wrapping_sub(least) as u32).min(i16::MAX as u32 - 1) as i16;
        }
        tabu.best::<V>(&mut self.ranks)
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        let (n, delta) = (self.n, -2 * self.spins[p]);
        let (from_p, mirrored) = (&self.spins[n - p..], &self.reversed[n - 1 - p..]);
        let others = self.correlations[n - p..].iter().zip(&self.convolution[p..]).zip(&self.spins);
        for (g, ((c, v), s)) in self.gradient.iter_mut().zip(others) {
            *g = g.wrapping_add(delta * (c + v) + 4 * s);
        }
        let neighbours = self.spins[p..].iter().zip(mirrored);
        for (c, (after, before)) in self.correlations[..n].iter_mut().zip(neighbours) {
            *c += delta * (after + before);
        }
        for (v, s) in self.convolution[..n].iter_mut().zip(from_p) {
            *v += 2 * delta * s;
        }
        // The updates above treated `s_p · s_p` as changing, but it stays 1. Correct the entries
        // that hold it.
        self.correlations[0] += 4;
        self.convolution[2 * p % n] += 4;
        self.correlations.copy_within(..n, n);
        self.convolution.copy_within(..n, n);
        for (g, c) in self.gradient.iter_mut().zip(&self.correlations[n - p..]) {
            *g = g.wrapping_add(delta * c);
        }
        for i in [p, p + n] {
            (self.spins[i], self.reversed[2 * n - 1 - i]) = (delta / 2, delta / 2);
        }
    }
}
