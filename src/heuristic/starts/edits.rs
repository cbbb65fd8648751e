//! Changes at the ends of a sequence. They keep most of its merit, and lead to other lengths.

use fastrand::Rng;

use crate::sequence::spin;

/// A window of `n` spins from `spins`, filled with random spins where it passes an end. Its middle
/// is up to about `reach` places from the middle of `spins`.
pub fn edited(spins: &[i8], n: usize, reach: usize, rng: &mut Rng) -> Vec<i8> {
    let (reach, surplus) = (reach as isize, spins.len() as isize - n as isize);
    let first = (surplus + rng.isize(-2 * reach..=2 * reach + 1)).div_euclid(2);
    let at = |i: isize| usize::try_from(i).ok().and_then(|i| spins.get(i)).copied();
    (first..).take(n).map(|i| at(i).unwrap_or_else(|| spin(rng.bool()))).collect()
}
