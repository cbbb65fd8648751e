//! Whole searches on a device against brute force and against the processor. Each length compiles
//! its programs, which takes PoCL some seconds. Without a device these tests are skipped.

mod faults;
mod limits;

use super::card::dimensions;
use super::programs::{Room, sources};
use super::*;
use crate::brute_force::{Classes, Rows, found, problem};
use crate::problem::Kind::Energy;
use crate::run::{Finds, Finished, Performer, Search, Sweep};

fn fold(n: usize) -> Fold {
    Fold::new(problem(Energy, n), Backend::widest())
}

/// A fleet of one device, even at a length that is not served.
fn fleet_of(n: usize, device: &Device, card: Card) -> Fleet {
    let cards = vec![Opening::start(device.clone(), |_| Ok(card)).unwrap()];
    Fleet { fold: Arc::new(fold(n)), cards }
}

fn tried_fleet(n: usize, device: &Device) -> Fleet {
    fleet_of(n, device, Card::tried(&fold(n), device.clone(), &Default::default()).unwrap())
}

fn up_to(n: usize, threshold: u64) -> Result<Finds> {
    Finds::up_to(problem(Energy, n), threshold)
}

fn on_the_processor(n: usize, threshold: u64) -> Rows {
    found(fold(n), up_to(n, threshold), 1)
}

/// What a whole search ends with, what it has found by then, and the batches that it finished.
fn search(fleet: &Fleet, finds: Result<Finds>) -> (Result, Rows, Vec<Finished>) {
    let (finds, all) = (Arc::new(finds.unwrap()), 0..fleet.fold.units());
    let run = Sweep::start(&*fleet.fold, Arc::clone(&finds), vec![all], fleet.workers(2)).unwrap();
    (run.crew.join(), finds.rows().unwrap().0, run.take_finished())
}

/// What a search finds in which the processor takes no batch.
fn on_the_device(fleet: &Fleet, finds: Result<Finds>) -> Rows {
    let (outcome, rows, finished) = search(fleet, finds);
    assert_eq!(outcome, Ok(()));
    assert!(finished.iter().all(|batch| batch.performer != Performer::Processor));
    rows
}

#[test]
fn slow_states_equal_brute_force_for_each_parity_of_the_length_and_of_its_half() {
    compare_with_brute_force(17..=20);
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn states_equal_brute_force_for_the_other_halves_modulo_4() {
    compare_with_brute_force(21..=24);
}

fn compare_with_brute_force(lengths: std::ops::RangeInclusive<usize>) {
    let Some(device) = Device::under_test() else { return };
    for n in lengths {
        let (fleet, classes) = (tried_fleet(n, &device), Classes::all(problem(Energy, n)));
        let least = classes.least();
        let highest = (n <= 20).then(|| fleet.fold.highest_device_threshold() as u64);
        for threshold in (least - 5..least + 36).chain([least + 99]).chain(highest) {
            let rows = on_the_device(&fleet, up_to(n, threshold));
            assert!(rows == classes.up_to(threshold), "n = {n} up to {threshold}");
            assert!(rows == on_the_processor(n, threshold), "n = {n} up to {threshold}");
        }
        // This threshold begins too high for the kernels, and falls.
        let (outcome, rows, finished) = search(&fleet, Finds::lowest(problem(Energy, n)));
        assert!(outcome.is_ok() && rows == classes.up_to(least), "n = {n}");
        let by_processor = finished.iter().filter(|it| it.performer == Performer::Processor);
        assert!((1..finished.len()).contains(&by_processor.count()), "n = {n}");
    }
}

#[test]
#[ignore = "for `dev.py test --release`"]
fn states_equal_those_of_the_processor_at_lengths_that_are_served() {
    let Some(device) = Device::under_test() else { return };
    for n in [30, 31, 37] {
        let fleet = tried_fleet(n, &device);
        for threshold in [3 * n as u64, 4 * n as u64 + 1, 5 * n as u64 + 2] {
            let expected = on_the_processor(n, threshold);
            assert!(!expected.is_empty());
            let rows = on_the_device(&fleet, up_to(n, threshold));
            assert!(rows == expected, "n = {n} up to {threshold}");
        }
    }
}
