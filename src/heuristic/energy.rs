//! The change of energy for every flip, kept up to date in linear time a step.
//!
//! With `C` extended to all lags, positive and negative, let
//!
//! ```text
//! g_j = Σ_i C_{j−i} s_i        V_m = Σ_i s_i s_{m−i}
//! ```
//!
//! Flipping spin `j` changes the energy by `4(2N − 2 + V_{2j} − s_j g_j)`. When spin `p` changes by
//! `δ`, all three arrays follow by adding shifted copies of each other:
//!
//! ```text
//! C′_k = C_k + δ(s_{p+k} + s_{p−k})    for k ≠ 0
//! V′_m = V_m + 2δ s_{m−p}              for m ≠ 2p
//! g′_j = g_j + δ(C_{j−p} + C′_{j−p} + V_{j+p}) + 4s_j
//! ```

use super::{Landscape, MOVE_BLOCK};
use crate::sequence::{self, correlation, spin};

type Block = [i32; MOVE_BLOCK];

#[inline(always)]
fn blocks(values: &[i32]) -> &[Block] {
    values.as_chunks().0
}

#[inline(always)]
fn blocks_mut(values: &mut [i32]) -> &mut [Block] {
    values.as_chunks_mut().0
}

/// `target += factor · source`
#[inline(always)]
fn add_multiple(target: &mut [i32], factor: i32, source: &[i32]) {
    for (target, source) in blocks_mut(target).iter_mut().zip(blocks(source)) {
        *target = std::array::from_fn(|i| target[i] + factor * source[i]);
    }
}

/// The arrays of the module's formulas. Each is padded with zeros to whole blocks.
struct Field {
    n: usize,
    /// `s_i` at index `origin + i`.
    spins: Vec<i32>,
    /// `s_i` at index `origin − i + n`.
    reversed: Vec<i32>,
    /// `s_{2i}` and `s_{2i+1}` at index `origin + i`.
    by_parity: [Vec<i32>; 2],
    origin: usize,
    /// `C_k` at index `n + k`.
    correlations: Vec<i32>,
    /// `V_m`
    convolution: Vec<i32>,
    /// `g_j` for the spins that can be flipped.
    gradient: Vec<i32>,
    /// `V_{2j}` for those spins, or under skew symmetry its products at even lags from `j`.
    mirrored: Vec<i32>,
    energy: i64,
}

impl Field {
    fn new(n: usize, moves: usize) -> Self {
        let origin = 2 * n + MOVE_BLOCK;
        let zeros = |len: usize| vec![0; len.next_multiple_of(MOVE_BLOCK)];
        Self {
            n,
            spins: zeros(2 * origin + n),
            reversed: zeros(2 * origin + n),
            by_parity: [zeros(2 * origin), zeros(2 * origin)],
            origin,
            correlations: zeros(2 * n + MOVE_BLOCK),
            convolution: zeros(2 * n + MOVE_BLOCK),
            gradient: zeros(moves),
            mirrored: zeros(moves),
            energy: 0,
        }
    }

    #[inline(always)]
    fn spin(&self, i: usize) -> i32 {
        self.spins[self.origin + i]
    }

    #[inline(always)]
    fn set_spin(&mut self, i: usize, value: i32) {
        self.spins[self.origin + i] = value;
        self.reversed[self.origin + self.n - i] = value;
        self.by_parity[i % 2][self.origin + i / 2] = value;
    }

    /// `stride` is that of the lags that `mirrored` takes.
    #[inline(always)]
    fn reset(&mut self, spins: &[i8], stride: usize) {
        let n = self.n;
        for (i, &s) in spins.iter().enumerate() {
            self.set_spin(i, s.into());
            let c = correlation(spins, i);
            (self.correlations[n - i], self.correlations[n + i]) = (c, c);
        }
        self.convolution.fill(0);
        self.gradient.fill(0);
        for (i, &s) in spins.iter().enumerate() {
            add_multiple(&mut self.convolution, s.into(), &self.spins[self.origin - i..]);
            add_multiple(&mut self.gradient, s.into(), &self.correlations[n - i..]);
        }
        for (j, mirrored) in self.mirrored.iter_mut().enumerate().take(n) {
            let lags = (stride..=j.min(n - 1 - j)).step_by(stride);
            *mirrored = 1 + 2 * lags.map(|k| i32::from(spins[j - k] * spins[j + k])).sum::<i32>();
        }
        self.energy = sequence::energy(spins) as i64;
    }

    /// Updates all but `mirrored` and `energy`, and returns `δ`.
    #[inline(always)]
    fn flip(&mut self, p: usize) -> i32 {
        let (n, origin, delta) = (self.n, self.origin, -2 * self.spin(p));
        let (spins, reversed) = (&self.spins, &self.reversed);
        // C′ is written out in the update of g, so that nothing is read back just after a write.
        let sources =
            blocks(&self.correlations[n - p..]).iter().zip(blocks(&self.convolution[p..]));
        let sources = sources
            .zip(blocks(&spins[origin..]).iter().zip(blocks(&reversed[origin + n - 2 * p..])));
        for (g, ((c, v), (s, mirror))) in blocks_mut(&mut self.gradient).iter_mut().zip(sources) {
            *g = std::array::from_fn(|i| {
                g[i] + delta * (2 * c[i] + v[i]) + 8 * s[i] + 4 * mirror[i]
            });
        }
        if let Some(g) = self.gradient.get_mut(p) {
            *g += 4 * delta;
        }
        // With the spin itself at 0, lag 0 and V_{2p} stay as they are.
        let sources = blocks(&spins[origin + p - n..]).iter().zip(blocks(&reversed[origin - p..]));
        for (c, (after, before)) in blocks_mut(&mut self.correlations).iter_mut().zip(sources) {
            *c = std::array::from_fn(|i| c[i] + delta * (after[i] + before[i]));
        }
        self.correlations[n] = n as i32;
        let first = p / MOVE_BLOCK * MOVE_BLOCK;
        let end = (p + n).next_multiple_of(MOVE_BLOCK);
        add_multiple(&mut self.convolution[first..end], 2 * delta, &spins[origin + first - p..]);
        self.convolution[2 * p] += 4;
        self.set_spin(p, delta / 2);
        delta
    }

