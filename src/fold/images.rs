//! Stage 4: every decimation and cut of a batch of rings, with one ring a bit lane.
//!
//! Cut a ring, and let `z_j` of the products of lag `j` across the cut be negative, and `D_j` of all
//! its products of that lag. Then `Q_j/2 = L − j − D_j + 2z_j`. A hole changes nothing in this but
//! that its products are left out. The energy is the ring's floor plus 8 times the excesses of
//! `Q_j/2` for `0 < j < L`, so those may sum to at most the ring's **slack**.
//!
//! Decimation only permutes the `D_j`, and `z_j` slides from one cut to the next in constant time.
//! A ring with a hole has one cut, at the hole. The rare survivor is evaluated exactly.

use num_integer::gcd;

use super::tally::{Mod4, NO_LIMIT, Tally, lanes_where, with_digits};
use super::{Fold, MAX_HALF, MAX_LENGTH};
use crate::Result;
use crate::run::Job;
use crate::sequence::spin;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, item_in_lane, transpose};

/// A ring joins the batch of the least of these slacks that covers its own.
const SLACKS: [usize; 13] = [0, 1, 2, 3, 4, 5, 6, 7, 9, 11, 15, 23, NO_LIMIT];

const BATCH_OF_SLACK: [u8; 32] = {
    let mut table = [0; 32];
    let (mut slack, mut batch) = (0, 0);
    while slack < table.len() {
        batch += (SLACKS[batch] < slack) as usize;
        table[slack] = batch as u8;
        slack += 1;
    }
    table
};

/// Lower lags are poor filters, but cheap to count afresh, so they do not slide.
const FIRST_SLIDING_LAG: usize = 3;

/// Rings, as the negative spins of their two halves.
struct Batch {
    halves: [[u64; 8 * MAX_WIDTH]; 2],
    len: usize,
}

/// A number modulo 8 in each bit lane. For `Q_j/2`, `zeta` is the `ζ` of the tally.
#[derive(Clone, Copy)]
struct Mod8<V> {
    odd: V,
    zeta: Mod4<V>,
}

impl<V: Lanes> Mod8<V> {
    #[inline(always)]
    fn splat(value: usize) -> Self {
        let zeta = Mod4 { low: V::fill(value & 2 != 0), high: V::fill(value & 4 != 0) };
        Self { odd: V::fill(value & 1 != 0), zeta }
    }

    #[inline(always)]
    fn add_both(&mut self, a: V, b: V) {
        let one = a ^ b;
        self.zeta.add((a & b) | (one & self.odd));
        self.odd = self.odd ^ one;
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        let mut zeta = Mod4 { low: self.zeta.low, high: self.zeta.high ^ other.zeta.high };
        zeta.slide(V::zero(), other.zeta.low);
        zeta.slide(V::zero(), other.odd.and_not(self.odd));
        Self { odd: self.odd ^ other.odd, zeta }
    }
}

/// A batch, transposed.
struct Planes<V> {
    /// The ring, and room for a transposed word past its first half.
    spins: [V; MAX_HALF + 64],
    /// `D_k` of the ring as it came.
    negative: [Mod8<V>; MAX_HALF],
    /// The decimated ring, from half a turn before its start to half a turn after its end.
    line: [V; 2 * MAX_LENGTH],
    /// `L − j − D_j` of the decimated ring.
    uncut: [Mod8<V>; MAX_HALF],
    /// `ζ` of the sliding lags at the current cut.
    sliding: [Mod4<V>; MAX_HALF],
}

pub struct Images<'a, V> {
    fold: &'a Fold,
    job: &'a Job<'a>,
    /// For each multiplier up to sign, where each position of the line comes from.
    decimations: Vec<Vec<u8>>,
    batches: Box<[Batch; SLACKS.len()]>,
    planes: Box<Planes<V>>,
}

impl<'a, V: Lanes> Images<'a, V> {
    #[inline(always)]
    pub fn new(fold: &'a Fold, job: &'a Job<'a>) -> Self {
        let (half, period) = (fold.half, 2 * fold.half);
        let multipliers = (1..=half).filter(|&u| gcd(u, period) == 1);
        let sources = |u| (0..2 * period).map(|i| ((i + half) * u % period) as u8).collect();
        let planes = Planes {
            spins: [V::zero(); _],
            negative: [Mod8::splat(0); _],
            line: [V::zero(); _],
            uncut: [Mod8::splat(0); _],
            sliding: [Mod4::zero(); _],
        };
        Self {
            fold,
            job,
            decimations: multipliers.map(sources).collect(),
            batches: SLACKS.map(|_| Batch { halves: [[0; _]; 2], len: 0 }).into(),
            planes: Box::new(planes),
        }
    }

