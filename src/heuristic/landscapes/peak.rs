//! The peak sidelobe level, reached by way of a cost that rises steeply with each `|C_k|`.
//!
//! The level itself is the same for most neighbours, so it cannot rank them. The cost of a lag is
//! `−log Pr(|C_k + noise| < record)`, where the noise is what a few more flips would add. A flip
//! touches fewer products of a long lag, so there the noise is less and the cost is steeper.
//!
//! Flipping `s_p` changes `C_k` by `−2 s_p (s_{p+k} + s_{p−k})`. Each of those two neighbours is +,
//! − or past an end, so together they make a **code** of four bits. One table for each value of
//! `C_k` then gives the cost of that lag for a whole vector of moves. A move that beats the record
//! is taken whatever it costs.

use std::array::from_fn;
use std::marker::PhantomData;

use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shifts::Minimum;
use crate::heuristic::walk::shorts::{Shorts, add_multiple, fold_shorts, update};
use crate::heuristic::walk::strand::Strand;
use crate::heuristic::walk::tabu::Tabu;
use crate::problem::Measure;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// The costs of so many lags are added in a byte.
const GROUP: usize = 4;
/// The lags fall into so many bands, each with tables of its own.
const BANDS: usize = 8;
/// The noise is that of so many flips. From 2 to 6 the time to a level changes little.
const FLIPS_AWAY: f64 = 4.0;
/// A greater correlation is costed as this.
const MOST_CORRELATION: i16 = 63;
/// A flip changes a correlation by at most 4.
const SIZES: usize = MOST_CORRELATION as usize + 5;
/// The mask to XOR into a move's codes, indexed by the code of its own spin. A negative spin, code
/// 2, inverts all four bits, which swaps + and − for both neighbours.
const INVERSIONS: [u8; 16] = [0, 0, 15, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/// For each value of a correlation from the least, the cost of each code.
type Tables = [[u8; 16]; 2 * MOST_CORRELATION as usize + 1];

/// The lags in a band.
#[inline(always)]
pub fn band_len(n: usize) -> usize {
    n.div_ceil(BANDS)
}

/// The cost of each `|C_k|` in a band of lags, in sixteenths.
pub fn costs(band: usize, record: u64) -> [i64; SIZES] {
    let share_of_products = 1.0 - (band as f64 + 0.5) / BANDS as f64;
    let variance = 1.0 + 8.0 * FLIPS_AWAY * share_of_products;
    let level = record.clamp(1, SIZES as u64) as usize - 1;
    let density: [f64; 2 * SIZES] = from_fn(|noise| (-0.5 * noise.pow(2) as f64 / variance).exp());
    from_fn(|size| {
        let chance: f64 = (0..=2 * level).map(|end| density[end.abs_diff(size + level)]).sum();
        (-16.0 * chance.max(f64::MIN_POSITIVE).ln()).round() as i64
    })
}

pub struct Peak<V> {
    n: usize,
    spins: Strand,
    origin: usize,
    /// The code of spin `i` at index `origin + i`, between zeros: 1 for + and 2 for −. The first
    /// array serves for the neighbour after a move. The second is shifted up by two bits, for the
    /// neighbour before it.
    codes: [Vec<i8>; 2],
    /// `C_k` at index `k − 1`, and then zeros.
    correlations: Shorts,
    level: i16,
    /// The level that the tables were made for.
    record: u64,
    /// For each band.
    tables: Vec<Tables>,
    /// The table that now applies to each lag.
    lags: Vec<[u8; 16]>,
    ranks: Shorts,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Peak<V> {
    pub fn new(n: usize) -> Self {
        let (origin, lags) = (n + GROUP, (n - 1).next_multiple_of(GROUP));
        let padded = vec![0; 2 * origin + n + MAX_WIDTH];
        Self {
            n,
            origin,
            codes: [padded.clone(), padded],
            spins: Strand::new(n),
            correlations: Shorts::zeros::<V>(n),
            level: 0,
            record: u64::MAX,
            tables: vec![from_fn(|_| [0; 16]); BANDS],
            lags: vec![[0; 16]; lags],
            ranks: Shorts::zeros::<V>(n.next_multiple_of(V::BYTES)),
            lanes: PhantomData,
        }
    }

    /// An entry is twice the cost above the least of its table. The lowest bit tells that the
    /// correlation is not below the record.
    fn make_tables(&mut self, record: u64) {
        self.record = record;
        let change = |code: usize| [0, -2, 2, 0][code % 4] + [0, -2, 2, 0][code / 4];
        for (band, tables) in self.tables.iter_mut().enumerate() {
            let costs = costs(band, record);
            for (c, table) in (-MOST_CORRELATION..).zip(tables) {
                let sizes: [usize; 16] = from_fn(|code| (c + change(code)).unsigned_abs().into());
                let least = costs[sizes.into_iter().fold(usize::MAX, usize::min)];
                *table = sizes.map(|size| {
                    2 * (costs[size] - least).clamp(0, 127) as u8 + u8::from(size as u64 >= record)
                });
            }
        }
    }

    #[inline(always)]
    fn set_spin(&mut self, i: usize, s: i8) {
        self.spins.set(i, s.into());
        let (i, code) = (self.origin + i, 1 + i8::from(s < 0));
        (self.codes[0][i], self.codes[1][i]) = (code, 4 * code);
    }

    /// Adds `factor · (s_{p+k} + s_{p−k})` to each `C_k`, and renews the level.
    #[inline(always)]
    fn correlate(&mut self, p: usize, factor: i16) {
        let (after, before) = (&self.spins.up_from(p, 0)[1..], &self.spins.down_from(p, 0)[1..]);
        let (factor, mut level) = (V::splat_short(factor), V::zero());
        update!(c in &mut self.correlations, after in after, before in before => {
            let c = c.add_shorts(after.add_shorts(before).mul_shorts(factor));
            level = level.max_shorts(c).max_shorts(V::zero().sub_shorts(c));
            c
        });
        self.level = fold_shorts(level, 0, i16::max);
    }

    /// Ranks a vector of moves, and returns those of them that beat the record.
    #[inline(always)]
    fn rank_from(&mut self, start: usize) -> u64 {
        let mut any = V::zero();
        let (centre, lags) = (self.origin + start, self.lags.len());
        let after = self.codes[0][centre + 1..][..lags + V::BYTES]
            .windows(V::BYTES + GROUP - 1)
            .step_by(GROUP);
        let before = self.codes[1][centre - lags..centre + V::BYTES - 1]
            .windows(V::BYTES + GROUP - 1)
            .rev()
            .step_by(GROUP);
        let inversions = V::load(&self.codes[0][centre..]).look_up(&INVERSIONS);
        let (low_bytes, mut sums) = (V::splat_short(255), [V::zero(); 2]);
        for ((tables, after), before) in
            self.lags.as_chunks::<GROUP>().0.iter().zip(after).zip(before)
        {
            let mut sum = V::zero();
            for (i, table) in tables.iter().enumerate() {
                let codes = (V::load(&after[i..]) | V::load(&before[GROUP - 1 - i..])) ^ inversions;
                let costs = codes.look_up(table);
                (sum, any) = (sum.saturating_add(costs), any | costs);
            }
            sums = [
                sums[0].add_shorts(sum & low_bytes),
                sums[1].add_shorts(sum.shift_words_right(8) & low_bytes),
            ];
        }
        let mut shorts = [[0; MAX_WIDTH / 2]; 2];
        sums[0].store_shorts(&mut shorts[0]);
        sums[1].store_shorts(&mut shorts[1]);
        for (i, ranks) in
            self.ranks[start..start + V::BYTES].as_chunks_mut::<2>().0.iter_mut().enumerate()
        {
            *ranks = [shorts[0][i], shorts[1][i]];
        }
        (any & V::splat(1)).at_most(0) & low_bits(self.n - start)
    }
}

impl<V: Lanes> Landscape for Peak<V> {
    #[inline(always)]
    fn longest_hold(&self) -> u64 {
        5
    }

    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        0..self.n
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        spins.iter().enumerate().for_each(|(i, &s)| self.set_spin(i, s));
        self.correlations.fill(0);
        for (i, &s) in spins.iter().enumerate() {
            add_multiple::<V>(&mut self.correlations, s.into(), &self.spins.up_from(i, 0)[1..]);
        }
        self.correlate(0, 0);
    }

    fn spins(&self) -> Vec<i8> {
        (0..self.n).map(|i| self.spins.get(i) as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.level as u64
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, record: u64) -> usize {
        if record != self.record {
            self.make_tables(record);
        }
        let band = band_len(self.n);
        let bands = self.lags.chunks_mut(band).zip(self.correlations[..self.n - 1].chunks(band));
        for ((lags, correlations), tables) in bands.zip(&self.tables) {
            for (table, &c) in lags.iter_mut().zip(correlations) {
                let c = c.clamp(-MOST_CORRELATION, MOST_CORRELATION);
                *table = tables[(c + MOST_CORRELATION) as usize];
            }
        }
        for start in (0..self.n).step_by(V::BYTES) {
            if let Some(lane) = SetBits(self.rank_from(start)).next() {
                return start + lane;
            }
        }
        tabu.best::<V>(&mut self.ranks[..self.n.next_multiple_of(V::SHORTS)])
    }

    #[inline(always)]
    fn flip(&mut self, position: usize) {
        let s = self.spins.get(position);
        self.correlate(position, -2 * s);
        self.set_spin(position, -s as i8);
    }

    /// A shift changes each correlation by at most 2.
    #[inline(always)]
    fn deep_minimum(&self, record: u64) -> Option<Minimum<'_>> {
        (self.value() <= record.saturating_add(1)).then(|| Minimum {
            measure: Measure::PeakSidelobe,
            spins: &self.spins,
            sidelobes: &self.correlations,
        })
    }
}
