//! 64 bytes with AVX-512. It needs no VBMI, so Skylake servers qualify.
//!
//! Every `unsafe` block here calls an intrinsic of that instruction set. This is sound because
//! only [`run`] names the vector type, and its caller has checked the processor. Loads and stores
//! are unaligned, and touch a slice that was first cut to the vector's size.

#![allow(clippy::undocumented_unsafe_blocks)]

use std::arch::x86_64::*;

use super::{Kernel, Lanes, NIBBLE_ONES, Parabola, binary_methods, bit_operators};

#[derive(Clone, Copy)]
struct Avx512(__m512i);

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

/// # Safety
/// [`is_available`] must hold.
pub unsafe fn run<K: Kernel>(kernel: K) -> K::Output {
    Avx512::outlined(
        #[inline(always)]
        || kernel.run::<Avx512>(),
    )
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
fn with_features<R>(body: impl FnOnce() -> R) -> R {
    body()
}

bit_operators!(Avx512: BitAnd bitand _mm512_and_si512, BitOr bitor _mm512_or_si512, BitXor bitxor _mm512_xor_si512);

impl Lanes for Avx512 {
    const BYTES: usize = 64;

    binary_methods!(
        add _mm512_add_epi8,
        sub _mm512_sub_epi8,
        saturating_add _mm512_adds_epu8,
        max _mm512_max_epi8,
        max_unsigned _mm512_max_epu8,
        min_unsigned _mm512_min_epu8,
        add_shorts _mm512_add_epi16,
        sub_shorts _mm512_sub_epi16,
        mul_shorts _mm512_mullo_epi16,
        mul_fractions _mm512_mulhrs_epi16,
        saturating_add_shorts _mm512_adds_epi16,
        min_shorts _mm512_min_epi16,
        max_shorts _mm512_max_epi16,
        sum_signed_pairs _mm512_maddubs_epi16
    );

    #[inline(always)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        unsafe { with_features(body) }
    }

    #[inline(always)]
    fn splat(byte: i8) -> Self {
        Self(unsafe { _mm512_set1_epi8(byte) })
    }

    #[inline(always)]
    fn splat_short(short: i16) -> Self {
        Self(unsafe { _mm512_set1_epi16(short) })
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        Self(unsafe { _mm512_set1_epi64(word as i64) })
    }

    #[inline(always)]
    fn load(bytes: &[i8]) -> Self {
        Self(unsafe { _mm512_loadu_si512(bytes[..Self::BYTES].as_ptr().cast()) })
    }

    #[inline(always)]
    fn load_words(words: &[u64]) -> Self {
        Self(unsafe { _mm512_loadu_si512(words[..Self::WORDS].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, bytes: &mut [i8]) {
        unsafe { _mm512_storeu_si512(bytes[..Self::BYTES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64]) {
        unsafe { _mm512_storeu_si512(words[..Self::WORDS].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
    }

    #[inline(always)]
    fn is_all_ones(self) -> bool {
        unsafe { _mm512_cmpneq_epi64_mask(self.0, _mm512_set1_epi8(-1)) == 0 }
    }

    #[inline(always)]
    fn shift_words_left(self, bits: u32) -> Self {
        Self(unsafe { _mm512_sll_epi64(self.0, _mm_cvtsi32_si128(bits as i32)) })
    }

    #[inline(always)]
    fn shift_words_right(self, bits: u32) -> Self {
        Self(unsafe { _mm512_srl_epi64(self.0, _mm_cvtsi32_si128(bits as i32)) })
    }

    #[inline(always)]
    fn times_sign(self, sign: Self) -> Self {
        unsafe {
            let kept = _mm512_maskz_mov_epi8(_mm512_test_epi8_mask(sign.0, sign.0), self.0);
            Self(_mm512_mask_sub_epi8(
                kept,
                _mm512_movepi8_mask(sign.0),
                _mm512_setzero_si512(),
                kept,
            ))
        }
    }

    #[inline(always)]
    fn count_ones(self) -> Self {
        let nibble = Self::splat(15);
        let (low, high) = (self & nibble, self.shift_words_right(4) & nibble);
        low.look_up(&NIBBLE_ONES).add(high.look_up(&NIBBLE_ONES))
    }

    #[inline(always)]
    fn look_up(self, table: &[u8; 16]) -> Self {
        unsafe {
            let table = _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast()));
            Self(_mm512_shuffle_epi8(table, self.0))
        }
    }

    #[inline(always)]
    fn narrow_pairs_twice(self) -> Self {
        unsafe {
            let bytes = _mm512_packus_epi16(self.0, self.0);
            Self(_mm512_unpacklo_epi16(bytes, bytes))
        }
    }

    #[inline(always)]
    fn even_shorts(self, next: Self) -> Self {
        unsafe {
            let first_half = _mm512_castsi256_si512(_mm512_cvtepi32_epi16(self.0));
            Self(_mm512_inserti64x4::<1>(first_half, _mm512_cvtepi32_epi16(next.0)))
        }
    }

    #[inline(always)]
    fn parabola(self, f: &Parabola) -> Self {
        self.look_up(&f.table)
    }

    #[inline(always)]
    fn negative_bytes(self) -> u64 {
        unsafe { _mm512_movepi8_mask(self.0) }
    }

    #[inline(always)]
    fn at_most(self, limit: u8) -> u64 {
        unsafe { _mm512_cmple_epu8_mask(self.0, Self::splat(limit as i8).0) }
    }
}
