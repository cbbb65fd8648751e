//! Arrays of 16-bit numbers, updated a vector at a time.

use std::ops::{Deref, DerefMut};

use wide::i16x32;

use crate::simd::Lanes;

/// Whole vectors of shorts, aligned so that no store crosses a cache line.
#[derive(Default)]
pub struct Shorts {
    lines: Vec<i16x32>,
    len: usize,
}

impl Shorts {
    /// At least `len` zeros.
    pub fn zeros<V: Lanes>(len: usize) -> Self {
        Self { lines: vec![i16x32::ZERO; len.div_ceil(32)], len: len.next_multiple_of(V::SHORTS) }
    }
}

impl Deref for Shorts {
    type Target = [i16];

    #[inline(always)]
    fn deref(&self) -> &[i16] {
        &bytemuck::cast_slice(&self.lines)[..self.len]
    }
}

impl DerefMut for Shorts {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [i16] {
        &mut bytemuck::cast_slice_mut(&mut self.lines)[..self.len]
    }
}

/// Sets each vector of some shorts to an expression in its old value and in the vectors at the same
/// place in other slices. Iterator adaptors would do, but they are not reliably inlined.
macro_rules! update {
    ($old:pat_param in $target:expr $(, $name:ident in $source:expr)* => $new:expr) => {{
        let target: &mut [i16] = $target;
        let vectors = target.len() / V::SHORTS;
        $(let $name = &$source[..vectors * V::SHORTS];)*
        for vector in 0..vectors {
            let place = vector * V::SHORTS..(vector + 1) * V::SHORTS;
            $(let $name = V::load_shorts(&$name[place.clone()]);)*
            let $old = V::load_shorts(&target[place.clone()]);
            $new.store_shorts(&mut target[place]);
        }
    }};
}
pub(crate) use update;

/// `target += factor · source`
#[inline(always)]
pub fn add_multiple<V: Lanes>(target: &mut [i16], factor: i16, source: &[i16]) {
    let factor = V::splat_short(factor);
    update!(sum in target, term in source => sum.add_shorts(term.mul_shorts(factor)));
}
