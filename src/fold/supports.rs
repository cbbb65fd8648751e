//! Stage 1: one support for each class under `i → ui + t (mod L)`, and the units of work.
//!
//! A support is a set of positions, held in the low `L` bits of a word. The least word of a class
//! stands for it. Its **head** is the word without its last six bits, and unit `i` holds the
//! supports whose head leaves the remainder `i` on division by a prime. Least words crowd into a
//! few regions, and the prime deals those out evenly.

use num_integer::gcd;

use super::MAX_HALF;
use crate::simd::{SetBits, low_bits};

const TAIL_BITS: usize = 6;

/// The images of each byte of a word under `i → ui`.
type Decimation = [[u64; 256]; MAX_HALF.div_ceil(8)];

pub struct Supports {
    half: usize,
    units: u64,
    /// For the multipliers other than 1.
    decimations: Vec<Decimation>,
}

impl Supports {
    pub fn new(half: usize) -> Self {
        let mut units = ((3u64 << (half / 2)) / 4).max(2);
        while (2..units).take_while(|d| d * d <= units).any(|d| units.is_multiple_of(d)) {
            units += 1;
        }
        let multipliers = (2..half).filter(|&u| gcd(u, half) == 1);
        Self { half, units, decimations: multipliers.map(|u| decimation(u, half)).collect() }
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
            // A subset has a smaller image still, so one test can rule out a whole head.
            if self.is_too_heavy(least) || self.has_image_below(least | low_bits(tail), least) {
                continue;
            }
            for support in least..least + (1 << tail) {
                let can_be_least = support % 2 == 1 || support == 0;
                if can_be_least
                    && !self.is_too_heavy(support)
                    && !self.has_image_below(support, support)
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

    #[inline(always)]
    fn has_image_below(&self, word: u64, bound: u64) -> bool {
        if self.has_rotation_below(word, bound) {
            return true;
        }
        for table in &self.decimations {
            let image = table
                .iter()
                .zip(word.to_le_bytes())
                .fold(0, |image, (images, byte)| image | images[usize::from(byte)]);
            if self.has_rotation_below(image, bound) {
                return true;
            }
        }
        false
    }

    /// Only a rotation that opens with as many zeros as `bound` can be below it.
    #[inline(always)]
    fn has_rotation_below(&self, word: u64, bound: u64) -> bool {
        let (half, all) = (self.half, low_bits(self.half));
        let rotate = |word: u64, by: usize| (word << by | word >> (half - by)) & all;
        let zeros = bound.leading_zeros() as usize - (64 - half);
        // Each bit of `starts` heads a run of `run` zeros.
        let (mut starts, mut run) = if zeros == 0 { (all, 0) } else { (!word & all, 1) };
        while run < zeros {
            let more = run.min(zeros - run);
            starts &= rotate(starts, more);
            run += more;
        }
        SetBits(starts).any(|start| rotate(word, half - 1 - start) < bound)
    }
}

fn decimation(multiplier: usize, half: usize) -> Decimation {
    let mut table = [[0; 256]; _];
    for position in 0..half {
        let (images, bit) = (&mut table[position / 8], 1 << (position % 8));
        for lower in 0..bit {
            images[bit + lower] = images[lower] | 1 << (position * multiplier % half);
        }
    }
    table
}
