//! One device, opened for one length.

use std::time::{Duration, Instant};

use super::programs::{Room, sources};
use super::stream::{Goal, Outcome, Stream};
use super::trial;
use crate::Result;
use crate::device::{Context, Device, Streams};
use crate::fold::Fold;
use crate::run::StopFlag;

/// The groups that a compute unit of a GPU holds at a time.
const GROUPS_A_UNIT: usize = 12;

pub struct Card {
    pub compute_units: usize,
    pub room: Room,
    pub streams: Streams<Stream>,
}

/// The groups of a launch and the room of its buffers. All streams take at most half of a card of
/// 2 GB, and under 6 GB of any.
pub fn dimensions(device: &Device) -> (usize, Room) {
    let share = (device.memory / 16).min(device.largest_buffer).min(1 << 30) as usize;
    let room = Room { list: 1 << 15, pool: share / 8, finds: 1 << 20 };
    let groups = device.compute_units * if device.is_gpu { GROUPS_A_UNIT } else { 1 };
    (groups.min(share / 2 / (8 * room.list)).max(1), room)
}

impl Card {
    /// A card that has passed its trial.
    pub fn tried(fold: &Fold, device: Device, stop: &StopFlag) -> Result<Self> {
        let (groups, room) = dimensions(&device);
        let card = Self::new(fold, device, groups, room, &sources(fold, room), stop)?;
        card.streams.with(stop, |stream| trial::run(fold, stream, stop))?;
        Ok(card)
    }

    pub fn new(
        fold: &Fold,
        device: Device,
        groups: usize,
        room: Room,
        sources: &[String],
        stop: &StopFlag,
    ) -> Result<Self> {
        let context = Context::new(device)?;
        let build = |source: &String| context.build(source, stop);
        let programs: Vec<_> = sources.iter().map(build).collect::<Result<_>>()?;
        let streams = Streams::new(|| Stream::new(fold, &context, &programs, groups, room))?;
        Ok(Self { compute_units: context.device.compute_units, room, streams })
    }

    /// [`Stream::launch`] on the next stream that is free, with the time that it took there.
    pub fn launch(
        &self,
        fold: &Fold,
        supports: &[u64],
        goal: Goal,
        stop: &StopFlag,
    ) -> Result<(Option<Outcome>, Duration)> {
        self.streams.with(stop, |stream| {
            let started = Instant::now();
            Ok((stream.launch(fold, supports, goal, stop)?, started.elapsed()))
        })
    }
}
