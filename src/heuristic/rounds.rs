//! One thread at work on a plan.
//!
//! A thread works in rounds, each of which gets candidates from one source and refines the best.
//! The rounds count steps and never seconds, so a seed gives one course of events on one thread,
//! and more time only carries it further.

use fastrand::Rng;

use super::Options;
use super::batches::{Batch, Batches, Seat};
use super::fft::Transforms;
use super::plan::{Plan, Source, nearest_skew};
use super::starts::edits::edited;
use super::starts::elite::Elite;
use super::starts::windows::{self, Windows};
use super::starts::{chirps, random_sequence, random_spins};
use super::walk::worker::{Board, Candidate, Worker};
use crate::Result;
use crate::problem::Problem;

/// The walks of a round of chirps on the processor, and the steps of each on any hardware.
const CHIRP_WALKS: usize = 100;
const CHIRP_STEPS: usize = 100;
/// The share of those walks that begin from a member of the elite.
const SHARE_OF_CHILDREN: f32 = 0.8;
/// A round on a device has many more walks, and refines more than its best.
const WALKS_A_REFINING: usize = 4096;
const MOST_REFINED: usize = 16;
/// An edit moves each end by up to so many spins, and refining ends after so many fail in a row.
const EDIT_REACH: usize = 3;
const EDITS_IN_VAIN: usize = 12;

/// Gives a search its first sequence: the best of its start and of the likeliest constructions.
/// Up to some 1,000 spins that is all of them.
pub fn open(options: &Options, windows: &Windows, board: &Board, rng: &mut Rng) {
    let Options { problem, ref start, .. } = *options;
    let n = problem.n;
    let mut transforms = Transforms::new(n);
    for &character in windows.characters.iter().take((8 * windows::WORK / n / n).max(1)) {
        board.offer(&windows.best(character, board, &mut transforms));
    }
    let mut others = (Plan::of(problem).more_constructions)(n);
    others.extend(start.clone());
    if windows.characters.is_empty() {
        others.push(random_sequence(problem, rng));
    }
    for spins in others {
        let sidelobes: Vec<_> = transforms.correlations(&spins).skip(1).collect();
        board.offer(&Candidate { spins, value: problem.measure().of_sidelobes(&sidelobes) });
    }
}

/// All that one thread does. It ends only by being stopped.
pub fn search(
    options: &Options,
    windows: &Windows,
    seat: Option<Seat>,
    worker: &mut Worker,
) -> Result {
    worker.check()?;
    let problem = options.problem;
    let plan = if seat.is_some() { Plan::with_device(problem) } else { Plan::of(problem) };
    let (sources, own) = (plan.sources, Batches::new(problem, worker.board.backend, seat));
    let mut thread = Thread {
        problem,
        plan,
        windows,
        seat,
        own,
        elites: [(); 2].map(|()| Elite::new(problem.n, seat.is_some())),
        transforms: None,
        worker,
    };
    if let Some(start) = &options.start {
        thread.refine(start)?;
    }
    if !matches!(sources, [Source::Random]) {
        thread.refine(&thread.worker.board.best().spins)?;
    }
    for source in sources.iter().cycle() {
        match source {
            Source::Random => thread.walk_at_random()?,
            Source::RandomSkew => thread.walk_skew_at_random()?,
            Source::Chirps => thread.walk_from_chirps()?,
            Source::Constructions => thread.construct()?,
        }
    }
    Ok(())
}

struct Thread<'a, 'b> {
    problem: Problem,
    plan: Plan,
    windows: &'b Windows,
    seat: Option<Seat<'b>>,
    /// For the search's own problem.
    own: Batches<'b>,
    /// Of the walks from chirps, for the two nearest odd lengths.
    elites: [Elite; 2],
    transforms: Option<Transforms>,
    worker: &'b mut Worker<'a>,
}

impl<'b> Thread<'_, 'b> {
    fn walk_at_random(&mut self) -> Result {
        let (spins, bar) = (self.problem.free_spins(), self.worker.board.record());
        let batch = Batch { walks: 1, steps: self.plan.random_steps, bar, most: usize::MAX };
        self.own.walk(batch, &mut |rng| random_spins(spins, rng), self.worker).map(drop)
    }

    /// For the skew-symmetric problem of one of the nearest odd lengths.
    fn skew_batches(&mut self) -> Batches<'b> {
        let skew = nearest_skew(self.problem.n)[self.worker.rng.usize(..2)];
        Batches::new(skew, self.worker.board.backend, self.seat)
    }

    fn walk_skew_at_random(&mut self) -> Result {
        let mut skew = self.skew_batches();
        let (spins, steps) = (skew.problem.free_spins(), Plan::of(skew.problem).random_steps);
        let batch = Batch { walks: 1, steps, bar: u64::MAX, most: MOST_REFINED };
        let found = skew.walk(batch, &mut |rng| random_spins(spins, rng), self.worker)?;
        found.iter().try_for_each(|best| self.refine(&best.spins))
    }

    fn walk_from_chirps(&mut self) -> Result {
        let mut skew = self.skew_batches();
        let (n, elite) = (skew.problem.n, &mut self.elites[skew.problem.n / 2 % 2]);
        let mut walks = 0;
        let mut starts = |rng: &mut Rng| {
            walks += 1;
            match elite.pick(rng).filter(|_| rng.f32() < SHARE_OF_CHILDREN) {
                Some(parent) => chirps::slipped(parent, rng),
                None => chirps::chirp(n, rng),
            }
        };
        let (bar, most) = (elite.bar(), 2 * elite.room());
        let batch = Batch { walks: CHIRP_WALKS, steps: CHIRP_STEPS, bar, most };
        let found = skew.walk(batch, &mut starts, self.worker)?;
        let refined = (walks / WALKS_A_REFINING).clamp(1, MOST_REFINED);
        elite.admit(found, walks).iter().take(refined).try_for_each(|best| self.refine(&best.spins))
    }

    fn construct(&mut self) -> Result {
        let (board, mut best) = (self.worker.board, Candidate::NONE);
        let transforms = self.transforms.get_or_insert_with(|| Transforms::new(self.problem.n));
        // Refining takes longer the longer the sequence, and so is saved for fewer of them.
        for _ in 0..(self.problem.n / 1000).clamp(1, 8) {
            let window = self.windows.next(board, transforms, &mut self.worker.rng);
            self.worker.offer(&window);
            self.worker.check()?;
            best = best.or_better(window);
        }
        self.refine(&best.spins)
    }

    /// The second stage: short walks with no constraints but the search's own, from a sequence of
    /// about its length, and from changes at its ends.
    fn refine(&mut self, spins: &[i8]) -> Result {
        let (n, steps) = (self.problem.n, self.plan.refining_steps);
        let mut best = Candidate::NONE;
        let mut starts = |rng: &mut Rng| edited(spins, n, 0, rng);
        self.own.team.walk(&mut starts, steps, &mut best, self.worker)?;
        let mut failures = 0;
        while self.plan.edits_ends && failures < EDITS_IN_VAIN {
            let parent = best.clone();
            let mut starts = |rng: &mut Rng| edited(&parent.spins, n, EDIT_REACH, rng);
            self.own.team.walk(&mut starts, steps, &mut best, self.worker)?;
            failures = if best.value < parent.value { 0 } else { failures + self.own.team.size() };
        }
        Ok(())
    }
}
