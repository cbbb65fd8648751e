//! The energies of all sequences of a length, as a table or counted.
//!
//! Both go through the sequences in blocks, within which only the first `BLOCK_SPINS` spins vary.
//! The first `LANE_SPINS` of those run across the lanes. The rest follow a Gray code, so a step
//! flips one spin and updates each lag in constant time.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use rayon::prelude::*;

use crate::error::check_length;
use crate::run::{Crew, pool};
use crate::sequence::{energy, from_bits, spin};
use crate::simd::Backend;
use crate::{Error, Poll, Result};

/// The table then takes 4 GiB.
pub const MAX_TABLE_LENGTH: usize = 30;
/// Every energy then fits 16 bits. The count takes hours at this length.
pub const MAX_CENSUS_LENGTH: usize = 46;

const LANE_SPINS: usize = 5;
const LANES: usize = 1 << LANE_SPINS;
/// The spins that vary within a block, at most.
const BLOCK_SPINS: usize = 18;
const BLOCKS_A_POLL: usize = if cfg!(test) { 3 } else { 32 };

type Row = [i16; LANES];

/// Calls `visit(index, energies)` for runs of consecutive sequences that together make up the
/// `2^varied` sequences from `first`. The index counts from `first`. If there are fewer sequences
/// than lanes, the other lanes are to be ignored.
#[inline(always)]
fn for_each_energy(n: usize, first: u64, varied: usize, mut visit: impl FnMut(usize, Row)) {
    // Zeros on both sides stand for the missing neighbours.
    let mut padded = vec![[0; LANES]; 3 * n];
    for (i, row) in padded[n..2 * n].iter_mut().enumerate() {
        *row = std::array::from_fn(|lane| spin((first | lane as u64) >> i & 1 == 1).into());
    }
    let correlation =
        |k: usize, lane: usize| (n..2 * n).map(|i| padded[i][lane] * padded[i + k][lane]).sum();
    let mut correlations: Vec<Row> =
        (1..n).map(|k| std::array::from_fn(|lane| correlation(k, lane))).collect();

    for step in 0..1usize << varied.saturating_sub(LANE_SPINS) {
        // Step 0 changes nothing.
        let flipped = if step == 0 { n } else { n + LANE_SPINS + step.trailing_zeros() as usize };
        let change = if step == 0 { 0 } else { -2 * padded[flipped][0] };
        let neighbours = padded[flipped + 1..].iter().zip(padded[..flipped].iter().rev());
        let mut energies: Row = [0; LANES];
        for (c, (after, before)) in correlations.iter_mut().zip(neighbours) {
            let updated: Row = std::array::from_fn(|i| c[i] + change * (after[i] + before[i]));
            energies = std::array::from_fn(|i| energies[i] + updated[i] * updated[i]);
            *c = updated;
        }
        padded[flipped].iter_mut().for_each(|s| *s += change);
        visit((step ^ step >> 1) << LANE_SPINS, energies);
    }
}

/// All `2^n` energies. Bit `i` of the index is set where spin `i` is negative.
pub fn energy_table(n: usize, threads: usize, backend: Backend, poll: Poll) -> Result<Vec<i32>> {
    check_length(n, MAX_TABLE_LENGTH, "the energy table")?;
    let pool = pool(threads.min(BLOCKS_A_POLL))?;
    let mut table: Vec<i32> = bytemuck::allocation::try_zeroed_vec(1 << n)
        .map_err(|()| Error::Memory("the energy table"))?;
    let varied = n.min(BLOCK_SPINS);
    for (round, entries) in table.chunks_mut(BLOCKS_A_POLL << varied).enumerate() {
        poll()?;
        let blocks = entries.par_chunks_mut(1 << varied).enumerate();
        let first = |block| ((round * BLOCKS_A_POLL + block) as u64) << varied;
        pool.install(|| {
            blocks.for_each(|(block, entries)| fill(n, first(block), entries, backend))
        });
    }
    Ok(table)
}

fn fill(n: usize, first: u64, entries: &mut [i32], backend: Backend) {
    backend.vectorised(
        #[inline(always)]
        || {
            for_each_energy(
                n,
                first,
                entries.len().ilog2() as usize,
                #[inline(always)]
                |index, energies| {
                    let wide = energies.map(i32::from);
                    match entries[index..].first_chunk_mut() {
                        Some(run) => *run = wide,
                        None => entries.copy_from_slice(&wide[..entries.len()]),
                    }
                },
            )
        },
    );
}

struct Tallies {
    next_block: AtomicU64,
    blocks: u64,
    counts: Mutex<Vec<u64>>,
}

/// A count of the sequences of each energy, under way. Dropping it stops the threads.
pub struct Census {
    tallies: Arc<Tallies>,
    pub crew: Crew,
}

impl Census {
    pub fn start(n: usize, threads: usize, backend: Backend) -> Result<Self> {
        check_length(n, MAX_CENSUS_LENGTH, "the density of states")?;
        // Negation and alternation make the last two spins +.
        let free = n.saturating_sub(2);
        let varied = free.min(BLOCK_SPINS);
        let energies = energy(&from_bits(0, n)) as usize + 1;
        let tallies = Arc::new(Tallies {
            next_block: AtomicU64::new(0),
            blocks: 1 << (free - varied),
            counts: Mutex::new(vec![0; energies]),
        });
        let shared = Arc::clone(&tallies);
        let crew = Crew::start(threads, move |_, stop| {
            let (mut counts, lanes) = (vec![0u64; energies], LANES.min(1 << varied));
            while stop.check().is_ok() {
                let block = shared.next_block.fetch_add(1, Relaxed);
                if block >= shared.blocks {
                    break;
                }
                let count = |_, energies: Row| {
                    energies[..lanes].iter().for_each(|&e| counts[e as usize] += 1)
                };
                backend.vectorised(
                    #[inline(always)]
                    || for_each_energy(n, block << varied, varied, count),
                );
            }
            shared
                .counts
                .lock()
                .iter_mut()
                .zip(counts)
                .for_each(|(all, own)| *all += own << (n - free));
            Ok(())
        })?;
        Ok(Self { tallies, crew })
    }

    pub fn fraction(&self) -> f64 {
        (self.tallies.next_block.load(Relaxed) as f64 / self.tallies.blocks as f64).min(1.0)
    }

    /// The counts of the threads that have ended, indexed by energy.
    pub fn counts(&self) -> Vec<u64> {
        self.tallies.counts.lock().clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_and_the_counts_match_the_definition() {
        for n in [1, 2, 3, 4, 5, 6, 7, 8, 13, 21] {
            let energies: Vec<_> =
                (0..1 << n).map(|bits| energy(&from_bits(bits, n)) as i32).collect();
            let mut counts = vec![0; energies[0] as usize + 1];
            energies.iter().for_each(|&e| counts[e as usize] += 1);
            for backend in Backend::under_test() {
                assert!(energy_table(n, 2, backend, &mut || Ok(())).unwrap() == energies);
                let census = Census::start(n, 2, backend).unwrap();
                census.crew.join().unwrap();
                assert_eq!(census.counts(), counts);
            }
        }
    }
}
