//! A skew-symmetric sequence as its even and its odd spins.
//!
//! Spins are numbered from the centre, `s_{−l} = (−1)^l s_l` for `l < n`. A half is a word whose
//! bit `i` is set if its spin `i` from the centre is negative. The sign of each half is free, so
//! its outermost spin is positive.

use crate::sequence::{skew_symmetric, spin};
use crate::simd::low_bits;

/// Of a spin's number `l`, or of a frequency's number `j`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
}

impl Parity {
    pub const BOTH: [Self; 2] = [Self::Even, Self::Odd];
}

/// The spins of one parity.
#[derive(Clone, Copy)]
pub struct HalfLayout {
    pub n: usize,
    pub parity: Parity,
}

impl HalfLayout {
    pub fn spins(self) -> usize {
        (self.n + 1 - self.parity as usize) / 2
    }

    /// The halves are the numbers with this many bits.
    pub fn free_spins(self) -> usize {
        self.spins().saturating_sub(1)
    }

    /// `l`
    pub fn place(self, bit: usize) -> usize {
        2 * bit + self.parity as usize
    }

    /// The same spins, or all of them negated, so that the outermost is positive.
    pub fn upright(self, bits: u64) -> u64 {
        if bits >> self.free_spins() == 0 { bits } else { bits ^ low_bits(self.spins()) }
    }
}

/// An even and an odd half, which together are one symmetry class.
#[derive(Clone, Copy, Debug)]
pub struct Pair(pub [u64; 2]);

impl Pair {
    pub fn sequence(self, n: usize) -> Vec<i8> {
        let head: Vec<_> = (0..n).rev().map(|l| spin(self.0[l % 2] >> (l / 2) & 1 == 1)).collect();
        skew_symmetric(&head)
    }
}
