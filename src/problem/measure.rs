//! The figure of a sequence that a problem minimises.

use crate::sequence::{energy, peak_sidelobe, periodic_energy};
use crate::{Result, rings, symmetry};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Energy,
    PeakSidelobe,
    PeriodicEnergy,
}

impl Measure {
    /// By the definition.
    pub(crate) fn of(self, spins: &[i8]) -> u64 {
        match self {
            Self::Energy => energy(spins),
            Self::PeakSidelobe => peak_sidelobe(spins),
            Self::PeriodicEnergy => periodic_energy(spins),
        }
    }

    /// From the aperiodic correlations `C_1` to `C_{N−1}`, in loops that the compiler vectorises.
    #[inline(always)]
    pub fn of_sidelobes(self, sidelobes: &[i32]) -> u64 {
        let (mut energy, mut peak) = (0, 0);
        match self {
            Self::Energy => {
                for c in sidelobes {
                    energy += u64::from(c.unsigned_abs()).pow(2);
                }
            }
            Self::PeriodicEnergy => {
                for (c, opposite) in sidelobes.iter().zip(sidelobes.iter().rev()) {
                    energy += u64::from((c + opposite).unsigned_abs()).pow(2);
                }
            }
            Self::PeakSidelobe => {
                for c in sidelobes {
                    peak = c.unsigned_abs().max(peak);
                }
            }
        }
        energy + u64::from(peak)
    }

    /// The energy by which results are sorted, for a sequence whose measure is `value`.
    pub(crate) fn energy(self, spins: &[i8], value: u64) -> u64 {
        match self {
            Self::Energy | Self::PeriodicEnergy => value,
            Self::PeakSidelobe => energy(spins),
        }
    }

    /// Writes the greatest of the sequences that the measure's symmetries make of `spins`. A search
    /// may do this for millions of finds while memory is short, so the caller gives the room.
    pub fn write_canonical(self, spins: &[i8], canonical: &mut [i8]) -> Result {
        match self {
            Self::Energy | Self::PeakSidelobe => {
                canonical.iter_mut().zip(symmetry::canonical(spins)).for_each(|(to, s)| *to = s);
            }
            Self::PeriodicEnergy => {
                canonical.copy_from_slice(&rings::canonical(spins, &mut || Ok(()))?);
            }
        }
        Ok(())
    }
}
