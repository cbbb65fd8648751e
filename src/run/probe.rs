//! A view into a running search, for the audit in `tools/audit/`.
//!
//! | search | a **part** of a unit | an **arrival** at the last stage |
//! | --- | --- | --- |
//! | fold | a support | the two halves of a ring, and the slack that its images get |
//! | match | an odd half | the even and the odd half, and what their half energy leaves |
//! | orbits | a head | a ring that has passed the long lags |

use parking_lot::Mutex;

/// Three words, with zeros for those that a search does not need.
pub type Arrival = [u64; 3];

pub struct Probe {
    /// The only parts to search, or none to search them all.
    focus: Option<Vec<u64>>,
    parts: Mutex<Vec<u64>>,
    arrivals: Mutex<Vec<Arrival>>,
}

impl Probe {
    pub fn new(focus: Option<Vec<u64>>) -> Self {
        Self { focus, parts: Mutex::default(), arrivals: Mutex::default() }
    }

    /// Notes a part, and tells whether to search it.
    #[cold]
    pub fn meet(&self, part: u64) -> bool {
        self.parts.lock().push(part);
        self.focus.as_ref().is_none_or(|focus| focus.contains(&part))
    }

    #[cold]
    pub fn note(&self, arrival: Arrival) {
        self.arrivals.lock().push(arrival);
    }

    /// What it has seen since the last call.
    pub fn take(&self) -> (Vec<u64>, Vec<Arrival>) {
        (std::mem::take(&mut self.parts.lock()), std::mem::take(&mut self.arrivals.lock()))
    }
}
