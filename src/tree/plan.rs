//! What each level of the tree adds up, worked out once for a search.
//!
//! Lag `k` has `n = N − k` products. If `D` of them are negative then `C_k = n − 2D`, so the lag
//! is cheapest when `D` is `⌊n/2⌋` or `⌈n/2⌉`. A node confines `D` to an interval, and the
//! **distance** `z` from that interval to those values gives `|C_k| ≥ 2z + n mod 2`. Above the
//! parity floor, `C_k²` is then at least `4z²` for even `n` and `4z(z + 1)` for odd `n`.
//!
//! Under skew symmetry the odd lags vanish, and the products of an even lag are equal in mirrored
//! pairs but for the middle one, which is constant. The plan lists one of each pair, with weight 2.

use std::collections::BTreeMap;

use super::Bound;
use super::shape::{Literal, Shape};
use crate::problem::Measure;
use crate::simd::Parabola;

/// The index of a **plane**: the bytes that hold one literal for a batch of nodes. A byte is 0
/// where the literal is +, and the weight of a product where it is −.
pub type Plane = u8;

/// A variable beyond all real ones, which is always +.
const PLUS: Literal = Literal { variable: 127, negated: false };

pub fn plane(Literal { variable, negated }: Literal) -> Plane {
    (2 * variable + usize::from(negated)) as Plane
}

pub fn constant_plane(negated: bool) -> Plane {
    plane(Literal { negated, ..PLUS })
}

/// The products of one lag that join a new variable to the parent's.
#[derive(Clone, Copy)]
pub struct Neighbours {
    /// The other factors, padded with the constant +.
    pub planes: [Plane; 2],
    /// The weight of those products together.
    pub weight: i8,
}

/// The residue rule for one lag. The number of negative spins among the first `2·pairs` variables
/// decides whether the lag's final distance is odd, and so at least 1. `odd_when_even` tells
/// whether it is odd when that number is even. If `2·pairs` is more than the parent has fixed, the
/// two new variables count too.
#[derive(Clone, Copy)]
pub struct Residue {
    pub pairs: usize,
    pub odd_when_even: bool,
}

/// One lag at one level. With `d` the weight of the negative products that a child has fixed, and
/// `q` that of the cancelling pairs, its distance is `q + max(p, width − p)` for `p = d + offset`.
pub struct Lag {
    /// The products that the parent has fixed.
    pub products: Vec<[Plane; 2]>,
    /// The fixed factors of two products that share a free variable. Where they differ, exactly
    /// one of the two products is negative.
    pub cancellations: Vec<[Plane; 2]>,
    pub neighbours: [Neighbours; 2],
    /// The weight that products of the two new variables add to `d`, if they agree and if not.
    pub between: [i8; 2],
    pub offset: i8,
    pub width: i8,
    pub residue: Option<Residue>,
    pub cost: Parabola,
}

impl Lag {
    /// Whether all four children get the same cost.
    pub fn is_shared(&self) -> bool {
        self.neighbours.iter().all(|n| n.weight == 0)
            && self.between == [0, 0]
            && self.residue.is_none()
    }
}

pub struct Level {
    /// The variables that a parent has fixed.
    pub fixed: usize,
    /// 4, or 2 where a single variable is left.
    pub children: usize,
    /// The weight of a product.
    pub weight: i8,
    /// The lags whose cost depends on the child.
    pub lags: Vec<Lag>,
    pub shared_lags: Vec<Lag>,
}

impl Level {
    pub fn new(shape: Shape, fixed: usize, measure: Measure, bound: Bound) -> Self {
        let is_last = fixed + 2 >= shape.variables();
        // With nothing left free, the combined bound is the cost itself.
        let bound = if is_last { Bound::Combined } else { bound };
        let weight = 1 + i32::from(shape.skew);
        let planner = Planner { shape, fixed, weight, bound };
        let lags = (1..shape.n).filter(|k| bound != Bound::None && !(shape.skew && k % 2 == 1));
        let (mut shared_lags, lags): (Vec<_>, _) =
            lags.filter_map(|k| planner.lag(k)).partition(Lag::is_shared);
        if measure == Measure::PeakSidelobe && fixed > shape.border_variables() {
            // A peak is not a sum: the level above has tested these lags.
            shared_lags.clear();
        }
        let children = 1 << (shape.variables() - fixed).min(2);
        Self { fixed, children, weight: weight as i8, lags, shared_lags }
    }
}

