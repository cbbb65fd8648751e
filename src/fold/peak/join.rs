//! Stage 3 in a box: the pairs of sign patterns, and the holes, that keep every `P_k` within its cap.
//!
//! For `0 < k ≤ L/2`, each side has a **share** of the ring's correlations, `A_k` for `x` and `B_k`
//! for `y`, so that `P_k = A_k + B_k` and `P_{L−k} = A_k − B_k`. With no hole they are `2p_k` and
//! `2q_k`. Taking the spin `τ` out of position `t` or `t + L` makes them
//!
//! ```text
//! A_k = 2p_k − τ(x_{t+k} + x_{t−k})        B_k = 2q_k − y_t(y_{t+k} + y_{t−k})
//! ```
//!
//! A table holds, for each lag and each value of `A`, the set of the `y` that fit it. The partners
//! of an `x` are the intersection of its sets.

use super::{Caps, between};
use crate::Result;
use crate::fold::block::Block;
use crate::fold::pairings::Pairing;
use crate::fold::side::{LAGS, Side};
use crate::fold::sparse::Sparse;
use crate::fold::{MAX_HALF, MAX_LENGTH};
use crate::run::Job;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// So many blocks of `x` share a table.
const X_BLOCKS: usize = if cfg!(test) { 2 } else { 32 };
/// So many blocks of `y` fill the bits of a vector.
const Y_BLOCKS: usize = 8;

/// A position on the side `y` whose spin, or the one opposite, is taken out.
type Hole = Option<usize>;

pub struct Join<V> {
    xs: Vec<Block<V>>,
    ys: Vec<Block<V>>,
    partners: Partners<V>,
}

impl<V: Lanes> Default for Join<V> {
    #[inline(always)]
    fn default() -> Self {
        let (xs, ys) = (vec![Block::new(); X_BLOCKS], vec![Block::new(); Y_BLOCKS]);
        Self { xs, ys, partners: Partners::new() }
    }
}

