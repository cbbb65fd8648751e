//! A problem, as Python sees it.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::arrays::{Array2, flat, rows_of};
use crate::heuristic;
use crate::methods::Method;
use crate::problem::{self, Kind};
use crate::tree::Bound;

pub fn parse_bound(name: &str) -> PyResult<Bound> {
    let bound = Bound::ALL.into_iter().find(|bound| bound.name() == name);
    bound.ok_or_else(|| PyValueError::new_err(format!("unknown bound {name:?}")))
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Problem(pub problem::Problem);

#[pymethods]
impl Problem {
    #[new]
    fn new(kind: &str, n: usize) -> PyResult<Self> {
        let kind = match kind {
            "energy" => Kind::Energy,
            "skew_energy" => Kind::SkewEnergy,
            "peak_sidelobe" => Kind::PeakSidelobe,
            "periodic_energy" => Kind::PeriodicEnergy,
            _ => return Err(PyValueError::new_err(format!("unknown kind of problem {kind:?}"))),
        };
        Ok(Self(problem::Problem::new(kind, n)?))
    }

    #[getter]
    fn n(&self) -> usize {
        self.0.n
    }

    #[getter]
    fn free_spins(&self) -> usize {
        self.0.free_spins()
    }

    #[getter]
    fn class_size(&self) -> usize {
        self.0.class_size()
    }

    #[getter]
    fn lower_bound(&self) -> Option<u64> {
        self.0.lower_bound()
    }

    #[getter]
    fn step_seconds(&self) -> f64 {
        heuristic::step_seconds(self.0)
    }

    fn completed<'py>(&self, rows: PyReadonlyArray2<'py, i8>) -> PyResult<Array2<'py, i8>> {
        let (spins, n) = flat(&rows)?;
        if n != self.0.n {
            return Err(PyValueError::new_err(format!("each row must be {} spins", self.0.n)));
        }
        rows_of(rows.py(), spins.chunks(n).flat_map(|row| self.0.completed(row)).collect(), n)
    }

    fn check_member(&self, spins: PyReadonlyArray1<i8>, what: &str) -> PyResult<()> {
        Ok(self.0.check_member(&spins.as_array().to_vec(), what)?)
    }

    fn choose_method(
        &self,
        name: &str,
        bound: &str,
        all_classes: bool,
    ) -> PyResult<(&'static str, f64)> {
        let method = Method::choose(self.0, name, parse_bound(bound)?, all_classes)?;
        Ok((method.name, method.rough_seconds(self.0.n)))
    }
}
