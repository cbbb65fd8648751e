//! Vectors of lanes, and the choice of instruction set at run time.
//!
//! A kernel is written once, generic over [`Lanes`], and [`Backend::run`] compiles it for each
//! back end. A back end holds nothing but thin lane operations, and this module is the only home
//! of `unsafe`. The vector types are private, so one exists only below a `run` that has checked
//! the processor.
//!
//! Code that handles vectors must be inlined into a function that has the back end's target
//! features. So mark it `#[inline(always)]`, and start a new function with [`Lanes::outlined`].

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod backend;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
#[cfg(test)]
mod tests;
mod transpose;

use std::ops::{BitAnd, BitOr, BitXor};

pub use backend::Backend;
pub use transpose::{item_in_lane, transpose};

const _: () =
    assert!(cfg!(target_endian = "little"), "the kernels see words as little-endian bytes");

/// The bytes of the widest vector.
pub const MAX_WIDTH: usize = 64;

/// A computation that runs on any back end. Mark `run` as `#[inline(always)]`.
pub trait Kernel {
    type Output;
    fn run<V: Lanes>(self) -> Self::Output;
}

/// `f(z)` for `z` in `0..16`, where `f(z) = (z² + linear·z) >> shift`.
#[derive(Clone, Copy, Debug)]
pub struct Parabola {
    linear: u8,
    shift: u8,
    table: [u8; 16],
}

impl Parabola {
    /// `z²`
    pub const SQUARE: Self = Self::new(0, 0);
    /// `z(z + 1)`
    pub const PRONIC: Self = Self::new(1, 0);
    /// `z(z + 1)/2`
    pub const TRIANGULAR: Self = Self::new(1, 1);
    /// `⌊z²/4⌋`
    pub const QUARTER_SQUARE: Self = Self::new(0, 2);

    const fn new(linear: u8, shift: u8) -> Self {
        let mut table = [0; 16];
        let mut z = 0;
        while z < 16 {
            table[z as usize] = (z * (z + linear)) >> shift;
            z += 1;
        }
        Self { linear, shift, table }
    }
}

/// A vector, seen as single bits, as bytes, as 16-bit shorts or as 64-bit words, little-endian.
pub trait Lanes:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + 'static
{
    const BYTES: usize;
    const SHORTS: usize = Self::BYTES / 2;
    const WORDS: usize = Self::BYTES / 8;
    const BITS: usize = Self::BYTES * 8;

    /// Calls `body` as a function of its own that has this back end's target features. Mark the
    /// closure `#[inline(always)]`.
    fn outlined<R>(body: impl FnOnce() -> R) -> R;

    fn splat(byte: i8) -> Self;
    fn splat_short(short: i16) -> Self;
    fn splat_word(word: u64) -> Self;
    /// Reads the start of a slice, and panics if that is too short. The next three do likewise.
    fn load(bytes: &[i8]) -> Self;
    fn load_words(words: &[u64]) -> Self;
    fn store(self, bytes: &mut [i8]);
    fn store_words(self, words: &mut [u64]);

    /// `self & !other`
    fn and_not(self, other: Self) -> Self;
    fn is_all_ones(self) -> bool;
    fn shift_words_left(self, bits: u32) -> Self;
    fn shift_words_right(self, bits: u32) -> Self;

