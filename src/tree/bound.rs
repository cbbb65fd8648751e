//! The bounds of all children of a batch of nodes, with one node per byte lane.
//!
//! A node is nothing but its bits. Adding up its correlations afresh costs less than carrying
//! them along would, since survivors change lanes at every level.

use super::plan::{Lag, Level, Plane, constant_plane, plane};
use super::shape::Literal;
use crate::simd::{Lanes, transpose};

/// A batch is this many vectors, which share the cost of reading the plan.
pub const VECTORS: usize = 2;

/// One byte for each node of a batch.
pub type Batch<V> = [V; VECTORS];

/// Builds a [`Batch`] from an expression in the index of the vector.
macro_rules! batch {
    (|$i:pat_param| $vector:expr) => {{
        let mut vectors = [V::zero(); VECTORS];
        for (index, vector) in vectors.iter_mut().enumerate() {
            let $i = index;
            *vector = $vector;
        }
        vectors
    }};
}

/// A batch of nodes, transposed.
pub struct Planes<V> {
    literals: [Batch<V>; 256],
    /// The parity of the first `2k` variables.
    parities: [Batch<V>; 64],
}

impl<V: Lanes> Planes<V> {
    pub const NODES: usize = VECTORS * V::BYTES;

    #[inline(always)]
    pub fn new() -> Self {
        Self { literals: [[V::zero(); VECTORS]; 256], parities: [[V::zero(); VECTORS]; 64] }
    }

    /// Takes in a batch, given as the low and the high words of its nodes.
    #[inline(always)]
    pub fn load(&mut self, level: &Level, words: [&[u64]; 2]) {
        let (one, weight) = (V::splat(1), V::splat(level.weight));
        self.literals[usize::from(constant_plane(true))] = [weight; VECTORS];
        for i in 0..VECTORS {
            let mut bytes = [V::zero(); 8];
            let mut parity = V::zero();
            let mut byte = V::zero();
            for variable in 0..level.fixed {
                if variable % 64 == 0 {
                    transpose(&words[variable / 64][i * V::BYTES..], &mut bytes);
                }
                if variable % 8 == 0 {
                    byte = bytes[variable / 8 % 8];
                }
                let bit = byte & one;
                byte = byte.shift_words_right(1);
                let index = |negated| usize::from(plane(Literal { variable, negated }));
                if level.weight == 1 {
                    self.literals[index(false)][i] = bit;
                    parity = parity ^ bit;
                    self.parities[variable / 2 + 1][i] = parity;
                } else {
                    self.literals[index(false)][i] = bit.add(bit);
                    self.literals[index(true)][i] = bit.add(bit) ^ weight;
                }
            }
        }
    }

    /// For each child, the sum of its lags' costs, saturated, or with `PEAK` the greatest. Bit 0
    /// of a child's index is the first new variable.
    #[inline(always)]
    pub fn bounds<const PEAK: bool>(&self, level: &Level) -> [Batch<V>; 4] {
        let mut shared = [V::zero(); VECTORS];
        for lag in &level.shared_lags {
            let (p, width) = self.parent_share(lag);
            shared = batch!(|i| gather::<V, PEAK>(
                shared[i],
                distance(p[i], width[i]).parabola(&lag.cost)
            ));
        }
        let mut bounds = [shared; 4];
        for lag in &level.lags {
            let (p, width) = self.parent_share(lag);
            for i in 0..VECTORS {
                let distances = self.distances(lag, level.fixed, i, p[i], width[i]);
                for child in 0..4 {
                    bounds[child][i] =
                        gather::<V, PEAK>(bounds[child][i], distances[child].parabola(&lag.cost));
                }
            }
        }
        bounds
    }

    /// `p` and `width` of a lag before the new variables count, with the cancellations folded in.
    #[inline(always)]
    fn parent_share(&self, lag: &Lag) -> (Batch<V>, Batch<V>) {
        let cancelled = self.add_differences([V::zero(); VECTORS], &lag.cancellations);
        let p = batch!(|i| cancelled[i].add(V::splat(lag.offset)));
        let width = batch!(|i| cancelled[i].add(cancelled[i]).add(V::splat(lag.width)));
        (self.add_differences(p, &lag.products), width)
    }

    #[inline(always)]
    fn add_differences(&self, mut sum: Batch<V>, pairs: &[[Plane; 2]]) -> Batch<V> {
        for &[a, b] in pairs {
            let (a, b) = (&self.literals[usize::from(a)], &self.literals[usize::from(b)]);
            sum = batch!(|i| sum[i].add(a[i] ^ b[i]));
        }
        sum
    }

    /// The distances of the four children, in vector `i` of the batch.
    #[inline(always)]
    fn distances(&self, lag: &Lag, fixed: usize, i: usize, p: V, width: V) -> [V; 4] {
        let [a_plus, a_minus] = self.negative_neighbours(lag, 0, i);
        let [b_plus, b_minus] = self.negative_neighbours(lag, 1, i);
        let (a_plus, a_minus) = (p.add(a_plus), p.add(a_minus));
        let mut z =
            [a_plus.add(b_plus), a_minus.add(b_plus), a_plus.add(b_minus), a_minus.add(b_minus)];
        const DIFFER: [usize; 4] = [0, 1, 1, 0];
        if lag.between != [0, 0] {
            for child in 0..4 {
                z[child] = z[child].add(V::splat(lag.between[DIFFER[child]]));
            }
        }
        for z in &mut z {
            *z = distance(*z, width);
        }
        if let Some(residue) = lag.residue {
            let parity = self.parities[residue.pairs.min(fixed / 2)][i];
            let odd = parity ^ V::splat(residue.odd_when_even.into());
            let odd = [odd, odd ^ V::splat((2 * residue.pairs > fixed).into())];
            for child in 0..4 {
                z[child] = z[child].max(odd[DIFFER[child]]);
            }
        }
        z
    }

    /// The weight of a new variable's negative products, if it is + and if it is −.
    #[inline(always)]
    fn negative_neighbours(&self, lag: &Lag, variable: usize, i: usize) -> [V; 2] {
        let neighbours = &lag.neighbours[variable];
        let [first, second] = neighbours.planes;
        let negative =
            self.literals[usize::from(first)][i].add(self.literals[usize::from(second)][i]);
        [negative, V::splat(neighbours.weight).sub(negative)]
    }
}

/// The distance `z` of `plan`, but possibly negative where it should be 0. A negative one costs 0.
#[inline(always)]
fn distance<V: Lanes>(p: V, width: V) -> V {
    p.max(width.sub(p))
}

#[inline(always)]
fn gather<V: Lanes, const PEAK: bool>(bound: V, cost: V) -> V {
    if PEAK { bound.max_unsigned(cost) } else { bound.saturating_add(cost) }
}
