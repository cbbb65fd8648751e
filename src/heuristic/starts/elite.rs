//! The best sequences that a thread has met of late, as parents of further walks.
//!
//! A small elite gets deep sooner, and a large one gets deeper in the end. So when an elite has
//! stopped gaining, it starts afresh with twice the room. That suits it to any time limit.

use fastrand::Rng;

use crate::heuristic::walk::worker::Candidate;

/// After so many walks for each place with no new best, the members are all alike.
const PATIENCE: usize = 100;
/// This bounds the memory, and the time that an admission takes.
const MOST_ROOM: usize = 1 << 14;

pub struct Elite {
    /// The best first, and none twice.
    members: Vec<Candidate>,
    room: usize,
    walks_in_vain: usize,
}

impl Elite {
    /// A device sends thousands of walks at once, and they would soon exhaust a few parents. After
    /// 2·10⁸ steps of an H100 at N = 201, a room of 4,000 gives a merit factor of 8.08, and 200 gives
    /// 7.91.
    pub fn new(n: usize, is_for_device: bool) -> Self {
        Self::with_room(if is_for_device { 4000 } else { n * n / 200 })
    }

    fn with_room(room: usize) -> Self {
        Self { members: Vec::new(), room: room.clamp(1, MOST_ROOM), walks_in_vain: 0 }
    }

    pub fn room(&self) -> usize {
        self.room
    }

    /// Takes the results of so many walks, the best first. Returns those that got a place.
    pub fn admit(&mut self, mut results: Vec<Candidate>, walks: usize) -> Vec<Candidate> {
        self.walks_in_vain += walks;
        results.retain(|result| {
            let place = self.members.binary_search(result).err();
            let Some(place) = place.filter(|&place| place < self.room) else { return false };
            self.members.truncate(self.room - 1);
            self.members.insert(place, result.clone());
            if place == 0 {
                self.walks_in_vain = 0;
            }
            true
        });
        if self.walks_in_vain > PATIENCE * self.room {
            *self = Self::with_room(2 * self.room);
        }
        results
    }

    /// The value that a result has to beat.
    pub fn bar(&self) -> u64 {
        self.members.get(self.room - 1).map_or(u64::MAX, |last| last.value)
    }

    /// A member at random, once all places are taken.
    pub fn pick(&self, rng: &mut Rng) -> Option<&[i8]> {
        (self.members.len() == self.room).then(|| &*self.members[rng.usize(..self.room)].spins)
    }
}
