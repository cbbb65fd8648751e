//! The peak sidelobe level, reached by way of `Σ C_k⁴`.
//!
//! The level itself is the same for most neighbours, so the fourth powers rank the moves. A
//! neighbour that sets a record in the level is taken regardless.
//!
//! The powers are worked out in 16-bit fixed point, with a scale that follows the walk. So the
//! ranks are rounded, but alike on all back ends.

use std::marker::PhantomData;

use super::Landscape;
use super::shorts::Shorts;
use super::tabu::Tabu;
use crate::sequence::correlation;
use crate::simd::Lanes;

/// The rank that the scale aims to give the current sequence. Ranks saturate at four times this.
const USUAL_RANK: f64 = 8192.0;

pub struct Peak<V> {
    n: usize,
    /// `s_i` at index `n + i`, between zeros.
    spins: Vec<i16>,
    /// `C_k` at index `k − 1`.
    correlations: Vec<i16>,
    level: i16,
    /// The correlations times the scale, and each move's rank and greatest scaled square.
    scaled: Vec<i16>,
    ranks: Shorts,
    peaks: Shorts,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Peak<V> {
    #[inline(always)]
    fn update_level(&mut self) {
        self.level = self.correlations.iter().fold(0, |level, c| c.abs().max(level));
    }

    /// A scale at which no neighbour's correlation overflows. Each squaring drops 15 bits.
    #[inline(always)]
    fn scale(&self) -> i16 {
        let squares = self.correlations.iter().map(|&c| i32::from(c).pow(2) as u32);
        let sum: u64 = squares.map(|square| u64::from(square).pow(2)).sum();
        let wanted = (USUAL_RANK * 2f64.powi(45) / sum as f64).sqrt().sqrt();
        (wanted as i16).clamp(1, i16::MAX / (self.level + 4))
    }

    /// The ranks and peaks of a vector of moves.
    #[inline(always)]
    fn rank_from(&mut self, start: usize, scale: i16) {
        let (centre, lags) = (self.n + start, self.n - 1);
        let deltas = V::load_shorts(&self.spins[centre..]).mul_shorts(V::splat_short(-2 * scale));
        let after = self.spins[centre + 1..][..lags + V::SHORTS].windows(V::SHORTS);
        let before = self.spins[centre - lags..centre + V::SHORTS - 1].windows(V::SHORTS).rev();
        let (mut ranks, mut peaks) = (V::zero(), V::zero());
        for ((&c, after), before) in self.scaled.iter().zip(after).zip(before) {
            let neighbours = V::load_shorts(after).add_shorts(V::load_shorts(before));
            let flipped = V::splat_short(c).add_shorts(neighbours.mul_shorts(deltas));
            let square = flipped.mul_fractions(flipped);
            ranks = ranks.saturating_add_shorts(square.mul_fractions(square));
            peaks = peaks.max_shorts(square);
        }
        // The greatest short is the tabu's mark.
        ranks.min_shorts(V::splat_short(i16::MAX - 1)).store_shorts(&mut self.ranks[start..]);
        peaks.store_shorts(&mut self.peaks[start..]);
    }
}

impl<V: Lanes> Landscape for Peak<V> {
    const WALKERS: usize = 1;

    fn new(n: usize) -> Self {
        Self {
            n,
            spins: vec![0; 3 * n + V::SHORTS],
            correlations: vec![0; n - 1],
            level: 0,
            scaled: vec![0; n - 1],
            ranks: Shorts::zeros::<V>(n),
            peaks: Shorts::zeros::<V>(n),
            lanes: PhantomData,
        }
    }

    fn moves(&self) -> usize {
        self.n
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        self.spins[self.n..].iter_mut().zip(spins).for_each(|(slot, &s)| *slot = s.into());
        for (index, c) in self.correlations.iter_mut().enumerate() {
            *c = correlation(spins, index + 1) as i16;
        }
        self.update_level();
    }

    fn spins(&self) -> Vec<i8> {
        self.spins[self.n..2 * self.n].iter().map(|&s| s as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.level as u64
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, record: u64) -> usize {
        let scale = self.scale();
        self.scaled.iter_mut().zip(&self.correlations).for_each(|(scaled, c)| *scaled = c * scale);
        for start in (0..self.n).step_by(V::SHORTS) {
            self.rank_from(start, scale);
        }
        let (peaks, record) = (&self.peaks[..self.n], (record * scale as u64).pow(2) >> 15);
        let lowest = peaks.iter().fold(i16::MAX, |lowest, &peak| lowest.min(peak));
        if (lowest as u64) < record {
            return peaks.iter().position(|&peak| peak == lowest).unwrap_or(0);
        }
        tabu.best::<V>(&mut self.ranks)
    }

    #[inline(always)]
    fn flip(&mut self, position: usize) {
        let centre = self.n + position;
        let delta = -2 * self.spins[centre];
        let neighbours = self.spins[centre + 1..].iter().zip(self.spins[..centre].iter().rev());
        for (c, (after, before)) in self.correlations.iter_mut().zip(neighbours) {
            *c += delta * (after + before);
        }
        self.spins[centre] += delta;
        self.update_level();
    }
}
