//! OpenCL devices, and those that a search has opened.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::problem::Problem;
use crate::device::Device;
use crate::fold::device;
use crate::problem;
use crate::simd::Backend;

#[pyfunction]
pub fn devices(py: Python) -> PyResult<Vec<(String, bool, u64)>> {
    let describe = |device: Device| (device.name.to_string(), device.is_gpu, device.memory);
    Ok(py.detach(Device::all)?.into_iter().map(describe).collect())
}

#[pyfunction]
pub fn is_any_opening() -> bool {
    crate::device::is_any_opening()
}

/// With no indices, OpenCL is not loaded.
pub fn chosen(py: Python, indices: &[usize]) -> PyResult<Vec<Device>> {
    let all = if indices.is_empty() { Vec::new() } else { py.detach(Device::all)? };
    let chosen: Option<_> = indices.iter().map(|&index| all.get(index).cloned()).collect();
    chosen.ok_or_else(|| PyValueError::new_err("there is no such device"))
}

#[pyclass(frozen, module = "labs_rs._core")]
pub struct Fleet {
    pub fleet: device::Fleet,
    pub problem: problem::Problem,
}

#[pymethods]
impl Fleet {
    #[new]
    fn new(py: Python, problem: &Problem, indices: Vec<usize>) -> PyResult<Self> {
        let (chosen, backend) = (chosen(py, &indices)?, Backend::from_environment()?);
        Ok(Self { fleet: device::Fleet::open(problem.0, backend, chosen)?, problem: problem.0 })
    }

    #[staticmethod]
    fn check(problem: &Problem) -> PyResult<()> {
        Ok(device::Fleet::check(problem.0)?)
    }

    fn is_open(&self) -> PyResult<bool> {
        Ok(self.fleet.is_open()?)
    }
}
