//! Work that runs in the background while Python waits for it in short slices.

use std::sync::Arc;
use std::time::Duration;

use numpy::{IntoPyArray, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::arrays::{Array1, Array2, SPINS_A_POLL, flat, rows_of};
use super::detached::detached;
use super::devices::{Fleet, chosen};
use super::problem::{Problem, parse_bound};
use crate::heuristic::codes;
use crate::run::{self, Crew, Performer, Search as _};
use crate::simd::Backend;
use crate::{heuristic, methods, problem, spectrum};

fn wait(py: Python, crew: &Crew, seconds: f64) -> PyResult<bool> {
    let time = Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX);
    Ok(py.detach(|| crew.wait(time))?)
}

fn signed(py: Python<'_>, values: Vec<u64>) -> Array1<'_, i64> {
    bytemuck::allocation::cast_vec(values).into_pyarray(py)
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Search {
    search: Arc<dyn run::Search>,
    problem: problem::Problem,
}

#[pymethods]
impl Search {
    #[new]
    fn new(problem: &Problem, method: &str, bound: &str) -> PyResult<Self> {
        let (bound, backend) = (parse_bound(bound)?, Backend::from_environment()?);
        Ok(Self { search: methods::search(problem.0, method, bound, backend)?, problem: problem.0 })
    }

    #[getter]
    fn units(&self) -> u64 {
        self.search.units()
    }

    #[getter]
    fn scheme(&self) -> &'static str {
        self.search.scheme()
    }

    #[getter]
    fn thread_bytes(&self) -> usize {
        run::WORKING_BYTES + self.search.list_bytes()
    }
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Finds(Arc<run::Finds>);

#[pymethods]
impl Finds {
    #[new]
    fn new(problem: &Problem, max_energy: Option<u64>, ties: bool) -> PyResult<Self> {
        let finds = match max_energy {
            Some(threshold) => run::Finds::up_to(problem.0, threshold),
            None if ties => run::Finds::lowest(problem.0),
            None => run::Finds::lowest(problem.0).map(run::Finds::without_ties),
        };
        Ok(Self(Arc::new(finds?)))
    }

    /// For the audit: keeps the classes up to `threshold`, and watches the search.
    #[staticmethod]
    fn with_probe(problem: &Problem, threshold: u64, focus: Option<Vec<u64>>) -> PyResult<Self> {
        let mut finds = run::Finds::up_to(problem.0, threshold)?;
        finds.probe = Some(run::Probe::new(focus));
        Ok(Self(Arc::new(finds)))
    }

    /// The parts, and the words of the arrivals in a row, that the probe has seen since the last call.
    fn take_probed<'py>(&self, py: Python<'py>) -> (Array1<'py, i64>, Array1<'py, i64>) {
        let (parts, arrivals) = self.0.probe.as_ref().map(run::Probe::take).unwrap_or_default();
        (signed(py, parts), signed(py, arrivals.into_flattened()))
    }

    fn __len__(&self, py: Python) -> usize {
        py.detach(|| self.0.count())
    }

    #[getter]
    fn threshold(&self) -> Option<u64> {
        Some(self.0.threshold()).filter(|&threshold| threshold != u64::MAX)
    }

    fn add(&self, rows: PyReadonlyArray2<i8>) -> PyResult<()> {
        let (spins, n) = flat(&rows)?;
        detached(rows.py(), n * spins.len(), |poll| {
            for part in spins.chunks(SPINS_A_POLL.next_multiple_of(n)) {
                poll()?;
                for row in part.chunks(n) {
                    self.0.problem().check_member(row, "a sequence")?;
                    self.0.offer(row)?;
                }
            }
            Ok(())
        })
    }

    fn rows<'py>(&self, py: Python<'py>) -> PyResult<(Array2<'py, i8>, Array1<'py, i64>)> {
        let (spins, energies) = py.detach(|| self.0.rows())?;
        Ok((rows_of(py, spins, self.0.problem().n)?, signed(py, energies)))
    }
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Sweep(run::Sweep);

#[pymethods]
impl Sweep {
    #[new]
    #[pyo3(signature = (search, finds, ranges, threads, ceiling=None, fleet=None))]
    fn new(
        py: Python,
        search: &Search,
        finds: &Finds,
        ranges: Vec<(u64, u64)>,
        threads: usize,
        ceiling: Option<u64>,
        fleet: Option<&Fleet>,
    ) -> PyResult<Self> {
        if search.problem != finds.0.problem() {
            return Err(PyValueError::new_err("the finds belong to another problem"));
        }
        finds.0.set_ceiling(ceiling.unwrap_or(u64::MAX));
        let ranges = ranges.into_iter().map(|(start, stop)| start..stop).collect();
        let (search, finds) = (Arc::clone(&search.search), Arc::clone(&finds.0));
        let workers = match fleet {
            None => run::on_processor(&search, threads),
            Some(Fleet { fleet, problem }) => {
                if (*problem, fleet.search().scheme()) != (finds.problem(), search.scheme()) {
                    return Err(PyValueError::new_err("the devices belong to another search"));
                }
                fleet.workers(threads)
            }
        };
        Ok(Self(py.detach(|| run::Sweep::start(&*search, finds, ranges, workers))?))
    }

    fn wait(&self, py: Python, seconds: f64) -> PyResult<bool> {
        wait(py, &self.0.crew, seconds)
    }

    fn stop(&self, py: Python) {
        py.detach(|| self.0.crew.stop());
    }

    fn take_finished(&self) -> Vec<(u64, u64, f64, Option<String>)> {
        let describe = |run::Finished { units, time, performer }| {
            let device = match performer {
                Performer::Processor => None,
                Performer::Device(name) => Some(name.to_string()),
            };
            (units.start, units.end, time.as_secs_f64(), device)
        };
        self.0.take_finished().into_iter().map(describe).collect()
    }

    #[getter]
    fn threads(&self) -> usize {
        self.0.threads
    }

    #[getter]
    fn nodes(&self) -> u64 {
        self.0.nodes()
    }
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Walk(heuristic::Walk);

#[pymethods]
impl Walk {
    #[new]
    #[pyo3(signature = (problem, seed, threads, target=None, steps=None, start=None, devices=Vec::new()))]
    #[allow(clippy::too_many_arguments)]
    fn new(
        py: Python,
        problem: &Problem,
        seed: u64,
        threads: usize,
        target: Option<u64>,
        steps: Option<u64>,
        start: Option<PyReadonlyArray1<i8>>,
        devices: Vec<usize>,
    ) -> PyResult<Self> {
        let (start, devices) =
            (start.map(|start| start.as_array().to_vec()), chosen(py, &devices)?);
        let options =
            heuristic::Options { problem: problem.0, seed, target, steps, start, devices };
        let backend = Backend::from_environment()?;
        Ok(Self(py.detach(|| heuristic::Walk::start(options, threads, backend))?))
    }

    fn wait(&self, py: Python, seconds: f64) -> PyResult<bool> {
        wait(py, &self.0.crew, seconds)
    }

    fn stop(&self, py: Python) {
        py.detach(|| self.0.crew.stop());
    }

    #[staticmethod]
    fn check(problem: &Problem) -> PyResult<()> {
        Ok(heuristic::check_served(problem.0)?)
    }

    fn is_open(&self) -> PyResult<bool> {
        Ok(self.0.is_open()?)
    }

    fn best<'py>(&self, py: Python<'py>) -> Array1<'py, i8> {
        self.0.best().0.into_pyarray(py)
    }

    fn history(&self) -> Vec<(f64, u64)> {
        self.0.history()
    }

    #[getter]
    fn value(&self) -> u64 {
        self.0.value()
    }

    #[getter]
    fn nodes(&self) -> u64 {
        self.0.nodes()
    }
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Specification(Arc<codes::Specification>);

#[pymethods]
impl Specification {
    #[new]
    #[allow(clippy::too_many_arguments)]
    fn new(
        count: usize,
        is_energy: bool,
        periodic: bool,
        fixed: PyReadonlyArray1<i8>,
        max_imbalance: usize,
        max_run: usize,
        lags: Vec<usize>,
        odd: bool,
        preamble: Vec<i8>,
    ) -> PyResult<Self> {
        let counted = codes::Counted { lags, odd, preamble };
        let fixed = fixed.as_array().to_vec();
        let constraints = codes::Constraints { fixed, max_imbalance, max_run, periodic };
        Ok(Self(Arc::new(codes::Specification::new(count, constraints, counted, is_energy)?)))
    }

    fn walk(
        &self,
        py: Python,
        seed: u64,
        threads: usize,
        target: u64,
        starts: Vec<PyReadonlyArray1<i8>>,
    ) -> PyResult<Walk> {
        let starts = starts.iter().map(|start| start.as_array().to_vec()).collect();
        let (specification, backend) = (Arc::clone(&self.0), Backend::from_environment()?);
        let options =
            codes::Options { specification, seed, target: Some(target), steps: None, starts };
        Ok(Walk(py.detach(|| codes::start(options, threads, backend))?))
    }
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Census(spectrum::Census);

#[pymethods]
impl Census {
    #[new]
    fn new(py: Python, n: usize, threads: usize) -> PyResult<Self> {
        let backend = Backend::from_environment()?;
        Ok(Self(py.detach(|| spectrum::Census::start(n, threads, backend))?))
    }

    fn wait(&self, py: Python, seconds: f64) -> PyResult<bool> {
        wait(py, &self.0.crew, seconds)
    }

    fn stop(&self, py: Python) {
        py.detach(|| self.0.crew.stop());
    }

    #[getter]
    fn fraction(&self) -> f64 {
        self.0.fraction()
    }

    fn counts<'py>(&self, py: Python<'py>) -> Array1<'py, i64> {
        signed(py, self.0.counts())
    }
}
