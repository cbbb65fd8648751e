//! A side's correlations modulo 8, as functions of its signs over GF(2).
//!
//! For a correlation `c` let `ζ = ⌊(1 − c)/2⌋`, the number of negative products less a constant.
//! Each product is negative as a sum of two sign bits says. So the low bit of `ζ` is an affine
//! function of the sign bits, and its high bit is a quadratic one, whose bilinear form is
//!
//! ```text
//! B(u, v) = low(u)·low(v) + Σ_{products ab} (u_a + u_b)(v_a + v_b)
//! ```
//!
//! An even correlation costs at least 1 when its low bit is set. Gaussian elimination gives a
//! basis of the sign patterns that starts with the **kernel**, which changes none of those bits.
//! The first basis vectors are the **inner** ones and run across the bit lanes. Adding an outer
//! vector then changes each high bit by an affine function of the inner ones, which a table holds.

use super::MAX_HALF;
use super::block::Block;
use super::side::{LAGS, Side};
use super::tally::lanes_where;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// The most basis vectors. A set has 32 bits, and the constant takes one. Tests allow fewer, so
/// that short lengths too have free positions that do not fit the basis.
pub const MAX_BASIS: usize = if cfg!(test) { 14 } else { 31 };

/// For each lag, a set of basis vectors. Bit [`Parities::INNER`] stands for the constant 1, and the
/// outer vectors follow it.
pub type Sets = [u32; LAGS];

/// Every affine function of the inner vectors, indexed by a set.
pub struct Parities<V>(Box<[V; 2 * 8 * MAX_WIDTH]>);

impl<V: Lanes> Parities<V> {
    pub const INNER: usize = V::BITS.ilog2() as usize;

    #[inline(always)]
    pub fn new() -> Self {
        let mut table = Box::new([V::zero(); 2 * 8 * MAX_WIDTH]);
        for bit in 0..=Self::INNER {
            let term: V = lanes_where(|lane| (lane | V::BITS) >> bit & 1 == 1);
            for set in 0..1 << bit {
                table[(1 << bit) + set] = table[set] ^ term;
            }
        }
        Self(table)
    }

    /// Ignores the outer vectors of the set.
    #[inline(always)]
    pub fn of(&self, set: u32) -> V {
        self.0[set as usize % (2 * V::BITS)]
    }
}

#[derive(Clone, Copy, Default)]
pub struct Vector {
    pub signs: u64,
    /// The lags whose low bit it changes.
    pub lows: u64,
    /// For each lag, the basis vectors `v` with `B(self, v) = 1`. The constant's bit tells whether
    /// adding this vector to the origin changes the high bit.
    pub sets: Sets,
}

pub struct Forms<V> {
    /// Each basis vector, at the index of its bit in a set. The constant's index holds the
    /// **origin**, the pattern to which they are added, with its own low and high bits.
    pub basis: [Vector; 32],
    /// How many basis vectors there are, and how many of them span the kernel.
    pub dimension: usize,
    pub kernel: usize,
    /// The basis vectors that change each low bit.
    pub lows: Sets,
    /// What the inner vectors alone add to each high bit.
    pub highs: [V; LAGS],
    /// For each free position and lag, the basis vectors `v` for which the sum over products in
    /// `B(u, v)` is 1, where `u` flips that position alone.
    products: [Sets; MAX_HALF],
}

impl<V: Lanes> Forms<V> {
    const INNER: usize = Parities::<V>::INNER;
    pub const CONSTANT: u32 = 1 << Self::INNER;

    #[inline(always)]
    pub fn new() -> Self {
        Self {
            basis: [Vector::default(); _],
            dimension: 0,
            kernel: 0,
            lows: [0; _],
            highs: [V::zero(); _],
            products: [[0; _]; _],
        }
    }

