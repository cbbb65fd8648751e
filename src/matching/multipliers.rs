//! The maps `l → ml` of the spins, which permute the frequencies of one parity.
//!
//! A multiplier `m` is odd, prime to `n` and less than `n`. The image of a half has at frequency
//! `j` the power that the half has at `mj`, so a pair and its image have the same half energy.

use num_integer::gcd;

use super::byte_tables::ByteTables;
use super::halves::{HalfLayout, Parity};

pub fn multipliers(n: usize) -> impl Iterator<Item = usize> {
    (1..n.max(2)).step_by(2).filter(move |&m| gcd(m, n) == 1)
}

/// The frequency in `0..=n` at which every half has the same power as at `mj`.
pub fn times(m: usize, j: usize, n: usize) -> usize {
    let j = m * j % (2 * n);
    j.min(2 * n - j)
}

/// One multiplier at work on the even or on the odd halves.
pub struct Image(ByteTables<u64>);

impl Image {
    pub fn new(m: usize, layout: HalfLayout, frequencies: Parity) -> Self {
        let n = layout.n;
        let (odd_spins, odd_frequencies) =
            (layout.parity == Parity::Odd, frequencies == Parity::Odd);
        let moved = |bit: usize| {
            let t = m * layout.place(bit) % (4 * n);
            let (t, flips) = (t % (2 * n), t >= 2 * n && odd_frequencies);
            if t > n { (2 * n - t, flips ^ odd_spins ^ odd_frequencies) } else { (t, flips) }
        };
        let moves: Vec<_> = (0..layout.spins()).map(moved).collect();
        // `upright` is linear over GF(2), so it may be applied to each part.
        Self(ByteTables::new(layout.spins(), |bits, half| {
            let image =
                |bit: usize| (half >> bit & 1 ^ u64::from(moves[bit].1)) << (moves[bit].0 / 2);
            layout.upright(bits.map(image).sum())
        }))
    }

    #[inline(always)]
    pub fn of(&self, half: u64) -> u64 {
        self.0.parts(half).fold(0, |image, part| image ^ part)
    }
}
