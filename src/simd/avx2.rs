//! 32 bytes with AVX2.
//!
//! Every `unsafe` block here calls an intrinsic of that instruction set. This is sound because
//! only [`run`] names the vector type, and its caller has checked the processor. Loads and stores
//! are unaligned, and touch a slice that was first cut to the vector's size.

#![allow(clippy::undocumented_unsafe_blocks)]

use std::arch::x86_64::*;

use super::{Kernel, Lanes, NIBBLE_ONES, Parabola, binary_methods, bit_operators};

#[derive(Clone, Copy)]
struct Avx2(__m256i);

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

/// # Safety
/// [`is_available`] must hold.
pub unsafe fn run<K: Kernel>(kernel: K) -> K::Output {
    Avx2::outlined(
        #[inline(always)]
        || kernel.run::<Avx2>(),
    )
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[inline(never)]
fn with_features<R>(body: impl FnOnce() -> R) -> R {
    body()
}

bit_operators!(Avx2: BitAnd bitand _mm256_and_si256, BitOr bitor _mm256_or_si256, BitXor bitxor _mm256_xor_si256);

impl Lanes for Avx2 {
    const BYTES: usize = 32;

    binary_methods!(
        add _mm256_add_epi8,
        sub _mm256_sub_epi8,
        saturating_add _mm256_adds_epu8,
        max _mm256_max_epi8,
        max_unsigned _mm256_max_epu8,
        min_unsigned _mm256_min_epu8,
        add_shorts _mm256_add_epi16,
        sub_shorts _mm256_sub_epi16,
        mul_shorts _mm256_mullo_epi16,
        mul_fractions _mm256_mulhrs_epi16,
        saturating_add_shorts _mm256_adds_epi16,
        min_shorts _mm256_min_epi16,
        max_shorts _mm256_max_epi16,
        sum_signed_pairs _mm256_maddubs_epi16
    );

    #[inline(always)]
    fn outlined<R>(body: impl FnOnce() -> R) -> R {
        unsafe { with_features(body) }
    }

    #[inline(always)]
    fn splat(byte: i8) -> Self {
        Self(unsafe { _mm256_set1_epi8(byte) })
    }

    #[inline(always)]
    fn splat_short(short: i16) -> Self {
        Self(unsafe { _mm256_set1_epi16(short) })
    }

    #[inline(always)]
    fn splat_word(word: u64) -> Self {
        Self(unsafe { _mm256_set1_epi64x(word as i64) })
    }

    #[inline(always)]
    fn load(bytes: &[i8]) -> Self {
        Self(unsafe { _mm256_loadu_si256(bytes[..Self::BYTES].as_ptr().cast()) })
    }

    #[inline(always)]
    fn load_words(words: &[u64]) -> Self {
        Self(unsafe { _mm256_loadu_si256(words[..Self::WORDS].as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, bytes: &mut [i8]) {
        unsafe { _mm256_storeu_si256(bytes[..Self::BYTES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn store_words(self, words: &mut [u64]) {
        unsafe { _mm256_storeu_si256(words[..Self::WORDS].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn is_all_ones(self) -> bool {
        unsafe { _mm256_testc_si256(self.0, _mm256_set1_epi8(-1)) != 0 }
    }

    #[inline(always)]
    fn shift_words_left(self, bits: u32) -> Self {
        Self(unsafe { _mm256_sll_epi64(self.0, _mm_cvtsi32_si128(bits as i32)) })
    }

    #[inline(always)]
    fn shift_words_right(self, bits: u32) -> Self {
        Self(unsafe { _mm256_srl_epi64(self.0, _mm_cvtsi32_si128(bits as i32)) })
    }

    #[inline(always)]
    fn times_sign(self, sign: Self) -> Self {
        Self(unsafe { _mm256_sign_epi8(self.0, sign.0) })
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
            let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            Self(_mm256_shuffle_epi8(table, self.0))
        }
    }

    #[inline(always)]
    fn narrow_pairs_twice(self) -> Self {
        unsafe {
            let bytes = _mm256_packus_epi16(self.0, self.0);
            Self(_mm256_unpacklo_epi16(bytes, bytes))
        }
    }

    #[inline(always)]
    fn even_shorts(self, next: Self) -> Self {
        let even = Self::splat_word(0x0000_FFFF_0000_FFFF);
        // Packing takes a quarter of its result from each vector in turn.
        Self(unsafe {
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi32(
                (self & even).0,
                (next & even).0,
            ))
        })
    }

    #[inline(always)]
    fn parabola(self, f: &Parabola) -> Self {
        self.look_up(&f.table)
    }

    #[inline(always)]
    fn negative_bytes(self) -> u64 {
        unsafe { u64::from(_mm256_movemask_epi8(self.0) as u32) }
    }

    #[inline(always)]
    fn at_most(self, limit: u8) -> u64 {
        Self(unsafe { _mm256_cmpeq_epi8(self.min_unsigned(Self::splat(limit as i8)).0, self.0) })
            .negative_bytes()
    }
}