    #[inline(always)]
    pub fn check_stop(&self) -> Result {
        self.job.stop.check()
    }

    /// Takes a ring, with its hole, if any, at position 0.
    #[inline(always)]
    pub fn push(&mut self, ring: [u64; 2], slack: usize) -> Result {
        let index = usize::from(BATCH_OF_SLACK[slack.min(BATCH_OF_SLACK.len() - 1)]);
        let batch = &mut self.batches[index];
        let item = batch.len % V::BITS;
        (batch.halves[0][item], batch.halves[1][item], batch.len) = (ring[0], ring[1], item + 1);
        if item + 1 == V::BITS { self.search_batch(index) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn flush(&mut self) -> Result {
        for index in 0..SLACKS.len() {
            if self.batches[index].len > 0 {
                self.search_batch(index)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn search_batch(&mut self, index: usize) -> Result {
        let (half, has_hole, slack) = (self.fold.half, self.fold.has_hole(), SLACKS[index]);
        let unused = V::outlined(
            #[inline(always)]
            || {
                let batch = &self.batches[index];
                self.planes.load(batch, half, has_hole);
                if batch.len == V::BITS {
                    V::zero()
                } else {
                    lanes_where(|lane| item_in_lane::<V, 64>(lane) >= batch.len)
                }
            },
        );
        with_digits!(slack, DIGITS => V::outlined(#[inline(always)] || {
            let empty = Tally::<V, DIGITS>::new(slack, unused);
            for decimation in 0..self.decimations.len() {
                self.check_stop()?;
                if has_hole {
                    let tally = self.planes.cut_at_hole(empty, &self.decimations[decimation], half);
                    if !tally.all_over() {
                        self.offer_survivors(&tally.survivors(), index, decimation, 1)?;
                    }
                } else {
                    self.try_all_cuts(empty, index, decimation)?;
                }
            }
            Ok(())
        }))?;
        self.batches[index].len = 0;
        Ok(())
    }

    #[inline(always)]
    fn try_all_cuts<const DIGITS: usize>(
        &mut self,
        empty: Tally<V, DIGITS>,
        index: usize,
        decimation: usize,
    ) -> Result {
        let half = self.fold.half;
        // The sliding lags come in pairs of an even and an odd `Q_j/2`, enough of them to reject
        // all lanes at most cuts.
        let first = FIRST_SLIDING_LAG + (half + FIRST_SLIDING_LAG) % 2;
        let pairs = (5 + SLACKS[index] * 5 / 6).min(half.saturating_sub(first) / 2);
        let sliding = first..first + 2 * pairs;
        self.planes.decimate(&self.decimations[decimation], half);
        for j in sliding.clone() {
            self.planes.sliding[j] = self.planes.count(self.planes.uncut[j], half, j, 0).zeta;
        }
        for cut in 0..2 * half {
            let mut tally = self.planes.slide(empty, half + cut, sliding.clone());
            if tally.all_over() {
                continue;
            }
            for j in (1..half).filter(|j| !sliding.contains(j)) {
                add_floor(&mut tally, self.planes.count(self.planes.uncut[j], half + cut, j, 0));
                if tally.all_over() {
                    break;
                }
            }
            if !tally.all_over() {
                self.offer_survivors(&tally.survivors(), index, decimation, cut)?;
            }
        }
        Ok(())
    }

    /// Offers the surviving lanes' sequences that begin at position `start` of a decimation.
    #[inline(never)]
    fn offer_survivors(
        &self,
        lanes: &[u64],
        index: usize,
        decimation: usize,
        start: usize,
    ) -> Result {
        self.check_stop()?;
        let (half, halves) = (self.fold.half, &self.batches[index].halves);
        let sources = &self.decimations[decimation][half..3 * half];
        let mut spins = [0; MAX_LENGTH];
        for lane in lanes
            .iter()
            .enumerate()
            .flat_map(|(i, &word)| SetBits(word).map(move |bit| 64 * i + bit))
        {
            let item = item_in_lane::<V, 64>(lane);
            let ring = u128::from(halves[0][item]) | u128::from(halves[1][item]) << half;
            for (s, source) in
                spins.iter_mut().zip(sources[start..].iter().chain(&sources[..start]))
            {
                *s = spin(ring >> source & 1 == 1);
            }
            self.job.finds.offer(&spins[..self.fold.n])?;
        }
        Ok(())
    }
}

#[inline(always)]
fn add_floor<V: Lanes, const DIGITS: usize>(
    tally: &mut Tally<V, DIGITS>,
    Mod8 { odd, zeta }: Mod8<V>,
) {
    tally.add_one_of(
        zeta.low.and_not(odd),
        (zeta.low ^ zeta.high) & odd,
        zeta.high.and_not(zeta.low | odd),
    );
}

impl<V: Lanes> Planes<V> {
    #[inline(always)]
    fn load(&mut self, batch: &Batch, half: usize, has_hole: bool) {
        for (words, start) in batch.halves.iter().zip([0, half]) {
            transpose::<V, 64>(
                words,
                self.spins[start..].first_chunk_mut().expect("there is room"),
            );
        }
        let period = 2 * half;
        self.line[..period].copy_from_slice(&self.spins[..period]);
        self.line[period..2 * period].copy_from_slice(&self.spins[..period]);
        for k in 1..half {
            if has_hole {
                // These values make the two products with the hole positive.
                (self.line[0], self.line[period]) = (self.line[k], self.line[period - k]);
            }
            let (spins, later) =
                (self.line[..period].as_chunks::<2>().0, self.line[k..].as_chunks::<2>().0);
            let mut negative = Mod8::splat(0);
            for (a, b) in spins.iter().zip(later) {
                negative.add_both(a[0] ^ b[0], a[1] ^ b[1]);
            }
            self.negative[k] = negative;
        }
    }

    /// `L − j − D_j` of a decimation.
    #[inline(always)]
    fn uncut(&self, sources: &[u8], half: usize, j: usize) -> Mod8<V> {
        let lag = sources[half + j].min(sources[half - j]);
        Mod8::splat(half - j).minus(self.negative[usize::from(lag)])
    }

    #[inline(always)]
    fn decimate(&mut self, sources: &[u8], half: usize) {
        for (plane, &source) in self.line.iter_mut().zip(sources) {
            *plane = self.spins[usize::from(source)];
        }
        for j in 1..half {
            self.uncut[j] = self.uncut(sources, half, j);
        }
    }

    /// `Q_j/2` for the cut before `line[cut]`, without the first `skipped` products across it.
    #[inline(always)]
    fn count(&self, mut value: Mod8<V>, cut: usize, j: usize, skipped: usize) -> Mod8<V> {
        for (&before, &after) in
            self.line[cut - j + skipped..cut].iter().zip(&self.line[cut + skipped..])
        {
            value.zeta.add(before ^ after);
        }
        value
    }

    /// Tallies the sliding lags at the cut before `line[cut]`, and moves them to the next cut.
    #[inline(always)]
    fn slide<const DIGITS: usize>(
        &mut self,
        mut tally: Tally<V, DIGITS>,
        cut: usize,
        lags: std::ops::Range<usize>,
    ) -> Tally<V, DIGITS> {
        if lags.is_empty() {
            return tally;
        }
        let passed = self.line[cut];
        let after = self.line[cut + lags.start..cut + lags.end].as_chunks::<2>().0;
        let before = self.line[cut + 1 - lags.end..cut + 1 - lags.start].as_chunks::<2>().0;
        let pairs = self.sliding[lags].as_chunks_mut::<2>().0;
        for (([even, odd], after), before) in pairs.iter_mut().zip(after).zip(before.iter().rev()) {
            tally.add_even(*even);
            tally.add_two(odd.low ^ odd.high);
            even.slide(passed ^ after[0], passed ^ before[1]);
            odd.slide(passed ^ after[1], passed ^ before[0]);
        }
        tally
    }

    /// Tallies one decimation of rings with a hole, until no lane is left.
    #[inline(always)]
    fn cut_at_hole<const DIGITS: usize>(
        &mut self,
        mut tally: Tally<V, DIGITS>,
        sources: &[u8],
        half: usize,
    ) -> Tally<V, DIGITS> {
        for j in 1..half {
            add_floor(&mut tally, self.count(self.uncut(sources, half, j), half, j, 1));
            if tally.all_over() {
                break;
            }
            // The next lag reaches one spin further each way.
            for position in [half - j, half + j] {
                self.line[position] = self.spins[usize::from(sources[position])];
            }
        }
        tally
    }
}
