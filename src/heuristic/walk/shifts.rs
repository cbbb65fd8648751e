//! The shifts of a deep minimum: drop a spin at one end, and add one at the other.
//!
//! A shift adds about `2N` to the energy of a ground state, where a flip adds `4N`. So its shifted
//! copies are deep minima too, and a walk meets them about as often as the state itself. From such
//! a copy the energy falls with each shift back, so we shift each way for as long as it does.

use std::marker::PhantomData;

use super::shorts::{Shorts, add_multiple, fold_shorts, sum_unsigned, update};
use super::strand::Strand;
use super::worker::Candidate;
use crate::problem::Measure;
use crate::sequence::spin;
use crate::simd::Lanes;

/// The most shifts that are tried in each direction. Nearly all of the gain is in the first two.
const MOST_PLACES: usize = 4;

/// A shift adds about `2N` to the energy, so a minimum within `2N` of the record is deep. Allowing
/// `3N` finds 6% more, but takes ten times the tries.
#[inline(always)]
pub fn energy_added(n: usize) -> u64 {
    2 * n as u64
}

/// A sequence that a walk has come to.
pub struct Minimum<'a> {
    /// The energy or the peak sidelobe.
    pub measure: Measure,
    pub spins: &'a Strand,
    /// From lag 1 on, and then zeros to a whole vector.
    pub sidelobes: &'a [i16],
}

/// Room to shift sequences of one length in.
pub struct Shifts<V> {
    /// The spins, between zeros. They move towards the end of this array,
    ahead: Vec<i16>,
    /// and, in reverse order, towards the start of this one.
    behind: Vec<i16>,
    sidelobes: Shorts,
    lanes: PhantomData<V>,
}

impl<V: Lanes> Shifts<V> {
    pub fn new() -> Self {
        let sidelobes = Shorts::default();
        Self { ahead: Vec::new(), behind: Vec::new(), sidelobes, lanes: PhantomData }
    }

    /// Returns whether a shift has beaten `best`, and replaced it.
    #[inline(always)]
    pub fn improve(&mut self, minimum: Minimum, best: &mut Candidate) -> bool {
        let (n, to_beat) = (minimum.spins.len, best.value);
        if self.ahead.is_empty() {
            self.sidelobes = Shorts::zeros::<V>(n);
            self.ahead = vec![0; self.sidelobes.len() + MOST_PLACES];
            self.behind = self.ahead.clone();
        }
        V::outlined(
            #[inline(always)]
            || {
                // Shifting one way is shifting the reversed sequence the other way.
                let (up, down) = (minimum.spins.up_from(0, 0), minimum.spins.down_from(n - 1, 0));
                for (ahead, behind) in [(up, down), (down, up)] {
                    let len = self.sidelobes.len();
                    self.ahead.copy_from_slice(&ahead[..len + MOST_PLACES]);
                    self.behind[MOST_PLACES..].copy_from_slice(&behind[..len]);
                    self.sidelobes.copy_from_slice(&minimum.sidelobes[..len]);
                    self.descend(n, minimum.measure, best);
                }
            },
        );
        best.value < to_beat
    }

    #[inline(always)]
    fn descend(&mut self, n: usize, measure: Measure, best: &mut Candidate) {
        let (mut energy, _) = self.energy_and_peak();
        for place in 0..MOST_PLACES {
            self.shift(n, place);
            let (new_energy, peak) = self.energy_and_peak();
            if (if measure == Measure::Energy { new_energy } else { peak }) < best.value {
                let spins = Vec::from_iter(self.ahead[place + 1..][..n].iter().map(|&s| s as i8));
                // The sums above may have wrapped, so the definition decides.
                let value = measure.of(&spins);
                if value < best.value {
                    *best = Candidate { spins, value };
                }
            }
            if new_energy > energy {
                return;
            }
            energy = new_energy;
        }
    }

