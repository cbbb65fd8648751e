//! Rings from finite fields, whose periodic correlations are as small as their length allows.
//!
//! The Legendre and the twin-prime sequences are among the `characters`.

use super::characters::least_factor;
use crate::sequence::spin;

/// The rings of length `n` that these constructions give, if any. Not all are good, so the caller
/// evaluates each.
pub fn rings(n: usize) -> Vec<Vec<i8>> {
    let mut rings = Vec::new();
    if let Some(field) = GaloisField::new(n + 1) {
        rings.push(if field.prime == 2 { field.m_sequence() } else { field.sidelnikov() });
    }
    if n % 16 == 10
        && let Some(field) = GaloisField::new(n / 2).filter(|field| field.prime == n / 2)
    {
        let classes = [[1, 2], [1, 3], [2, 1], [2, 3], [3, 1], [3, 2]];
        rings.extend(classes.map(|classes| field.ding_helleseth_martinsen(classes)));
    }
    rings
}

struct GaloisField {
    prime: usize,
    /// The powers of a primitive element. An element is a number whose digits add without carries.
    powers: Vec<usize>,
}

impl GaloisField {
    /// If `size` is a power of a prime.
    fn new(size: usize) -> Option<Self> {
        let prime = least_factor(size);
        let degree = size.checked_ilog(prime).filter(|&degree| prime.pow(degree) == size)?;
        // The states of a shift register are the powers, if its taps give it the full period.
        let states = |taps: usize| {
            let digits =
                (0..degree).map(|place| (prime.pow(place), taps / prime.pow(place) % prime));
            let taps: Vec<_> = digits.filter(|tap| tap.1 > 0).collect();
            let next = |&state: &usize| {
                let feedback: usize =
                    taps.iter().map(|(place, tap)| state / place % prime * tap).sum();
                Some(state * prime % size + feedback % prime).filter(|&state| state != 1)
            };
            Vec::from_iter(std::iter::successors(Some(1), next))
        };
        // The tap on the oldest digit is, but for its sign, the norm of the element. That of a
        // primitive element is a primitive root.
        let is_primitive = |root: usize| {
            let next = |power: &usize| Some(power * root % prime).filter(|&power| power != 1);
            std::iter::successors(Some(1), next).count() == prime - 1
        };
        let norm = (1..prime).find(|&root| is_primitive(root))?;
        let first = size / prime * if degree % 2 == 1 { norm } else { prime - norm };
        let powers = (first..size).map(states).find(|states| states.len() == size - 1)?;
        Some(Self { prime, powers })
    }

    fn logarithms(&self) -> Vec<Option<usize>> {
        let mut logarithms = vec![None; self.powers.len() + 1];
        self.powers.iter().enumerate().for_each(|(i, &power)| logarithms[power] = Some(i));
        logarithms
    }

    /// Singer (1938)
    fn m_sequence(&self) -> Vec<i8> {
        self.powers.iter().map(|power| spin(power % 2 == 1)).collect()
    }

    /// Negative where the power plus 1 is no square. Sidelnikov (1969)
    fn sidelnikov(&self) -> Vec<i8> {
        let (logarithms, p) = (self.logarithms(), self.prime);
        let is_no_square = |element: usize| logarithms[element].is_some_and(|log| log % 2 == 1);
        self.powers
            .iter()
            .map(|power| spin(is_no_square(power - power % p + (power + 1) % p)))
            .collect()
    }

    /// A ring of length `2p`, by Ding, Helleseth and Martinsen (2001). Spin `i` is negative where
    /// `i mod p` is a non-zero fourth power, or lies in their coset `classes[i % 2]`. For some
    /// primes, one choice of `classes` is optimal.
    fn ding_helleseth_martinsen(&self, classes: [usize; 2]) -> Vec<i8> {
        let logarithms = self.logarithms();
        let is_in = |i: usize| {
            logarithms[i % self.prime].is_some_and(|log| [0, classes[i % 2]].contains(&(log % 4)))
        };
        (0..2 * self.prime).map(|i| spin(is_in(i))).collect()
    }
}
