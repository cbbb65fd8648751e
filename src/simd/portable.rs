//! Several 16-byte vectors side by side, with only the operations that every 64-bit processor has.
//! The `wide` crate supplies them, and plain code where there are none.

use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::{cast, cast_slice, cast_slice_mut};
use wide::{i8x16, i16x8, u8x16, u16x8, u64x2};

use super::{Kernel, Lanes, Parabola};

#[derive(Clone, Copy)]
struct Portable<const PARTS: usize>([u8x16; PARTS]);

pub fn run<const PARTS: usize, K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Portable<PARTS>>()
}

impl<const PARTS: usize> Portable<PARTS> {
    #[inline(always)]
    fn zip(mut self, other: Self, f: impl Fn(u8x16, u8x16) -> u8x16) -> Self {
        for (part, &other) in self.0.iter_mut().zip(&other.0) {
            *part = f(*part, other);
        }
        self
    }

    #[inline(always)]
    fn map(self, f: impl Fn(u8x16) -> u8x16) -> Self {
        self.zip(self, |part, _| f(part))
    }

    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        let mut parts = [u8x16::ZERO; PARTS];
        cast_slice_mut(&mut parts).copy_from_slice(&bytes[..Self::BYTES]);
        Self(parts)
    }

    #[inline(always)]
    fn write(self, bytes: &mut [u8]) {
        bytes[..Self::BYTES].copy_from_slice(cast_slice(&self.0));
    }

    /// All bits set in the negative bytes.
    #[inline(always)]
    fn signs(self) -> Self {
        self.map(|part| cast(cast::<_, i8x16>(part).simd_lt(i8x16::ZERO)))
    }
}

#[inline(always)]
fn shorts(part: u8x16) -> i16x8 {
    cast(part)
}

/// Implements methods of two vectors from functions of two parts.
macro_rules! by_parts {
    ($($method:ident $of_part:expr),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            self.zip(other, $of_part)
        }
    )*};
}

impl<const PARTS: usize> BitAnd for Portable<PARTS> {
    type Output = Self;
    by_parts!(bitand u8x16::bitand);
}

impl<const PARTS: usize> BitOr for Portable<PARTS> {
    type Output = Self;
    by_parts!(bitor u8x16::bitor);
}

impl<const PARTS: usize> BitXor for Portable<PARTS> {
    type Output = Self;
    by_parts!(bitxor u8x16::bitxor);
}

impl<const PARTS: usize> Lanes for Portable<PARTS> {
    const BYTES: usize = 16 * PARTS;

    by_parts!(
        and_not |a, b| a & !b,
        add |a, b| a + b,
        sub |a, b| a - b,
        saturating_add u8x16::saturating_add,
        max |a, b| cast(cast::<_, i8x16>(a).max(cast(b))),
        max_unsigned u8x16::max,
        min_unsigned u8x16::min,
        add_shorts |a, b| cast(shorts(a) + shorts(b)),
        sub_shorts |a, b| cast(shorts(a) - shorts(b)),
        mul_shorts |a, b| cast(shorts(a) * shorts(b)),
        mul_fractions |a, b| cast(shorts(a).mul_scale_round(shorts(b))),
        saturating_add_shorts |a, b| cast(shorts(a).saturating_add(shorts(b))),
        min_shorts |a, b| cast(shorts(a).min(shorts(b))),
        max_shorts |a, b| cast(shorts(a).max(shorts(b)))
    );

    #[inline(never)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(byte: i8) -> Self {
        Self([u8x16::splat(byte as u8); PARTS])
    }

    #[inline(always)]
    fn splat_short(short: i16) -> Self {
        Self([cast(i16x8::splat(short)); PARTS])
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        Self([cast(u64x2::splat(word)); PARTS])
    }

    #[inline(always)]
    fn load(bytes: &[i8]) -> Self {
        Self::read(cast_slice(bytes))
    }

    #[inline(always)]
    fn load_words(words: &[u64]) -> Self {
        Self::read(cast_slice(words))
    }

    #[inline(always)]
    fn store(self, bytes: &mut [i8]) {
        self.write(cast_slice_mut(bytes));
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64]) {
        self.write(cast_slice_mut(words));
    }

    #[inline(always)]
    fn is_all_ones(self) -> bool {
        self.0.iter().copied().fold(u8x16::MAX, u8x16::bitand) == u8x16::MAX
    }

    #[inline(always)]
    fn shift_words_left(self, bits: u32) -> Self {
        self.map(|part| cast(cast::<_, u64x2>(part) << bits))
    }

    #[inline(always)]
    fn shift_words_right(self, bits: u32) -> Self {
        self.map(|part| cast(cast::<_, u64x2>(part) >> bits))
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        let add_halves = |v: Self, bits, mask| {
            (v & Self::splat(mask)).add(v.shift_words_right(bits) & Self::splat(mask))
        };
        add_halves(add_halves(add_halves(self, 1, 0x55), 2, 0x33), 4, 0x0F)
    }

    #[inline(always)]
    fn times_sign(self, sign: Self) -> Self {
        (self & Self::zero().sub(sign).signs()).sub(self & sign.signs())
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16]) -> Self {
        self.map(|part| u8x16::new(*table).shuffle_wrapping(part))
    }

    #[inline(always)]
    fn parabola(self, f: &Parabola) -> Self {
        let z = Self::splat(15).and_not(self.signs()) & self;
        // SSE2 multiplies no bytes, so the even and the odd ones take turns.
        let product = z.zip(z.add(Self::splat(f.linear as i8)), |a, b| {
            let (a, b, low): (u16x8, u16x8, _) = (cast(a), cast(b), u16x8::splat(255));
            cast(((a * b) & low) | ((a >> 8) * (b & !low)))
        });
        product.shift_words_right(f.shift.into()) & Self::splat((255u8 >> f.shift) as i8)
    }

    #[inline(always)]
    fn negative_bytes(self) -> u64 {
        self.0
            .iter()
            .rev()
            .fold(0, |all, &part| all << 16 | u64::from(cast::<_, i8x16>(part).to_bitmask()))
    }

    #[inline(always)]
    fn at_most(self, limit: u8) -> u64 {
        self.map(|part| part.min(u8x16::splat(limit)).simd_eq(part)).negative_bytes()
    }
}
