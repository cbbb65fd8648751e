//! Stage 1: one support for each class under `i → ui + t (mod L)`, and the units of work.
//!
//! A support is a set of positions, held in the low `L` bits of a word. The least word of a class
//! stands for it. Its **head** is the word without its last six bits, and unit `i` holds the
//! supports whose head leaves the remainder `i` on division by a prime.

use super::MAX_HALF;
use crate::affine::{Affine, prime_from};

const TAIL_BITS: usize = 6;

pub struct Supports {
    half: usize,
    units: u64,
    affine: Affine<{ MAX_HALF.div_ceil(8) }>,
}

impl Supports {
    pub fn new(half: usize) -> Self {
        Self { half, units: prime_from((3 << (half / 2)) / 4), affine: Affine::new(half) }
    }

    pub fn units(&self) -> u64 {
        self.units
    }

    /// Replaces `supports` by those of a unit.
    #[inline(always)]
    pub fn list(&self, unit: u64, supports: &mut Vec<u64>) {
        supports.clear();
        let tail = TAIL_BITS.min(self.half);
        for head in (unit..1 << (self.half - tail)).step_by(self.units as usize) {
            let least = head << tail;
            if self.is_too_heavy(least) || !self.affine.may_be_least(least, tail) {
                continue;
            }
            for support in least..least + (1 << tail) {
                let can_be_least = support % 2 == 1 || support == 0;
                if can_be_least
                    && !self.is_too_heavy(support)
                    && self.affine.may_be_least(support, 0)
                {
                    supports.push(support);
                }
            }
        }
    }

    /// For odd `L`, alternating the signs exchanges a support with its complement.
    #[inline(always)]
    fn is_too_heavy(&self, support: u64) -> bool {
        self.half % 2 == 1 && 2 * support.count_ones() as usize > self.half
    }
}