struct Planner {
    shape: Shape,
    fixed: usize,
    weight: i32,
    bound: Bound,
}

impl Planner {
    /// The plan of lag `k`, unless its distance is 0 for every node.
    fn lag(&self, k: usize) -> Option<Lag> {
        let n = (self.shape.n - k) as i32;
        let mut lag = Lag {
            products: Vec::new(),
            cancellations: Vec::new(),
            neighbours: [Neighbours { planes: [constant_plane(false); 2], weight: 0 }; 2],
            between: [0; 2],
            offset: 0,
            width: 0,
            residue: self.residue(k),
            cost: match (self.shape.skew, n % 2) {
                (true, _) => Parabola::TRIANGULAR,
                (false, 0) => Parabola::SQUARE,
                (false, _) => Parabola::PRONIC,
            },
        };
        let mut free = 0;
        let mut fixed_factors = BTreeMap::new();
        for [earlier, later] in self.products(k) {
            if later.variable < self.fixed + 2 {
                self.add_product(&mut lag, earlier, later);
                continue;
            }
            free += self.weight;
            if self.bound == Bound::Mertens {
                let earlier = self.completed(earlier);
                self.add_product(&mut lag, self.completed(later), earlier);
            } else if earlier.variable < self.fixed {
                let factor =
                    plane(Literal { negated: earlier.negated != later.negated, ..earlier });
                if let Some(other) = fixed_factors.insert(later.variable, factor) {
                    lag.cancellations.push([other, factor]);
                }
            }
        }

        // In any completion, `D − middle` is from `d − below + q` to `d + free − q`. `Lag` defines
        // `d` and `q`, and `middle` is 1 if a skew-symmetric lag's middle product is negative.
        let below = if self.bound == Bound::Mertens { free } else { 0 };
        let middle = i32::from(self.shape.skew && k % 4 == 2);
        let cancelled = self.weight * lag.cancellations.len() as i32;
        let can_cost = free - cancelled < n / 2 || lag.residue.is_some();
        let fits_a_byte = below + (n + 1) / 2 <= 127;
        // Bytes wrap, and only the two sums that make a distance have to be in range.
        lag.offset = (middle - below - (n + 1) / 2) as i8;
        lag.width = (-(n % 2) - below - free) as i8;
        (can_cost && fits_a_byte).then_some(lag)
    }

    /// The factors of the listed products of lag `k`, in the order in which they are fixed.
    fn products(&self, k: usize) -> impl Iterator<Item = [Literal; 2]> {
        let count = (self.shape.n - k) / self.weight as usize;
        (0..count).map(move |i| {
            let mut factors = [self.shape.literal(i), self.shape.literal(i + k)];
            factors.sort_by_key(|factor| factor.variable);
            factors
        })
    }

    /// A literal in the completion whose free variables are all +.
    fn completed(&self, literal: Literal) -> Literal {
        if literal.variable < self.fixed + 2 {
            literal
        } else {
            Literal { negated: literal.negated, ..PLUS }
        }
    }

    /// Files a product that the children have fixed. If only one factor is new, it is `second`.
    fn add_product(&self, lag: &mut Lag, first: Literal, second: Literal) {
        let negated = first.negated != second.negated;
        let new = |literal: Literal| {
            literal
                .variable
                .checked_sub(self.fixed)
                .filter(|&v| v < 2 && literal.variable != PLUS.variable)
        };
        match (new(first), new(second)) {
            (Some(_), Some(_)) => lag.between[usize::from(!negated)] += self.weight as i8,
            (_, Some(variable)) => {
                let neighbours = &mut lag.neighbours[variable];
                neighbours.planes[usize::from(neighbours.weight > 0)] =
                    plane(Literal { negated, ..first });
                neighbours.weight += self.weight as i8;
            }
            _ => lag.products.push([plane(first), plane(second)]),
        }
    }

    /// All but the `k` outermost spins at each end stand in two products of lag `k`, so those
    /// `2k` spins alone decide the parity of `D`.
    fn residue(&self, k: usize) -> Option<Residue> {
        let n = self.shape.n - k;
        let known = 2 * k <= self.fixed + 2 && self.fixed + 2 < self.shape.n;
        (self.bound == Bound::Combined && !self.shape.skew && known && n.is_multiple_of(2))
            .then_some(Residue { pairs: k, odd_when_even: n / 2 % 2 == 1 })
    }
}
