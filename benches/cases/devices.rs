//! The fold and the walk on a device: a GPU, or else any that OpenCL has.

use std::sync::Arc;
use std::time::Duration;

use labs_rs::device::Device;
use labs_rs::fold::Fold;
use labs_rs::fold::device::Fleet;
use labs_rs::heuristic::{Options, Walk};
use labs_rs::problem::{Kind, Problem};
use labs_rs::run::{Finds, Search, Sweep, Worker, cores, on_processor};
use labs_rs::simd::Backend;

use super::published::published;
use super::{Case, Work, fail};

/// The units of a case: some seconds' work for a large GPU, and for anything else.
const UNITS_FOR_A_GPU: u64 = 5000;
const UNITS: u64 = 4;
/// Batches shrink towards the end of a run, and more threads would make them shrink sooner.
const FEEDERS: usize = 4;

/// The steps of a walk, likewise.
const STEPS_FOR_A_GPU: u64 = 1 << 32;
const STEPS: u64 = 1 << 20;

pub fn cases(backend: Backend) -> Vec<Case> {
    folds(backend).into_iter().chain(walks(backend)).collect()
}

/// All search at the best known energy and count sign patterns, so their rates can be compared.
fn folds(backend: Backend) -> Vec<Case> {
    let mut cases = Vec::new();
    for n in [73, 74] {
        let problem = Problem::new(Kind::Energy, n).unwrap();
        cases.push(Case::new(format!("device/fold/{n}"), backend, move || -> Work {
            let device = Device::under_test().expect("`matching` has found one");
            let units = if device.is_gpu { UNITS_FOR_A_GPU } else { UNITS };
            let fleet = Fleet::open(problem, backend, vec![device]).unwrap();
            while !fleet.is_open().unwrap_or_else(|error| fail(error)) {
                std::thread::sleep(Duration::from_millis(10));
            }
            Box::new(move || search(problem, fleet.search(), units, fleet.workers(FEEDERS)))
        }));
        cases.push(Case::new(format!("device/one-core/{n}"), backend, move || -> Work {
            let fold: Arc<dyn Search> = Arc::new(Fold::new(problem, backend));
            Box::new(move || search(problem, &*fold, UNITS, on_processor(&fold, 1)))
        }));
    }
    cases
}

/// Whole heuristic searches, which count the neighbours that they rank. That on a device has all
/// threads, and its time includes opening the device.
fn walks(backend: Backend) -> Vec<Case> {
    let mut cases = Vec::new();
    for (kind, n) in [(Kind::Energy, 64), (Kind::SkewEnergy, 201), (Kind::SkewEnergy, 451)] {
        let options = Options::new(Problem::new(kind, n).unwrap(), 0);
        let alone = options.clone();
        cases.push(Case::new(format!("device/walk/{n}"), backend, move || -> Work {
            let device = Device::under_test().expect("`matching` has found one");
            let steps = if device.is_gpu { STEPS_FOR_A_GPU } else { STEPS };
            let threads = cores();
            let options = Options { devices: vec![device], ..options };
            Box::new(move || walk(options.clone(), steps, threads, backend))
        }));
        cases.push(Case::new(format!("device/one-core-walk/{n}"), backend, move || -> Work {
            Box::new(move || walk(alone.clone(), STEPS, 1, backend))
        }));
    }
    cases
}

fn walk(options: Options, steps: u64, threads: usize, backend: Backend) -> u64 {
    let steps = Some(steps / threads as u64);
    let walk = Walk::start(Options { steps, ..options }, threads, backend).unwrap();
    walk.crew.join().unwrap_or_else(|error| fail(error));
    walk.nodes()
}

/// Searches so many units after the first, which is far from typical, and returns their nodes.
fn search(problem: Problem, search: &dyn Search, units: u64, workers: Vec<Box<dyn Worker>>) -> u64 {
    let threshold = problem.value(&published("best_known", problem.n)[0]).unwrap();
    let (finds, range) = (Arc::new(Finds::up_to(problem, threshold).unwrap()), 1..1 + units);
    let run = Sweep::start(search, finds, vec![range], workers).unwrap();
    run.crew.join().unwrap_or_else(|error| fail(error));
    run.nodes()
}