impl<V: Lanes> Join<V> {
    /// Calls `take` with the two halves of each ring of the pairing that is within the box, once
    /// for each such hole and turned to it.
    #[inline(always)]
    pub fn rings(
        &mut self,
        pairing: &Pairing,
        job: &Job,
        mut take: impl FnMut([u64; 2]) -> Result,
    ) -> Result {
        let n = job.finds.problem().n;
        let order = if pairing.sides[0].twisted { [1, 0] } else { [0, 1] };
        let [x, y] = order.map(|which| pairing.sides[which]);
        let [all_xs, all_ys] = order.map(|which| pairing.lists[which].with_excess(0));
        // An even length makes one pass, with no hole and so no spin in it.
        let (positions, spins) =
            if n % 2 == 1 { (y.positions, &[1, -1][..]) } else { (1, &[0][..]) };

        for xs in all_xs.chunks(X_BLOCKS * V::BYTES) {
            load(&mut self.xs, x, xs);
            for ys in all_ys.chunks(V::BITS) {
                load(&mut self.ys, y, ys);
                for t in SetBits(positions) {
                    job.stop.check()?;
                    let (caps, hole) =
                        (Caps::new(n, job.finds.sought()), (n % 2 == 1).then_some(t));
                    self.partners.tabulate(caps, hole, y, &self.ys, ys);
                    for (block, patterns) in self.xs.iter().zip(xs.chunks(V::BYTES)) {
                        for &spin in spins {
                            self.partners.look_up(caps, t, spin, x, block, patterns);
                            self.partners.drain(y.turned_positions(t), &mut take)?;
                        }
                    }
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn load<V: Lanes>(blocks: &mut [Block<V>], side: &Side, patterns: &[u64]) {
    for (block, patterns) in blocks.iter_mut().zip(patterns.chunks(V::BYTES)) {
        block.load(side, patterns);
    }
}

/// The `y` of one table, with one of them a bit lane.
struct Partners<V> {
    /// The lanes that hold one.
    all: V,
    /// For each lag, and each `A` as a byte, those that fit.
    sets: Vec<[V; 256]>,
    /// Their signs from the hole on, negated if need be so that the hole is +.
    turned: [u64; 8 * MAX_WIDTH],
    /// Partners, each set tagged with the signs of its `x` and, above those, its word of the lanes.
    found: Sparse<{ MAX_WIDTH * MAX_WIDTH / 8 + 1 }>,
}

impl<V: Lanes> Partners<V> {
    #[inline(always)]
    fn new() -> Self {
        let sets = vec![[V::zero(); 256]; LAGS];
        Self { all: V::zero(), sets, turned: [0; _], found: Sparse::new() }
    }

    #[inline(always)]
    fn tabulate(&mut self, caps: Caps, hole: Hole, y: &Side, blocks: &[Block<V>], ys: &[u64]) {
        let (half, t) = (y.half, hole.unwrap_or(0));
        for (turned, &signs) in self.turned.iter_mut().zip(ys) {
            let negates = hole.is_some() && signs >> t & 1 == 1;
            *turned = y.turned(signs ^ if negates { y.positions } else { 0 }, t);
        }
        let used: [u64; MAX_WIDTH / 8] =
            std::array::from_fn(|word| low_bits(ys.len().saturating_sub(64 * word)));
        self.all = V::load_words(&used);
        for k in 1..=half / 2 {
            let mut shares = [V::zero(); Y_BLOCKS];
            for (share, block) in shares.iter_mut().zip(blocks) {
                let spin = if hole.is_some() { block.entries[t] } else { V::zero() };
                *share = block.share(y, k, t, spin);
            }
            let [sum, difference] = greatest(caps, k);
            for a in -reach(caps, k)..=reach(caps, k) {
                let (low, high) = ((-sum - a).max(a - difference), (sum - a).min(a + difference));
                let mut words = [0; MAX_WIDTH / 8];
                for (index, &share) in shares.iter().enumerate() {
                    let first = index * V::BYTES;
                    words[first / 64] |= between(share, low, high) << (first % 64);
                }
                self.sets[k - 1][usize::from(a as u8)] = V::load_words(&words);
            }
        }
    }

    /// Notes the partners of a block of `x`, when `spin` is taken out of position `t` or `t + L`.
    #[inline(always)]
    fn look_up(&mut self, caps: Caps, t: usize, spin: i8, x: &Side, block: &Block<V>, xs: &[u64]) {
        let (mut shares, mut lanes) = ([[0; MAX_WIDTH]; LAGS], low_bits(xs.len()));
        let shares = &mut shares[..x.half / 2];
        for (k, bytes) in (1..).zip(shares.iter_mut()) {
            let share = block.share(x, k, t, V::splat(spin));
            lanes &= between(share, -reach(caps, k), reach(caps, k));
            share.store(bytes);
        }
        for lane in SetBits(lanes) {
            let mut fitting = self.all;
            for (sets, bytes) in self.sets.iter().zip(&*shares) {
                fitting = fitting & sets[usize::from(bytes[lane] as u8)];
            }
            let mut words = [0; MAX_WIDTH / 8];
            fitting.store_words(&mut words);
            let signs = x.turned(xs[lane] ^ if spin < 0 { x.positions } else { 0 }, t);
            let tags = (0..V::WORDS as u64).map(|word| signs | word << MAX_HALF);
            self.found.extend(words.into_iter().zip(tags));
        }
    }

    /// `twist` is where the halves of a ring differ.
    #[inline(always)]
    fn drain(&mut self, twist: u64, take: &mut impl FnMut([u64; 2]) -> Result) -> Result {
        for (bit, tag) in self.found.drain() {
            let lane = (64 * (tag >> MAX_HALF) as usize + bit) % V::BITS;
            let first = tag & low_bits(MAX_HALF) | self.turned[lane];
            take([first, first ^ twist])?;
        }
        Ok(())
    }
}

/// The greatest `|A_k + B_k|` and `|A_k − B_k|`.
#[inline(always)]
fn greatest(caps: Caps, k: usize) -> [i32; 2] {
    [k, caps.half() - k].map(|lag| (2 * caps.at(lag)).min(MAX_LENGTH as i32))
}

/// The greatest `|A_k|`.
#[inline(always)]
fn reach(caps: Caps, k: usize) -> i32 {
    let [sum, difference] = greatest(caps, k);
    (sum + difference) / 2
}
