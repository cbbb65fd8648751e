//! A queue of a device with buffers of its own. It runs one launch at a time, and believes its
//! outcome only if all counts add up.

use bytemuck::{Pod, Zeroable, zeroed_vec};

use super::programs::*;
use crate::device::{Argument, Buffer, Context, Kernel, Program, Queue};
use crate::fold::Fold;
use crate::run::StopFlag;
use crate::sequence::from_bits;
use crate::{Error, Result};

/// The most supports of a launch.
pub const MOST_SUPPORTS: usize = 1 << 18;

/// As in kernels/common.cl, which describes this and the next two.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Counts {
    support_tickets: u32,
    pairing_tickets: [u32; MOST_PROGRAMS],
    pairings: u32,
    pooled: u32,
    finds: u32,
    overflowed: u32,
    loaded: u32,
    survivors: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Report {
    pub fate: u32,
    pub patterns: u32,
    pub arrivals: Arrivals,
}

const PAIRING_BYTES: usize = 24 + 8 * (EXCESSES + 1);

/// The rings of one support that reached stage 4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Arrivals {
    pub count: u32,
    pub checksum: u32,
}

/// What a launch looks for.
#[derive(Clone, Copy)]
pub struct Goal {
    pub threshold: i32,
    /// Only the rings within the budget of this threshold are made. Only a trial sets it lower.
    pub listed_to: i32,
    /// In a trial, the one program that takes the rings of every slack.
    pub only_program: Option<usize>,
    /// In a trial, one group does all the work, so that a few rings fill its queue.
    pub has_one_group: bool,
}

impl Goal {
    pub fn up_to(threshold: i32) -> Self {
        Self { threshold, listed_to: threshold, only_program: None, has_one_group: false }
    }
}

pub struct Outcome {
    /// One for each support.
    pub reports: Vec<Report>,
    /// The two halves of each ring that was found, from its cut on.
    finds: Vec<[u64; 2]>,
    pub survivors: u32,
    /// The patterns in the pool.
    pub pooled: usize,
}

impl Outcome {
    pub fn sequences(&self, fold: &Fold) -> impl Iterator<Item = Vec<i8>> {
        self.finds.iter().map(|&ring| from_bits(fold.word_of(ring) >> (fold.n % 2), fold.n))
    }
}

pub struct Stream {
    queue: Queue,
    groups: usize,
    room: Room,
    lists: Kernel,
    searches: Vec<(Kernel, Filter)>,
    counts: Buffer<Counts>,
    supports: Buffer<u64>,
    reports: Buffer<Report>,
    pairings: Buffer<u8>,
    pool: Buffer<u64>,
    finds: Buffer<[u64; 2]>,
    /// Each group has a part of these three.
    terms: Buffer<u32>,
    found: Buffer<u64>,
    queues: Buffer<u32>,
}

impl Stream {
    /// The bytes of all buffers.
    #[cfg(test)]
    pub fn bytes(fold: &Fold, groups: usize, room: Room) -> usize {
        MOST_SUPPORTS * (8 + size_of::<Report>() + PAIRING_BYTES)
            + 8 * room.pool
            + 16 * room.finds
            + groups * (4 * TERM_ROOM + 8 * room.list + 12 * queue_room(fold))
    }

    /// The programs are those of [`sources`] for this fold and this room.
    pub fn new(
        fold: &Fold,
        context: &Context,
        programs: &[Program],
        groups: usize,
        room: Room,
    ) -> Result<Self> {
        let search = |(program, filter): (&Program, _)| Ok((program.kernel(c"search")?, filter));
        Ok(Self {
            queue: Queue::new(context)?,
            groups,
            room,
            lists: programs[0].kernel(c"lists")?,
            searches: programs[1..].iter().zip(filters(fold)).map(search).collect::<Result<_>>()?,
            counts: context.buffer(1)?,
            supports: context.buffer(MOST_SUPPORTS)?,
            reports: context.buffer(MOST_SUPPORTS)?,
            pairings: context.buffer(MOST_SUPPORTS * PAIRING_BYTES)?,
            pool: context.buffer(room.pool)?,
            finds: context.buffer(room.finds)?,
            terms: context.buffer(groups * TERM_ROOM)?,
            found: context.buffer(groups * room.list)?,
            queues: context.buffer(groups * 3 * queue_room(fold))?,
        })
    }

