//! Small whole numbers, one in each bit lane.

use crate::simd::Lanes;

/// A number modulo `2^DIGITS` in each bit lane, as one vector for each binary digit, lowest first.
#[derive(Clone, Copy)]
pub struct Counter<V, const DIGITS: usize>(pub [V; DIGITS]);

impl<V: Lanes, const DIGITS: usize> Counter<V, DIGITS> {
    /// The same number in every lane.
    #[inline(always)]
    pub fn splat(value: isize) -> Self {
        let mut digits = [V::zero(); DIGITS];
        for (place, digit) in digits.iter_mut().enumerate() {
            *digit = V::fill(value >> place & 1 == 1);
        }
        Self(digits)
    }

    /// The `COUNT` digits from digit `place` upwards, as a shorter counter.
    #[inline(always)]
    pub fn digits<const COUNT: usize>(&self, place: usize) -> Counter<V, COUNT> {
        Counter(*self.0[place..].first_chunk().expect("it has those digits"))
    }

    /// The number in the given lanes, and 0 in the others.
    #[inline(always)]
    pub fn only_in(mut self, lanes: V) -> Self {
        for digit in &mut self.0 {
            *digit = *digit & lanes;
        }
        self
    }

    /// Adds `2^place` in the given lanes to that digit alone, and returns the carry out of it.
    #[inline(always)]
    pub fn half_add(&mut self, place: usize, lanes: V) -> V {
        let Some(digit) = self.0.get_mut(place) else { return lanes };
        let carry = *digit & lanes;
        *digit = *digit ^ lanes;
        carry
    }

    /// Adds `2^place` in the given lanes, and returns those that overflow.
    #[inline(always)]
    pub fn add_at(&mut self, place: usize, mut lanes: V) -> V {
        for place in place..DIGITS {
            lanes = self.half_add(place, lanes);
        }
        lanes
    }

    /// Adds 1 for each of two sets of lanes, and returns those that overflow.
    #[inline(always)]
    pub fn add_both(&mut self, a: V, b: V) -> V {
        let carry = self.half_add(0, a ^ b);
        self.add_at(1, carry | (a & b))
    }

    /// Adds 1 in the lanes `up`, and subtracts 1 in the lanes `down`.
    #[inline(always)]
    pub fn slide(&mut self, up: V, down: V) {
        let mut changes = up ^ down;
        for digit in &mut self.0 {
            (*digit, changes) = (*digit ^ changes, changes & (*digit ^ down));
        }
    }

    #[inline(always)]
    pub fn minus(mut self, other: Self) -> Self {
        let mut borrow = V::zero();
        for (digit, other) in self.0.iter_mut().zip(other.0) {
            let differs = *digit ^ other;
            (*digit, borrow) = (differs ^ borrow, (other & differs) | borrow.and_not(differs));
        }
        self
    }

    /// The lanes in which it is the greater.
    #[inline(always)]
    pub fn exceeds(self, other: Self) -> V {
        let mut greater = V::zero();
        for (digit, other) in self.0.into_iter().zip(other.0) {
            greater = digit.and_not(other) | greater.and_not(other.and_not(digit));
        }
        greater
    }
}
