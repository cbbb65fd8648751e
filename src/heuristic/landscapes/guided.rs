//! The energy, reached by way of a cost that weighs the long lags more.
//!
//! A walk finds a ground state only by passing within a flip or two of it. A flip touches few of
//! the products of a long lag, so a great correlation there is harder to mend than one at a short
//! lag. The walk therefore follows
//!
//! ```text
//! W = Σ w_k C_k²        w_k ∝ 1 / (1 + ratio · (N − k)/N)
//! ```
//!
//! while the energy still decides what is kept.
//!
//! # Strands
//!
//! A general sequence is one **strand**. A skew-symmetric one is two: its even and its odd
//! positions. Its odd lags vanish, and each even lag is a sum over the strands, so here lags are
//! counted within a strand. A strand of length `L` equals its own mirror image times a sign `σ`, and
//! a move flips `t_x` together with `t_{L−1−x}`, which lies at the **facing** lag `d = L − 1 − 2x`.
//!
//! # Ranks
//!
//! With `S` strands, move `x` changes `C_k` by `−2S b_k`, where `b_k = t_x (t_{x+k} + t_{x−k})`.
//! At the facing lag `b_k` lacks the product of the two flipped spins, which stays `σ`. So `W`
//! changes by `4S` times
//!
//! ```text
//! rest_x + σ w_d C_d − t_x g_x        rest_x = S Σ w_k b_k²        g_x = Σ_y w_{x−y} C_{x−y} t_y
//! ```
//!
//! The centre of a skew-symmetric sequence is flipped alone, so its `b_k` and `g_x` count half.
//!
//! `rest` and `C` follow a flip in linear time, but `g` is computed afresh at each step. To make
//! that quick, each **pull** `w_k C_k` is scaled and rounded to a byte. Rounding can only change the
//! choice among moves that are nearly as good; `C` is exact.

use std::array::from_fn;
use std::marker::PhantomData;

use super::team_size;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shifts::{Minimum, energy_added};
use crate::heuristic::walk::shorts::{
    Shorts, add_multiple, sum_of_squares, sum_unsigned, take_vector, update,
};
use crate::heuristic::walk::strand::Strand;
use crate::heuristic::walk::tabu::Tabu;
use crate::problem::{Measure, Problem};
use crate::sequence::spin;
use crate::simd::{Lanes, MAX_WIDTH};

/// The weight of the shortest lags.
const LEAST_WEIGHT: f64 = 8.0;
/// The processor multiplies unsigned bytes by signed ones, so the pulls are raised by this.
const OFFSET: i16 = 128;

pub const MOST_RATIOS: usize = 4;

/// Any one ratio can make a given optimum ten times harder to find, so the walkers of a team have
/// one each.
pub fn ratios(problem: Problem) -> Vec<f64> {
    // Walks from chirps, which the longer lengths take, do best with lower ratios.
    let usual = if problem.is_skew() { (1400.0 / problem.n as f64).clamp(2.2, 7.0) } else { 9.0 };
    let factors: [f64; MOST_RATIOS] = [1.0, 0.5, 2.0, 1.4];
    factors[..team_size(problem.n)].iter().map(|factor| factor * usual).collect()
}

/// The factor that gives the pulls of a good sequence a deviation of 10 to 20.
pub fn scale(n: usize, strands: usize) -> f64 {
    2.0 / ((strands * n) as f64).sqrt()
}

#[inline(always)]
pub fn longest_hold(strands: usize) -> u64 {
    if strands == 2 { 5 } else { 6 }
}

/// `w_k`, for a lag of the whole sequence.
pub fn weight(n: usize, lag: usize, ratio: f64) -> i16 {
    if lag == 0 || lag >= n {
        return 0;
    }
    let share_of_products = (n - lag) as f64 / n as f64;
    (LEAST_WEIGHT * (1.0 + ratio) / (1.0 + ratio * share_of_products)).round() as i16
}

/// Move `x` of strand `a` has the number `a · width + x`.
///
/// A `WIDTH` other than 0 promises that no strand has more moves. The compiler then unrolls the
/// loops, which saves a fifth of a step at short lengths.
pub struct Guided<V, const STRANDS: usize, const WIDTH: usize> {
    n: usize,
    strands: [Strand; STRANDS],
    /// The sum of the spins of each strand.
    sums: [i16; STRANDS],
    /// For each even `y` and each strand, the bytes `t_y, t_{y−1}, t_{y+1}, t_y`.
    neighbours: Vec<[u32; STRANDS]>,
    /// The moves of a strand, rounded up to whole vectors.
    width: usize,
    energy: u64,
    /// The scale of the pulls and the ranks, in units of 2⁻¹⁵.
    scale: i16,

