//! The even halves of a unit, as a k-d tree of three levels: bands, leaves and halves.
//!
//! The tree splits by own cost first, and then by the codes at the first few frequencies, its axes.

use std::ops::Range;

use super::costs::{Costs, level};
use super::half_spectrum::HalfSpectrum;
use super::halves::Parity;
use crate::Result;
use crate::memory::with_room;
use crate::run::StopFlag;
use crate::simd::Lanes;

/// The halves of a leaf, and the leaves of a band.
pub const FAN: usize = 64;
const BAND: usize = FAN * FAN;
pub const AXES: usize = 4;
/// Of the halvings from a tile down to a leaf, those that go by own cost.
const OWN_SPLITS_PERCENT: usize = 45;

pub const WHAT: &str = "the lists of the match search";

/// A byte for each half of a leaf, or for each of several boxes.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Row(pub [u8; FAN]);

/// A row for each leaf of a band. The spare row keeps the planes out of step in the cache, where the
/// rows of one leaf would otherwise evict each other.
pub type Plane = [Row; FAN + 1];

/// The own cost given to lanes that hold no half. It is over the budget, so they never match.
const EMPTY: Row = Row([u8::MAX; FAN]);
const ZEROS: Row = Row([0; FAN]);

/// The bounds of up to [`FAN`] leaves or bands.
#[derive(Clone)]
pub struct Boxes {
    pub least_own: Row,
    /// The lowest and the highest code on each axis.
    pub ranges: [[Row; 2]; AXES],
}

impl Boxes {
    /// One box around each run of `size` consecutive entries.
    #[inline(always)]
    fn around(entries: &[Entry], size: usize) -> Self {
        let mut boxes = Self { least_own: EMPTY, ranges: [[ZEROS; 2]; AXES] };
        for (index, inside) in entries.chunks(size).enumerate() {
            let range = |field| {
                let values = inside.iter().map(|entry| entry.field(field));
                values.fold([u8::MAX, 0], |[low, high], value| [low.min(value), high.max(value)])
            };
            boxes.least_own.0[index] = range(BitField::OWN)[0];
            for (axis, [low, high]) in boxes.ranges.iter_mut().enumerate() {
                [low.0[index], high.0[index]] = range(BitField::axis(axis));
            }
        }
        boxes
    }
}

/// From the lowest bit: the codes on the axes, the own cost, and the half's place in its tile.
#[derive(Clone, Copy)]
struct Entry(u64);

#[derive(Clone, Copy)]
struct BitField {
    shift: usize,
    mask: u8,
}

impl BitField {
    const OWN: Self = Self { shift: 4 * AXES, mask: 255 };
    const PLACE_SHIFT: usize = Self::OWN.shift + 8;

    fn axis(axis: usize) -> Self {
        Self { shift: 4 * axis, mask: 15 }
    }
}

impl Entry {
    #[inline(always)]
    fn field(self, field: BitField) -> u8 {
        (self.0 >> field.shift) as u8 & field.mask
    }

    #[inline(always)]
    fn place(self) -> u64 {
        self.0 >> BitField::PLACE_SHIFT
    }
}

pub struct Band<'a> {
    pub leaves: &'a Boxes,
    pub own: &'a Plane,
    /// For each inner frequency.
    pub codes: &'a [Plane],
    first_half: u64,
    entries: &'a [Entry],
}

impl Band<'_> {
    #[inline(always)]
    pub fn half(&self, leaf: usize, lane: usize) -> u64 {
        self.first_half + self.entries[leaf * FAN + lane].place()
    }
}

pub struct Bands {
    /// The bounds of the bands, [`FAN`] bands to an item.
    pub boxes: Vec<Boxes>,
    leaves: Vec<Boxes>,
    /// Band after band: the own costs, and then the codes.
    planes: Vec<Plane>,
    planes_a_band: usize,
    first_half: u64,
    entries: Vec<Entry>,
}

