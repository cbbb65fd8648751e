//! What each sign pattern contributes to the two tests of `holes`, at every position.

use super::MAX_HALF;
use super::block::{Block, SUMS};
use super::lists::List;
use super::mirrors::Mirror;
use super::side::Side;
use crate::simd::{Lanes, MAX_WIDTH, SetBits};

/// The most open lags (see [`Mirror::open`]) whose spins a profile records, one per bit of a byte.
/// Any others are counted as differing, which can only pass more holes.
const SAMPLED: u32 = 8;

/// The rows of a profile at one position `t`, each with one pattern per byte. The bytes wrap.
pub mod row {
    /// The spin `s_t` if `t` is on this side, and else the side's convolution, `a_t` or `b_t`. The
    /// product of the two sides' links is the term of `g` that depends on both.
    pub const LINK: usize = 0;
    /// The pattern's share of the hole's spare: a quarter of what the energy bound leaves.
    pub const SPARE: usize = 1;
    /// Its share of the margin by which the ring is the cheaper.
    pub const MARGIN: usize = 2;
    /// One bit per open lag `k`: the sign of whichever of `s_{t+k}` and `s_{t−k}` is on this side.
    /// The lag differs where the two sides' bits do.
    pub const SAMPLES: usize = 3;
    pub const COUNT: usize = 4;
}

/// How many open lags the samples hold.
#[inline(always)]
pub fn sampled(mirror: Mirror) -> u32 {
    mirror.open().count_ones().min(SAMPLED)
}

/// The patterns of a list by ascending excess, with their profiles.
pub struct Profiles<V> {
    pub signs: Vec<u64>,
    pub excesses: Vec<usize>,
    /// By vector of patterns, position, row and lane.
    bytes: Vec<i8>,
    half: usize,
    block: Block<V>,
    convolution: Convolution<V>,
}

impl<V: Lanes> Profiles<V> {
    /// The bytes of a vector of profiles at one position.
    pub const STRIDE: usize = row::COUNT * V::BYTES;

    #[inline(always)]
    pub fn new() -> Self {
        let (block, convolution) = (Block::new(), Convolution::new());
        Self {
            signs: Vec::new(),
            excesses: Vec::new(),
            bytes: Vec::new(),
            half: 0,
            block,
            convolution,
        }
    }

    pub fn count_up_to(&self, limit: usize) -> usize {
        self.excesses.partition_point(|&excess| excess <= limit)
    }

    /// The profiles of the vector of patterns that holds pattern `index`.
    #[inline(always)]
    pub fn vector_of(&self, index: usize) -> &[i8] {
        let size = self.half * Self::STRIDE;
        &self.bytes[index / V::BYTES * size..][..size]
    }

    /// Makes the profiles of the patterns of a list whose excess is at most `limit`.
    ///
    /// The terms that depend on the support alone must be counted once, so only one side is given
    /// `spare`. That is `⌊(T + 1 − 2⌊L/2⌋ − F/4)/4⌋`, for the threshold `T` and the support's floor
    /// `F` of `ΣP_k²`.
    #[inline(always)]
    pub fn update(&mut self, side: &Side, list: &List, limit: usize, spare: Option<i32>) {
        self.half = side.half;
        self.signs.clear();
        self.excesses.clear();
        for (excess, patterns) in list.up_to(limit) {
            self.signs.extend(patterns);
            self.excesses.resize(self.signs.len(), excess);
        }
        let mut shares = [[0; 2]; MAX_HALF];
        if let Some(spare) = spare {
            for (shares, mirror) in shares.iter_mut().zip(Mirror::all(side)) {
                *shares = support_shares(side, mirror, spare);
            }
        }

        let (block, size) = (&mut self.block, side.half * Self::STRIDE);
        self.bytes.resize(self.bytes.len().max(self.signs.len().div_ceil(V::BYTES) * size), 0);
        let patterns = self.signs.chunks(V::BYTES).zip(self.excesses.chunks(V::BYTES));
        for ((signs, excesses), bytes) in patterns.zip(self.bytes.chunks_mut(size)) {
            block.load(side, signs);
            let convolution = self.convolution.of(block, side);
            let mut costs = [0; MAX_WIDTH];
            costs.iter_mut().zip(excesses).for_each(|(cost, excess)| *cost = (4 * excess) as i8);
            for ((t, mirror), rows) in
                Mirror::all(side).enumerate().zip(bytes.chunks_exact_mut(Self::STRIDE))
            {
                let (differing, of_kind_a, samples) = mirrored(block, side.half, t, mirror);
                let own = convolution[t].times_sign(block.entries[t]);
                let link = if mirror.holds_hole() { block.entries[t] } else { convolution[t] };
                let spare = V::splat(shares[t][0]).sub(V::load(&costs)).add(own).add(of_kind_a);
                link.store(&mut rows[row::LINK * V::BYTES..]);
                spare.store(&mut rows[row::SPARE * V::BYTES..]);
                V::splat(shares[t][1])
                    .sub(own)
                    .sub(differing)
                    .store(&mut rows[row::MARGIN * V::BYTES..]);
                samples.store(&mut rows[row::SAMPLES * V::BYTES..]);
            }
        }
    }
}

