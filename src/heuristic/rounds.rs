//! One thread at work on a plan.
//!
//! A thread works in rounds, each of which gets candidates from one source and refines the best.
//! The rounds count steps and never seconds, so a seed gives one course of events on one thread,
//! and more time only carries it further.

use fastrand::Rng;

use super::Options;
use super::fft::Transforms;
use super::landscapes::new_team;
use super::plan::{Plan, Source};
use super::starts::edits::edited;
use super::starts::elite::Elite;
use super::starts::windows::{self, Windows};
use super::starts::{chirps, random_sequence};
use super::walk::Team;
use super::walk::race::Race;
use super::walk::worker::{Board, Candidate, Worker};
use crate::Result;
use crate::problem::{Kind, Problem};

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
pub fn search(options: &Options, windows: &Windows, worker: &mut Worker) -> Result {
    worker.check()?;
    let (problem, plan) = (options.problem, Plan::of(options.problem));
    let (sources, team) = (plan.sources, new_team(problem, worker.board.backend));
    let mut thread = Thread {
        problem,
        plan,
        windows,
        team,
        chirp_walks: Default::default(),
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
    /// For the search's own problem.
    team: Box<dyn Team>,
    /// What the walks from chirps have learnt, for the two nearest odd lengths.
    chirp_walks: [(Elite, Race); 2],
    transforms: Option<Transforms>,
    worker: &'b mut Worker<'a>,
}

impl Thread<'_, '_> {
    fn walk_at_random(&mut self) -> Result {
        let problem = self.problem;
        let mut best = Candidate { value: self.worker.board.record(), ..Candidate::NONE };
        let mut starts = |rng: &mut Rng| random_sequence(problem, rng);
        self.team.walk(&mut starts, self.plan.random_steps, &mut best, self.worker)
    }

    /// The skew-symmetric problem of one of the nearest odd lengths, and a team for it.
    fn skew_team(&mut self) -> Result<(Problem, Box<dyn Team>)> {
        let n = self.problem.n;
        let odd = if n % 2 == 1 { n } else { n - 1 + 2 * self.worker.rng.usize(..2) };
        let skew = Problem::new(Kind::SkewEnergy, odd)?;
        Ok((skew, new_team(skew, self.worker.board.backend)))
    }

    fn walk_skew_at_random(&mut self) -> Result {
        let ((skew, mut team), mut best) = (self.skew_team()?, Candidate::NONE);
        let mut starts = |rng: &mut Rng| random_sequence(skew, rng);
        team.walk(&mut starts, Plan::of(skew).random_steps, &mut best, self.worker)?;
        self.refine(&best.spins)
    }

    fn walk_from_chirps(&mut self) -> Result {
        let ((skew, mut team), mut best) = (self.skew_team()?, Candidate::NONE);
        let ((elite, race), worker) = (&mut self.chirp_walks[skew.n / 2 % 2], &mut *self.worker);
        for _ in 0..100 / team.size() {
            let parent = elite.pick(&mut worker.rng).filter(|_| worker.rng.u8(..5) > 0);
            let mut starts = |rng: &mut Rng| match parent {
                Some(parent) => chirps::slipped(parent, rng),
                None => chirps::chirp(skew.n, rng),
            };
            let mut child = Candidate { value: elite.bar(), ..Candidate::NONE };
            race.walk(&mut *team, &mut starts, &mut child, worker)?;
            if elite.admit(&child) {
                best = best.or_better(child);
            }
        }
        if best.spins.is_empty() { Ok(()) } else { self.refine(&best.spins) }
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
        self.team.walk(&mut starts, steps, &mut best, self.worker)?;
        let mut failures = 0;
        while self.plan.edits_ends && failures < EDITS_IN_VAIN {
            let parent = best.clone();
            let mut starts = |rng: &mut Rng| edited(&parent.spins, n, EDIT_REACH, rng);
            self.team.walk(&mut starts, steps, &mut best, self.worker)?;
            failures = if best.value < parent.value { 0 } else { failures + self.team.size() };
        }
        Ok(())
    }
}
