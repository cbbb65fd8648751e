//! One unit of work: a tile of even halves against a slice of odd halves, at one parity of
//! frequencies.

use std::iter::StepBy;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::Match;
use super::bands::{Band, Bands, FAN, Row, WHAT};
use super::costs::Costs;
use super::half_spectrum::HalfSpectrum;
use super::halves::{HalfLayout, Pair, Parity};
use super::leaders::{BLOCK, Leaders};
use super::scan::Query;
use crate::Result;
use crate::memory::with_room;
use crate::run::Job;
use crate::simd::{Kernel, Lanes, SetBits};

/// The most queries that are listed at a time. Each band is scanned for all of them in one go,
/// while it is in the cache.
const CHUNK: usize = 1 << 14;

pub struct Unit<'a> {
    spectrum: &'a HalfSpectrum,
    other_spectrum: &'a HalfSpectrum,
    tile: Range<u64>,
    /// The blocks of odd halves that are still to come.
    slice: StepBy<Range<u64>>,
    costs: Costs,
    job: &'a Job<'a>,
}

impl<'a> Unit<'a> {
    /// The most bytes that the lists of a unit take.
    pub fn most_bytes(tile: usize, inner_frequencies: usize) -> usize {
        CHUNK * size_of::<Query>() + Bands::most_bytes(tile, inner_frequencies, 2 * CHUNK)
    }

    pub fn new(search: &'a Match, unit: u64, job: &'a Job<'a>) -> Self {
        let (parity, unit) = ((unit % 2) as usize, unit / 2);
        let (tile, slice) = (unit % search.tiles, unit / search.tiles);
        let spectrum = &search.spectra[parity];
        // No energy comes near this, so it still admits every sequence.
        let threshold = job.finds.sought().min((2 * search.n as u64).pow(3));
        let blocks = (1u64 << HalfLayout { n: search.n, parity: Parity::Odd }.free_spins())
            .div_ceil(BLOCK as u64);
        Self {
            spectrum,
            other_spectrum: &search.spectra[1 - parity],
            tile: tile << search.tile_bits..(tile + 1) << search.tile_bits,
            slice: (slice..blocks).step_by(search.slices as usize),
            costs: Costs::new(search.n, &spectrum.frequencies, threshold),
            job,
        }
    }

    /// Replaces `queries` by the next odd halves of the slice. It is left empty only once the slice
    /// is used up.
    #[inline(always)]
    fn list<V: Lanes>(&mut self, leaders: &Leaders, queries: &mut Vec<Query>) -> Result {
        let (tables, inner) = (&self.spectrum.tables[1], self.spectrum.frequencies.inner);
        let mut listed = Vec::with_capacity(BLOCK);
        queries.clear();
        while queries.len() + BLOCK <= CHUNK
            && let Some(block) = self.slice.next()
        {
            self.job.stop.check()?;
            leaders.list(block, &mut listed);
            for &half in &listed {
                let amplitudes = tables.of::<V>(half);
                if let Some(own) = self.costs.own(Parity::Odd, &amplitudes) {
                    let half = leaders.sharpest(half, &amplitudes);
                    if self.job.wants(half) {
                        queries.push(Query::new::<V>(half, own, &tables.of::<V>(half), inner));
                    }
                }
            }
        }
        Ok(())
    }

    /// Notes for each band the queries that may have a partner in it.
    #[inline(always)]
    fn route<V: Lanes>(&self, bands: &Bands, queries: &[Query], waiting: &mut [Vec<u16>]) {
        for (boxes, waiting) in bands.boxes.iter().zip(waiting.chunks_mut(FAN)) {
            for (index, query) in queries.iter().enumerate() {
                for band in SetBits(query.boxes::<V>(boxes, &self.costs)) {
                    waiting[band].push(index as u16);
                }
            }
        }
    }

    #[inline(always)]
    fn scan<V: Lanes>(&self, band: &Band, queries: &[Query], waiting: &[u16]) -> Result {
        let mut sums = [Row([0; FAN]); FAN + 1];
        let mut scanned = 0;
        for &index in waiting {
            let query = &queries[usize::from(index)];
            let leaves = query.boxes::<V>(band.leaves, &self.costs);
            scanned += u64::from(leaves.count_ones());
            for leaf in SetBits(query.leaves::<V>(band, leaves, &self.costs, &mut sums)) {
                for lane in SetBits(query.partners::<V>(&sums[leaf])) {
                    let pair = Pair([band.half(leaf, lane), query.half]);
                    V::outlined(
                        #[inline(always)]
                        || self.offer::<V>(pair),
                    )?;
                }
            }
        }
        self.job.nodes.fetch_add(scanned * FAN as u64, Relaxed);
        self.job.stop.check()
    }

    /// Tries every image of a pair under the multipliers. All have the same half energy at this
    /// parity of frequencies, but that at the other parity must be bounded for each.
    #[inline(always)]
    fn offer<V: Lanes>(&self, pair: Pair) -> Result {
        let (finds, shared) = (self.job.finds, self.spectrum.least_half_energy::<V>(pair));
        let Some(left) = finds.sought().checked_sub(shared) else { return Ok(()) };
        self.job.show([[pair.0[0], pair.0[1], left]]);
        self.job.stop.check()?;
        for [even, odd] in &self.spectrum.images {
            let image = Pair([even.of(pair.0[0]), odd.of(pair.0[1])]);
            let other = self.other_spectrum.least_half_energy::<V>(image);
            if (shared + other) / 2 <= finds.sought() {
                finds.offer(&image.sequence(self.spectrum.n))?;
            }
        }
        Ok(())
    }
}

impl Kernel for Unit<'_> {
    type Output = Result;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Result {
        let bands = Bands::new::<V>(self.spectrum, &self.costs, self.tile.clone(), self.job.stop)?;
        let leaders = Leaders::new(self.spectrum);
        let mut queries = with_room(CHUNK, WHAT)?;
        let waiting = (0..bands.count()).map(|_| with_room(CHUNK, WHAT));
        let mut waiting = waiting.collect::<Result<Vec<_>>>()?;
        loop {
            V::outlined(
                #[inline(always)]
                || self.list::<V>(&leaders, &mut queries),
            )?;
            if queries.is_empty() {
                return Ok(());
            }
            V::outlined(
                #[inline(always)]
                || self.route::<V>(&bands, &queries, &mut waiting),
            );
            for (index, waiting) in waiting.iter_mut().enumerate() {
                V::outlined(
                    #[inline(always)]
                    || self.scan::<V>(&bands.band(index), &queries, waiting),
                )?;
                waiting.clear();
            }
        }
    }
}
