//! Decodes many rows of signs, bits or ±1 at once.
//!
//! Only the plainest spellings are taken. The Python parser judges every row that is declined.

use crate::Result;
use crate::memory::with_room;
use crate::sequence::spin;

/// How a row is written. The values are those that the bindings pass on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Declined = 0,
    Signs = 1,
    Bits = 2,
    Spins = 3,
    /// Separate values that are all 1. The row alone does not tell whether they are bits or spins.
    /// They decode as +1.
    Ones = 4,
}

/// The spins of all rows one after another, and the length and notation of each row.
#[derive(Default)]
pub struct Rows {
    pub spins: Vec<i8>,
    pub lengths: Vec<i64>,
    pub notations: Vec<u8>,
}

impl Rows {
    /// With room for so many rows of so many bytes in all.
    pub fn with_room(rows: usize, bytes: usize) -> Result<Self> {
        let what = "the sequences";
        let (spins, lengths) = (with_room(bytes, what)?, with_room(rows, what)?);
        Ok(Self { spins, lengths, notations: with_room(rows, what)? })
    }

    /// Adds a row, which has no spins if it is declined.
    pub fn push(&mut self, text: &[u8]) {
        let (text, start) = (text.trim_ascii(), self.spins.len());
        let notation = unbroken(text, &mut self.spins).or_else(|| separated(text, &mut self.spins));
        if notation.is_none() {
            self.spins.truncate(start);
        }
        self.lengths.push((self.spins.len() - start) as i64);
        self.notations.push(notation.unwrap_or(Notation::Declined) as u8);
    }
}

fn unbroken(text: &[u8], spins: &mut Vec<i8>) -> Option<Notation> {
    let (notation, plus, minus) = match text.first()? {
        b'0' | b'1' => (Notation::Bits, b'0', b'1'),
        _ => (Notation::Signs, b'+', b'-'),
    };
    text.iter().all(|&c| (c == plus) | (c == minus)).then(|| {
        spins.extend(text.iter().map(|&c| spin(c == minus)));
        notation
    })
}

/// Two or more values, all divided alike: by space, by commas or by semicolons.
fn separated(text: &[u8], spins: &mut Vec<i8>) -> Option<Notation> {
    let mut rest = match text {
        [b'[', inner @ .., b']'] | [b'(', inner @ .., b')'] => inner.trim_ascii(),
        _ => text,
    };
    let (start, mut divider) = (spins.len(), None);
    while !rest.is_empty() {
        let (value, after) = number(rest)?;
        spins.push(value);
        let (mark, next) = match without_space(after) {
            [] => break,
            [mark @ (b',' | b';'), next @ ..] => (*mark, without_space(next)),
            next if next.len() < after.len() => (b' ', next),
            _ => return None,
        };
        if *divider.get_or_insert(mark) != mark {
            return None;
        }
        rest = next;
    }
    let row = &mut spins[start..];
    match (row.len() > 1, row.contains(&0), row.contains(&-1)) {
        (true, true, false) => {
            row.iter_mut().for_each(|x| *x = 1 - 2 * *x);
            Some(Notation::Bits)
        }
        (true, false, true) => Some(Notation::Spins),
        (true, false, false) => Some(Notation::Ones),
        _ => None,
    }
}

/// A leading −1, 0 or 1, perhaps written as `+1.000e+00`, and the text after it.
fn number(text: &[u8]) -> Option<(i8, &[u8])> {
    // Signs and digits are as good as random, so neither gets a branch.
    let first = *text.first()?;
    let (digit, mut rest) = text[usize::from((first == b'-') | (first == b'+'))..].split_first()?;
    if digit | 1 != b'1' {
        return None;
    }
    if let [b'.', decimals @ ..] = rest {
        rest = without(decimals, |c| c == b'0');
    }
    if let [b'e', b'+' | b'-', b'0', exponent @ ..] = rest {
        rest = without(exponent, |c| c == b'0');
    }
    Some(((digit & 1) as i8 * spin(first == b'-'), rest))
}

fn without_space(text: &[u8]) -> &[u8] {
    without(text, |c| c == b' ' || c == b'\t')
}

fn without(text: &[u8], is_skipped: impl Fn(u8) -> bool) -> &[u8] {
    &text[text.iter().take_while(|&&c| is_skipped(c)).count()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(text: &str) -> (Vec<i8>, u8) {
        let mut rows = Rows::default();
        rows.push(text.as_bytes());
        assert_eq!(rows.lengths, [rows.spins.len() as i64]);
        (rows.spins, rows.notations[0])
    }

    #[test]
    fn plain_spellings_are_decoded() {
        for (text, notation) in [
            (" ++- ", Notation::Signs),
            ("001", Notation::Bits),
            ("0, 0, 1,", Notation::Bits),
            ("[+1 1\t-1]", Notation::Spins),
            ("1.;1.0;-1.000e+00", Notation::Spins),
        ] {
            assert_eq!(decoded(text), (vec![1, 1, -1], notation as u8));
        }
        assert_eq!(decoded("1 1"), (vec![1, 1], Notation::Ones as u8));
    }

    #[test]
    fn all_else_is_declined() {
        for text in
            ["", "311", "0 -1", "01 1", "1,,1", "1,0;1,0", "1 1; 1 1", "1 1.5", "[1 1", "-1"]
        {
            assert_eq!(decoded(text), (vec![], Notation::Declined as u8), "{text}");
        }
    }
}
