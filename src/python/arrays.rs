//! Functions of arrays. One that reads its input in place keeps the GIL while it does.

use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::simd::Backend;
use crate::{measures, spectrum, symmetry};

pub type Array1<'py, T> = Bound<'py, PyArray1<T>>;
pub type Array2<'py, T> = Bound<'py, PyArray2<T>>;

pub fn rows_of<T: Element>(py: Python<'_>, values: Vec<T>, n: usize) -> PyResult<Array2<'_, T>> {
    let rows = values.len() / n.max(1);
    values.into_pyarray(py).reshape([rows, n])
}

/// The spins, row after row, and the length of a row.
pub fn flat<'a>(rows: &'a PyReadonlyArray2<i8>) -> PyResult<(&'a [i8], usize)> {
    let n = rows.shape()[1];
    if n == 0 || !rows.is_c_contiguous() {
        return Err(PyValueError::new_err("the rows must be C-contiguous and not empty"));
    }
    Ok((rows.as_slice()?, n))
}

#[derive(FromPyObject)]
pub enum Values<'py> {
    Bytes(PyReadonlyArray1<'py, i8>),
    Integers(PyReadonlyArray1<'py, i64>),
    Floats(PyReadonlyArray1<'py, f64>),
}

#[pyfunction]
pub fn to_spins<'py>(py: Python<'py>, values: Values<'py>) -> PyResult<Option<Array1<'py, i8>>> {
    let backend = Backend::from_environment()?;
    let spins = match &values {
        Values::Bytes(values) => measures::to_spins(values.as_slice()?, backend),
        Values::Integers(values) => measures::to_spins(values.as_slice()?, backend),
        Values::Floats(values) => measures::to_spins(values.as_slice()?, backend),
    };
    Ok(spins.map(|spins| spins.into_pyarray(py)))
}

#[pyfunction]
pub fn autocorrelations<'py>(
    rows: PyReadonlyArray2<'py, i8>,
    periodic: bool,
) -> PyResult<Array2<'py, i64>> {
    let (spins, n) = flat(&rows)?;
    rows_of(
        rows.py(),
        measures::autocorrelations(spins, n, periodic, Backend::from_environment()?)?,
        n,
    )
}

#[pyfunction]
pub fn energies<'py>(
    rows: PyReadonlyArray2<'py, i8>,
    periodic: bool,
) -> PyResult<Array1<'py, i64>> {
    let (spins, n) = flat(&rows)?;
    Ok(measures::energies(spins, n, periodic, Backend::from_environment()?).into_pyarray(rows.py()))
}

#[pyfunction]
pub fn peak_sidelobes(rows: PyReadonlyArray2<'_, i8>) -> PyResult<Array1<'_, i64>> {
    let (spins, n) = flat(&rows)?;
    Ok(measures::peak_sidelobes(spins, n, Backend::from_environment()?).into_pyarray(rows.py()))
}

#[pyfunction]
pub fn orbit(spins: PyReadonlyArray1<'_, i8>) -> PyResult<Array2<'_, i8>> {
    rows_of(spins.py(), symmetry::orbit(spins.as_slice()?).concat(), spins.len())
}

#[pyfunction]
pub fn border_classes(py: Python<'_>, n: usize, m: usize) -> PyResult<Array2<'_, i8>> {
    rows_of(py, py.detach(|| symmetry::border_classes(n, m))?.concat(), n)
}

#[pyfunction]
pub fn energy_table(py: Python<'_>, n: usize, threads: usize) -> PyResult<Array1<'_, i32>> {
    let backend = Backend::from_environment()?;
    Ok(py.detach(|| spectrum::energy_table(n, threads, backend))?.into_pyarray(py))
}
