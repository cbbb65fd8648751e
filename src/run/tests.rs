//! The driver, with made-up workers that are slow to open, fast, or fail.

use super::*;
use crate::brute_force::{Classes, problem};
use crate::fold::Fold;
use crate::problem::Kind::Energy;
use crate::simd::Backend;

const N: usize = 18;
const THRESHOLD: u64 = 73;

struct MadeUp {
    /// How often it says that it is not ready.
    refusals: u64,
    /// How many batches succeed.
    good_batches: u64,
}

fn fold() -> Arc<dyn Search> {
    Arc::new(Fold::new(problem(Energy, N), Backend::widest()))
}

impl Worker for MadeUp {
    fn is_ready(&mut self) -> Result<bool> {
        self.refusals = self.refusals.saturating_sub(1);
        Ok(self.refusals == 0)
    }

    fn batch_size(&self) -> u64 {
        3
    }

    fn search(&mut self, units: &[u64], job: &Job) -> Result<Performer> {
        assert_eq!(self.refusals, 0, "it was given units before it was ready");
        let left = self.good_batches.checked_sub(1);
        self.good_batches = left.ok_or_else(|| Error::Invalid("it fell off the bus".into()))?;
        fold().search(units, job).map(|()| made_up())
    }
}

fn made_up() -> Performer {
    Performer::Device("made up".into())
}

fn start(finds: &Arc<Finds>, units: Range<u64>, workers: Vec<Box<dyn Worker>>) -> Sweep {
    Sweep::start(&*fold(), Arc::clone(finds), vec![units], workers).unwrap()
}

fn new_finds() -> Arc<Finds> {
    Arc::new(Finds::up_to(problem(Energy, N), THRESHOLD).unwrap())
}

fn is_whole(finds: &Finds) -> bool {
    finds.rows().unwrap().0 == Classes::all(problem(Energy, N)).up_to(THRESHOLD)
}

#[test]
fn a_worker_that_opens_late_gets_batches_of_its_own_size_and_is_named() {
    let worker = MadeUp { refusals: 5, good_batches: u64::MAX };
    let finds = new_finds();
    let run = start(&finds, 0..fold().units(), vec![Box::new(worker)]);
    run.crew.join().unwrap();
    let finished = run.take_finished();
    assert_eq!(finished[0].units, 0..3);
    assert!(finished.iter().all(|batch| batch.performer == made_up()));
    assert!(is_whole(&finds));
}

#[test]
fn a_worker_that_never_opens_holds_no_unit_and_does_not_delay_the_end() {
    let mut workers = on_processor(&fold(), 1);
    workers.push(Box::new(MadeUp { refusals: u64::MAX, good_batches: 0 }));
    let finds = new_finds();
    let run = start(&finds, 0..fold().units(), workers);
    run.crew.join().unwrap();
    assert!(run.take_finished().iter().all(|batch| batch.performer == Performer::Processor));
    assert!(is_whole(&finds));
}

#[test]
fn a_run_stops_while_its_worker_is_opening() {
    let worker = MadeUp { refusals: u64::MAX, good_batches: 0 };
    let run = start(&new_finds(), 0..fold().units(), vec![Box::new(worker)]);
    run.crew.stop();
    assert!(run.take_finished().is_empty());
}

#[test]
fn a_failure_ends_the_run_and_leaves_its_batch_to_the_next() {
    let (finds, units, mut done, mut failures) = (new_finds(), fold().units(), 0, 0);
    while done < units {
        let worker = MadeUp { refusals: 2, good_batches: 1 };
        let run = start(&finds, done..units, vec![Box::new(worker)]);
        failures += u64::from(run.crew.join() == Err(Error::Invalid("it fell off the bus".into())));
        let [batch] = &run.take_finished()[..] else { panic!("one batch was good") };
        assert_eq!(batch.units.start, done);
        done = batch.units.end;
    }
    assert_eq!(failures, units.div_ceil(3) - 1);
    assert!(is_whole(&finds));
}
