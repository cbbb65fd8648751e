//! The eight symmetries of the energy: negation, reversal and alternation of signs.
//!
//! A free spin is written 0, which every symmetry leaves 0, so borders have orbits too.

use crate::sequence::{from_bits, spin};
use crate::{Error, Result};

/// The deepest border that [`border_classes`] lists: two million rows.
pub const MAX_BORDER_DEPTH: usize = 12;

/// The image under the symmetry whose bits say: negate, alternate, reverse.
fn image(spins: &[i8], symmetry: usize) -> impl Iterator<Item = i8> + Clone {
    (0..spins.len()).map(move |i| {
        let source = if symmetry & 4 == 0 { i } else { spins.len() - 1 - i };
        spins[source] * spin((symmetry ^ (symmetry >> 1 & i)) & 1 == 1)
    })
}

/// The distinct members of the class, in descending lexicographic order.
pub fn orbit(spins: &[i8]) -> Vec<Vec<i8>> {
    let mut members: Vec<Vec<i8>> = (0..8).map(|g| image(spins, g).collect()).collect();
    members.sort_by(|a, b| b.cmp(a));
    members.dedup();
    members
}

/// The lexicographically greatest member of the class.
pub fn canonical(spins: &[i8]) -> Vec<i8> {
    let images = (0..8).map(|g| image(spins, g));
    images.max_by(|a, b| a.clone().cmp(b.clone())).into_iter().flatten().collect()
}

pub fn is_canonical(spins: &[i8]) -> bool {
    (1..8).all(|g| image(spins, g).le(spins.iter().copied()))
}

/// One canonical border for each class of the `m` outermost spins at both ends.
pub fn border_classes(n: usize, m: usize) -> Result<Vec<Vec<i8>>> {
    if 2 * m > n || m > MAX_BORDER_DEPTH {
        return Err(Error::Invalid(format!(
            "a border needs 2m <= n and m <= {MAX_BORDER_DEPTH}, but n is {n} and m is {m}"
        )));
    }
    // Two spins keep the parity of the gap, which is all of it that a symmetry sees.
    let gap = (n - 2 * m).min(2 + n % 2);
    let with_gap = |ends: &[i8], gap: usize| [&ends[..m], &vec![0; gap], &ends[m..]].concat();
    // A canonical border starts with two + spins.
    let ends = (0..1u128 << (2 * m)).step_by(1 << m.min(2)).map(|bits| from_bits(bits, 2 * m));
    let mut borders: Vec<_> = ends
        .filter(|ends| is_canonical(&with_gap(ends, gap)))
        .map(|ends| with_gap(&ends, n - 2 * m))
        .collect();
    borders.sort_by(|a, b| b.cmp(a));
    Ok(borders)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::sequence::energy;

    #[test]
    fn a_class_shares_its_energy_and_its_canonical_member() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in 1..60 {
            let spins = from_bits(rng.u128(..), n);
            let members = orbit(&spins);
            assert!(members.contains(&spins));
            for member in &members {
                assert_eq!(energy(member), energy(&spins));
                assert_eq!(canonical(member), members[0]);
                assert_eq!(is_canonical(member), *member == members[0]);
            }
        }
    }

    #[test]
    fn border_classes_number_c_of_m_and_cover_every_border_once() {
        for m in 2..=6 {
            for n in 2 * m..2 * m + 6 {
                let classes = border_classes(n, m).unwrap();
                assert_eq!(classes.len(), (1 << (2 * m - 3)) + (1 << (m - 2 + n % 2)));
                let borders: Vec<_> = classes.iter().flat_map(|border| orbit(border)).collect();
                assert_eq!(borders.len(), 1 << (2 * m));
                assert_eq!(borders.iter().collect::<HashSet<_>>().len(), borders.len());
            }
        }
    }
}