/// The part of the spare energy and of the margin that no sign changes.
#[inline(always)]
fn support_shares(side: &Side, mirror: Mirror, spare: i32) -> [i8; 2] {
    let (half, size) = (side.half as i32, side.positions.count_ones() as i32);
    let size = if mirror.holds_hole() { size } else { half - size };
    let (differing, of_kind_a) = mirror.certain();
    let of_kind_a = of_kind_a + mirror.open().count_ones() - sampled(mirror);
    [
        (spare - half + size + of_kind_a as i32) as i8,
        ((3 * half - 1) / 2 - size - differing as i32) as i8,
    ]
}

/// Room to work out `a_t = Σ_{0<k<L} p_k x_{t+k}` for a block.
struct Convolution<V> {
    /// `p_k` at index `L + k`, with 0 for `p_0`.
    sidelobes: [V; 2 * MAX_HALF + SUMS],
    values: [V; MAX_HALF.next_multiple_of(SUMS)],
}

impl<V: Lanes> Convolution<V> {
    #[inline(always)]
    fn new() -> Self {
        Self { sidelobes: [V::zero(); _], values: [V::zero(); _] }
    }

    #[inline(always)]
    fn of(&mut self, block: &Block<V>, side: &Side) -> &[V] {
        let half = side.half;
        for (k, &p) in (1..).zip(&block.correlations[..half / 2]) {
            let far = if side.twisted { V::zero().sub(p) } else { p };
            (self.sidelobes[k], self.sidelobes[2 * half - k]) = (far, far);
            (self.sidelobes[half - k], self.sidelobes[half + k]) = (p, p);
        }
        for (first, values) in (0..half).step_by(SUMS).zip(self.values.as_chunks_mut().0) {
            *values = block.weighted_sums(side, &self.sidelobes, |i| half + first - i);
        }
        &self.values
    }
}

/// A block's share of `D` and of `D_A` at the hole `t`, and its samples.
#[inline(always)]
fn mirrored<V: Lanes>(block: &Block<V>, half: usize, t: usize, mirror: Mirror) -> (V, V, V) {
    // Look from `t` or from `t + L`, whichever keeps `turn ± k` within the two stored turns. Both
    // give the same count, since half a turn negates both spins of an unmixed lag or neither.
    let turn = if 2 * t < half { t + half } else { t };
    let (mut all, mut odd) = (V::zero(), V::zero());
    for k in SetBits(mirror.unmixed()) {
        let differ = block.negative[turn + k] ^ block.negative[turn - k];
        all = all.sub(differ);
        odd = odd.sub(differ & V::fill(k % 2 == 1));
    }
    let mut samples = V::zero();
    for k in SetBits(mirror.open()).take(SAMPLED as usize) {
        let before = if k > t { t + 2 * half - k } else { t - k };
        let position = std::hint::select_unpredictable(mirror.after >> k & 1 == 1, t + k, before);
        samples = samples.add(samples).sub(block.negative[position]);
    }
    (all.add(all), if half % 2 == 1 { all } else { odd.add(odd) }, samples)
}
