//! `Q_j/2` modulo 8 at the cuts of a batch of rings, with one ring a bit lane.
//!
//! Cut a ring, and let `z_j` of the products of lag `j` across the cut be negative, and `D_j` of all
//! its products of that lag. Then `Q_j/2 = L − j − D_j + 2z_j`. A hole changes nothing in this but
//! that its products are left out. Decimation only permutes the `D_j`, and `z_j` slides from one cut
//! to the next in constant time.

use super::tally::{Mod4, Tally};
use super::{MAX_HALF, MAX_LENGTH};
use crate::simd::{Lanes, MAX_WIDTH, transpose};

/// A number modulo 8 in each bit lane. For `Q_j/2`, `zeta` is the `ζ` of the tally.
#[derive(Clone, Copy)]
pub struct Mod8<V> {
    odd: V,
    pub zeta: Mod4<V>,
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
pub struct Planes<V> {
    /// The ring, and room for a transposed word past its first half.
    spins: [V; MAX_HALF + 64],
    /// `D_k` of the ring as it came.
    negative: [Mod8<V>; MAX_HALF],
    /// The decimated ring, from half a turn before its start to half a turn after its end.
    line: [V; 2 * MAX_LENGTH],
    /// `L − j − D_j` of the decimated ring.
    pub uncut: [Mod8<V>; MAX_HALF],
    /// `ζ` of the sliding lags at the current cut.
    pub sliding: [Mod4<V>; MAX_HALF],
}

#[inline(always)]
pub fn add_floor<V: Lanes, const DIGITS: usize>(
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
    pub fn new() -> Self {
        Self {
            spins: [V::zero(); _],
            negative: [Mod8::splat(0); _],
            line: [V::zero(); _],
            uncut: [Mod8::splat(0); _],
            sliding: [Mod4::zero(); _],
        }
    }

    /// Takes rings, as the negative spins of their two halves.
    #[inline(always)]
    pub fn load(&mut self, halves: &[[u64; 8 * MAX_WIDTH]; 2], half: usize, has_hole: bool) {
        for (words, start) in halves.iter().zip([0, half]) {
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
    pub fn decimate(&mut self, sources: &[u8], half: usize) {
        for (plane, &source) in self.line.iter_mut().zip(sources) {
            *plane = self.spins[usize::from(source)];
        }
        for j in 1..half {
            self.uncut[j] = self.uncut(sources, half, j);
        }
    }

    /// `Q_j/2` for the cut before `line[cut]`, without the first `skipped` products across it.
    #[inline(always)]
    pub fn count(&self, mut value: Mod8<V>, cut: usize, j: usize, skipped: usize) -> Mod8<V> {
        for (&before, &after) in
            self.line[cut - j + skipped..cut].iter().zip(&self.line[cut + skipped..])
        {
            value.zeta.add(before ^ after);
        }
        value
    }

    /// Tallies the sliding lags at the cut before `line[cut]`, and moves them to the next cut.
    #[inline(always)]
    pub fn slide<const DIGITS: usize>(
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
    pub fn cut_at_hole<const DIGITS: usize>(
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