    /// This array and the next are by lag, the negative ones too: see [`Guided::lag_zero`].
    weights: Shorts,
    correlations: Shorts,
    /// The pulls by lag, after one vector of padding. Each even `k` has four bytes: the pulls of
    /// `k, k + 1, k, k + 1`, to be multiplied by the four bytes of an entry of `neighbours`.
    pulls: Shorts,

    /// The arrays from here on are by move. `rest` lacks a constant, to keep it within 16 bits.
    rest: Shorts,
    /// `σ w_d`
    facing_weights: Shorts,
    /// The factor of `g` in a skew-symmetric rank, in units of 2⁻¹⁵: ½ at the centre, and else 1.
    shares: Shorts,
    ranks: Shorts,
    lanes: PhantomData<V>,
}

impl<V: Lanes, const STRANDS: usize, const WIDTH: usize> Guided<V, STRANDS, WIDTH> {
    const SKEW: bool = STRANDS == 2;

    pub fn new(n: usize, ratio: f64) -> Self {
        let strands: [Strand; STRANDS] = from_fn(|a| Strand::new((n - a).div_ceil(STRANDS)));
        let (longest, zeros) = (strands[0].len, Shorts::zeros::<V>);
        let width = longest.div_ceil(STRANDS).max(WIDTH).next_multiple_of(V::SHORTS);
        let lag_zero = STRANDS * width;
        let mut weights = zeros(lag_zero + width);
        for (index, slot) in weights.iter_mut().enumerate() {
            *slot = weight(n, STRANDS * index.abs_diff(lag_zero), ratio);
        }
        let (mut facing_weights, mut shares) = (zeros(STRANDS * width), zeros(STRANDS * width));
        for (a, strand) in strands.iter().enumerate().filter(|_| Self::SKEW) {
            for x in 0..strand.len.div_ceil(2) {
                let d = strand.len - 1 - 2 * x;
                facing_weights[a * width + x] = mirror_sign(strand) * weights[lag_zero - d];
                shares[a * width + x] = if d == 0 { i16::MAX / 2 } else { i16::MAX };
            }
        }
        Self {
            n,
            strands,
            sums: [0; STRANDS],
            neighbours: vec![[0; STRANDS]; (longest / 2 + 1).next_multiple_of(2)],
            width,
            energy: 0,
            scale: (32768.0 * scale(n, STRANDS)) as i16,
            weights,
            correlations: zeros(lag_zero + 2 * width + 1),
            pulls: zeros(V::SHORTS + lag_zero + width),
            rest: zeros(STRANDS * width),
            facing_weights,
            shares,
            ranks: zeros(STRANDS * width),
            lanes: PhantomData,
        }
    }

    #[inline(always)]
    fn width(&self) -> usize {
        if WIDTH == 0 { self.width } else { WIDTH.next_multiple_of(V::SHORTS) }
    }

    /// The index of lag 0 in the arrays that are by lag.
    #[inline(always)]
    fn lag_zero(&self) -> usize {
        STRANDS * self.width()
    }

    #[inline(always)]
    fn strand_and_place(&self, position: usize) -> (usize, usize) {
        // This one check spares the compiler many later ones.
        assert!(position < STRANDS * self.width());
        let a = usize::from(Self::SKEW && position >= self.width());
        (a, position - a * self.width())
    }

    #[inline(always)]
    fn set_spin(&mut self, a: usize, x: usize, spin: i16) {
        self.sums[a] += spin - self.strands[a].get(x);
        self.strands[a].set(x, spin);
        let bytes: &mut [i8] = bytemuck::cast_slice_mut(self.neighbours.as_flattened_mut());
        bytes[4 * (STRANDS * (x / 2) + a) + 2 * (x % 2)] = spin as i8;
        bytes[4 * (STRANDS * x.div_ceil(2) + a) + 3 - 2 * (x % 2)] = spin as i8;
    }

    /// Flips one spin, and brings the `rest` of its strand up to date, but for one `spared` move.
    #[inline(always)]
    fn flip_spin(&mut self, a: usize, y: usize, spared: usize) {
        let (width, lag_zero) = (self.width(), self.lag_zero());
        let (strand, rest) = (&self.strands[a], &mut self.rest[a * width..][..width]);
        let (spin, kept) = (strand.get(y), rest[spared]);
        let factor = V::splat_short(-4 * STRANDS as i16 * spin);
        update!(
            rest in rest, w in self.weights[lag_zero - y..], partner in strand.partners(y) =>
                rest.add_shorts(w.mul_shorts(partner).mul_shorts(factor))
        );
        if Self::SKEW {
            rest[spared] = kept;
        }
        self.set_spin(a, y, -spin);
    }

