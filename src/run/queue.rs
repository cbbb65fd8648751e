//! The order in which units are handed out.

use std::collections::VecDeque;
use std::ops::Range;

use num_integer::gcd;

/// Spreads consecutive unit numbers evenly over a search's own numbering, so that any range is a
/// fair sample: progress is linear in time, and shards cost alike.
pub struct Shuffle {
    units: u64,
    stride: u64,
}

impl Shuffle {
    /// The stride is the first number from the golden section of `units` that is prime to it.
    pub fn new(units: u64) -> Self {
        let mut stride = ((u128::from(units) * 0x9E37_79B9) >> 32) as u64;
        while gcd(stride, units) != 1 {
            stride += 1;
        }
        Self { units, stride }
    }

    pub fn apply(&self, unit: u64) -> u64 {
        (u128::from(unit) * u128::from(self.stride) % u128::from(self.units)) as u64
    }
}

/// The units that no thread has taken yet.
pub struct Queue {
    ranges: VecDeque<Range<u64>>,
    remaining: u64,
    threads: u64,
}

impl Queue {
    pub fn new(ranges: Vec<Range<u64>>, threads: usize) -> Self {
        let ranges: VecDeque<_> = ranges.into_iter().filter(|range| !range.is_empty()).collect();
        let remaining = ranges.iter().map(|range| range.end - range.start).sum();
        Self { ranges, remaining, threads: threads as u64 }
    }

    pub fn is_empty(&self) -> bool {
        self.remaining == 0
    }

    /// Up to `count` units. Batches shrink towards the end, so that the threads finish together.
    pub fn take(&mut self, count: u64) -> Option<Range<u64>> {
        let range = self.ranges.pop_front()?;
        let share = self.remaining.div_ceil(2 * self.threads - 1);
        let end = range.end.min(range.start + count.clamp(1, share));
        if end < range.end {
            self.ranges.push_front(end..range.end);
        }
        self.remaining -= end - range.start;
        Some(range.start..end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shuffle_is_a_permutation() {
        for units in 1..300 {
            let shuffle = Shuffle::new(units);
            let mut images: Vec<_> = (0..units).map(|unit| shuffle.apply(unit)).collect();
            images.sort_unstable();
            assert!(images.into_iter().eq(0..units));
        }
    }

    #[test]
    fn the_queue_hands_out_each_unit_once() {
        let ranges = vec![3..40, 50..50, 7000..7100];
        let mut queue = Queue::new(ranges.clone(), 3);
        let mut rng = fastrand::Rng::with_seed(1);
        let taken = std::iter::from_fn(|| queue.take(rng.u64(..30))).flatten();
        assert!(taken.eq(ranges.into_iter().flatten()));
    }
}
