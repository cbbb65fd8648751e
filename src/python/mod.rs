//! The bindings, and nothing else. python/labs_rs/_core.pyi documents them.

mod arrays;
mod baseline;
mod detached;
mod devices;
mod problem;
mod searches;

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::Error;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(_) | Error::TooManyClasses => PyValueError::new_err(error.to_string()),
            Error::Memory(_) => PyMemoryError::new_err(error.to_string()),
            Error::Stopped | Error::Threads(_) | Error::Device(_) => {
                PyRuntimeError::new_err(error.to_string())
            }
        }
    }
}

// Nothing tests the module without the GIL, and its functions read arrays in place.
#[pymodule(gil_used = true)]
mod _core {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::arrays::{
        autocorrelations, border_classes, canonical_rings, canonical_rows, decode_rows, energies,
        energy, energy_table, orbit, peak_sidelobes, to_spins,
    };
    #[pymodule_export]
    use super::baseline::Baseline;
    #[pymodule_export]
    use super::devices::{Fleet, devices, is_any_opening};
    #[pymodule_export]
    use super::problem::Problem;
    #[pymodule_export]
    use super::searches::{Census, Finds, Search, Specification, Sweep, Walk};
    use crate::simd::Backend;
    use crate::{heuristic, methods, rings, run, spectrum, tree};

    #[pymodule_init]
    fn add_constants(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))?;
        module.add("COMMIT", Some(env!("BUILT_FROM")).filter(|commit| !commit.is_empty()))?;
        module.add("BOUNDS", tree::Bound::ALL.map(tree::Bound::name))?;
        module.add("MAX_BASELINE_LENGTH", heuristic::baseline::MAX_LENGTH)?;
        module.add("MAX_CENSUS_LENGTH", spectrum::MAX_CENSUS_LENGTH)?;
        module.add("MAX_CLASSES", run::MAX_CLASSES)?;
        module.add("MAX_CODES", heuristic::codes::MAX_COUNT)?;
        module.add("MAX_CODE_LENGTH", heuristic::codes::MAX_LENGTH)?;
        module.add("MAX_FAMILY_SIZE", heuristic::codes::MAX_SIZE)?;
        module.add("MAX_HEURISTIC_LENGTH", heuristic::MAX_LENGTH)?;
        module.add("MAX_RING_CANONICAL_LENGTH", rings::MAX_CANONICAL_LENGTH)?;
        module.add("MAX_RING_ORBIT_LENGTH", rings::MAX_ORBIT_LENGTH)?;
        module.add("MAX_TABLE_LENGTH", spectrum::MAX_TABLE_LENGTH)?;
        module.add("METHODS", methods::names())
    }

    #[pyfunction]
    fn backend() -> PyResult<&'static str> {
        Ok(Backend::from_environment()?.name())
    }

    #[pyfunction]
    fn cores() -> usize {
        run::cores()
    }

    #[pyfunction]
    fn processor() -> Option<String> {
        let mut system = sysinfo::System::new();
        system.refresh_cpu_list(sysinfo::CpuRefreshKind::nothing());
        Some(system.cpus().first()?.brand().trim().to_owned()).filter(|name| !name.is_empty())
    }

    #[pyfunction]
    fn available_backends() -> Vec<&'static str> {
        Backend::available().map(Backend::name).collect()
    }
}
