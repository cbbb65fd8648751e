//! A sum over the spins of a half, tabulated eight spins at a time.

use std::ops::Range;

pub struct ByteTables<T>(Vec<[T; 256]>);

impl<T> ByteTables<T> {
    /// `part` gives what a range of bits of a half adds to the sum.
    pub fn new(spins: usize, part: impl Fn(Range<usize>, u64) -> T) -> Self {
        let table = |first: usize| {
            std::array::from_fn(|byte| part(first..spins.min(first + 8), (byte as u64) << first))
        };
        Self((0..spins.max(1)).step_by(8).map(table).collect())
    }

    #[inline(always)]
    pub fn parts(&self, half: u64) -> impl Iterator<Item = &T> {
        self.0.iter().zip(half.to_le_bytes()).map(|(table, byte)| &table[usize::from(byte)])
    }
}