    /// Takes from 1 to [`MOST_SUPPORTS`] supports through stages 2 to 4. There is no outcome if the
    /// pool or the finds have overflowed.
    pub fn launch(
        &mut self,
        fold: &Fold,
        supports: &[u64],
        goal: Goal,
        stop: &StopFlag,
    ) -> Result<Option<Outcome>> {
        // A launch that was stopped may still be running.
        self.queue.wait(stop)?;
        self.queue.write(&self.supports, supports)?;
        self.queue.write(&self.reports, &zeroed_vec(supports.len()))?;
        self.queue.write(&self.counts, &[Counts::zeroed()])?;
        let groups = if goal.has_one_group { 1 } else { self.groups };
        self.start_kernels(fold, groups, supports.len(), goal)?;
        self.queue.wait(stop)?;

        let counts = self.queue.read(&self.counts, 1)?[0];
        let (pooled, finds) = (counts.pooled as usize, counts.finds as usize);
        if counts.overflowed != 0 || pooled > self.room.pool || finds > self.room.finds {
            return Ok(None);
        }
        let reports = self.queue.read(&self.reports, supports.len())?;
        // Each group draws one ticket past the last, so these show that all ran to their end.
        let is_drawn = |tickets: u32, items: usize| tickets as usize == items + groups;
        let tickets = &counts.pairing_tickets[..self.searches.len()];
        if !is_drawn(counts.support_tickets, supports.len())
            || !tickets.iter().all(|&tickets| is_drawn(tickets, counts.pairings as usize))
            || !reports.iter().all(|report| [SEARCHED, HANDED_BACK].contains(&report.fate))
        {
            return Err(Error::Device("its kernels left a part of their work undone".into()));
        }
        let checksums = reports.iter().map(|report| report.arrivals.checksum);
        if checksums.fold(0, u32::wrapping_add) != counts.loaded {
            return Err(Error::Device("its last stage took other rings than it was given".into()));
        }
        let finds = self.queue.read(&self.finds, finds)?;
        Ok(Some(Outcome { reports, finds, survivors: counts.survivors, pooled }))
    }

    #[allow(unsafe_code)]
    fn start_kernels(
        &mut self,
        fold: &Fold,
        groups: usize,
        support_count: usize,
        goal: Goal,
    ) -> Result {
        let size = [groups, GROUP];
        let shared: [&dyn Argument; 4] = [&self.counts, &self.reports, &self.pairings, &self.pool];
        let own: [&dyn Argument; 6] = [
            &(self.room.pool as i32),
            &self.supports,
            &(support_count as i32),
            &fold.budget(goal.listed_to),
            &self.terms,
            &self.found,
        ];
        // SAFETY: these are the arguments of kernels/lists.cl. Each buffer has the room that the
        // program was given, and the kernel checks all that could pass it.
        unsafe { self.queue.launch(&mut self.lists, size, &[&shared[..], &own].concat()) }?;

        let budget = fold.budget(goal.threshold);
        for (program, (kernel, filter)) in self.searches.iter_mut().enumerate() {
            let slacks = match goal.only_program {
                None => filter.slacks.clone(),
                Some(only) => 0..if program == only { ENDLESS_SLACK } else { 0 },
            };
            let own: [&dyn Argument; 6] =
                [&self.queues, &self.finds, &goal.threshold, &budget, &slacks.start, &slacks.end];
            // SAFETY: likewise, for kernels/join.cl and kernels/holes.cl.
            unsafe { self.queue.launch(kernel, size, &[&shared[..], &own].concat()) }?;
        }
        Ok(())
    }
}
