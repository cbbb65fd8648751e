//! The landscape of long sequences: `Σ |C_k|^α`, in linear memory.
//!
//! Flipping `s_p` changes `C_k` by `−2 s_p (s_{p+k} + s_{p−k})`. If each of those two products is
//! counted apart, the change of the cost is a convolution, which ranks all moves at once. The best
//! few are then tried in turn, each in linear time, and the first that gains is taken. The rest of
//! them serve the following steps.

use crate::heuristic::fft::Transforms;
use crate::heuristic::walk::Landscape;
use crate::heuristic::walk::tabu::Tabu;
use crate::problem::{Measure, Problem};

/// The sums that a vector keeps side by side. All back ends add in this order.
const SUMS: usize = 16;

/// `α = 2^SQUARINGS`
pub struct Powers<const SQUARINGS: usize> {
    n: usize,
    measure: Measure,
    /// Whether a move flips a spin with its mirror image.
    skew: bool,
    /// `s_i` at index `n + i`, between zeros, and then the same for the reversed sequence.
    spins: [Vec<f32>; 2],
    /// `C_k` at index `k − 1`, and then zeros.
    correlations: Vec<i32>,
    value: u64,
    /// Keeps the powers within range.
    scale: f32,
    transforms: Transforms,
    weights: Vec<f32>,
    /// The estimated cost of each move, and then the moves still to try, the best last.
    ranked: Vec<(f32, u32)>,
}

impl<const SQUARINGS: usize> Powers<SQUARINGS> {
    pub fn new(problem: Problem) -> Self {
        let n = problem.n;
        Self {
            n,
            measure: problem.measure(),
            skew: problem.is_skew(),
            spins: [vec![0.0; 3 * n + SUMS], vec![0.0; 3 * n + SUMS]],
            correlations: vec![0; (n - 1).next_multiple_of(SUMS)],
            value: 0,
            scale: 1.0,
            transforms: Transforms::new(n),
            weights: vec![0.0; n],
            ranked: Vec::new(),
        }
    }

    #[inline(always)]
    fn power(&self, c: f32) -> f32 {
        let mut power = c * self.scale;
        for _ in 0..SQUARINGS {
            power *= power;
        }
        power
    }

    /// Estimates every move, and keeps the best that the tabu allows.
    #[inline(always)]
    fn rank(&mut self, tabu: &Tabu) {
        let n = self.n;
        self.scale = 1.0 / (Measure::PeakSidelobe.of_sidelobes(&self.correlations) + 4) as f32;
        // Flipping a product `±1` of lag `k` changes the cost by `curvatures[k] ∓ weights[k]`. The
        // curvatures are then summed up to each lag, since spin `p` has products at the lags up to
        // `p` on one side and up to `n − 1 − p` on the other.
        let (mut weights, mut curvatures) = (std::mem::take(&mut self.weights), vec![0.0; n]);
        for ((&c, weight), curvature) in
            self.correlations.iter().zip(&mut weights[1..]).zip(&mut curvatures[1..])
        {
            let c = c as f32;
            let (down, up) = (self.power(c - 2.0), self.power(c + 2.0));
            (*weight, *curvature) =
                ((up - down) / 2.0, f64::from((up + down) / 2.0 - self.power(c)));
        }
        let mut sum = 0.0;
        for curvature in &mut curvatures {
            sum += *curvature;
            *curvature = sum;
        }
        let (moves, spins) = (self.moves().len(), &self.spins[0][n..2 * n]);
        let sums = self.transforms.weighted_sums(spins, &weights).take(moves).enumerate();
        let cost =
            |p: usize, sum| curvatures[p] + curvatures[n - 1 - p] - f64::from(spins[p]) * sum;
        self.ranked.clear();
        self.ranked.extend(
            sums.filter(|&(p, _)| tabu.allows(p)).map(|(p, sum)| (cost(p, sum) as f32, p as u32)),
        );
        self.weights = weights;

        let tries = 1 + n.isqrt() / 8;
        let by_cost = |a: &(f32, u32), b: &(f32, u32)| a.0.total_cmp(&b.0);
        if tries < self.ranked.len() {
            self.ranked.select_nth_unstable_by(tries, by_cost);
            self.ranked.truncate(tries);
        }
        self.ranked.sort_by(|a, b| by_cost(b, a));
    }

