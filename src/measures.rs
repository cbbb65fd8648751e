//! The measures of many sequences at once, by counting bits.

use crate::memory::with_room;
use crate::sequence::check_spins;
use crate::simd::{Backend, low_bits};
use crate::{Poll, Result};

const VALUES_A_POLL: usize = if cfg!(test) { 1 } else { 1 << 16 };

/// Calls `consume` with the correlations, from lag 0, of each row of `n` spins.
#[inline(always)]
fn for_each_row(spins: &[i8], n: usize, periodic: bool, mut consume: impl FnMut(&[i32])) -> Result {
    check_spins(spins, "a sequence")?;
    // A spare word lets every shifted read take two.
    let mut words = vec![0; n.div_ceil(64) + 1];
    let mut correlations = vec![0; n];
    for row in spins.chunks_exact(n) {
        for (word, spins) in words.iter_mut().zip(row.chunks(64)) {
            *word = sign_bits(spins);
        }
        if let [word, _] = words[..] {
            let all = low_bits(n);
            for (lag, c) in correlations.iter_mut().enumerate() {
                *c = (n - lag) as i32 - 2 * ((word ^ word >> lag) & all >> lag).count_ones() as i32;
            }
        } else {
            for (lag, c) in correlations.iter_mut().enumerate() {
                *c = (n - lag) as i32 - 2 * differences(&words, n, lag) as i32;
            }
        }
        if periodic {
            for lag in 1..=n / 2 {
                let sum = correlations[lag] + correlations[n - lag];
                (correlations[lag], correlations[n - lag]) = (sum, sum);
            }
        }
        consume(&correlations);
    }
    Ok(())
}

#[inline(always)]
fn sign_bits(spins: &[i8]) -> u64 {
    // The product gathers the highest bit of each byte in its highest byte.
    let highest_bits =
        |bytes: u64| (bytes & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081) >> 56;
    let (eights, rest) = bytemuck::cast_slice::<i8, u8>(spins).as_chunks::<8>();
    let tail = rest.iter().rev().fold(0, |bits, byte| bits << 1 | u64::from(byte >> 7));
    eights
        .iter()
        .rev()
        .fold(tail, |bits, &eight| bits << 8 | highest_bits(u64::from_le_bytes(eight)))
}

/// How many of the `n − lag` pairs of bits at distance `lag` differ.
#[inline(always)]
fn differences(words: &[u64], n: usize, lag: usize) -> u32 {
    let pairs = words.iter().zip(words[lag / 64..].windows(2)).take((n - lag).div_ceil(64));
    let mut count = 0;
    for (i, (word, later)) in pairs.enumerate() {
        let shifted = ((u128::from(later[1]) << 64 | u128::from(later[0])) >> (lag % 64)) as u64;
        count += ((word ^ shifted) & low_bits(n - lag - 64 * i)).count_ones();
    }
    count
}

/// The correlations from lag 0 of each row of `n > 0` spins, row after row.
pub fn autocorrelations(
    spins: &[i8],
    n: usize,
    periodic: bool,
    backend: Backend,
) -> Result<Vec<i64>> {
    let mut all = Vec::with_capacity(spins.len());
    backend.vectorised(
        #[inline(always)]
        || for_each_row(spins, n, periodic, |c| all.extend(c.iter().map(|&c| i64::from(c)))),
    )?;
    Ok(all)
}

/// Exact up to two million spins a row.
pub fn energies(spins: &[i8], n: usize, periodic: bool, backend: Backend) -> Result<Vec<i64>> {
    reduce(
        spins,
        n,
        periodic,
        backend,
        #[inline(always)]
        |sidelobes| sidelobes.iter().map(|&c| i64::from(c).pow(2)).sum(),
    )
}

pub fn peak_sidelobes(
    spins: &[i8],
    n: usize,
    periodic: bool,
    backend: Backend,
) -> Result<Vec<i64>> {
    reduce(
        spins,
        n,
        periodic,
        backend,
        #[inline(always)]
        |sidelobes| sidelobes.iter().fold(0, |peak, c| c.abs().max(peak)).into(),
    )
}