    /// Drops the spin at `place`, and appends the one that gives the lower energy.
    #[inline(always)]
    fn shift(&mut self, n: usize, place: usize) {
        let ahead = &mut self.ahead[place..];
        let behind = &mut self.behind[MOST_PLACES - place - 1..];
        let (dropped, mut overlap) = (V::splat_short(ahead[0]), V::zero());
        behind[n] = 0;
        update!(c in &mut self.sidelobes, after_first in ahead[1..], before_new in behind[1..] => {
            let c = c.sub_shorts(after_first.mul_shorts(dropped));
            overlap = overlap.add_shorts(c.mul_shorts(before_new));
            c
        });
        let added = spin(fold_shorts(overlap, 0, i16::wrapping_add) > 0).into();
        add_multiple::<V>(&mut self.sidelobes, added, &behind[1..]);
        (ahead[n], behind[0]) = (added, added);
    }

    #[inline(always)]
    fn energy_and_peak(&self) -> (u64, u64) {
        let (mut squares, mut peak) = (V::zero(), V::zero());
        for c in self.sidelobes.chunks_exact(V::SHORTS) {
            let c = V::load_shorts(c);
            squares = squares.add_shorts(c.mul_shorts(c));
            peak = peak.max_shorts(c).max_shorts(V::zero().sub_shorts(c));
        }
        (sum_unsigned(squares), fold_shorts(peak, 0, i16::max) as u64)
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::sequence::correlation;
    use crate::simd::{Backend, Kernel, MAX_WIDTH};

    /// The best shift of some spins that beats `to_beat`.
    fn best_shift<V: Lanes>(spins: &[i8], measure: Measure, to_beat: u64) -> Option<Candidate> {
        let (n, mut strand) = (spins.len(), Strand::new(spins.len()));
        spins.iter().enumerate().for_each(|(i, &s)| strand.set(i, s.into()));
        let mut sidelobes = Vec::from_iter((1..n).map(|k| correlation(spins, k) as i16));
        sidelobes.resize(n + MAX_WIDTH, 0);
        let minimum = Minimum { measure, spins: &strand, sidelobes: &sidelobes };
        let mut best = Candidate { value: to_beat, ..Candidate::NONE };
        Shifts::<V>::new().improve(minimum, &mut best).then_some(best)
    }

    /// The same by the definitions: its value alone.
    fn plain_best_shift(spins: &[i8], measure: Measure) -> u64 {
        let mut best = u64::MAX;
        for mut last in [spins.to_vec(), spins.iter().rev().copied().collect()] {
            for _ in 0..MOST_PLACES {
                let both = [1, -1].map(|added| [&last[1..], &[added]].concat());
                let next = both.into_iter().min_by_key(|s| Measure::Energy.of(s)).unwrap();
                best = best.min(measure.of(&next));
                if Measure::Energy.of(&next) > Measure::Energy.of(&last) {
                    break;
                }
                last = next;
            }
        }
        best
    }

    struct CheckShifts;

    impl Kernel for CheckShifts {
        type Output = ();

        fn run<V: Lanes>(self) {
            let mut rng = Rng::with_seed(1);
            for n in (1..70).chain([127, 128, 129, 200]).cycle().take(500) {
                let spins = Vec::from_iter((0..n).map(|_| spin(rng.bool())));
                for measure in [Measure::Energy, Measure::PeakSidelobe] {
                    let value = plain_best_shift(&spins, measure);
                    let best = best_shift::<V>(&spins, measure, value + 1).unwrap();
                    assert_eq!((best.spins.len(), measure.of(&best.spins)), (n, value));
                    assert_eq!(best.value, value);
                    assert!(best_shift::<V>(&spins, measure, value).is_none());
                }
            }
        }
    }

    #[test]
    fn shifts_descend_as_their_definition_says() {
        Backend::under_test().into_iter().for_each(|backend| backend.run(CheckShifts));
    }
}
