//! What holds for the periodic energy of every ring: its lower bounds, and its symmetries. Those are
//! negation, rotation and decimation, and at even lengths alternation of signs.

use num_integer::gcd;

use crate::memory::{spare, with_room};
use crate::sequence::{check_spins, spin};
use crate::{Poll, Result};

/// The longest ring whose class is listed. A class then has up to half a million members.
pub const MAX_ORBIT_LENGTH: usize = 512;
/// The time grows with the square of the length, and is here about half a second.
pub const MAX_CANONICAL_LENGTH: usize = 8192;

/// For a ring of odd length with so many + spins: the mean number of their pairs at a lag, rounded
/// down, and the least energy. That is met if each lag has so many pairs, or one more.
pub fn centre_and_floor(n: usize, ones: usize) -> (usize, u64) {
    let (lags, pairs) = (n / 2, ones * (ones - 1) / 2);
    let centre = pairs.checked_div(lags).unwrap_or(0);
    let square = |pairs: usize| ((n + 4 * pairs).abs_diff(4 * ones) as u64).pow(2);
    let above = (pairs - centre * lags) as u64;
    (centre, 2 * (above * square(centre + 1) + (lags as u64 - above) * square(centre)))
}

/// A lower bound for the periodic energy, at any length. Many lengths meet it.
pub fn least_possible(n: usize) -> u64 {
    // Only the first `√N + 1` majorities are tried. At greater ones the mean of the `P_k` is above
    // 1, so the floors only rise.
    let majorities = (n.div_ceil(2)..=n).take(n.isqrt() + 1);
    match n % 4 {
        0 => 0,
        2 => 4 * (n as u64 - 1),
        _ => majorities.map(|ones| centre_and_floor(n, ones).1).fold(u64::MAX, u64::min),
    }
}

/// Two turns of each decimation with each pattern of signs. The class consists of their windows.
fn double_turns(spins: &[i8]) -> impl Iterator<Item = Vec<i8>> {
    let n = spins.len();
    (1..=n).filter(move |&u| gcd(u, n) == 1).flat_map(move |u| {
        let sources =
            std::iter::successors(Some(0), |&i| Some(i + u - if i + u >= n { n } else { 0 }));
        let turns = Vec::from_iter(sources.take(n).map(|i| spins[i])).repeat(2);
        (0..if n.is_multiple_of(2) { 4 } else { 2 }).map(move |signs: usize| {
            let sign = |i: usize| spin((signs ^ (signs >> 1 & i)) & 1 == 1);
            turns.iter().enumerate().map(|(i, &s)| s * sign(i)).collect()
        })
    })
}

/// The distinct members of the class, row after row in descending lexicographic order.
pub fn orbit(spins: &[i8], poll: Poll) -> Result<Vec<i8>> {
    check_spins(spins, "the ring")?;
    let n = spins.len();
    spare(4 * n * n * 20, "the orbit")?;
    let turns: Vec<_> = double_turns(spins).collect();
    let mut rows: Vec<_> = turns.iter().flat_map(|turns| turns.windows(n).take(n)).collect();
    rows.sort_unstable_by(|a, b| b.cmp(a));
    rows.dedup();
    let mut members = with_room(rows.len() * n, "the orbit")?;
    for row in rows {
        poll()?;
        members.extend_from_slice(row);
    }
    Ok(members)
}

/// The lexicographically greatest member of the class.
pub fn canonical(spins: &[i8], poll: Poll) -> Result<Vec<i8>> {
    check_spins(spins, "the ring")?;
    let mut best = spins.to_vec();
    for turns in double_turns(spins) {
        poll()?;
        let greatest = greatest_window(&turns);
        if *greatest > *best {
            best.copy_from_slice(greatest);
        }
    }
    Ok(best)
}

/// The lexicographically greatest rotation of a ring, given two turns of it.
///
/// If two rotations first differ at offset `k`, the lesser is not the greatest, and nor is any that
/// starts up to `k` places after it. Skipping those makes the time linear.
fn greatest_window(turns: &[i8]) -> &[i8] {
    let (n, mut best, mut rival) = (turns.len() / 2, 0, 1);
    while rival < n {
        let Some(k) = (0..n).find(|k| turns[best + k] != turns[rival + k]) else { break };
        if turns[best + k] > turns[rival + k] {
            rival += k + 1;
        } else {
            best = (best + k + 1).max(rival);
            rival = best + 1;
        }
    }
    &turns[best..best + n]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sequence::{from_bits, periodic_energy};

    #[test]
    fn a_class_shares_its_energy_and_its_canonical_member() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in (1..40).flat_map(|n| [n; 3]) {
            let spins = from_bits(rng.u128(..), n);
            let members = orbit(&spins, &mut || Ok(())).unwrap();
            assert!(members.chunks(n).any(|member| member == spins));
            assert!(members.chunks(n).is_sorted_by(|a, b| a > b));
            for member in members.chunks(n).step_by(1 + n / 4) {
                assert_eq!(periodic_energy(member), periodic_energy(&spins));
                assert_eq!(canonical(member, &mut || Ok(())).unwrap(), members[..n]);
            }
        }
    }
}
