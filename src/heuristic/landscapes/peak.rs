//! The peak sidelobe level, reached by way of a cost that rises steeply with each `|C_k|`.
//!
//! The level itself is the same for most neighbours, so it cannot rank them. A flip changes `C_k` by
//! what the two spins at lag `k` from it say, and those make a code of four bits. So one table for
//! each value of `C_k` gives the cost of that lag for a whole vector of moves. A move that beats
//! the record is taken whatever it costs.

use std::array::from_fn;
use std::marker::PhantomData;

use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shorts::Shorts;
use crate::heuristic::walk::tabu::Tabu;
use crate::simd::{Lanes, MAX_WIDTH, SetBits, low_bits};

/// The costs of so many lags are added in a byte.
const GROUP: usize = 4;
/// A greater correlation is costed as this.
const MOST_CORRELATION: i16 = 127;

pub struct Peak<V> {
    n: usize,
    /// `s_i` at index `origin + i`, between zeros.
    spins: Vec<i8>,
    origin: usize,
    /// Likewise, what a spin adds to the code of a move before it and of one after it: 1 or 2, and
    /// four times that. Negating a move's own spin inverts its code.
    codes: [Vec<i8>; 2],
    /// `C_k` at index `k − 1`, and then zeros.
    correlations: Vec<i16>,
    level: i16,
    /// The level that the tables were made for.
    record: u64,
    /// For each value of a correlation, and then for each lag.
    tables: Box<[[u8; 16]; 256]>,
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
            codes: [padded.clone(), padded.clone()],
            spins: padded,
            correlations: vec![0; lags],
            level: 0,
            record: u64::MAX,
            tables: Box::new([[0; 16]; 256]),
            lags: vec![[0; 16]; lags],
            ranks: Shorts::zeros::<V>(n.next_multiple_of(V::BYTES)),
            lanes: PhantomData,
        }
    }

    /// A cost is `|C_k|³`, scaled so that it is even and 32 at the record. The lowest bit tells that
    /// the correlation is not below the record.
    fn make_tables(&mut self, record: u64) {
        self.record = record;
        let cube = record.clamp(1, 1000).pow(3);
        let cost = |size: u64| (16 * size.pow(3) + cube / 2) / cube;
        for (index, table) in self.tables.iter_mut().enumerate() {
            let change = |code: usize| [0, -2, 2, 0][code % 4] + [0, -2, 2, 0][code / 4];
            let sizes: [u64; 16] =
                from_fn(|code| (i64::from(index as i8) + change(code)).unsigned_abs());
            let least = cost(sizes.into_iter().fold(u64::MAX, u64::min));
            *table = sizes
                .map(|size| 2 * (cost(size) - least).min(127) as u8 + u8::from(size >= record));
        }
    }

    #[inline(always)]
    fn set_spin(&mut self, i: usize, s: i8) {
        let (i, code) = (self.origin + i, 1 + i8::from(s < 0));
        (self.spins[i], self.codes[0][i], self.codes[1][i]) = (s, code, 4 * code);
    }

    #[inline(always)]
    fn update_level(&mut self) {
        let mut level = 0;
        for c in &self.correlations {
            level = c.abs().max(level);
        }
        self.level = level;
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
        let inversions = V::load(&self.spins[centre..]).shift_words_right(4) & V::splat(15);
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
    const LONGEST_HOLD: u64 = 4;

    fn moves(&self) -> usize {
        self.n
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        self.correlations.fill(0);
        for (i, &s) in spins.iter().enumerate() {
            self.set_spin(i, s);
            for (c, &later) in self.correlations.iter_mut().zip(&spins[i + 1..]) {
                *c += i16::from(s) * i16::from(later);
            }
        }
        self.update_level();
    }

    fn spins(&self) -> Vec<i8> {
        self.spins[self.origin..][..self.n].to_vec()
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
        for (table, c) in self.lags.iter_mut().zip(&self.correlations) {
            *table =
                self.tables[usize::from((*c).clamp(-MOST_CORRELATION, MOST_CORRELATION) as u8)];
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
        let centre = self.origin + position;
        let s = self.spins[centre];
        let neighbours = self.spins[centre + 1..].iter().zip(self.spins[..centre].iter().rev());
        for (c, (after, before)) in self.correlations.iter_mut().zip(neighbours) {
            *c -= i16::from(2 * s) * i16::from(after + before);
        }
        self.set_spin(position, -s);
        self.update_level();
    }
}
