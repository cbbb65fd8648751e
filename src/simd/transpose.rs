//! Turns one word per item into **planes**: vectors that hold the same bit or byte of every item.

use super::Lanes;

/// Transposes, within each word position, a square matrix of `SIDE` cells a side: bits for 64 and
/// bytes for 8.
///
/// `words` holds `SIDE · V::WORDS` items. Lane `SIDE·w + r` of plane `c` is cell `c` of item
/// `r · V::WORDS + w`.
#[inline(always)]
pub fn transpose<V: Lanes, const SIDE: usize>(words: &[u64], planes: &mut [V; SIDE]) {
    // Eight rows at a time stay in registers: first those that lie furthest apart.
    let (words, stride) = (&words[..SIDE * V::WORDS], SIDE / 8);
    for first in 0..stride {
        let mut rows = [V::zero(); 8];
        for (index, row) in rows.iter_mut().enumerate() {
            *row = V::load_words(&words[(first + index * stride) * V::WORDS..]);
        }
        exchange::<V, 8>(&mut rows);
        for (index, &row) in rows.iter().enumerate() {
            planes[first + index * stride] = row;
        }
    }
    if SIDE == 64 {
        for rows in planes.as_chunks_mut().0 {
            exchange::<V, 1>(rows);
        }
    }
}

/// Transposes each square of eight by eight cells of `CELL` bits.
#[inline(always)]
fn exchange<V: Lanes, const CELL: usize>(rows: &mut [V; 8]) {
    for block in [4, 2, 1] {
        // Swap the off-diagonal blocks of every square that is two blocks wide.
        let bits = (block * CELL) as u32;
        let low_halves = V::splat_word(u64::MAX / ((1 << bits) + 1));
        for pair in 0..4 {
            let upper = pair + (pair & !(block - 1));
            let (a, b) = (rows[upper], rows[upper + block]);
            let change = (a.shift_words_right(bits) ^ b) & low_halves;
            rows[upper] = a ^ change.shift_words_left(bits);
            rows[upper + block] = b ^ change;
        }
    }
}

/// The item that [`transpose`] put in a lane.
#[inline(always)]
pub fn item_in_lane<V: Lanes, const SIDE: usize>(lane: usize) -> usize {
    lane % SIDE * V::WORDS + lane / SIDE
}
