//! What stage 2 hands to stage 3, at even and at odd lengths.

use super::lists::List;
use super::side::Side;

/// The two sides of a support, with a list of each.
pub struct Pairing<'a> {
    pub sides: [&'a Side; 2],
    pub lists: [&'a List; 2],
    /// The least `ΣP_k²` that the support allows.
    pub floor: i32,
    /// The excess that the two sides may have together.
    pub limit: usize,
}
