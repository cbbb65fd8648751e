//! What a device must pass before its work counts, with the very programs that will do that work.
//!
//! A trial is the same every time, so the tests can show what it catches.

use fastrand::Rng;

use super::programs::{Filter, SEARCHED, filters};
use super::stream::{Goal, Outcome, Stream};
use crate::fold::mirrors::least_asymmetry;
use crate::fold::side::Side;
use crate::fold::{Fold, decimations};
use crate::heuristic::{Options, Walk};
use crate::problem::{Kind, Problem};
use crate::run::StopFlag;
use crate::simd::low_bits;
use crate::symmetry::canonical;
use crate::{Error, Result};

const PLANTS: u64 = 4;
/// A plant whose support is too large for the kernels does not count.
const MOST_PLANTS: u64 = 16;
const STEPS_FOR_A_PLANT: u64 = 20_000;
const SUPPORTS: usize = 16;
/// The threshold of the comparison rises until so many rings reach stage 4. That fills a group's
/// queue, and so every bit lane of its threads.
const RINGS: u32 = 4000;

pub fn run(fold: &Fold, stream: &mut Stream, stop: &StopFlag) -> Result {
    find_plants(fold, stream, stop)?;
    compare_counts(fold, stream, stop)
}

/// There is no outcome unless the device has searched all the supports itself.
fn launch(
    fold: &Fold,
    stream: &mut Stream,
    supports: &[u64],
    goal: Goal,
    stop: &StopFlag,
) -> Result<Option<Outcome>> {
    let is_whole = |it: &Outcome| it.reports.iter().all(|report| report.fate == SEARCHED);
    // A driver may compile at a first launch. So the trial stops only between launches, and its end
    // shows that no compiler is running.
    stop.check()?;
    Ok(stream.launch(fold, supports, goal, &StopFlag::default())?.filter(is_whole))
}

fn find_plants(fold: &Fold, stream: &mut Stream, stop: &StopFlag) -> Result {
    let mut found = 0;
    for seed in 0..MOST_PLANTS {
        found += u64::from(Plant::new(fold, seed)?.seek(fold, stream, stop)?);
        if found == PLANTS {
            return Ok(());
        }
    }
    Err(failure("it listed far too much"))
}

/// Holds what reaches stage 4, and what its filter passes, to the processor's counts.
fn compare_counts(fold: &Fold, stream: &mut Stream, stop: &StopFlag) -> Result {
    let (filters, decimations) = (filters(fold), Vec::from_iter(decimations(fold.half)));
    let (supports, goals) = comparisons(fold, stop)?;
    for goal in goals {
        let outcome = launch(fold, stream, &supports, goal, stop)?;
        let outcome = outcome.ok_or_else(|| failure("it listed far too much"))?;
        let mut survivors = 0u32;
        for (&support, report) in supports.iter().zip(&outcome.reports) {
            let mut filter = |ring, slack| {
                let passed = fold.survivors(ring, slack, filter_of(&filters, slack), &decimations);
                survivors = survivors.wrapping_add(passed);
            };
            if fold.arrivals(support, goal, stop, &mut filter)? != report.arrivals {
                return Err(failure("it made other rings than the processor"));
            }
        }
        if survivors != outcome.survivors {
            return Err(failure("its filter passed other images than the processor's"));
        }
    }
    Ok(())
}

fn failure(what: &str) -> Error {
    Error::Device(format!(
        "it failed its trial: {what}. Its driver or its hardware computes wrongly. If the driver is \
         PoCL, use version 7 and POCL_WORK_GROUP_METHOD=cbs"
    ))
}

pub fn filter_of(filters: &[Filter], slack: usize) -> &Filter {
    let filter = filters.iter().find(|filter| filter.slacks.contains(&(slack as i32)));
    filter.expect("the filters cover every slack")
}

/// A good sequence, with a goal that leaves it nothing to spare in stage 2 or in stage 4.
struct Plant {
    spins: Vec<i8>,
    support: u64,
    goal: Goal,
}

impl Plant {
    fn new(fold: &Fold, seed: u64) -> Result<Self> {
        let options = Options::new(Problem::new(Kind::Energy, fold.n)?, seed);
        let options = Options { steps: Some(STEPS_FOR_A_PLANT), ..options };
        let walk = Walk::start(options, 1, fold.backend)?;
        walk.crew.join()?;
        let (spins, energy) = walk.best();

        let word = spins.iter().rev().fold(0, |word, &s| word << 1 | u128::from(s < 0));
        let fillings = if fold.has_hole() { [word << 1, word << 1 | 1] } else { [word; 2] };
        let ring = fillings.into_iter().min_by_key(|&ring| fold.square_sum(ring)).expect("two");
        let support = !(ring ^ ring >> fold.half) as u64 & low_bits(fold.half);

        let mut budget = fold.square_sum(ring);
        if fold.has_hole() {
            budget += 16 * least_asymmetry(&Side::both(fold.half, support)[1]);
        }
        let listed_to = (0..).find(|&threshold| fold.budget(threshold) >= budget).expect("endless");
        Ok(Self {
            spins,
            support,
            goal: Goal { threshold: energy as i32, ..Goal::up_to(listed_to) },
        })
    }

    /// Fails unless every program finds it. Returns false if the kernels cannot take its support.
    fn seek(&self, fold: &Fold, stream: &mut Stream, stop: &StopFlag) -> Result<bool> {
        for program in 0..filters(fold).len() {
            let goal = Goal { only_program: Some(program), ..self.goal };
            let Some(outcome) = launch(fold, stream, &[self.support], goal, stop)? else {
                return Ok(false);
            };
            if !outcome.sequences(fold).any(|spins| canonical(&spins).eq(canonical(&self.spins))) {
                return Err(failure("it missed a planted sequence"));
            }
        }
        Ok(true)
    }
}

/// Random supports, with goals that give their rings the slacks of each filter in turn.
pub fn comparisons(fold: &Fold, stop: &StopFlag) -> Result<(Vec<u64>, Vec<Goal>)> {
    let mut rng = Rng::with_seed(0);
    let supports = Vec::from_iter((0..SUPPORTS).map(|index| {
        let positions = rng.choose_multiple(0..fold.half, fold.half / 2 - 1 + index % 4);
        positions.into_iter().map(|position| 1 << position).sum::<u64>()
    }));
    let (mut listed_to, mut rings) = (0, 0);
    while rings < RINGS && listed_to < (fold.n * fold.n / 6) as i32 {
        (listed_to, rings) = (listed_to + 5, 0);
        for &support in &supports {
            rings += fold.arrivals(support, Goal::up_to(listed_to), stop, &mut |_, _| ())?.count;
        }
    }
    let goal = |slack: i32| Goal {
        threshold: listed_to + 8 * slack,
        has_one_group: true,
        ..Goal::up_to(listed_to)
    };
    let more_slack: &[_] = if fold.has_hole() { &[0, 4] } else { &[0, 1, 2, 4, 8] };
    Ok((supports, more_slack.iter().copied().map(goal).collect()))
}
