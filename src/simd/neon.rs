//! 32 bytes with NEON, as two registers side by side.
//!
//! Every `unsafe` block here calls an intrinsic of that instruction set on values. This is sound
//! because the module is compiled only for targets that always have NEON.

#![allow(clippy::undocumented_unsafe_blocks)]

use std::arch::aarch64::*;
use std::ops::{BitAnd, BitOr, BitXor};

use bytemuck::{Pod, bytes_of, cast, cast_slice, cast_slice_mut, pod_read_unaligned};

use super::{Kernel, Lanes, Parabola};

#[derive(Clone, Copy)]
struct Neon([uint8x16_t; 2]);

pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Neon>()
}

/// Implements methods of two vectors that are one intrinsic on each register.
macro_rules! by_registers {
    ($($method:ident $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $method(self, other: Self) -> Self {
            let ([a, b], [c, d]) = (self.0, other.0);
            Self(cast(unsafe { [$intrinsic(cast(a), cast(c)), $intrinsic(cast(b), cast(d))] }))
        }
    )*};
}

impl BitAnd for Neon {
    type Output = Self;
    by_registers!(bitand vandq_u8);
}

impl BitOr for Neon {
    type Output = Self;
    by_registers!(bitor vorrq_u8);
}

impl BitXor for Neon {
    type Output = Self;
    by_registers!(bitxor veorq_u8);
}

impl Lanes for Neon {
    const BYTES: usize = 32;

    by_registers!(
        and_not vbicq_u8,
        add vaddq_u8,
        sub vsubq_u8,
        saturating_add vqaddq_u8,
        max vmaxq_s8,
        max_unsigned vmaxq_u8,
        min_unsigned vminq_u8,
        times_sign vmulq_s8,
        add_shorts vaddq_s16,
        sub_shorts vsubq_s16,
        mul_shorts vmulq_s16,
        mul_fractions vqrdmulhq_s16,
        saturating_add_shorts vqaddq_s16,
        min_shorts vminq_s16,
        max_shorts vmaxq_s16
    );

    #[inline(never)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        body()
    }

    #[inline(always)]
    fn splat(byte: i8) -> Self {
        Self::twice(unsafe { vdupq_n_s8(byte) })
    }

    #[inline(always)]
    fn splat_short(short: i16) -> Self {
        Self::twice(unsafe { vdupq_n_s16(short) })
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        Self::twice(unsafe { vdupq_n_u64(word) })
    }

    #[inline(always)]
    fn load(bytes: &[i8]) -> Self {
        Self(pod_read_unaligned(cast_slice(&bytes[..Self::BYTES])))
    }

    #[inline(always)]
    fn load_words(words: &[u64]) -> Self {
        Self::load(cast_slice(words))
    }

    #[inline(always)]
    fn store(self, bytes: &mut [i8]) {
        bytes[..Self::BYTES].copy_from_slice(cast_slice(bytes_of(&self.0)));
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64]) {
        self.store(cast_slice_mut(words));
    }

    #[inline(always)]
    fn is_all_ones(self) -> bool {
        unsafe { vminvq_u32(cast(vandq_u8(self.0[0], self.0[1]))) == u32::MAX }
    }

    #[inline(always)]
    fn shift_words_left(self, bits: u32) -> Self {
        self.shift_words(Self::splat_word(bits.into()))
    }

    #[inline(always)]
    fn shift_words_right(self, bits: u32) -> Self {
        // A negative count shifts to the right.
        self.shift_words(Self::splat_word(u64::from(bits).wrapping_neg()))
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        Self(unsafe { [vcntq_u8(self.0[0]), vcntq_u8(self.0[1])] })
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16]) -> Self {
        Self::twice(*table).entries_at(self)
    }

    #[inline(always)]
    fn parabola(self, f: &Parabola) -> Self {
        // The sign bit puts an index past the table, which gives 0.
        (self & Self::splat(i8::MIN | 15)).look_up(&f.table)
    }

    #[inline(always)]
    fn negative_bytes(self) -> u64 {
        Self::zero().greater(self).one_bit_a_byte()
    }

    #[inline(always)]
    fn at_most(self, limit: u8) -> u64 {
        self.at_most_unsigned(Self::splat(limit as i8)).one_bit_a_byte()
    }
}

impl Neon {
    by_registers!(
        shift_words vshlq_u64,
        entries_at vqtbl1q_u8,
        greater vcgtq_s8,
        at_most_unsigned vcleq_u8
    );

    #[inline(always)]
    fn twice(register: impl Pod) -> Self {
        Self([cast(register); 2])
    }

    /// Packs bytes that are all ones or all zeros into a mask with one bit per byte. Byte `i` keeps
    /// only bit `i mod 8`, and pairwise additions then merge each eight bytes into one.
    #[inline(always)]
    fn one_bit_a_byte(self) -> u64 {
        let [low, high] = (self & Self::splat_word(0x8040_2010_0804_0201)).0;
        unsafe {
            let twos = vpaddq_u8(low, high);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u32::<0>(cast(vpaddq_u8(fours, fours))).into()
        }
    }
}