    /// Wraps around, as does [`Lanes::sub`].
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    /// Of unsigned bytes.
    fn saturating_add(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    fn max_unsigned(self, other: Self) -> Self;
    fn min_unsigned(self, other: Self) -> Self;
    /// The number of set bits of each byte.
    fn count_ones(self) -> Self;
    /// The product with bytes that are −1, 0 or 1.
    fn times_sign(self, sign: Self) -> Self;
    /// The entry of a table for each byte. The bytes must be from 0 to 15.
    fn look_up(self, table: &[u8; 16]) -> Self;
    /// 0 for a negative byte `z`, else `f(z mod 16)`, which never exceeds `f(z)`.
    fn parabola(self, f: &Parabola) -> Self;
    /// Bit `i` tells whether byte `i` is negative.
    fn negative_bytes(self) -> u64;
    /// Bit `i` tells whether unsigned byte `i` is at most `limit`.
    fn at_most(self, limit: u8) -> u64;

    /// Wraps around, as do the next two.
    fn add_shorts(self, other: Self) -> Self;
    fn sub_shorts(self, other: Self) -> Self;
    fn mul_shorts(self, other: Self) -> Self;
    /// The product of shorts divided by 2¹⁵ and rounded, halves upwards. Not for `i16::MIN`.
    fn mul_fractions(self, other: Self) -> Self;
    fn saturating_add_shorts(self, other: Self) -> Self;
    fn min_shorts(self, other: Self) -> Self;
    fn max_shorts(self, other: Self) -> Self;

    /// The products of unsigned bytes with bytes that are −1, 0 or 1, added in pairs to make shorts.
    #[inline(always)]
    fn sum_signed_pairs(self, signs: Self) -> Self {
        let (low_byte, sign_bit) = (Self::splat_short(255), Self::splat_short(128));
        let low_signs = ((signs & low_byte) ^ sign_bit).sub_shorts(sign_bit);
        let high_signs = ((signs.shift_words_right(8) & low_byte) ^ sign_bit).sub_shorts(sign_bit);
        let high_products = (self.shift_words_right(8) & low_byte).mul_shorts(high_signs);
        (self & low_byte).mul_shorts(low_signs).add_shorts(high_products)
    }

    /// Clamps the shorts to unsigned bytes. The shorts `a, b` then become the bytes `a, b, a, b`.
    #[inline(always)]
    fn narrow_pairs_twice(self) -> Self {
        let bytes = self.max_shorts(Self::zero()).min_shorts(Self::splat_short(255));
        let pairs = (bytes | bytes.shift_words_right(8)) & Self::splat_word(0x0000_FFFF_0000_FFFF);
        pairs | pairs.shift_words_left(16)
    }

    /// The first, third, fifth and so on of the shorts of both vectors.
    #[inline(always)]
    fn even_shorts(self, next: Self) -> Self {
        let mut shorts = [0; MAX_WIDTH];
        self.store_shorts(&mut shorts);
        next.store_shorts(&mut shorts[Self::SHORTS..]);
        Self::load_shorts(&std::array::from_fn::<_, { MAX_WIDTH / 2 }, _>(|i| shorts[2 * i]))
    }

    #[inline(always)]
    fn load_shorts(shorts: &[i16]) -> Self {
        Self::load(bytemuck::cast_slice(shorts))
    }

    #[inline(always)]
    fn store_shorts(self, shorts: &mut [i16]) {
        self.store(bytemuck::cast_slice_mut(shorts));
    }

    #[inline(always)]
    fn zero() -> Self {
        Self::splat(0)
    }

    /// All bits set, or none.
    #[inline(always)]
    fn fill(bit: bool) -> Self {
        Self::splat(-i8::from(bit))
    }
}

/// A word whose lowest `count` bits are set, for `count` up to 64.
#[inline(always)]
pub fn low_bits(count: usize) -> u64 {
    if count >= 64 { u64::MAX } else { (1 << count) - 1 }
}

/// The positions of the set bits of a word, ascending.
#[derive(Clone, Copy)]
pub struct SetBits(pub u64);

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let position = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(position)
    }
}

/// The number of set bits of each nibble.
#[cfg(target_arch = "x86_64")]
const NIBBLE_ONES: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// Implements the bit operators of a vector type from the intrinsics that serve them.
#[cfg(target_arch = "x86_64")]
macro_rules! bit_operators {
    ($vector:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl std::ops::$operator for $vector {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: a vector exists only where its instruction set was detected.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}

/// Implements methods of two vectors that are one intrinsic each.
#[cfg(target_arch = "x86_64")]
macro_rules! binary_methods {
    ($($method:ident $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            // SAFETY: a vector exists only where its instruction set was detected.
            Self(unsafe { $intrinsic(self.0, other.0) })
        }
    )*};
}

#[cfg(target_arch = "x86_64")]
use {binary_methods, bit_operators};
