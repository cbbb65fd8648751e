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
//! For each hole, a pattern is a **candidate** if no share is too great by itself. A table holds,
//! for each lag and each value of `A`, the set of the candidates for `y` that fit it. The partners
//! of an `x` are the intersection of its sets.

use crate::Result;
use crate::fold::block::Block;
use crate::fold::caps::{Caps, between};
use crate::fold::pairings::Pairing;
use crate::fold::side::{LAGS, Side};
use crate::fold::sparse::Sparse;
use crate::fold::{MAX_HALF, MAX_LENGTH};
use crate::run::Job;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// So many patterns of each side are joined at a time, which bounds the memory.
const CHUNK: usize = if cfg!(test) { 100 } else { 4096 };

/// The partners of so many `x` are read back at a time.
const GROUP: usize = 32;

pub struct Join<V> {
    /// For `x` and for `y`.
    chunks: [Chunk<V>; 2],
    table: Table<V>,
    /// The partners found, as masks of 64 candidates for `y`. A mask's tag holds the signs of its
    /// `x`, and from bit `MAX_HALF` on the mask's index among the words of the vector.
    found: Sparse<{ GROUP * MAX_WIDTH / 8 + 1 }>,
}

impl<V: Lanes> Default for Join<V> {
    #[inline(always)]
    fn default() -> Self {
        Self { chunks: [Chunk::new(), Chunk::new()], table: Table::new(), found: Sparse::new() }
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
        for xs in all_xs.chunks(CHUNK) {
            self.chunks[0].load(x, xs);
            for ys in all_ys.chunks(CHUNK) {
                self.chunks[1].load(y, ys);
                // An even length makes one pass, at position 0 and with no hole.
                for t in SetBits(if n % 2 == 1 { y.positions } else { 1 }) {
                    job.stop.check()?;
                    let caps = Caps::new(n, job.finds.sought());
                    if self.chunks[1].select(caps, y, ys, t)
                        && self.chunks[0].select(caps, x, xs, t)
                    {
                        self.pair(caps, y.turned_positions(t), &mut take)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Pairs the candidates. `twist` is where the two halves of a ring differ.
    #[inline(always)]
    fn pair(
        &mut self,
        caps: Caps,
        twist: u64,
        take: &mut impl FnMut([u64; 2]) -> Result,
    ) -> Result {
        let Self { chunks: [xs, ys], table, found } = self;
        for ys in ys.candidates.chunks(V::BITS) {
            table.fill(caps, ys);
            for xs in xs.candidates.chunks(GROUP) {
                for x in xs {
                    let tags = (0..V::WORDS as u64).map(|word| x.signs | word << MAX_HALF);
                    found.extend(table.partners(caps, x).into_iter().zip(tags));
                }
                for (bit, tag) in found.drain() {
                    let y = &ys[64 * (tag >> MAX_HALF) as usize + bit];
                    let first = tag & low_bits(MAX_HALF) | y.signs;
                    take([first, first ^ twist])?;
                }
            }
        }
        Ok(())
    }
}

struct Candidate {
    /// The pattern's negative entries, rotated so that the hole is at position 0. All are negated
    /// if the hole held a − spin.
    signs: u64,
    /// Lag `k` at index `k − 1`, as a signed byte.
    shares: [u8; LAGS],
}

/// Patterns of one side.
struct Chunk<V> {
    blocks: Vec<Block<V>>,
    /// For one hole.
    candidates: Vec<Candidate>,
}

impl<V: Lanes> Chunk<V> {
    fn new() -> Self {
        Self { blocks: Vec::new(), candidates: Vec::new() }
    }

    #[inline(always)]
    fn load(&mut self, side: &Side, patterns: &[u64]) {
        for (index, patterns) in patterns.chunks(V::BYTES).enumerate() {
            if index == self.blocks.len() {
                self.blocks.push(Block::new());
            }
            self.blocks[index].load(side, patterns);
        }
    }

    /// Finds the candidates for a hole at `t` or `t + L`, and returns whether there are any.
    #[inline(always)]
    fn select(&mut self, caps: Caps, side: &Side, patterns: &[u64], t: usize) -> bool {
        V::outlined(
            #[inline(always)]
            || {
                self.candidates.clear();
                let reaches: [i32; LAGS] = std::array::from_fn(|index| reach(caps, index + 1));
                let mut shares = [[0; MAX_WIDTH]; LAGS];
                let shares = &mut shares[..side.half / 2];
                for (block, patterns) in self.blocks.iter().zip(patterns.chunks(V::BYTES)) {
                    let spins = match (caps.holes(), side.twisted) {
                        (0, _) => &[V::zero()][..],
                        (_, true) => &[block.entries[t]],
                        (_, false) => &[V::splat(1), V::splat(-1)],
                    };
                    for &spin in spins {
                        let mut lanes = low_bits(patterns.len());
                        for (index, (bytes, reach)) in shares.iter_mut().zip(reaches).enumerate() {
                            let share = block.share(side, index + 1, t, spin);
                            lanes &= between(share, -reach, reach);
                            share.store(bytes);
                        }
                        let negated = spin.negative_bytes();
                        for lane in SetBits(lanes) {
                            let signs = patterns[lane] ^ ((negated >> lane & 1) * side.positions);
                            let (signs, last) = (side.turned(signs, t), self.candidates.len());
                            self.candidates.push(Candidate { signs, shares: [0; _] });
                            for (own, all) in self.candidates[last].shares.iter_mut().zip(&*shares)
                            {
                                *own = all[lane] as u8;
                            }
                        }
                    }
                }
                !self.candidates.is_empty()
            },
        )
    }
}

/// Sets of candidates for `y`, with one candidate per bit lane.
struct Table<V> {
    /// For each lag and each value of `A`, indexed as a byte, the candidates whose `B` fits that
    /// `A`. A row has 257 entries so that the rows do not compete for the same cache lines.
    fitting: Vec<[V; 257]>,
    /// All of them.
    all: V,
}

impl<V: Lanes> Table<V> {
    #[inline(always)]
    fn new() -> Self {
        Self { fitting: vec![[V::fill(true); _]; LAGS], all: V::zero() }
    }

    #[inline(always)]
    fn fill(&mut self, caps: Caps, ys: &[Candidate]) {
        let words: [u64; MAX_WIDTH / 8] =
            std::array::from_fn(|word| low_bits(ys.len().saturating_sub(64 * word)));
        self.all = V::load_words(&words);
        let mut shares = [0; 8 * MAX_WIDTH];
        for (index, fitting) in self.fitting[..caps.half() / 2].iter_mut().enumerate() {
            for (share, y) in shares.iter_mut().zip(ys) {
                *share = y.shares[index] as i8;
            }
            let ([sum, difference], reach) = (greatest(caps, index + 1), reach(caps, index + 1));
            // `A + B` is even, and the support fixes the parity of `B`.
            for a in (-reach..=reach).filter(|a| (a + i32::from(shares[0])) % 2 == 0) {
                let (low, high) = ((-sum - a).max(a - difference), (sum - a).min(a + difference));
                let mut words = [0; MAX_WIDTH / 8];
                for first in (0..V::BITS).step_by(V::BYTES) {
                    words[first / 64] |=
                        between(V::load(&shares[first..]), low, high) << (first % 64);
                }
                fitting[usize::from(a as u8)] = V::load_words(&words);
            }
        }
    }

    /// The lanes that fit `x`, 64 a word.
    #[inline(always)]
    fn partners(&self, caps: Caps, x: &Candidate) -> [u64; MAX_WIDTH / 8] {
        // Beyond the last lag, all fit.
        let rows = self.fitting[..(caps.half() / 2).next_multiple_of(4)].as_chunks::<4>().0;
        let (mut partners, mut words) = (self.all, [0; _]);
        for (rows, shares) in rows.iter().zip(x.shares.as_chunks::<4>().0) {
            for (row, &share) in rows.iter().zip(shares) {
                partners = partners & row[usize::from(share)];
            }
        }
        partners.store_words(&mut words);
        words
    }
}

/// The greatest `|A_k + B_k|` and `|A_k − B_k|`.
#[inline(always)]
fn greatest(caps: Caps, k: usize) -> [i32; 2] {
    [k, caps.half() + k].map(|lag| (2 * caps.at(lag)).min(MAX_LENGTH as i32))
}

/// The greatest `|A_k|`, and the greatest `|B_k|`.
#[inline(always)]
fn reach(caps: Caps, k: usize) -> i32 {
    let [sum, difference] = greatest(caps, k);
    (sum + difference) / 2
}