    /// The spins at each lag after and before a position, and what a flip adds to its spin.
    #[inline(always)]
    fn neighbours(spins: &[Vec<f32>; 2], n: usize, p: usize) -> (&[f32], &[f32], f32) {
        (&spins[0][n + p + 1..], &spins[1][2 * n - p..], -2.0 * spins[0][n + p])
    }

    /// How a move changes the cost. Under skew symmetry this is slightly off at one lag: it treats
    /// the product of the two flipped spins as changing, though it stays.
    #[inline(always)]
    fn try_move(&self, p: usize) -> f32 {
        let (after, before, delta) = Self::neighbours(&self.spins, self.n, p);
        // The mirror image undoes the change at the odd lags, and doubles it at the even ones.
        let deltas: [f32; SUMS] =
            std::array::from_fn(|i| if self.skew { (i % 2 * 2) as f32 * delta } else { delta });
        let lags = p.max(self.n - 1 - p).div_ceil(SUMS);
        let [after, before] = [after, before].map(|spins| &spins.as_chunks::<SUMS>().0[..lags]);
        let mut sums = [0.0; SUMS];
        for ((c, after), before) in
            self.correlations.as_chunks::<SUMS>().0.iter().zip(after).zip(before)
        {
            for i in 0..SUMS {
                let c = c[i] as f32;
                sums[i] += self.power(c + deltas[i] * (after[i] + before[i])) - self.power(c);
            }
        }
        sums.iter().sum()
    }

    #[inline(always)]
    fn flip_one(&mut self, p: usize) {
        let (n, (after, before, delta)) = (self.n, Self::neighbours(&self.spins, self.n, p));
        for ((c, after), before) in self.correlations.iter_mut().zip(after).zip(before) {
            // A cheap conversion to an integer. The change is from −4 to 4, so adding 2²³ + 4
            // leaves the change plus 4 in the lowest bits of the float.
            *c += (delta * (after + before) + 8_388_612.0).to_bits() as i32 % 16 - 4;
        }
        self.spins[0][n + p] += delta;
        self.spins[1][2 * n - 1 - p] += delta;
    }
}

impl<const SQUARINGS: usize> Landscape for Powers<SQUARINGS> {
    fn moves(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        0..if self.skew { self.n / 2 } else { self.n }
    }

    #[inline(always)]
    fn reset(&mut self, spins: &[i8]) {
        let n = self.n;
        for (i, &s) in spins.iter().enumerate() {
            (self.spins[0][n + i], self.spins[1][2 * n - 1 - i]) = (s.into(), s.into());
        }
        let sidelobes = self.transforms.correlations(spins).skip(1);
        self.correlations.iter_mut().zip(sidelobes).for_each(|(slot, c)| *slot = c);
        self.value = self.measure.of_sidelobes(&self.correlations);
        self.ranked.clear();
    }

    fn spins(&self) -> Vec<i8> {
        self.spins[0][self.n..2 * self.n].iter().map(|&s| s as i8).collect()
    }

    #[inline(always)]
    fn value(&self) -> u64 {
        self.value
    }

    #[inline(always)]
    fn choose(&mut self, tabu: &Tabu, _: u64) -> usize {
        let mut is_fresh = false;
        loop {
            let mut best = (f32::INFINITY, 0);
            while let Some((_, p)) = self.ranked.pop() {
                let change = self.try_move(p as usize);
                if change < 0.0 {
                    return p as usize;
                } else if change < best.0 {
                    best = (change, p as usize);
                }
            }
            if std::mem::replace(&mut is_fresh, true) {
                return best.1;
            }
            self.rank(tabu);
        }
    }

    #[inline(always)]
    fn flip(&mut self, p: usize) {
        self.flip_one(p);
        if self.skew {
            self.flip_one(self.n - 1 - p);
        }
        self.value = self.measure.of_sidelobes(&self.correlations);
    }
}