    /// Adds `factor · (t_{x+k} + t_{x−k})` to each `C_k`, and renews the pulls and the energy.
    #[inline(always)]
    fn correlate(&mut self, a: usize, x: usize, factor: i16) {
        let (strand, lag_zero, len) =
            (&self.strands[a], self.lag_zero(), (STRANDS + 1) * self.width());
        let (factor, scale) = (V::splat_short(factor), V::splat_short(self.scale));
        let (correlations, offset) = (&mut self.correlations[..len], V::splat_short(OFFSET));
        update!(
            c in correlations,
            after in strand.up_from(x, lag_zero), before in strand.down_from(x, lag_zero) =>
                c.add_shorts(after.add_shorts(before).mul_shorts(factor))
        );
        update!(
            _ in &mut self.pulls[V::SHORTS..][..len], c in correlations, w in self.weights =>
                c.mul_shorts(w).mul_fractions(scale).add_shorts(offset).narrow_pairs_twice()
        );
        // A lane wraps only for a very poor sequence, and `exact_value` then finds it out.
        let mut squares = V::zero();
        for c in correlations[..lag_zero].chunks_exact(V::SHORTS) {
            squares = squares.add_shorts(V::load_shorts(c).mul_shorts(V::load_shorts(c)));
        }
        self.energy = sum_unsigned(squares);
    }

    /// Writes `g` to `ranks`, for some vectors of the moves of each strand from `first` on. This is
    /// the quadratic part of a step, and its sums stay in registers.
    #[inline(always)]
    fn write_gradient<const VECTORS: usize>(&mut self, first: usize) {
        let (width, lag_zero) = (self.width(), self.lag_zero());
        let (len, mut sums) = (VECTORS * V::SHORTS, [[V::zero(); VECTORS]; STRANDS]);
        // From the last spins to the first, two entries at a time, while the lags rise.
        let count = self.neighbours.len();
        let mut pulls = &self.pulls[V::SHORTS + lag_zero + first - 2 * (count - 1)..];
        for neighbours in self.neighbours.as_chunks::<2>().0.iter().rev() {
            let window = &pulls[..len + 2];
            for (neighbours, pulls) in neighbours.iter().zip([&window[2..], window]) {
                for v in 0..VECTORS {
                    let pulls = V::load_shorts(&pulls[v * V::SHORTS..]);
                    for (sums, &neighbours) in sums.iter_mut().zip(neighbours) {
                        let spins = V::load(bytemuck::cast_slice(&[neighbours; MAX_WIDTH / 4]));
                        sums[v] = sums[v].add_shorts(pulls.sum_signed_pairs(spins));
                    }
                }
            }
            pulls = &pulls[4..];
        }
        for (a, sums) in sums.iter().enumerate() {
            let offsets = V::splat_short(OFFSET.wrapping_mul(self.sums[a]));
            let gradient = &mut self.ranks[a * width + first..][..len];
            for (v, sum) in sums.iter().enumerate() {
                sum.sub_shorts(offsets).store_shorts(&mut gradient[v * V::SHORTS..]);
            }
        }
    }

    #[inline(always)]
    fn reset_rest(&mut self, a: usize) {
        let (width, lag_zero) = (self.width(), self.lag_zero());
        let (strand, rest) = (&self.strands[a], &mut self.rest[a * width..][..width]);
        let weight = |k: usize| STRANDS as i16 * self.weights[lag_zero - k];
        let total = |lags: usize| (1..=lags).map(weight).fold(0, i16::wrapping_add);
        let constant = total(lag_zero);
        rest.fill(constant.wrapping_neg());
        for k in 1..strand.len {
            let w = V::splat_short(weight(k));
            update!(rest in rest, after in strand.up_from(k, 0), before in strand.up_from(0, k) => {
                let both = after.add_shorts(before);
                rest.add_shorts(both.mul_shorts(both).mul_shorts(w))
            });
        }
        for x in (0..strand.len.div_ceil(2)).filter(|_| Self::SKEW) {
            // The sum above has the facing spin in `b_d`, so take it out. The centre is flipped
            // alone and its `b_k` count half, so its entry is worked out afresh.
            let d = strand.len - 1 - 2 * x;
            let cross_term = 2 * mirror_sign(strand) * strand.get(x) * strand.up_from(x, d)[0];
            rest[x] = match d {
                0 => total(x).wrapping_sub(constant),
                _ => rest[x].wrapping_sub(weight(d) * (1 + cross_term)),
            };
        }
    }
}

