//! Plain arrays, shaped for the auto-vectoriser: no table look-ups, and no branches on lanes.

use std::ops::{BitAnd, BitOr, BitXor};

use super::{Kernel, Lanes, Parabola, highest_bits};

#[derive(Clone, Copy)]
#[repr(align(16))]
struct Portable<const BYTES: usize>([i8; BYTES]);

pub fn run<const BYTES: usize, K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Portable<BYTES>>()
}

impl<const BYTES: usize> Portable<BYTES> {
    #[inline(always)]
    fn zip(mut self, other: Self, f: impl Fn(i8, i8) -> i8) -> Self {
        for i in 0..BYTES {
            self.0[i] = f(self.0[i], other.0[i]);
        }
        self
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        u64::from_le(bytemuck::pod_read_unaligned(bytemuck::cast_slice(&self.0[8 * index..][..8])))
    }

    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u64) -> Self {
        let mut bytes = [0; BYTES];
        for (index, chunk) in bytes.chunks_exact_mut(8).enumerate() {
            chunk.copy_from_slice(bytemuck::cast_slice(&word(index).to_le_bytes()));
        }
        Self(bytes)
    }
}

macro_rules! bit_operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<const BYTES: usize> $operator for Portable<BYTES> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, i8::$method)
            }
        }
    )*};
}

bit_operators!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const BYTES: usize> Lanes for Portable<BYTES> {
    const BYTES: usize = BYTES;

    #[inline(never)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(byte: i8) -> Self {
        Self([byte; BYTES])
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        Self::from_words(|_| word)
    }

    #[inline(always)]
    fn load(bytes: &[i8]) -> Self {
        let mut vector = Self::zero();
        vector.0.copy_from_slice(&bytes[..BYTES]);
        vector
    }

    #[inline(always)]
    fn load_words(words: &[u64]) -> Self {
        let words = &words[..Self::WORDS];
        Self::from_words(|index| words[index])
    }

    #[inline(always)]
    fn store(self, bytes: &mut [i8]) {
        bytes[..BYTES].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64]) {
        for (index, word) in words[..Self::WORDS].iter_mut().enumerate() {
            *word = self.word(index);
        }
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        self.zip(other, |a, b| a & !b)
    }

    #[inline(always)]
    fn is_all_ones(self) -> bool {
        self.0.iter().fold(-1, |all, byte| all & byte) == -1
    }

    #[inline(always)]
    fn shift_words_left(self, bits: u32) -> Self {
        Self::from_words(|index| self.word(index) << bits)
    }

    #[inline(always)]
    fn shift_words_right(self, bits: u32) -> Self {
        Self::from_words(|index| self.word(index) >> bits)
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, i8::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, i8::wrapping_sub)
    }

    #[inline(always)]
    fn saturating_add(self, other: Self) -> Self {
        self.zip(other, |a, b| (a as u8).saturating_add(b as u8) as i8)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, i8::max)
    }

    #[inline(always)]
    fn max_unsigned(self, other: Self) -> Self {
        self.zip(other, |a, b| (a as u8).max(b as u8) as i8)
    }

    #[inline(always)]
    fn min_unsigned(self, other: Self) -> Self {
        self.zip(other, |a, b| (a as u8).min(b as u8) as i8)
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        self.zip(self, |a, _| a.count_ones() as i8)
    }

    #[inline(always)]
    fn times_sign(self, sign: Self) -> Self {
        self.zip(sign, |a, sign| (a & -i8::from(sign > 0)).wrapping_sub(a & -i8::from(sign < 0)))
    }

    #[inline(always)]
    fn parabola(self, f: &Parabola) -> Self {
        let product = self.zip(self, |z, _| {
            let z = (z & 15 & !(z >> 7)) as u8;
            z.wrapping_mul(z.wrapping_add(f.linear)) as i8
        });
        match f.shift {
            0 => product,
            shift => product.shift_words_right(shift.into()) & Self::splat((255u8 >> shift) as i8),
        }
    }

    #[inline(always)]
    fn negative_bytes(self) -> u64 {
        (0..Self::WORDS).fold(0, |all, i| all | highest_bits(self.word(i)) << (8 * i))
    }

    #[inline(always)]
    fn at_most(self, limit: u8) -> u64 {
        self.zip(self, |a, _| -i8::from(a as u8 <= limit)).negative_bytes()
    }
}
