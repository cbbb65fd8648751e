//! The cost `|C|^α` of one correlation after a flip, as a table of bytes for each value of `C`.
//!
//! A flip of the spin `s` changes `C` by `−2su`, where `u`, from −2 to 2, is the sum of the spins
//! that multiply `s` in it. So one look-up by `s` and `u` costs a whole vector of flips.

use crate::simd::Lanes;

/// The index of a table for `s = 1` and `u = 0`. That for `s = −1` is 8 more.
const CENTRE: usize = 2;

/// What to add to each `u` to have its index, for a vector of spins `s`.
#[inline(always)]
pub fn centres<V: Lanes>(spins: V) -> V {
    V::splat(CENTRE as i8 + 4).sub(V::splat(4).times_sign(spins))
}

/// The entry of a table for a flip that leaves the correlation as it is.
#[inline(always)]
pub fn unchanged(table: &[u8; 16]) -> u8 {
    table[CENTRE]
}

#[derive(Default)]
pub struct Costs {
    /// For `C` from `−top` to `top`. Each has its least entry taken off, to make the most of a byte.
    tables: Vec<[u8; 16]>,
    top: i32,
    /// Below this `|C|`, the tables are so nearly flat that the correlation can be left out.
    pub least: i16,
    /// How many further flips may be taken from one ranking. That many move a correlation too
    /// little to change its table much.
    pub reuses: usize,
}

impl Costs {
    /// `α = 2`, for a family whose peak is about `level`.
    pub fn of_energy(level: usize) -> Self {
        Self { least: 0, ..Self::new(2.0, level as i32 * 3 / 2 + 2, 255.0) }
    }

    /// For codes of `n` spins that are to get below the peak `level`.
    ///
    /// The further out the level is in the tail of random correlations, whose variance is `n`, the
    /// steeper the cost must be. The formula for `α` is fitted to its best values: about 3 for one
    /// code, 8 for 4 codes of 64 spins, and 16 for 20 codes of 240.
    pub fn of_peak(level: usize, n: usize) -> Self {
        let exponent = 1.9 + 2.6 * (level * level) as f64 / n as f64;
        // The rare greatest costs are clipped, which leaves more steps for the many small ones.
        Self::new(exponent.min(32.0), level as i32 + 2, 500.0)
    }

    /// The entries for `C = top` would span `range`, if they were not clipped to a byte.
    pub(super) fn new(exponent: f64, top: i32, range: f64) -> Self {
        let cost = |c: i32| (f64::from(c.abs()) / f64::from(top)).powf(exponent);
        let scale = range / (cost(top + 4) - cost((top - 4).max(0)));
        let table = |c: i32| {
            let costs = [-2, -1, 0, 1, 2].map(|u| cost(c - 2 * u));
            let (lowest, mut table) = (costs.into_iter().fold(f64::MAX, f64::min), [0; 16]);
            for (i, cost) in costs.into_iter().enumerate() {
                table[i] = (scale * (cost - lowest)).round() as u8;
                table[2 * CENTRE + 8 - i] = table[i];
            }
            table
        };
        let tables = Vec::from_iter((-top..=top).map(table));
        let least = tables[top as usize..].iter().take_while(|table| table[0] < 3).count();
        // The cost grows by a factor of e in `top / α`, and m flips move a correlation by about 2√m.
        let reuses = (f64::from(top) / exponent * 0.3).powi(2) as usize;
        Self { tables, top, reuses, least: least.min(i16::MAX as usize) as i16 }
    }

    /// A correlation beyond the top has the top's table.
    #[inline(always)]
    pub fn table(&self, c: i32) -> [u8; 16] {
        self.tables[(c.max(-self.top).min(self.top) + self.top) as usize]
    }
}
