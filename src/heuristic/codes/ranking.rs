//! What each flip of one code would cost: the sum of a table for each correlation that matters.

use super::costs::{centres, unchanged};
use crate::simd::{Lanes, MAX_WIDTH};

/// The spins that are ranked together, with their sums in registers. It is one or two vectors.
pub const BLOCK: usize = MAX_WIDTH;
/// So many bytes add up within a short.
const TERMS_A_SUM: usize = 256;

/// One correlation of the code.
pub struct Term {
    pub table: [u8; 16],
    /// Where the two spins are that multiply the code's first spin in this correlation. Those for
    /// its other spins follow them. One of the two may be the first of a row of zeros.
    pub partners: [u32; 2],
}

/// Writes to `changes` how each flip would change the cost, for whole blocks of consecutive spins.
/// `own` is the index in `spins` of the first of them. The `partners` of each term are the indices
/// in `spins` of the two that multiply it.
#[inline(always)]
pub fn rank<V: Lanes>(terms: &[Term], spins: &[i8], own: usize, changes: &mut [i32]) {
    let mut cost = 0;
    for term in terms {
        cost += i32::from(unchanged(&term.table));
    }
    changes.fill(-cost);
    for terms in terms.chunks(TERMS_A_SUM) {
        for (block, changes) in changes.as_chunks_mut().0.iter_mut().enumerate() {
            add_block::<V>(terms, &spins[block * BLOCK..], own, changes);
        }
    }
}

#[inline(always)]
fn add_block<V: Lanes>(terms: &[Term], spins: &[i8], own: usize, changes: &mut [i32; BLOCK]) {
    let (vectors, odd_bytes) = (BLOCK / V::BYTES, V::splat_short(256));
    let own = &spins[own..own + BLOCK];
    let centres = [centres(V::load(own)), centres(V::load(&own[BLOCK - V::BYTES..]))];
    // The byte costs are added two at a time as shorts, in which the odd bytes count 256 times. A
    // second sum has the odd bytes alone, so that the two can be separated at the end.
    let mut sums = [(V::zero(), V::zero()); 2];
    for Term { table, partners } in terms {
        let [after, before] = [partners[0] as usize, partners[1] as usize];
        let (after, before) = (&spins[after..after + BLOCK], &spins[before..before + BLOCK]);
        for (i, (both, odd)) in sums[..vectors].iter_mut().enumerate() {
            let u = V::load(&after[i * V::BYTES..]).add(V::load(&before[i * V::BYTES..]));
            let costs = centres[i].add(u).look_up(table);
            (*both, *odd) =
                (both.add_shorts(costs), odd.add_shorts(costs.sum_signed_pairs(odd_bytes)));
        }
    }
    let [mut evens, mut odds] = [[0; BLOCK / 2]; 2];
    for (i, &(both, odd)) in sums[..vectors].iter().enumerate() {
        both.sub_shorts(odd.mul_shorts(odd_bytes)).store_shorts(&mut evens[i * V::SHORTS..]);
        odd.store_shorts(&mut odds[i * V::SHORTS..]);
    }
    for i in 0..BLOCK / 2 {
        changes[2 * i] += i32::from(evens[i] as u16);
        changes[2 * i + 1] += i32::from(odds[i] as u16);
    }
}
