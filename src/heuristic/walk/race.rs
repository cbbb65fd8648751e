//! Walks that go on only while they do better than most.
//!
//! The mean value over a stretch of a walk foretells its next few hundred steps. From a chirp at
//! N = 551, the best 3% of the stretches lead to 20 times as many deep minima as the worse half. So
//! a walk ends at its first poor stretch, and leaves the time to the others.

use fastrand::Rng;

use super::Team;
use super::worker::{Candidate, Worker};
use crate::Result;

/// The steps of a stretch. The first one only descends from the start, and is not judged.
const STRETCH: usize = 25;
/// The bar settles where a walk has so many good stretches on average.
const USUAL_STRETCHES: u64 = 8;
/// A walk that does well for longer is going round in circles.
const MOST_STRETCHES: usize = 32;
/// The bar moves in steps of one part in so many.
const BAR_STEPS: u64 = 4096;

/// For walks of one team at one length.
#[derive(Default)]
pub struct Race {
    /// The greatest sum of values that a good stretch has.
    bar: Option<u64>,
}

impl Race {
    /// As [`Team::walk`], for as many steps as the walk deserves.
    pub fn walk(
        &mut self,
        team: &mut dyn Team,
        starts: &mut dyn FnMut(&mut Rng) -> Vec<i8>,
        best: &mut Candidate,
        worker: &mut Worker,
    ) -> Result {
        team.walk(starts, STRETCH, best, worker)?;
        for _ in 0..MOST_STRETCHES {
            if !self.is_good(team.go_on(STRETCH, best, worker)?) {
                break;
            }
        }
        Ok(())
    }

    /// Judges a stretch. A good one makes the bar stricter, and a poor one more lenient.
    fn is_good(&mut self, sum: u64) -> bool {
        let bar = self.bar.unwrap_or(sum);
        let (is_good, step) = (sum <= bar, bar.div_ceil(BAR_STEPS));
        self.bar = Some(if is_good { bar - step } else { bar + USUAL_STRETCHES * step });
        is_good
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_settles_where_walks_have_their_usual_length() {
        let mut rng = Rng::with_seed(1);
        for first_sum in [300_000, 3_000_000] {
            let mut race = Race { bar: Some(first_sum) };
            let verdicts =
                Vec::from_iter((0..40_000).map(|_| race.is_good(rng.u64(900_000..1_100_000))));
            let poor = verdicts[20_000..].iter().filter(|&&is_good| !is_good).count() as u64;
            assert!((poor * (1 + USUAL_STRETCHES)).abs_diff(20_000) < 500, "{poor} were poor");
        }
    }
}
