//! The fold at lengths where no whole search fits in a test. Unlike the unit tests, this runs the
//! crate as it is released, with its full basis and list sizes.

mod published;

use std::sync::Arc;

use labs_rs::device::Device;
use labs_rs::fold::Fold;
use labs_rs::fold::device::Fleet;
use labs_rs::problem::{Kind, Problem};
use labs_rs::run::{Finds, Job, Performer, Probe, Search, Shuffle, StopFlag, Sweep};
use labs_rs::simd::Backend;
use num_integer::gcd;
use published::published;

/// The support that stands for a ring's class.
fn support_of(ring: &[i8]) -> u64 {
    let half = ring.len() / 2;
    let mut support: Vec<_> = (0..half).filter(|&i| ring[i] == ring[i + half]).collect();
    if half % 2 == 1 && 2 * support.len() > half {
        support = (0..half).filter(|i| !support.contains(i)).collect();
    }
    let maps =
        (1..half).filter(|&u| gcd(u, half) == 1).flat_map(|u| (0..half).map(move |t| (u, t)));
    let images =
        maps.map(|(u, t)| support.iter().map(|i| 1u64 << ((u * i + t) % half)).sum::<u64>());
    images.min().unwrap()
}

/// The supports of the rings that a sequence makes, with either spin in a hole.
fn supports_of(record: &[i8]) -> [u64; 2] {
    [1, -1].map(|padding| support_of(&[record, &vec![padding; record.len() % 2]].concat()))
}

/// The unit of the scheme `supports-1`, before the shuffle, that holds a support.
fn unit_of(support: u64, fold: &Fold) -> u64 {
    (support >> 6) % fold.units()
}

/// Searches the units of a record's rings, up to the record's own value.
fn find_in_its_unit(kind: Kind, record: &[i8]) {
    let n = record.len();
    let problem = Problem::new(kind, n).unwrap();
    for backend in Backend::available() {
        let fold = Fold::new(problem, backend);
        let mut units = supports_of(record).map(|support| unit_of(support, &fold)).to_vec();
        units.dedup();
        let finds = Finds::up_to(problem, problem.value(record).unwrap()).unwrap();
        let job = Job { finds: &finds, stop: &StopFlag::default(), nodes: &0.into() };
        fold.search(&units, &job).unwrap();
        let mut canonical = record.to_vec();
        problem.measure().write_canonical(record, &mut canonical).unwrap();
        let is_found = finds.rows().unwrap().0.chunks(n).any(|row| row == canonical);
        assert!(is_found, "n = {n} on {backend:?}");
    }
}

#[test]
fn slow_each_record_is_found_in_the_unit_of_its_support() {
    find_the_records(39..=62, 39..=54);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn the_longest_records_are_found_in_the_units_of_their_supports() {
    find_the_records((63..=72).chain([80]), (55..=57).chain((58..=72).step_by(2)));
}

fn find_the_records(of_energy: impl Iterator<Item = usize>, of_peak: impl Iterator<Item = usize>) {
    for n in of_energy {
        for record in published(if n <= 66 { "optimal" } else { "best_known" }, n) {
            find_in_its_unit(Kind::Energy, &record);
        }
    }
    for n in of_peak {
        find_in_its_unit(Kind::PeakSidelobe, &published("optimal_psl", n)[0]);
    }
}

#[test]
fn slow_each_periodic_record_is_found_in_the_unit_of_its_support() {
    for n in (40..=80).step_by(2) {
        find_in_its_unit(Kind::PeriodicEnergy, &published("periodic", n)[0]);
    }
}

/// With a probe, the processor also repeats every support that the device searches.
#[test]
#[ignore = "for `dev.py test --release`"]
fn a_device_passes_its_trial_at_great_lengths_and_finds_the_records_in_their_supports() {
    let Some(device) = Device::under_test() else { return };
    for n in [73, 78, 83, 84] {
        let problem = Problem::new(Kind::Energy, n).unwrap();
        let fleet = Fleet::open(problem, Backend::widest(), vec![device.clone()]).unwrap();
        let (fold, record) = (fleet.search(), &published("best_known", n)[0]);
        let (supports, shuffle) = (supports_of(record), Shuffle::new(fold.units()));
        let units = supports.map(|support| unit_of(support, fold));
        let shuffled = (0..fold.units()).filter(|&unit| units.contains(&shuffle.apply(unit)));
        let ranges = shuffled.map(|unit| unit..unit + 1).collect();

        let mut finds = Finds::up_to(problem, problem.value(record).unwrap()).unwrap();
        finds.probe = Some(Probe::new(Some(supports.to_vec())));
        let finds = Arc::new(finds);
        let run = Sweep::start(fold, Arc::clone(&finds), ranges, fleet.workers(1)).unwrap();
        run.crew.join().unwrap();
        assert!(run.take_finished().iter().all(|batch| batch.performer != Performer::Processor));
        assert!(finds.rows().unwrap().0.chunks(n).any(|row| row == record), "n = {n}");
    }
}
