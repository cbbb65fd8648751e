//! What stage 2 hands to stage 3, at even and at odd lengths.

use super::lists::List;
use super::side::Side;
use crate::Result;

/// The two sides of a support, with a list of each.
pub struct Pairing<'a> {
    pub sides: [&'a Side; 2],
    pub lists: [&'a List; 2],
    /// The least `ΣP_k²` that the support allows.
    pub floor: i32,
    /// The excess that the two sides may have together.
    pub limit: usize,
}

impl Pairing<'_> {
    /// Calls `take` with the negative spins of the two halves of each ring, and its excess.
    #[inline(always)]
    pub fn rings(&self, mut take: impl FnMut([u64; 2], usize) -> Result) -> Result {
        let twist = self.sides[0].second_turn(0) | self.sides[1].second_turn(0);
        for (small_excess, small_patterns) in self.lists[0].up_to(self.limit) {
            for (large_excess, large_patterns) in self.lists[1].up_to(self.limit - small_excess) {
                for a in small_patterns {
                    for b in large_patterns {
                        take([a | b, (a | b) ^ twist], small_excess + large_excess)?;
                    }
                }
            }
        }
        Ok(())
    }
}
