//! Survivors of a vector test, noted and read back without a branch on any single one.
//!
//! A few lanes in a hundred survive, at random, so a loop over each mask would spend its time on
//! mispredictions.

/// Masks of lanes, each with a tag that tells where it came from.
pub struct Sparse<const CAPACITY: usize> {
    entries: [(u64, u64); CAPACITY],
    len: usize,
}

impl<const CAPACITY: usize> Sparse<CAPACITY> {
    pub fn new() -> Self {
        Self { entries: [(0, 0); CAPACITY], len: 0 }
    }

    /// How many more masks fit.
    #[inline(always)]
    pub fn room(&self) -> usize {
        CAPACITY - 1 - self.len
    }

    #[inline(always)]
    pub fn extend(&mut self, entries: impl Iterator<Item = (u64, u64)>) {
        let mut len = self.len;
        for entry in entries {
            self.entries[len] = entry;
            len += usize::from(entry.0 != 0);
        }
        self.len = len;
    }

    /// Removes every lane, and yields it with its tag.
    #[inline(always)]
    pub fn drain(&mut self) -> Drain<'_> {
        let len = std::mem::take(&mut self.len);
        Drain { lanes: self.entries[0].0, entries: &self.entries[..=len], index: 0 }
    }
}

pub struct Drain<'a> {
    /// The masks with their tags, and one more entry, so that `next` can always read one ahead.
    entries: &'a [(u64, u64)],
    index: usize,
    /// What is left of the current entry.
    lanes: u64,
}

impl Iterator for Drain<'_> {
    type Item = (usize, u64);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (next_lanes, _) = *self.entries.get(self.index + 1)?;
        let item = (self.lanes.trailing_zeros() as usize % 64, self.entries[self.index].1);
        let rest = self.lanes & self.lanes.wrapping_sub(1);
        self.index += usize::from(rest == 0);
        self.lanes = std::hint::select_unpredictable(rest == 0, next_lanes, rest);
        Some(item)
    }
}