impl Bands {
    /// The most bytes that a tile of this size takes, which is when all of it is within the budget.
    /// The caller keeps `beside_a_band` bytes of its own for each band.
    pub fn most_bytes(halves: usize, inner_frequencies: usize, beside_a_band: usize) -> usize {
        let planes = (1 + inner_frequencies) * size_of::<Plane>();
        let band = 2 * size_of::<Boxes>() + planes + beside_a_band;
        halves * size_of::<Entry>() + halves.div_ceil(BAND) * band
    }

    /// Of those halves in `tile` whose own cost is within the budget.
    #[inline(always)]
    pub fn new<V: Lanes>(
        spectrum: &HalfSpectrum,
        costs: &Costs,
        tile: Range<u64>,
        stop: &StopFlag,
    ) -> Result<Self> {
        let (tables, inner) = (&spectrum.tables[0], spectrum.frequencies.inner.max(1));
        let code = |amplitude| costs.codes[usize::from(level(amplitude))];
        let mut entries = with_room((tile.end - tile.start) as usize, WHAT)?;
        for (place, half) in (0u64..).zip(tile.clone()) {
            stop.check()?;
            let amplitudes = tables.of::<V>(half);
            if let Some(own) = costs.own(Parity::Even, &amplitudes) {
                let axes = amplitudes[..AXES].iter().rev();
                let head = place << 8 | u64::from(own);
                entries.push(Entry(axes.fold(head, |entry, &a| entry << 4 | u64::from(code(a)))));
            }
        }
        let splits = entries.len().div_ceil(FAN).max(1).ilog2() as usize;
        split(&mut entries, splits * OWN_SPLITS_PERCENT / 100, 0, stop)?;

        let count = entries.len().div_ceil(BAND);
        let (mut planes, mut leaves) =
            (with_room(count * (1 + inner), WHAT)?, with_room(count, WHAT)?);
        for band in entries.chunks(BAND) {
            stop.check()?;
            leaves.push(Boxes::around(band, FAN));
            let first = planes.len();
            planes.push([EMPTY; FAN + 1]);
            planes.resize(first + 1 + inner, [ZEROS; FAN + 1]);
            let (own, codes) = planes[first..].split_first_mut().unwrap();
            for (index, entry) in band.iter().enumerate() {
                let (leaf, lane) = (index / FAN, index % FAN);
                own[leaf].0[lane] = entry.field(BitField::OWN);
                for (plane, amplitude) in
                    codes.iter_mut().zip(tables.of::<V>(tile.start + entry.place()))
                {
                    plane[leaf].0[lane] = code(amplitude);
                }
            }
        }
        let mut boxes = Vec::new();
        for bands in entries.chunks(FAN * BAND) {
            boxes.push(Boxes::around(bands, BAND));
        }
        Ok(Self {
            boxes,
            leaves,
            planes,
            planes_a_band: 1 + inner,
            first_half: tile.start,
            entries,
        })
    }

    pub fn count(&self) -> usize {
        self.leaves.len()
    }

    #[inline(always)]
    pub fn band(&self, index: usize) -> Band<'_> {
        let planes = &self.planes[index * self.planes_a_band..][..self.planes_a_band];
        Band {
            leaves: &self.leaves[index],
            own: &planes[0],
            codes: &planes[1..],
            first_half: self.first_half,
            entries: &self.entries[index * BAND..],
        }
    }
}

/// Orders the entries by halving: `own_splits` times by own cost, and then by the axes in turn.
fn split(entries: &mut [Entry], own_splits: usize, depth: usize, stop: &StopFlag) -> Result {
    if entries.len() <= FAN {
        return Ok(());
    }
    stop.check()?;
    let field =
        depth.checked_sub(own_splits).map_or(BitField::OWN, |turn| BitField::axis(turn % AXES));
    let grain = if entries.len() > BAND { BAND } else { FAN };
    let middle = entries.len().div_ceil(grain) / 2 * grain;
    entries.select_nth_unstable_by_key(middle, |entry| entry.field(field));
    let (low, high) = entries.split_at_mut(middle);
    split(low, own_splits, depth + 1, stop)?;
    split(high, own_splits, depth + 1, stop)
}
