//! The eight symmetries of the energy: negation, reversal and alternation of signs.
//!
//! A free spin is written 0, which every symmetry leaves 0, so borders have orbits too.

use crate::memory::with_room;
use crate::sequence::spin;
use crate::{Error, Poll, Result};

/// The deepest border that [`border_classes`] lists: two million rows.
pub const MAX_BORDER_DEPTH: usize = 12;

/// The image under the symmetry whose bits say: negate, alternate, reverse.
fn image(spins: &[i8], symmetry: usize) -> impl Iterator<Item = i8> + Clone {
    (0..spins.len()).map(move |i| {
        let source = if symmetry & 4 == 0 { i } else { spins.len() - 1 - i };
        spins[source] * spin((symmetry ^ (symmetry >> 1 & i)) & 1 == 1)
    })
}

/// The distinct members of the class, row after row in descending lexicographic order.
pub fn orbit(spins: &[i8], poll: Poll) -> Result<Vec<i8>> {
    let mut symmetries: Vec<usize> = (0..8).collect();
    symmetries.sort_by(|&a, &b| image(spins, b).cmp(image(spins, a)));
    symmetries.dedup_by(|a, b| image(spins, *a).eq(image(spins, *b)));
    let mut members = with_room(symmetries.len() * spins.len(), "the orbit")?;
    for symmetry in symmetries {
        poll()?;
        members.extend(image(spins, symmetry));
    }
    Ok(members)
}

/// The lexicographically greatest member of the class.
pub fn canonical(spins: &[i8]) -> impl Iterator<Item = i8> {
    let greater = |a, b| if image(spins, a).ge(image(spins, b)) { a } else { b };
    image(spins, (1..8).fold(0, greater))
}

pub fn is_canonical(spins: &[i8]) -> bool {
    (1..8).all(|g| image(spins, g).le(spins.iter().copied()))
}

/// One canonical border for each class of the `m` outermost spins at both ends, row after row in
/// descending lexicographic order.
pub fn border_classes(n: usize, m: usize, poll: Poll) -> Result<Vec<i8>> {
    if 2 * m > n || m > MAX_BORDER_DEPTH {
        return Err(Error::Invalid(format!(
            "a border needs 2m <= n and m <= {MAX_BORDER_DEPTH}, but n is {n} and m is {m}"
        )));
    }
    // The symmetries see only the parity of the gap between the two ends. So the borders are tested
    // in a short sequence, whose gap is at most three spins and has that parity.
    let mut short = vec![0; n.min(2 * m + 2 + n % 2)];
    let right = short.len() - m;
    let most_classes = (1 << (2 * m)) / 8 + (1 << m);
    let mut borders = with_room(most_classes * n, "the border classes")?;
    // A canonical border starts with two + spins. The first spin is the highest bit.
    for bits in 0..1u32 << (2 * m - m.min(2)) {
        if bits % 16 == 0 {
            poll()?;
        }
        for i in 0..m {
            short[i] = spin(bits >> (2 * m - 1 - i) & 1 == 1);
            short[right + i] = spin(bits >> (m - 1 - i) & 1 == 1);
        }
        if is_canonical(&short) {
            borders.extend_from_slice(&short[..m]);
            borders.resize(borders.len() + n - 2 * m, 0);
            borders.extend_from_slice(&short[right..]);
        }
    }
    Ok(borders)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::sequence::{energy, from_bits};

    fn orbit(spins: &[i8]) -> Vec<Vec<i8>> {
        super::orbit(spins, &mut || Ok(())).unwrap().chunks(spins.len()).map(Vec::from).collect()
    }

    #[test]
    fn a_class_shares_its_energy_and_its_canonical_member() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in 1..60 {
            let spins = from_bits(rng.u128(..), n);
            let members = orbit(&spins);
            assert!(members.contains(&spins));
            assert!(members.is_sorted_by(|a, b| a > b));
            for member in &members {
                assert_eq!(energy(member), energy(&spins));
                assert_eq!(canonical(member).collect::<Vec<_>>(), members[0]);
                assert_eq!(is_canonical(member), *member == members[0]);
            }
        }
    }

    #[test]
    fn border_classes_number_c_of_m_and_cover_every_border_once() {
        for m in 2..=6 {
            for n in 2 * m..2 * m + 6 {
                let classes = border_classes(n, m, &mut || Ok(())).unwrap();
                let classes: Vec<_> = classes.chunks(n).collect();
                assert_eq!(classes.len(), (1 << (2 * m - 3)) + (1 << (m - 2 + n % 2)));
                let borders: Vec<_> = classes.iter().flat_map(|border| orbit(border)).collect();
                assert_eq!(borders.len(), 1 << (2 * m));
                assert_eq!(borders.iter().collect::<HashSet<_>>().len(), borders.len());
            }
        }
    }
}
