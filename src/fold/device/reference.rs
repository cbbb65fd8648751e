//! What a device must report, as the processor works it out.
//!
//! The rings come from the processor's own stages 2 and 3, which share no code with the kernels.
//! The rest is from the definitions. A ring is a word of its negative spins, with any hole at bit 0.

use super::programs::{Filter, STRETCH};
use super::stream::{Arrivals, Goal};
use crate::Result;
use crate::fold::Fold;
use crate::fold::holes::{Holes, TakesHoles};
use crate::fold::join::rings_with_slack;
use crate::fold::pairings::Pairings;
use crate::run::StopFlag;
use crate::simd::{Kernel, Lanes};

impl Arrivals {
    /// With the hash of kernels/queue.cl.
    #[inline(always)]
    fn add(&mut self, ring: u128, slack: usize) {
        let [a, b, c] = [0, 32, 64].map(|bit| (ring >> bit) as u32);
        let hash = (a.wrapping_mul(0x9e37_79b1) ^ b).wrapping_mul(0x85eb_ca6b)
            ^ (c | (slack.min(255) as u32) << 24);
        *self = Self { count: self.count + 1, checksum: self.checksum.wrapping_add(hash) };
    }
}

impl Fold {
    #[inline(always)]
    pub(super) fn word_of(&self, [first, second]: [u64; 2]) -> u128 {
        u128::from(first) | u128::from(second) << self.half
    }

    /// Counts the rings of a support that must reach stage 4, and shows each with its slack.
    pub(super) fn arrivals(
        &self,
        support: u64,
        goal: Goal,
        stop: &StopFlag,
        show: &mut dyn FnMut([u64; 2], usize),
    ) -> Result<Arrivals> {
        let counter = Counter { fold: self, goal, arrivals: Arrivals::default(), show };
        self.backend.run(CountArrivals { counter, support, stop })
    }

    /// `P_k` of a ring, or with `twisted` `Q_k`. With `holed`, the products of bit 0 are left out.
    #[inline(always)]
    fn around(&self, ring: u128, k: usize, twisted: bool, holed: bool) -> i32 {
        let period = 2 * self.half;
        let later = ring >> k | (if twisted { !ring } else { ring }) << (period - k);
        let left_out = if holed { 1 | 1 << (period - k) } else { 0 };
        let negative = (ring ^ later) & ((1 << period) - 1) & !left_out;
        period as i32 - 2 * i32::from(holed) - 2 * negative.count_ones() as i32
    }

    /// `ΣP_k²` of a full ring.
    pub(super) fn square_sum(&self, ring: u128) -> i32 {
        (1..2 * self.half).map(|k| self.around(ring, k, false, false).pow(2)).sum()
    }

    /// The slack of a ring with a hole, if it is the cheaper ring and (5) is within the threshold.
    #[inline(always)]
    fn slack_at_hole(&self, ring: u128, threshold: i32) -> Option<usize> {
        let (half, mut floor, mut middle_term) = (self.half, 0, 0);
        let spin = |i: usize| 1 - 2 * (ring >> i & 1) as i32;
        for k in 1..=half {
            let (holed, lost) =
                (self.around(ring, k, false, true), spin(0) * (spin(k) + spin(2 * half - k)));
            // The lag `L` is its own mirror, and has its one product with the hole twice.
            let times = if k < half { 2 } else { 1 };
            let q_is_twice_odd = ((half - k) % 2 == 1) == (lost != 0);
            floor += times * (holed * holed + 4 * i32::from(q_is_twice_odd));
            middle_term += times * holed * lost;
        }
        usize::try_from(4 * threshold - floor).ok().filter(|_| middle_term <= 0).map(|it| it / 32)
    }

    /// The sum of 1 + place over the places at which a filter passes a ring. See kernels/images.cl.
    pub(super) fn survivors(
        &self,
        ring: [u64; 2],
        slack: usize,
        filter: &Filter,
        decimations: &[Vec<u8>],
    ) -> u32 {
        let (ring, period) = (self.word_of(ring), 2 * self.half);
        let (stretches, cuts) =
            if self.has_hole() { (1, 1) } else { (period.div_ceil(STRETCH), STRETCH) };
        let mut sum = 0;
        self.backend.vectorised(
            #[inline(always)]
            || {
                for (decimation, sources) in decimations.iter().enumerate() {
                    let spins = sources[self.half..].iter().take(period).enumerate();
                    let word: u128 = spins.map(|(i, &source)| (ring >> source & 1) << i).sum();
                    for stretch in 0..stretches {
                        let mut passes = false;
                        for cut in (0..cuts).map(|cut| (stretch * STRETCH + cut) % period) {
                            let image =
                                (word >> cut | word << (period - cut)) & ((1 << period) - 1);
                            passes = passes || self.passes(image, slack, filter);
                        }
                        sum += usize::from(passes) * (1 + decimation * stretches + stretch);
                    }
                }
            },
        );
        sum as u32
    }

    /// Whether the floors of an image, at the filter's lags, are within a slack.
    #[inline(always)]
    fn passes(&self, image: u128, slack: usize, filter: &Filter) -> bool {
        let mut floors = 0;
        for &j in &filter.lags {
            floors += match self.around(image, j, true, self.has_hole()).rem_euclid(16) {
                4 | 12 => 1,
                8 if !self.has_hole() => 4,
                _ => 0,
            };
            if floors > slack {
                return slack >> filter.digits > 0;
            }
        }
        true
    }
}

struct Counter<'a> {
    fold: &'a Fold,
    goal: Goal,
    arrivals: Arrivals,
    show: &'a mut dyn FnMut([u64; 2], usize),
}

impl Counter<'_> {
    #[inline(always)]
    fn add(&mut self, ring: [u64; 2], slack: usize) {
        self.arrivals.add(self.fold.word_of(ring), slack);
        (self.show)(ring, slack);
    }
}

impl TakesHoles for Counter<'_> {
    /// The processor passes some needless holes, and with too much slack. A device passes none.
    #[inline(always)]
    fn take(&mut self, rings: impl Iterator<Item = ([u64; 2], u8)>) -> Result {
        for (ring, _) in rings {
            let word = self.fold.word_of(ring);
            if let Some(slack) = self.fold.slack_at_hole(word, self.goal.threshold) {
                self.add(ring, slack);
            }
        }
        Ok(())
    }
}

struct CountArrivals<'a> {
    counter: Counter<'a>,
    support: u64,
    stop: &'a StopFlag,
}

impl Kernel for CountArrivals<'_> {
    type Output = Result<Arrivals>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Result<Arrivals> {
        let Self { mut counter, support, stop } = self;
        let (fold, goal) = (counter.fold, counter.goal);
        let mut holes = fold.has_hole().then(|| Holes::<V>::new(fold.half));
        Pairings::<V>::default().each(fold, support, goal.listed_to, stop, |pairing| {
            match &mut holes {
                Some(holes) => holes.puncture(pairing, goal.threshold, stop, &mut counter),
                None => rings_with_slack(pairing, fold.budget(goal.threshold), |ring, slack| {
                    counter.add(ring, slack);
                    Ok(())
                }),
            }
        })?;
        Ok(counter.arrivals)
    }
}