    /// Sets up the patterns that differ from `origin` only at the positions in `free`.
    #[inline(always)]
    pub fn update(
        &mut self,
        side: &Side,
        origin: u64,
        free: u64,
        block: &mut Block<V>,
        parities: &Parities<V>,
    ) {
        self.choose_basis(side, free);
        let places = low_bits(self.dimension + usize::from(self.dimension > Self::INNER))
            & !u64::from(Self::CONSTANT);
        let mut patterns = [origin; 32];
        for place in SetBits(places) {
            patterns[place] ^= self.basis[place].signs;
        }
        block.load(side, &patterns);

        // Lane `i` of the block now holds the origin plus basis vector `i`, and lane `INNER` the
        // origin itself. `changes` takes one bit from each lane, and gives the set of basis vectors
        // for which that bit differs from the origin's.
        let changes = |lanes: u64| (lanes ^ (lanes >> Self::INNER & 1).wrapping_neg()) as u32;
        let mut highs: Sets = [0; _];
        let mut at_origin = Vector { signs: origin, ..Vector::default() };
        for (index, &c) in block.correlations[..side.lags()].iter().enumerate() {
            let twice = V::splat(1).sub(c);
            let (low, high) = (
                twice.shift_words_left(6).negative_bytes(),
                twice.shift_words_left(5).negative_bytes(),
            );
            (self.lows[index], highs[index]) = (changes(low), changes(high));
            at_origin.lows |= (low >> Self::INNER & 1) << index;
            at_origin.sets[index] = high as u32 & Self::CONSTANT;
        }
        self.basis[Self::INNER] = at_origin;

        // For each position, the set of basis vectors that flip its sign. The constant's bit is set
        // to mark that the position is on this side.
        let mut holders = [0; MAX_HALF];
        for position in SetBits(side.positions) {
            holders[position] = changes(block.negative[position].negative_bytes()) | Self::CONSTANT;
        }
        self.sum_products(side.half, &holders, free);
        for place in SetBits(places) {
            let mut sets: Sets = std::array::from_fn(|lag| {
                let lows = self.lows[lag];
                (lows & (lows >> place & 1).wrapping_neg())
                    | (highs[lag] >> place & 1) << Self::INNER
            });
            for position in SetBits(self.basis[place].signs) {
                sets = std::array::from_fn(|lag| sets[lag] ^ self.products[position][lag]);
            }
            self.basis[place].sets = sets;
        }

        for (lag, high) in self.highs.iter_mut().enumerate().take(side.lags()) {
            *high = V::zero();
            for inner in 0..Self::INNER {
                let earlier = self.basis[inner].sets[lag] & (((1 << inner) - 1) | Self::CONSTANT);
                *high = *high ^ (parities.of(1 << inner) & parities.of(earlier));
            }
        }
    }

    /// Finds the signs and the low bits of the basis. Each vector past the kernel changes one even
    /// lag that no other does.
    #[inline(always)]
    fn choose_basis(&mut self, side: &Side, free: u64) {
        let (half, lags) = (side.half, low_bits(side.lags()));
        let forwards = side.positions | side.positions << half;
        let reversed = side.positions.reverse_bits() >> (64 - half);
        let backwards = reversed | reversed << half;
        // A row is one vector: the positions that it flips, and from bit `MAX_HALF` on the lags
        // whose low bit it changes. A flip changes the low bit of lag `k` if exactly one of the two
        // positions `k` away is on this side.
        let mut rows = [0; 32];
        self.dimension = free.count_ones() as usize;
        for (row, position) in rows.iter_mut().zip(SetBits(free)) {
            let lows = (forwards >> (position + 1) ^ backwards >> (half - position)) & lags;
            *row = 1 << position | lows << MAX_HALF;
        }
        self.kernel = self.dimension;
        for lag in SetBits(lags & !side.odd_lags()) {
            let bit = 1 << (MAX_HALF + lag);
            let Some(found) = rows[..self.kernel].iter().position(|row| row & bit != 0) else {
                continue;
            };
            self.kernel -= 1;
            rows.swap(found, self.kernel);
            let pivot = rows[self.kernel];
            for row in &mut rows[..self.dimension.next_multiple_of(8)] {
                *row ^= if *row & bit == 0 { 0 } else { pivot };
            }
            rows[self.kernel] = pivot;
        }
        for (index, row) in rows.iter().enumerate().take(self.dimension.max(Self::INNER)) {
            let vector = &mut self.basis[index + usize::from(index >= Self::INNER)];
            (vector.signs, vector.lows) = (row & low_bits(MAX_HALF), row >> MAX_HALF);
        }
    }

    #[inline(always)]
    fn sum_products(&mut self, half: usize, holders: &[u32; MAX_HALF], free: u64) {
        let (mut forwards, mut backwards) = ([0; 2 * MAX_HALF + LAGS], [0; 2 * MAX_HALF + LAGS]);
        for (position, &set) in holders[..half].iter().enumerate() {
            (forwards[position], forwards[position + half]) = (set, set);
            (backwards[half - 1 - position], backwards[2 * half - 1 - position]) = (set, set);
        }
        for position in SetBits(free) {
            let (after, before) =
                (&forwards[position + 1..][..LAGS], &backwards[half - position..][..LAGS]);
            let (own, mut products) = (holders[position], [0; LAGS]);
            for lag in 0..LAGS {
                // Each neighbour on this side makes one product with this position. The constant's
                // bit of `neighbours` tells whether there is exactly one. Only then does `own` not
                // cancel, and adding it also clears that bit.
                let neighbours = after[lag] ^ before[lag];
                products[lag] = neighbours ^ (own & (neighbours >> Self::INNER & 1).wrapping_neg());
            }
            self.products[position] = products;
        }
    }
}