    fn sequence(&self) -> Vec<i8> {
        (0..self.n).map(|i| self.spin(i) as i8).collect()
    }

    /// The rank below which a change of energy, in units of `step`, beats the record.
    #[inline(always)]
    fn overruling(&self, record: u64, step: i64) -> i32 {
        ((record as i64 - self.energy) / step).max(i32::MIN.into()) as i32
    }
}

/// Any spin can be flipped. A rank is a quarter of the change of energy.
pub struct Energy(Field);

impl Energy {
    pub fn new(n: usize) -> Self {
        Self(Field::new(n, n))
    }
}

impl Landscape for Energy {
    fn moves(&self) -> usize {
        self.0.n
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        self.0.reset(spins, 1);
    }

    fn spins(&self) -> Vec<i8> {
        self.0.sequence()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.0.energy as u64
    }

    #[inline(always)]
    fn rank_moves(&mut self, record: u64, ranks: &mut [i32]) -> i32 {
        let field = &self.0;
        let base = 2 * field.n as i32 - 2;
        let sources = blocks(&field.mirrored)
            .iter()
            .zip(blocks(&field.gradient))
            .zip(blocks(&field.spins[field.origin..]));
        for (ranks, ((v, g), s)) in blocks_mut(ranks).iter_mut().zip(sources) {
            *ranks = std::array::from_fn(|i| base + v[i] - s[i] * g[i]);
        }
        field.overruling(record, 4)
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        let field = &mut self.0;
        let own = field.mirrored[p];
        field.energy +=
            4 * i64::from(2 * field.n as i32 - 2 + own - field.spin(p) * field.gradient[p]);
        let partners = &field.by_parity[p % 2][field.origin - p.div_ceil(2)..];
        add_multiple(&mut field.mirrored, -4 * field.spins[field.origin + p], partners);
        field.mirrored[p] = own;
        field.flip(p);
    }

    fn tenure(&self) -> (i32, i32) {
        (super::knob("A", 2), super::knob("B", 8))
    }
}

/// A spin `p` up to the centre is flipped with its mirror image `q`. A rank is an eighth of the
/// change of energy, which for `d = q − p > 0`, and with `n_p` spins of the parity of `p`, is
///
/// ```text
/// N − s_p g_p + s_p s_q C_d + 2(n_p + V_{2p}) − 4 s_q s_{p−d} − 6
/// ```
pub struct SkewEnergy {
    field: Field,
    /// `N + 2n_p − 6`
    bases: Vec<i32>,
    /// `s_p s_q`
    signs: Vec<i32>,
    ranks: Vec<i32>,
}

impl SkewEnergy {
    pub fn new(n: usize) -> Self {
        let moves = n.div_ceil(2);
        Self {
            field: Field::new(n, moves),
            bases: (0..moves).map(|p| (n + 2 * (moves - p % 2)) as i32 - 6).collect(),
            signs: (0..moves).map(|p| spin((n / 2 - p) % 2 == 1).into()).collect(),
            ranks: vec![0; moves],
        }
    }

    #[inline(always)]
    fn flip_one(&mut self, p: usize) {
        let field = &mut self.field;
        let delta = field.flip(p);
        // V_{2j} holds the product of p and 2j − p if j is an even lag away.
        let first = p.div_ceil(2) + (p.div_ceil(2) + p) % 2;
        for j in (first..field.n.div_ceil(2)).step_by(2).filter(|&j| j != p) {
            field.mirrored[j] += 2 * delta * field.spins[field.origin + 2 * j - p];
        }
    }
}

impl Landscape for SkewEnergy {
    fn moves(&self) -> usize {
        self.signs.len()
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        self.field.reset(spins, 2);
    }

    fn spins(&self) -> Vec<i8> {
        self.field.sequence()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.field.energy as u64
    }

    #[inline(always)]
    fn rank_moves(&mut self, record: u64, ranks: &mut [i32]) -> i32 {
        let field = &self.field;
        let (n, centre) = (field.n, field.n / 2);
        for p in 0..centre {
            let (d, s) = (n - 1 - 2 * p, field.spin(p));
            let joint = field.correlations[n + d] - 4 * s * field.spins[field.origin + p - d];
            self.ranks[p] = self.bases[p] - s * field.gradient[p]
                + 2 * field.mirrored[p]
                + self.signs[p] * joint;
        }
        // The centre is its own image, and its odd lags cancel.
        let same_parity = (centre + 1 - centre % 2) as i32;
        self.ranks[centre] = (n as i32 - field.spin(centre) * field.gradient[centre]
            + same_parity
            + field.mirrored[centre]
            - 2)
            / 2;
        ranks[..=centre].copy_from_slice(&self.ranks);
        field.overruling(record, 8)
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        self.field.energy += 8 * i64::from(self.ranks[p]);
        self.flip_one(p);
        if 2 * p + 1 < self.field.n {
            self.flip_one(self.field.n - 1 - p);
        }
    }

    fn tenure(&self) -> (i32, i32) {
        (super::knob("A", 2), super::knob("B", 8))
    }
}
