//! The best sequences that a thread has met of late, as parents of further walks.

use fastrand::Rng;

use crate::heuristic::walk::worker::Candidate;

const ROOM: usize = 30;
/// After so many candidates with no new best, the members are all alike, and it starts afresh.
const PATIENCE: usize = 5000;

#[derive(Default)]
pub struct Elite {
    /// The best first. No two have the same value, which keeps copies of one from filling it.
    members: Vec<Candidate>,
    failures: usize,
}

impl Elite {
    /// Returns whether the candidate is new, and beats the [`Elite::bar`].
    pub fn admit(&mut self, candidate: &Candidate) -> bool {
        let place = self.members.binary_search_by_key(&candidate.value, |member| member.value);
        self.failures = if place == Err(0) { 0 } else { self.failures + 1 };
        if self.failures > PATIENCE {
            *self = Self::default();
            return false;
        }
        let Some(place) = place.err().filter(|&place| place < ROOM) else { return false };
        self.members.truncate(ROOM - 1);
        self.members.insert(place, candidate.clone());
        true
    }

    /// The value that a candidate has to beat.
    pub fn bar(&self) -> u64 {
        self.members.get(ROOM - 1).map_or(u64::MAX, |last| last.value)
    }

    /// A member at random, once all places are taken.
    pub fn pick(&self, rng: &mut Rng) -> Option<&[i8]> {
        (self.members.len() == ROOM).then(|| &*self.members[rng.usize(..ROOM)].spins)
    }
}
