//! Which odd halves are searched: at least one of each orbit under the multipliers.
//!
//! All units must agree on that, so it depends on the length alone, through integers.

use super::amplitudes::{Amplitudes, MAX_FREQUENCIES};
use super::bands::AXES;
use super::costs::{least_power, target};
use super::half_spectrum::HalfSpectrum;
use super::halves::{HalfLayout, Parity};
use super::multipliers::{multipliers, times};

/// The size of a **block**: the halves that differ only in their lowest byte.
pub const BLOCK: usize = 256;
const KEY_BITS: usize = 15;

pub struct Leaders<'a> {
    spectrum: &'a HalfSpectrum,
    free_spins: usize,
    /// The power at which an odd half rules out the fewest even halves. [`Leaders::sharpest`] picks
    /// the image whose powers are furthest from it.
    dullest: i32,
    /// For each multiplier, how the lowest byte of a half changes the key of its image.
    changes: Vec<[i16; BLOCK]>,
    /// For each multiplier, the frequencies that it brings to the axes.
    sources: Vec<[u8; AXES]>,
}

impl<'a> Leaders<'a> {
    pub fn new(spectrum: &'a HalfSpectrum) -> Self {
        let (n, frequencies) = (spectrum.n, &spectrum.frequencies);
        let free_spins = HalfLayout { n, parity: Parity::Odd }.free_spins();
        let changes = spectrum.images.iter().map(|[_, image]| {
            std::array::from_fn(|low| key(image.of(low as u64) ^ image.of(0), free_spins))
        });
        let source = |m, axis| {
            let j = frequencies.numbers.get(axis).map(|&j| times(m, j, n));
            j.and_then(|j| frequencies.index_of(j)).unwrap_or(axis) as u8
        };
        let sources = multipliers(n).map(|m| std::array::from_fn(|axis| source(m, axis)));
        Self {
            spectrum,
            free_spins,
            dullest: target(n) * 2 / 5,
            changes: changes.collect(),
            sources: sources.collect(),
        }
    }

    /// Lists the halves of a block whose key is the least in their orbit. The few ties all stay.
    #[inline(always)]
    pub fn list(&self, block: u64, leaders: &mut Vec<u64>) {
        let first = block * BLOCK as u64;
        let mut least = [i16::MAX; BLOCK];
        for ([_, image], changes) in self.spectrum.images.iter().zip(&self.changes) {
            let first_key = key(image.of(first), self.free_spins);
            for (least, change) in least.iter_mut().zip(changes) {
                *least = (*least).min(first_key ^ change);
            }
        }
        leaders.clear();
        // A leader's own key is its `least`, and no key in a block is below that of its first half.
        // So if every `least` is below that key, the block has no leader, as is usual.
        if least.iter().fold(0, |most, &key| key.max(most)) >= key(first, self.free_spins) {
            let halves = (first..1 << self.free_spins).zip(least);
            let leading = halves.filter(|&(half, least)| key(half, self.free_spins) == least);
            leaders.extend(leading.map(|(half, _)| half));
        }
    }

    /// The image of a half that the tree prunes best: its powers on the axes are the most extreme.
    #[inline(always)]
    pub fn sharpest(&self, half: u64, amplitudes: &Amplitudes) -> u64 {
        let dullest = self.dullest;
        let mut merits = [0; MAX_FREQUENCIES];
        for (merit, &amplitude) in merits.iter_mut().zip(amplitudes) {
            *merit = (least_power(amplitude.into()) - dullest).abs();
        }
        let merit = |index: usize| {
            self.sources[index].iter().map(|&source| merits[usize::from(source)]).sum::<i32>()
        };
        let best = (0..self.sources.len()).max_by_key(|&index| merit(index)).unwrap_or(0);
        self.spectrum.images[best][1].of(half)
    }
}

/// The leading bits of a half.
#[inline(always)]
fn key(half: u64, free_spins: usize) -> i16 {
    (half >> free_spins.saturating_sub(KEY_BITS)) as i16
}
