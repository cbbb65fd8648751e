//! The fold at lengths where no whole search fits in a test. Unlike the unit tests, this runs the
//! crate as it is released, with its full basis and list sizes.

mod published;

use labs_rs::fold::Fold;
use labs_rs::problem::{Kind, Problem};
use labs_rs::run::{Finds, Job, Search, StopFlag};
use labs_rs::simd::Backend;
use num_integer::gcd;
use published::published;

/// The unit of the scheme `supports-1`, before the shuffle, that holds a ring.
fn unit_of(ring: &[i8], units: u64) -> u64 {
    let half = ring.len() / 2;
    let mut support: Vec<_> = (0..half).filter(|&i| ring[i] == ring[i + half]).collect();
    if half % 2 == 1 && 2 * support.len() > half {
        support = (0..half).filter(|i| !support.contains(i)).collect();
    }
    let maps =
        (1..half).filter(|&u| gcd(u, half) == 1).flat_map(|u| (0..half).map(move |t| (u, t)));
    let images =
        maps.map(|(u, t)| support.iter().map(|i| 1u64 << ((u * i + t) % half)).sum::<u64>());
    (images.min().unwrap() >> 6) % units
}

/// Searches the units of a record's rings, up to the record's own value.
fn find_in_its_unit(kind: Kind, record: &[i8]) {
    let n = record.len();
    let problem = Problem::new(kind, n).unwrap();
    for backend in Backend::available() {
        let fold = Fold::new(problem, backend);
        let rings = [1, -1].map(|padding| [record, &vec![padding; n % 2]].concat());
        let mut units = rings.map(|ring| unit_of(&ring, fold.units())).to_vec();
        units.dedup();
        let finds = Finds::up_to(problem, problem.measure().of(record)).unwrap();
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
    for n in (39..=72).chain([80]) {
        for record in published(if n <= 66 { "optimal" } else { "best_known" }, n) {
            find_in_its_unit(Kind::Energy, &record);
        }
    }
}

#[test]
fn slow_each_periodic_record_is_found_in_the_unit_of_its_support() {
    for n in (40..=80).step_by(2) {
        find_in_its_unit(Kind::PeriodicEnergy, &published("periodic", n)[0]);
    }
}

#[test]
fn slow_each_peak_sidelobe_record_is_found_in_the_unit_of_its_support() {
    for n in (39..=57).chain((58..=72).step_by(2)) {
        find_in_its_unit(Kind::PeakSidelobe, &published("optimal_psl", n)[0]);
    }
}
