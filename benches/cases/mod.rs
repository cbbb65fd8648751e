//! The work that `cargo bench` measures. docs/development.md lists it.

mod devices;
mod proofs;
#[path = "../../tests/published/mod.rs"]
mod published;
mod stages;
mod units;
mod walks;

use labs_rs::device::Device;
use labs_rs::simd::Backend;
use regex::Regex;

/// Does the same work at every call, and returns its number of nodes.
pub type Work = Box<dyn FnMut() -> u64>;

pub struct Case {
    /// Such as `units/fold/69/avx2`.
    pub name: String,
    /// Does what is not measured.
    pub prepare: Box<dyn FnOnce() -> Work>,
}

impl Case {
    fn new(name: String, backend: Backend, prepare: impl FnOnce() -> Work + 'static) -> Self {
        Self { name: format!("{name}/{}", backend.name()), prepare: Box::new(prepare) }
    }
}

/// The back end that a search would take.
pub fn chosen_backend() -> Backend {
    Backend::from_environment().unwrap_or_else(|error| fail(error))
}

/// The cases whose names match a regular expression. Those of a device need one.
pub fn matching(filter: &str, backend: Backend) -> Vec<Case> {
    let wanted = Regex::new(filter).unwrap_or_else(|error| fail(error));
    let groups =
        [units::cases, stages::cases, walks::cases, devices::cases].map(|cases| cases(backend));
    let all = groups.into_iter().flatten().chain(proofs::cases(backend, filter));
    let mut cases = Vec::from_iter(all.filter(|case| wanted.is_match(&case.name)));
    cases.retain(|case| !case.name.starts_with("device/") || Device::under_test().is_some());
    if cases.is_empty() {
        fail(format!("no case matches {filter:?}; `cargo bench -- --list` names them"));
    }
    cases
}

pub fn fail(cause: impl std::fmt::Display) -> ! {
    eprintln!("error: {cause}");
    std::process::exit(2)
}
