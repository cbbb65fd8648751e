//! The change of energy for every move, from the gradient `g` of `field`.
//!
//! In both landscapes the **rank** of move `p` is that change in units of its step, and has the
//! form `rest_p − s_p g_p`.

use super::field::Field;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::shorts::{Shorts, add_multiple, update};
use crate::heuristic::walk::tabu::Tabu;
use crate::sequence::spin;
use crate::simd::Lanes;

/// What the two landscapes share.
struct Ranks<V> {
    field: Field<V>,
    rest: Shorts,
    ranks: Shorts,
    energy: u64,
}

impl<V: Lanes> Ranks<V> {
    #[inline(always)]
    fn new(n: usize, moves: usize) -> Self {
        let field = Field::new(n, moves);
        let len = field.gradient.len();
        Self { field, rest: Shorts::zeros::<V>(len), ranks: Shorts::zeros::<V>(len), energy: 0 }
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8], moves: usize, rest: impl Fn(&Field<V>, usize) -> i32) {
        self.field.reset(spins);
        for (p, slot) in self.rest[..moves].iter_mut().enumerate() {
            *slot = rest(&self.field, p) as i16;
        }
        self.energy = self.field.energy();
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu) -> usize {
        update!(
            _ in &mut self.ranks, rest in self.rest, s in self.field.spins(), g in self.field.gradient =>
                rest.sub_shorts(s.mul_shorts(g))
        );
        tabu.best::<V>(&mut self.ranks)
    }

    /// Books the energy of move `p`, and returns the spin as it still is.
    #[inline(always)]
    fn book(&mut self, p: usize, step: i64) -> i16 {
        let s = self.field.spins()[p];
        let rank = self.rest[p].wrapping_sub(s.wrapping_mul(self.field.gradient[p]));
        self.energy = self.energy.wrapping_add_signed(step * i64::from(rank));
        s
    }
}

/// Any spin can be flipped. The step is 4, and `rest_p = 2N − 1 + 2 Σ_{k>0} s_{p−k} s_{p+k}`.
pub struct Energy<V>(Ranks<V>);

impl<V: Lanes> Energy<V> {
    pub fn new(n: usize) -> Self {
        Self(Ranks::new(n, n))
    }
}

impl<V: Lanes> Landscape for Energy<V> {
    fn moves(&self) -> usize {
        self.0.field.n
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        let n = spins.len();
        self.0.reset(spins, n, |field, p| 2 * n as i32 - 2 + field.mirrored(p));
    }

    fn spins(&self) -> Vec<i8> {
        self.0.field.sequence()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.0.energy
    }

    #[inline(always)]
    fn exact_value(&self) -> u64 {
        self.0.field.energy()
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        self.0.choose(tabu)
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        let (s, own) = (self.0.book(p, 4), self.0.rest[p]);
        add_multiple::<V>(&mut self.0.rest, -4 * s, self.0.field.partners(p));
        self.0.rest[p] = own;
        self.0.field.flip(p);
    }
}

/// A spin `p` before the centre is flipped with its mirror image `q`. The centre stays, which loses
/// no class. The step is 8. With `d = q − p`, `σ_p = s_p s_q`, and `n_p` spins of the parity of `p`,
///
/// ```text
/// rest_p = N + 2n_p − 4 + 4 Σ_{even k>0} s_{p−k} s_{p+k} + σ_p (C_d − 4 s_p s_{p−d})
/// ```
pub struct SkewEnergy<V> {
    ranks: Ranks<V>,
    /// For a flip at an even and at an odd position, the weight of a partner in each `rest`.
    weights: [V; 2],
}

/// `σ_p`
#[inline(always)]
fn mirror_sign(n: usize, p: usize) -> i16 {
    spin((n / 2 + p) % 2 == 1).into()
}

impl<V: Lanes> SkewEnergy<V> {
    pub fn new(n: usize) -> Self {
        let weights = [6, -2].repeat(V::SHORTS);
        Self {
            ranks: Ranks::new(n, n / 2),
            weights: [V::load_shorts(&weights), V::load_shorts(&weights[1..])],
        }
    }
}

impl<V: Lanes> Landscape for SkewEnergy<V> {
    fn moves(&self) -> usize {
        self.ranks.field.n / 2
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        let n = spins.len();
        self.ranks.reset(spins, n / 2, |field, p| {
            let d = n - 1 - 2 * p;
            let beyond = p.checked_sub(d).map_or(0, |i| i32::from(spins[p] * spins[i]));
            // By the symmetry, four times the sum over the even k is V_{2p} + σ_p C_d − 2.
            let joint = i32::from(mirror_sign(n, p)) * (2 * field.correlation(d) - 4 * beyond);
            (2 * n + 1 - 2 * (p % 2)) as i32 - 6 + field.mirrored(p) + joint
        });
    }

    fn spins(&self) -> Vec<i8> {
        self.ranks.field.sequence()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.ranks.energy
    }

    #[inline(always)]
    fn exact_value(&self) -> u64 {
        self.ranks.field.energy()
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        self.ranks.choose(tabu)
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        let s = self.ranks.book(p, 8);
        let Ranks { field, rest, .. } = &mut self.ranks;
        let (n, sign) = (field.n, mirror_sign(field.n, p));
        let q = n - 1 - p;
        let weights = self.weights[p % 2].mul_shorts(V::splat_short(-2 * s));
        let signs = V::splat_short(sign);
        update!(
            rest in rest, of_p in field.partners(p), of_q in field.partners(q) =>
                rest.add_shorts(of_p.add_shorts(of_q.mul_shorts(signs)).mul_shorts(weights))
        );

        // The products of p with itself and with q do not change, and p stands in the last term of
        // its own rest and of at most one other.
        let beyond = (2 * p).checked_sub(q).map_or(0, |i| field.spins()[i]);
        rest[p] = rest[p].wrapping_add(12 + 8 * sign * s * beyond);
        let other = (p + n - 1) / 3;
        let applies = i16::from(3 * other == p + n - 1);
        rest[other] = rest[other]
            .wrapping_add(applies * 8 * mirror_sign(n, other) * s * field.spins()[other]);
        field.flip_pair(p, sign);
    }

    #[inline(always)]
    fn settle(&mut self, p: usize) {
        self.ranks.field.settle_pair(p);
    }
}
