//! The least word of a class under the maps `i → ui + t` of its bits' positions, modulo its length.

use num_integer::gcd;

use crate::simd::{SetBits, low_bits};

/// For words of up to `BYTES` bytes, and less than 64 bits.
pub struct Affine<const BYTES: usize> {
    len: usize,
    /// For each multiplier `u` other than 1, the images of each byte of a word under `i → ui`.
    decimations: Vec<[[u64; 256]; BYTES]>,
}

impl<const BYTES: usize> Affine<BYTES> {
    pub fn new(len: usize) -> Self {
        let decimation = |multiplier: usize| {
            let mut table = [[0; 256]; BYTES];
            for position in 0..len {
                let (images, bit) = (&mut table[position / 8], 1 << (position % 8));
                for lower in 0..bit {
                    images[bit + lower] = images[lower] | 1 << (position * multiplier % len);
                }
            }
            table
        };
        Self { len, decimations: (2..len).filter(|&u| gcd(u, len) == 1).map(decimation).collect() }
    }

    /// False only if no word that differs from this one in its `free` lowest bits, which must be 0,
    /// is the least of its class. With none free, it tells exactly whether this one is.
    #[inline(always)]
    pub fn may_be_least(&self, least: u64, free: usize) -> bool {
        // Clearing bits only lowers an image. So if an image of `greatest` is below `least`, every
        // word between the two has an image below itself.
        let greatest = least | low_bits(free);
        if self.has_rotation_below(greatest, least) {
            return false;
        }
        for table in &self.decimations {
            let image = table
                .iter()
                .zip(greatest.to_le_bytes())
                .fold(0, |image, (images, byte)| image | images[usize::from(byte)]);
            if self.has_rotation_below(image, least) {
                return false;
            }
        }
        true
    }

    /// Whether some rotation of `word` is less than `bound`. Such a rotation has at least as many
    /// leading zeros as `bound`, so only those are compared.
    #[inline(always)]
    fn has_rotation_below(&self, word: u64, bound: u64) -> bool {
        let (len, all) = (self.len, low_bits(self.len));
        let rotate = |word: u64, by: usize| (word << by | word >> (len - by)) & all;
        let zeros = bound.leading_zeros() as usize - (64 - len);
        // Each bit of `starts` heads a run of `run` zeros.
        let (mut starts, mut run) = if zeros == 0 { (all, 0) } else { (!word & all, 1) };
        while run < zeros {
            let more = run.min(zeros - run);
            starts &= rotate(starts, more);
            run += more;
        }
        SetBits(starts).any(|start| rotate(word, len - 1 - start) < bound)
    }
}

/// The first prime from `least` on, to serve as a number of units. The least words of the classes
/// crowd into a few regions, and their remainders modulo a prime spread them evenly.
pub fn prime_from(least: u64) -> u64 {
    let is_prime = |p: &u64| (2..=p.isqrt()).all(|d| !p.is_multiple_of(d));
    (least.max(2)..).find(is_prime).expect("the primes do not end")
}
