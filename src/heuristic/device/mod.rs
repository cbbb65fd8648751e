//! The guided walk on an OpenCL device, with a thread for each walker. The host makes the starts,
//! and believes no energy that it has not measured.
//!
//! | part | job |
//! | --- | --- |
//! | `kernels/`, `program` | the OpenCL sources, and their constants for one problem |
//! | this one | an open device, which turns a batch of starts into the best of each walk |

mod program;
#[cfg(test)]
mod tests;

use std::time::Instant;

use fastrand::Rng;
use program::{GROUP, row_words};

use super::landscapes::guided::MOST_RATIOS;
use super::walk::worker::{Candidate, Worker};
use crate::Result;
use crate::device::{Buffer, Context, Device, Kernel, LAUNCH_TIME, Program, Queue, Streams};
use crate::problem::Problem;
use crate::run::{StopFlag, next_size};
use crate::sequence::spin;

/// The groups take the ratios in turn. A launch has whole bundles, so a walker has the same ratio
/// however its batch is split, and a seed gives the same walks.
const BUNDLE: usize = GROUP * MOST_RATIOS;
/// Enough to keep a compute unit of a GPU busy.
const BUNDLES_A_UNIT: usize = 4;

/// One device, opened for the problems of one search.
pub struct Card {
    /// Of a whole batch.
    walkers: usize,
    streams: Streams<Stream>,
}

impl Card {
    pub fn new(device: Device, problems: &[Problem], stop: &StopFlag) -> Result<Self> {
        let with_source = |&problem| (problem, program::source(problem, device.has_dp4a));
        let sources = Vec::from_iter(problems.iter().map(with_source));
        Self::of_sources(device, &sources, stop)
    }

    fn of_sources(device: Device, sources: &[(Problem, String)], stop: &StopFlag) -> Result<Self> {
        let bundles = device.compute_units * if device.is_gpu { BUNDLES_A_UNIT } else { 1 };
        let (context, walkers) = (Context::new(device)?, bundles * BUNDLE);
        let build = |(problem, source): &(_, String)| Ok((*problem, context.build(source, stop)?));
        let programs: Vec<_> = sources.iter().map(build).collect::<Result<_>>()?;
        let streams = Streams::new(|| Stream::new(&context, &programs, walkers))?;
        // Some drivers do most of their compiling at the first launch, which so must run to its end.
        for &(problem, _) in sources {
            let (goal, mut rows) =
                (Goal { problem, steps: 0, bar: 0 }, vec![0; BUNDLE * row_words(problem)]);
            streams.with(stop, |stream| stream.launch(goal, &mut rows, &StopFlag::default()))?;
        }
        Ok(Self { walkers, streams })
    }

    /// Sends each walker from the free spins that `starts` gives. It returns the best sequence of
    /// each walk that gets below `bar`, with the energy that the device claims: the best first, and
    /// none twice.
    pub fn walk(
        &self,
        problem: Problem,
        starts: &mut dyn FnMut(&mut Rng) -> Vec<i8>,
        steps: usize,
        bar: u64,
        worker: &mut Worker,
    ) -> Result<impl Iterator<Item = Candidate> + use<>> {
        let wanted = worker.steps_left.div_ceil(steps.max(1) as u64).min(self.walkers as u64);
        let walkers = (wanted as usize).next_multiple_of(BUNDLE);
        let (width, bar) = (row_words(problem), bar.min(i32::MAX as u64) as u32);
        let mut rows = new_rows(walkers, starts, &mut worker.rng);
        let goal = Goal { problem, steps, bar };
        self.streams.with(worker.stop, |stream| stream.walk(goal, &mut rows, worker))?;

        let mut found = Vec::from_iter(rows.chunks(width).filter(|row| row[0] < bar));
        found.sort_unstable();
        found.dedup();
        let found = found.concat();
        Ok((0..found.len()).step_by(width).map(move |at| claim_of(problem, &found[at..])))
    }
}

/// The rows that the kernel takes: for each walker a seed, and the bits of a start.
fn new_rows(
    walkers: usize,
    starts: &mut dyn FnMut(&mut Rng) -> Vec<i8>,
    rng: &mut Rng,
) -> Vec<u32> {
    let to_bits = |spins: &[i8]| spins.iter().rfold(0, |bits, &s| 2 * bits + u32::from(s < 0));
    let mut rows = Vec::new();
    for _ in 0..walkers {
        rows.push(rng.u32(..));
        rows.extend(starts(rng).chunks(32).map(to_bits));
    }
    rows
}

/// The energy and the sequence of a row that the kernel has rewritten.
fn claim_of(problem: Problem, row: &[u32]) -> Candidate {
    let sign = |i: usize| spin(row[1 + i / 32] >> (i % 32) & 1 == 1);
    let free = Vec::from_iter((0..problem.free_spins()).map(sign));
    Candidate { spins: problem.completed(&free), value: row[0].into() }
}

#[derive(Clone, Copy)]
struct Goal {
    problem: Problem,
    steps: usize,
    bar: u32,
}

struct Stream {
    queue: Queue,
    rows: Buffer<u32>,
    kernels: Vec<(Problem, Kernel)>,
    /// The bundles that a launch should have.
    launch_size: usize,
}

impl Stream {
    fn new(context: &Context, programs: &[(Problem, Program)], walkers: usize) -> Result<Self> {
        let width = programs.iter().map(|&(problem, _)| row_words(problem)).max().unwrap_or(1);
        let kernel = |(problem, program): &(_, Program)| Ok((*problem, program.kernel(c"walk")?));
        Ok(Self {
            queue: Queue::new(context)?,
            rows: context.buffer(walkers * width)?,
            kernels: programs.iter().map(kernel).collect::<Result<_>>()?,
            // A quarter of the bundles of a GPU, and all of a processor's.
            launch_size: context.device.compute_units,
        })
    }

    /// Has the kernel rewrite the rows, in as many launches as keep to [`LAUNCH_TIME`].
    fn walk(&mut self, goal: Goal, mut rows: &mut [u32], worker: &mut Worker) -> Result {
        let bundle_words = BUNDLE * row_words(goal.problem);
        while !rows.is_empty() {
            let (bundles, started) =
                (self.launch_size.min(rows.len() / bundle_words), Instant::now());
            let (part, rest) = rows.split_at_mut(bundles * bundle_words);
            self.launch(goal, part, worker.stop)?;
            worker.count((bundles * BUNDLE * goal.steps) as u64, goal.problem.free_spins());
            self.launch_size = next_size(bundles, started.elapsed(), LAUNCH_TIME);
            rows = rest;
        }
        Ok(())
    }

    #[allow(unsafe_code)]
    fn launch(
        &mut self,
        Goal { problem, steps, bar }: Goal,
        rows: &mut [u32],
        stop: &StopFlag,
    ) -> Result {
        let (_, kernel) = self.kernels.iter_mut().find(|it| it.0 == problem).expect("it is open");
        // A launch that was stopped may still be running.
        self.queue.wait(stop)?;
        self.queue.write(&self.rows, rows)?;
        let size = [rows.len() / row_words(problem) / GROUP, GROUP];
        // SAFETY: these are the arguments of kernels/walk.cl, and each thread keeps to its row.
        unsafe { self.queue.launch(kernel, size, &[&self.rows, &(steps as i32), &(bar as i32)]) }?;
        self.queue.wait(stop)?;
        rows.copy_from_slice(&self.queue.read(&self.rows, rows.len())?);
        Ok(())
    }
}