fn reduce(
    spins: &[i8],
    n: usize,
    periodic: bool,
    backend: Backend,
    measure: impl Fn(&[i32]) -> i64,
) -> Result<Vec<i64>> {
    let mut values = Vec::with_capacity(spins.len() / n);
    backend.vectorised(
        #[inline(always)]
        || {
            for_each_row(
                spins,
                n,
                periodic,
                #[inline(always)]
                |c| values.push(measure(&c[1..])),
            )
        },
    )?;
    Ok(values)
}

/// Spins from values that are all ±1, or else all 0 and 1 (`s = 1 − 2x`).
pub fn to_spins<T: Copy + PartialEq + From<i8>>(
    values: &[T],
    backend: Backend,
    poll: Poll,
) -> Result<Option<Vec<i8>>> {
    const OTHER: i8 = 2;
    let mut spins = with_room(values.len(), "the spins")?;
    let [mut are_bits, mut are_signs, mut are_others] = [false; 3];
    for part in values.chunks(VALUES_A_POLL) {
        poll()?;
        backend.vectorised(
            #[inline(always)]
            || {
                let is = |value: T, small: i8| i8::from(value == T::from(small));
                spins.extend(part.iter().map(|&v| OTHER - is(v, 1) - 2 * is(v, 0) - 3 * is(v, -1)));
                let codes = &spins[spins.len() - part.len()..];
                let holds = |code: i8| codes.iter().fold(false, |found, &s| found | (s == code));
                are_bits |= holds(0);
                are_signs |= holds(-1);
                are_others |= holds(OTHER);
            },
        );
        if are_others || (are_bits && are_signs) {
            return Ok(None);
        }
    }
    if are_bits {
        for part in spins.chunks_mut(VALUES_A_POLL) {
            poll()?;
            part.iter_mut().for_each(|x| *x = 1 - 2 * *x);
        }
    }
    Ok(Some(spins))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::{correlation, energy, peak_sidelobe, spin};

    #[test]
    fn measures_match_the_definitions_across_word_boundaries() {
        let mut rng = fastrand::Rng::with_seed(1);
        for backend in Backend::under_test() {
            for n in 1..200 {
                let spins: Vec<i8> = (0..3 * n).map(|_| spin(rng.bool())).collect();
                let rows = || spins.chunks(n);
                let open = rows().flat_map(|s| (0..n).map(|k| i64::from(correlation(s, k))));
                assert!(autocorrelations(&spins, n, false, backend).unwrap().into_iter().eq(open));
                let around =
                    |s: &[i8], k| (0..n).map(|i| i64::from(s[i] * s[(i + k) % n])).sum::<i64>();
                let periodic = rows().flat_map(|s| (0..n).map(move |k| around(s, k)));
                assert!(
                    autocorrelations(&spins, n, true, backend).unwrap().into_iter().eq(periodic)
                );
                assert!(
                    energies(&spins, n, false, backend)
                        .unwrap()
                        .into_iter()
                        .eq(rows().map(|s| energy(s) as i64))
                );
                assert!(
                    peak_sidelobes(&spins, n, false, backend)
                        .unwrap()
                        .into_iter()
                        .eq(rows().map(|s| peak_sidelobe(s) as i64))
                );
            }
        }
    }

    #[test]
    fn bits_do_not_pass_for_spins() {
        use crate::problem::{Kind, Problem};

        let (bits, problem) = ([0, 0, 0, 1, 0], Problem::new(Kind::Energy, 5).unwrap());
        for measure in [autocorrelations, energies, peak_sidelobes] {
            assert!(measure(&bits, 5, false, Backend::widest()).is_err());
        }
        assert!(crate::run::Finds::lowest(problem).unwrap().offer(&bits).is_err());
        assert!(problem.value(&bits).is_err());
        assert_eq!(problem.value(&[1, 1, 1, -1, 1]), Ok(2));
    }

    #[test]
    fn only_spins_and_bits_are_read() {
        let read = |values: &[f64]| to_spins(values, Backend::widest(), &mut || Ok(())).unwrap();
        assert_eq!(read(&[1.0, 1.0]), Some(vec![1, 1]));
        assert_eq!(read(&[1.0, -1.0]), Some(vec![1, -1]));
        assert_eq!(read(&[1.0, 0.0]), Some(vec![-1, 1]));
        for bad in [2.0, 257.0, 0.5, f64::NAN, 0.0] {
            assert_eq!(read(&[-1.0, bad]), None);
        }
    }
}
