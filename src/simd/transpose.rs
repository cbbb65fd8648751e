//! Turns words, one an item, into planes, one an item's bit or byte.

use super::Lanes;

/// Transposes, within each word position, a square matrix of `SIDE` cells a side: bits for 64 and
/// bytes for 8.
///
/// `words` holds `SIDE · V::WORDS` items. Lane `SIDE·w + r` of plane `c` is cell `c` of item
/// `r · V::WORDS + w`.
#[inline(always)]
pub fn transpose<V: Lanes, const SIDE: usize>(words: &[u64], planes: &mut [V; SIDE]) {
    for (plane, row) in planes.iter_mut().zip(words[..SIDE * V::WORDS].chunks_exact(V::WORDS)) {
        *plane = V::load_words(row);
    }
    for round in 0..SIDE.ilog2() {
        // Swap the off-diagonal blocks of every square that is two blocks wide.
        let block = SIDE >> (round + 1);
        let bits = 32 >> round;
        let low_halves = V::splat_word(u64::MAX / ((1 << bits) + 1));
        for pair in 0..SIDE / 2 {
            let upper = pair + (pair & !(block - 1));
            let (a, b) = (planes[upper], planes[upper + block]);
            let change = (a.shift_words_right(bits) ^ b) & low_halves;
            planes[upper] = a ^ change.shift_words_left(bits);
            planes[upper + block] = b ^ change;
        }
    }
}

/// The item that [`transpose`] put in a lane.
#[inline(always)]
pub fn item_in_lane<V: Lanes, const SIDE: usize>(lane: usize) -> usize {
    lane % SIDE * V::WORDS + lane / SIDE
}