/// `σ`. The strand that holds the centre is the symmetric one.
#[inline(always)]
fn mirror_sign(strand: &Strand) -> i16 {
    spin(strand.len.is_multiple_of(2)).into()
}

impl<V: Lanes, const STRANDS: usize, const WIDTH: usize> Landscape for Guided<V, STRANDS, WIDTH> {
    #[inline(always)]
    fn longest_hold(&self) -> u64 {
        longest_hold(STRANDS)
    }

    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        (0..self.n.div_ceil(STRANDS)).map(|i| i % STRANDS * self.width() + i / STRANDS)
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        let (width, lag_zero) = (self.width(), self.lag_zero());
        for (i, &spin) in spins.iter().enumerate() {
            self.set_spin(i % STRANDS, i / STRANDS, spin.into());
        }
        let correlations = &mut self.correlations[..(STRANDS + 1) * width];
        correlations.fill(0);
        for strand in &self.strands {
            for x in 0..strand.len {
                add_multiple::<V>(correlations, strand.get(x), strand.up_from(x, lag_zero));
            }
        }
        self.correlate(0, 0, 0);
        for a in 0..STRANDS {
            self.reset_rest(a);
        }
    }

    fn spins(&self) -> Vec<i8> {
        (0..self.n).map(|i| self.strands[i % STRANDS].get(i / STRANDS) as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.energy
    }

    #[inline(always)]
    fn exact_value(&self) -> u64 {
        sum_of_squares(&self.correlations[..self.lag_zero()])
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        let (width, lag_zero) = (self.width(), self.lag_zero());
        let mut first = 0;
        while first < width {
            match (width - first) / V::SHORTS {
                1 => self.write_gradient::<1>(first),
                2 => self.write_gradient::<2>(first),
                3 => self.write_gradient::<3>(first),
                _ => self.write_gradient::<4>(first),
            }
            first += 4 * V::SHORTS;
        }
        let scale = V::splat_short(self.scale);
        for (a, strand) in self.strands.iter().enumerate() {
            let (at, spins) = (a * width, strand.up_from(0, 0));
            let ranks = &mut self.ranks[at..][..width];
            if !Self::SKEW {
                update!(g in ranks, t in spins, rest in self.rest =>
                    rest.mul_fractions(scale).sub_shorts(g.mul_shorts(t)));
                continue;
            }
            let mut lags = &self.correlations[lag_zero + 1 - strand.len..];
            update!(
                g in ranks, t in spins, rest in self.rest[at..],
                w in self.facing_weights[at..], share in self.shares[at..] => {
                    let facing = take_vector::<V>(&mut lags).even_shorts(take_vector(&mut lags));
                    let rest = rest.add_shorts(facing.mul_shorts(w));
                    rest.mul_fractions(scale).sub_shorts(g.mul_fractions(share).mul_shorts(t))
                }
            );
        }
        tabu.best::<V>(&mut self.ranks[..STRANDS * width])
    }

    #[inline(always)]
    fn flip(&mut self, position: usize) {
        let (width, lag_zero) = (self.width(), self.lag_zero());
        let (a, x) = self.strand_and_place(position);
        let last = self.strands[a].len - 1;
        // Flipping `x` changes the `rest` of move `j` through its product with spin `2j − x`. But a
        // `rest` leaves out the facing spin, `last − j`. So spare the move with `3j = x + last`.
        let third = (x + last) / 3;
        self.flip_spin(a, x, if Self::SKEW && 3 * third == x + last { third } else { x });
        if Self::SKEW && 2 * x < last {
            self.flip_spin(a, last - x, x);
            // Both spins flip, so their product stays. `settle` will update `C_d` as if it had
            // changed, and this cancels that in advance.
            let (d, change) = (last - 2 * x, 4 * mirror_sign(&self.strands[a]));
            self.correlations[lag_zero - d] -= change;
            if d < width {
                self.correlations[lag_zero + d] -= change;
            }
        }
    }

    #[inline(always)]
    fn settle(&mut self, position: usize) {
        let (a, x) = self.strand_and_place(position);
        let flips = 1 + i16::from(Self::SKEW && 2 * x + 1 < self.strands[a].len);
        self.correlate(a, x, 2 * flips * self.strands[a].get(x));
    }

    #[inline(always)]
    fn deep_minimum(&self, record: u64) -> Option<Minimum<'_>> {
        let is_deep = !Self::SKEW && self.energy.saturating_sub(energy_added(self.n)) < record;
        is_deep.then(|| Minimum {
            measure: Measure::Energy,
            spins: &self.strands[0],
            sidelobes: &self.correlations[self.lag_zero() + 1..],
        })
    }
}
