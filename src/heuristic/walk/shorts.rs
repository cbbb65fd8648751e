//! Arrays of 16-bit numbers, updated a vector at a time.

use std::ops::{Deref, DerefMut};

use wide::{i16x8, i16x32};

use crate::simd::{Lanes, MAX_WIDTH};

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
        let mut target: &mut [i16] = $target;
        $(let mut $name = &$source[..target.len()];)*
        while let Some((vector, later)) = target.split_at_mut_checked(V::SHORTS) {
            target = later;
            $(let $name = $crate::heuristic::walk::shorts::take_vector::<V>(&mut $name);)*
            let $old = V::load_shorts(vector);
            $new.store_shorts(vector);
        }
    }};
}
pub(crate) use update;

/// Reads the first vector of a slice, and moves the slice past it.
#[inline(always)]
pub fn take_vector<V: Lanes>(shorts: &mut &[i16]) -> V {
    let (vector, later) = shorts.split_at(V::SHORTS);
    *shorts = later;
    V::load_shorts(vector)
}

/// `target += factor · source`
#[inline(always)]
pub fn add_multiple<V: Lanes>(target: &mut [i16], factor: i16, source: &[i16]) {
    let factor = V::splat_short(factor);
    update!(sum in target, term in source => sum.add_shorts(term.mul_shorts(factor)));
}

/// `target[m] = Σ_i weights[i] · source[i + m]`
#[inline(always)]
pub fn correlate<V: Lanes>(target: &mut [i16], weights: &[i16], source: &[i16]) {
    for (index, vector) in target.chunks_exact_mut(V::SHORTS).enumerate() {
        let source = &source[index * V::SHORTS..][..weights.len() + V::SHORTS - 1];
        let mut sum = V::zero();
        for (&weight, window) in weights.iter().zip(source.windows(V::SHORTS)) {
            sum = sum.add_shorts(V::load_shorts(window).mul_shorts(V::splat_short(weight)));
        }
        sum.store_shorts(vector);
    }
}

/// Bit `2i` tells whether the vectors agree in short `i`.
#[inline(always)]
pub fn equal_shorts<V: Lanes>(one: V, other: V) -> u64 {
    let equal_bytes = (one ^ other).at_most(0);
    equal_bytes & equal_bytes >> 1 & (u64::MAX / 3)
}

/// Combines the shorts of a vector.
#[inline(always)]
pub fn fold_shorts<V: Lanes, T>(vector: V, first: T, combine: impl Fn(T, i16) -> T) -> T {
    let (mut shorts, mut result) = ([0; MAX_WIDTH / 2], first);
    vector.store_shorts(&mut shorts);
    for &short in &shorts[..V::SHORTS] {
        result = combine(result, short);
    }
    result
}

/// The least short of a vector. [`fold_shorts`] with `min` would do, but the compiler may turn that
/// into a long chain of scalar steps.
#[inline(always)]
pub fn least_short<V: Lanes>(vector: V) -> i16 {
    let mut parts = [i16x8::splat(i16::MAX); MAX_WIDTH / 16];
    vector.store_shorts(bytemuck::cast_slice_mut(&mut parts));
    let least = parts[0].min(parts[1]).min(parts[2].min(parts[3]));
    least.reduce_min()
}

/// The sum of the shorts of a vector, read as unsigned.
#[inline(always)]
pub fn sum_unsigned<V: Lanes>(vector: V) -> u64 {
    fold_shorts(vector, 0, |sum, short| sum + u32::from(short as u16)).into()
}

/// Exact, however great it is.
#[inline(always)]
pub fn sum_of_squares(shorts: &[i16]) -> u64 {
    let mut sum = 0;
    for &short in shorts {
        sum += u64::from(i32::from(short).pow(2) as u32);
    }
    sum
}
