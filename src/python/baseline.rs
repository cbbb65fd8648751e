//! A published search, which Python advances in short slices.

use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;

use super::arrays::Array1;
use crate::heuristic::baseline::{self, Improvement, Options};
use crate::simd::Backend;

#[pyclass(module = "labs_rs._core")]
pub struct Baseline(baseline::Baseline, Backend);

#[pymethods]
impl Baseline {
    #[new]
    fn new(
        n: usize,
        is_memetic: bool,
        target: u64,
        max_evaluations: u64,
        first: PyReadonlyArray1<i8>,
        seed: u64,
    ) -> PyResult<Self> {
        let first = first.as_array().to_vec();
        let options = Options { n, is_memetic, target, max_evaluations, first, seed };
        Ok(Self(baseline::Baseline::new(options)?, Backend::from_environment()?))
    }

    fn advance(&mut self, py: Python, evaluations: u64) -> bool {
        py.detach(|| self.0.advance(evaluations, self.1))
    }

    fn best<'py>(&self, py: Python<'py>) -> (Array1<'py, i8>, u64) {
        let best = self.0.tally.best.clone();
        (best.spins.into_pyarray(py), best.value)
    }

    fn history(&self) -> Vec<Improvement> {
        self.0.tally.history.clone()
    }

    #[getter]
    fn evaluations(&self) -> u64 {
        self.0.tally.evaluations
    }
}
