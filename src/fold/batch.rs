//! Rings on their way through stage 4, as many at a time as a vector has bits.

use super::counter::Counter;
use super::tally::lanes_where;
use super::{MAX_HALF, MAX_LENGTH};
use crate::Result;
use crate::run::Job;
use crate::sequence::spin;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, item_in_lane, transpose};

/// Rings, as the negative spins of their two halves. A hole is at position 0.
pub struct Batch {
    halves: [[u64; 8 * MAX_WIDTH]; 2],
    pub len: usize,
}

impl Batch {
    pub fn new() -> Self {
        Self { halves: [[0; _]; 2], len: 0 }
    }

    /// Returns whether the batch is now full.
    #[inline(always)]
    pub fn push<V: Lanes>(&mut self, ring: [u64; 2]) -> bool {
        let item = self.len % V::BITS;
        (self.halves[0][item], self.halves[1][item], self.len) = (ring[0], ring[1], item + 1);
        item + 1 == V::BITS
    }

    /// Shows the rings to the job's probe, with the slack at which they are searched.
    #[inline(always)]
    pub fn show(&self, slack: usize, job: &Job) {
        let [first, second] = &self.halves;
        job.show((0..self.len).map(|item| [first[item], second[item], slack as u64]));
    }

    /// The lanes that hold no ring.
    #[inline(always)]
    pub fn unused<V: Lanes>(&self) -> V {
        if self.len == V::BITS {
            V::zero()
        } else {
            lanes_where(|lane| item_in_lane::<V, 64>(lane) >= self.len)
        }
    }

    /// For each lane that has not failed, offers the sequence from position `start` of a decimation.
    #[inline(always)]
    pub fn offer<V: Lanes>(&self, failed: V, sources: &[u8], start: usize, job: &Job) -> Result {
        if failed.is_all_ones() {
            return Ok(());
        }
        let mut lanes = [0; MAX_WIDTH / 8];
        (failed ^ V::fill(true)).store_words(&mut lanes);
        self.offer_lanes::<V>(&lanes, sources, start, job)
    }

    #[inline(never)]
    fn offer_lanes<V: Lanes>(
        &self,
        lanes: &[u64],
        sources: &[u8],
        start: usize,
        job: &Job,
    ) -> Result {
        job.stop.check()?;
        let (n, half) = (job.finds.problem().n, sources.len() / 4);
        let sources = &sources[half..3 * half];
        let mut spins = [0; MAX_LENGTH];
        for (word, &bits) in lanes.iter().enumerate() {
            for bit in SetBits(bits) {
                let item = item_in_lane::<V, 64>(64 * word + bit);
                let [first, second] = self.halves.each_ref().map(|words| u128::from(words[item]));
                let ring = first | second << half;
                let in_order = sources[start..].iter().chain(&sources[..start]);
                for (s, source) in spins.iter_mut().zip(in_order) {
                    *s = spin(ring >> source & 1 == 1);
                }
                job.finds.offer(&spins[..n])?;
            }
        }
        Ok(())
    }
}

/// A batch with one ring a bit lane. A **plane** is a vector of the spins at one position, set
/// where they are negative.
pub struct Planes<V, const DIGITS: usize> {
    /// The planes of the ring. Transposing the second half writes 64 planes from index `L` on,
    /// hence the length.
    spins: [V; MAX_HALF + 64],
    /// `D_k`: how many of the ring's products of lag `k` are negative, without those of a hole.
    pub negative: [Counter<V, DIGITS>; MAX_HALF],
    /// The decimated ring, from half a turn before its start to half a turn after its end.
    pub line: [V; 2 * MAX_LENGTH],
}

impl<V: Lanes, const DIGITS: usize> Planes<V, DIGITS> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { spins: [V::zero(); _], negative: [Counter::splat(0); _], line: [V::zero(); _] }
    }

    #[inline(always)]
    pub fn load(&mut self, batch: &Batch, half: usize, has_hole: bool) {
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
                // `D_k` must leave out the two products with the hole. So give each copy of the
                // hole the sign of its partner at this lag, which makes both positive.
                (self.line[0], self.line[period]) = (self.line[k], self.line[period - k]);
            }
            let (spins, later) =
                (self.line[..period].as_chunks::<2>().0, self.line[k..].as_chunks::<2>().0);
            let mut negative = Counter::splat(0);
            for (a, b) in spins.iter().zip(later) {
                negative.add_both(a[0] ^ b[0], a[1] ^ b[1]);
            }
            self.negative[k] = negative;
        }
    }

    /// Fills the whole line.
    #[inline(always)]
    pub fn decimate(&mut self, sources: &[u8]) {
        for (plane, &source) in self.line.iter_mut().zip(sources) {
            *plane = self.spins[usize::from(source)];
        }
    }

    /// Fills the two places of the line that lie `j` from the hole.
    #[inline(always)]
    pub fn reach(&mut self, sources: &[u8], half: usize, j: usize) {
        for position in [half - j, half + j] {
            self.line[position] = self.spins[usize::from(sources[position])];
        }
    }

    /// The first and the second factors of the products of lag `j` across the cut before
    /// `line[cut]`, without the first `skipped` products.
    #[inline(always)]
    pub fn across(&self, cut: usize, j: usize, skipped: usize) -> [&[V]; 2] {
        [&self.line[cut - j + skipped..cut], &self.line[cut + skipped..cut + j]]
    }
}
