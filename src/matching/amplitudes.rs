//! The amplitudes of a half at the frequencies `θ_j = πj/2n` of one parity, in fixed point.
//!
//! The even half has `U = s_0 + 2 Σ s_l cos lθ`, and the odd half `V = 2 Σ s_l sin lθ`.

use std::f64::consts::PI;

use super::MAX_LENGTH;
use super::byte_tables::ByteTables;
use super::halves::{HalfLayout, Parity};
use crate::sequence::spin;
use crate::simd::Lanes;

/// The most frequencies of one parity.
pub const MAX_FREQUENCIES: usize = MAX_LENGTH.div_ceil(4) + 1;
/// An amplitude of 1 is `2^AMPLITUDE_BITS`.
pub const AMPLITUDE_BITS: u32 = 8;
/// No amplitude is further than this from the truth: up to six tables each round by a half.
pub const AMPLITUDE_ERROR: i32 = 4;
const COSINE_BITS: u32 = 20;

/// `|U|` or `|V|` at each of the [`Frequencies`], and then zeros.
pub type Amplitudes = [i16; MAX_FREQUENCIES];

/// The `j` in `0..=n` of one parity: those inside, in ascending order, and then the ends.
pub struct Frequencies {
    pub numbers: Vec<usize>,
    /// How many are inside.
    pub inner: usize,
    /// `w`: 2 inside, 1 at the ends, and then zeros. They add up to `n`.
    pub weights: [i32; MAX_FREQUENCIES],
}

impl Frequencies {
    pub fn new(n: usize, parity: Parity) -> Self {
        let all = (parity as usize..=n).step_by(2);
        let (inner, ends): (Vec<_>, Vec<_>) = all.partition(|j| j % n != 0);
        let (inner, numbers) = (inner.len(), [inner, ends].concat());
        let weight = |index| i32::from(index < inner) + i32::from(index < numbers.len());
        Self { weights: std::array::from_fn(weight), inner, numbers }
    }

    pub fn index_of(&self, j: usize) -> Option<usize> {
        self.numbers.iter().position(|&number| number == j)
    }
}

/// `2^COSINE_BITS cos(πt/2n)`. None is near the middle between two integers, so all machines round
/// it alike.
pub fn scaled_cosine(t: usize, n: usize) -> f64 {
    (PI * t as f64 / (2 * n) as f64).cos() * f64::from(1 << COSINE_BITS)
}

/// [`MAX_FREQUENCIES`], rounded up to whole vectors of shorts on every back end.
const ROOM: usize = 64;

#[repr(align(64))]
struct Part([i16; ROOM]);

pub struct AmplitudeTables {
    tables: ByteTables<Part>,
    frequencies: usize,
}

impl AmplitudeTables {
    pub fn new(layout: HalfLayout, frequencies: &Frequencies) -> Self {
        let n = layout.n;
        let cosines: Vec<_> = (0..4 * n).map(|t| scaled_cosine(t, n).round() as i32).collect();
        let wave = |bit: usize| -> [i32; ROOM] {
            let l = layout.place(bit);
            // A sine is a cosine three quarters of a turn later.
            let (height, phase) = (if l == 0 { 1 } else { 2 }, l % 2 * 3 * n);
            let at = |j| height * cosines[(l * j + phase) % (4 * n)];
            std::array::from_fn(|index| frequencies.numbers.get(index).map_or(0, at))
        };
        let waves: Vec<_> = (0..layout.spins()).map(wave).collect();
        let shift = COSINE_BITS - AMPLITUDE_BITS;
        let tables = ByteTables::new(layout.spins(), |bits, half| {
            let mut sums = [1 << (shift - 1); ROOM];
            for bit in bits {
                let sign = i32::from(spin(half >> bit & 1 == 1));
                sums.iter_mut().zip(waves[bit]).for_each(|(sum, wave)| *sum += sign * wave);
            }
            Part(sums.map(|sum| (sum >> shift) as i16))
        });
        Self { tables, frequencies: frequencies.numbers.len() }
    }

    #[inline(always)]
    pub fn of<V: Lanes>(&self, half: u64) -> Amplitudes {
        let mut amplitudes = [0; ROOM];
        for lane in (0..ROOM).step_by(V::SHORTS).filter(|&lane| lane < self.frequencies) {
            let mut sum = V::zero();
            for Part(part) in self.tables.parts(half) {
                sum = sum.add_shorts(V::load_shorts(&part[lane..]));
            }
            sum.max_shorts(V::zero().sub_shorts(sum)).store_shorts(&mut amplitudes[lane..]);
        }
        *amplitudes.first_chunk().unwrap()
    }
}
